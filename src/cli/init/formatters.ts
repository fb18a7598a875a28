/** Keeps formatters away from generated files, which `--check` would otherwise find stale. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { child, relative, upwards } from "../../model/paths.js";
import type { Config } from "../../project/config.js";
import { isObject, type JsonObject } from "../../project/json-file.js";
import type { Document } from "./document.js";

const EXTENSIONS = ["ts", "tsx", "mts", "cts"];

/** The installed Biome decides; or else the one that the manifest or the schema's address names. */
function isBiomeOne(root: string, manifest: JsonObject, document: Document): boolean {
  const installed = Array.from(upwards(root), (folder) =>
    child(folder, "node_modules/@biomejs/biome/package.json"),
  ).find((path) => existsSync(path));
  if (installed) return /"version"\s*:\s*"1\./.test(readFileSync(installed, "utf8"));
  const [range] = [manifest["devDependencies"], manifest["dependencies"]].flatMap((group) =>
    isObject(group) ? (group["@biomejs/biome"] ?? []) : [],
  );
  return /^[~^]?1\b|\/1\.\d+\.\d+\//.test(String(range ?? document.json.value["$schema"]));
}

function addToBiome(document: Document, isFirstVersion: boolean, globs: string[]): void {
  const known = JSON.stringify(document.list("overrides"));
  const missing = globs.filter((glob) => !known.includes(JSON.stringify(glob)));
  if (missing.length === 0) return;
  const off = { enabled: false };
  const override = isFirstVersion
    ? { include: missing, formatter: off, organizeImports: off }
    : { includes: missing, formatter: off, assist: off };
  document.set(["overrides", -1], override);
  document.additions.push(`an override for ${missing.join(", ")}`);
}

function addToDprint(document: Document, globs: string[]): void {
  for (const glob of globs.filter((wanted) => !document.list("excludes").includes(wanted))) {
    document.set(["excludes", -1], glob);
    document.additions.push(glob);
  }
}

export function addFormatterIgnores(
  root: string,
  config: Config,
  manifest: JsonObject,
  open: (name: string) => Document,
): void {
  const names = readdirSync(root);
  const runtime = config.runtime ? [`${relative(root, config.runtime)}/**`] : [];
  const patterns = EXTENSIONS.map((extension) => `*${config.suffix}.${extension}`);
  const globs = [...patterns.map((pattern) => `**/${pattern}`), ...runtime];

  const namesPrettier = [manifest, manifest["dependencies"], manifest["devDependencies"]].some(
    (group) => isObject(group) && "prettier" in group,
  );
  if (
    namesPrettier ||
    names.some((name) => /^(?:\.prettier(?:rc|ignore)|prettier\.config\.)/.test(name))
  ) {
    const ignores = open(".prettierignore");
    for (const line of [...patterns, ...runtime]) ignores.addLine(line);
  }
  for (const name of names) {
    if (/^\.?biome\.jsonc?$/.test(name)) {
      const document = open(name);
      addToBiome(document, isBiomeOne(root, manifest, document), globs);
    }
    if (/^\.?dprint\.jsonc?$/.test(name)) addToDprint(open(name), globs);
  }
}
