/** Keeps formatters away from generated files, which `--check` would otherwise find stale. */
import { existsSync, readFileSync } from "node:fs";
import { child, upwards } from "../../model/paths.js";
import { isObject } from "../../project/json-file.js";
import type { Document } from "./document.js";
import { dependency, type Level, type Setup } from "./setup.js";

/** The installed Biome decides; or else the one that the manifest or the schema's address names. */
function isBiomeOne({ folder, manifest }: Level, document: Document): boolean {
  const installed = Array.from(upwards(folder), (each) =>
    child(each, "node_modules/@biomejs/biome/package.json"),
  ).find((path) => existsSync(path));
  if (installed) return /"version"\s*:\s*"1\./.test(readFileSync(installed, "utf8"));
  const range = dependency(manifest, "@biomejs/biome");
  return /^[~^]?1\b|\/1\.\d+\.\d+\//.test(String(range ?? document.json.value["$schema"]));
}

function addToBiome(level: Level, document: Document): void {
  const off = { enabled: false };
  const overrides = document.list("overrides");
  const indexOf = (glob: string) =>
    overrides.findIndex((each) => JSON.stringify(each).includes(JSON.stringify(glob)));
  // Release 0.2 left the linter on, whose fixes rewrite files too.
  for (const index of new Set(level.globs.map(indexOf))) {
    const override = overrides[index];
    if (!isObject(override) || "linter" in override) continue;
    document.set(["overrides", index, "linter"], off);
    document.additions.push("the linter to the override for generated files");
  }
  const missing = level.globs.filter((glob) => indexOf(glob) < 0);
  if (missing.length === 0) return;
  const override = isBiomeOne(level, document)
    ? { include: missing, formatter: off, linter: off, organizeImports: off }
    : { includes: missing, formatter: off, linter: off, assist: off };
  document.set(["overrides", -1], override);
  document.additions.push(`an override for ${missing.join(", ")}`);
}

function addToDprint({ globs }: Level, document: Document): void {
  for (const glob of globs.filter((wanted) => !document.list("excludes").includes(wanted))) {
    document.set(["excludes", -1], glob);
    document.additions.push(glob);
  }
}

const PRETTIER_CONFIG = /^(?:\.prettierrc|prettier\.config\.)/;
const JSDOC_PLUGIN = "prettier-plugin-jsdoc";

function usesPrettier({ names, manifest }: Level): boolean {
  return (
    "prettier" in manifest ||
    dependency(manifest, "prettier") !== undefined ||
    names.some((name) => name === ".prettierignore" || PRETTIER_CONFIG.test(name))
  );
}

function warnOfJsdocPlugin({ advise }: Setup, levels: Level[]): void {
  const found = levels
    .flatMap(({ names, open }) =>
      names.filter((name) => name === "package.json" || PRETTIER_CONFIG.test(name)).map(open),
    )
    .find(({ text }) => text.includes(JSDOC_PLUGIN));
  if (!found) return;
  advise(
    found.name,
    `${JSDOC_PLUGIN} cuts a tag such as @Param(separator = ",") at its first space. Put named arguments in braces, @Param({ separator: "," }), or turn the plugin off for files with tags.`,
  );
}

export function addFormatterIgnores(setup: Setup, levels: Level[]): void {
  // Prettier reads only the ignore file of the folder that it runs in, which may be the project's own.
  const withPrettier = levels.filter(usesPrettier);
  for (const level of new Set(withPrettier.length > 0 ? [levels[0] as Level, ...withPrettier] : []))
    for (const glob of level.globs)
      level.open(".prettierignore").addLine(glob.replace(/^\*\*\//, ""));
  warnOfJsdocPlugin(setup, levels);
  for (const level of levels) {
    for (const name of level.names) {
      if (/^\.?biome\.jsonc?$/.test(name)) addToBiome(level, level.open(name));
      if (/^\.?dprint\.jsonc?$/.test(name)) addToDprint(level, level.open(name));
    }
  }
}
