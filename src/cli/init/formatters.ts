/** Keeps formatters away from generated files, which `--check` would otherwise find stale. */
import { readdirSync } from "node:fs";
import { relative } from "../../model/paths.js";
import type { Config } from "../../project/config.js";
import { isObject, type JsonObject } from "../../project/json-file.js";
import type { Document } from "./document.js";

const EXTENSIONS = ["ts", "tsx", "mts", "cts"];

function addToBiome(document: Document, globs: string[]): void {
  const known = JSON.stringify(document.list("overrides"));
  const missing = globs.filter((glob) => !known.includes(JSON.stringify(glob)));
  if (missing.length === 0) return;
  const off = { enabled: false };
  const isFirstVersion = /\/1\.\d+\.\d+\//.test(String(document.json.value["$schema"]));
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
    if (/^\.?biome\.jsonc?$/.test(name)) addToBiome(open(name), globs);
    if (/^\.?dprint\.jsonc?$/.test(name)) addToDprint(open(name), globs);
  }
}
