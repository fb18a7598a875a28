/** What a tsconfig means to us: which files it owns, and how imports are spelt. */
import { basename, dirname } from "node:path";
import { resolve } from "../model/paths.js";
import type { ImportExtension } from "../model/sibling.js";
import { isObject } from "./json-file.js";
import { type Chain, type ReadJson, readChain } from "./tsconfig-chain.js";

export interface Tsconfig {
  path: string;
  folder: string;
  importExtension: ImportExtension;
  references: string[];
  includes(file: string): boolean;
  excludes(file: string): boolean;
}

const WILDCARDS: Record<string, string> = { "/**": "(?:/[^/]+)*", "*": "[^/]*", "?": "[^/]" };

/** tsconfig's globs know only `*`, `?` and `**`; `[id]` and `(group)` are plain folder names. */
function matcher(
  globs: string[],
  coversBelow: (glob: string) => boolean,
): (file: string) => boolean {
  const patterns = globs.map((glob) => {
    const source = glob.replace(
      /\/\*\*(?=\/|$)|[*?.+^${}()|[\]\\]/g,
      (token) => WILDCARDS[token] ?? `\\${token}`,
    );
    return new RegExp(`^${source}${coversBelow(glob) ? "(?:/|$)" : "$"}`);
  });
  return (file) => patterns.some((pattern) => pattern.test(file));
}

function lowerCase(value: unknown): string {
  return typeof value === "string" ? value.toLowerCase() : "";
}

function importExtensionOf({ options }: Chain): ImportExtension {
  if (
    options["allowImportingTsExtensions"] === true ||
    options["rewriteRelativeImportExtensions"] === true
  )
    return ".ts";
  const style = lowerCase(options["moduleResolution"] ?? options["module"]);
  return ["bundler", "node", "node10", "preserve", "commonjs"].includes(style) ? "none" : ".js";
}

export function loadTsconfig(path: string, read: ReadJson): Tsconfig {
  const folder = dirname(path);
  const chain = readChain(path, read);
  const { files, options } = chain;
  const include = chain.include ?? (files ? [] : [folder]);
  const isIncluded = matcher(include, (glob) => !/[*?]/.test(basename(glob)));
  const isExcluded = matcher(
    chain.exclude ?? [options["outDir"]].filter((value) => typeof value === "string"),
    () => true,
  );
  const listed = new Set(files);
  const references = [read(path)?.value["references"]].flat().flatMap((reference) => {
    if (!isObject(reference) || typeof reference["path"] !== "string") return [];
    const target = resolve(folder, reference["path"]);
    return [target.endsWith(".json") ? target : `${target}/tsconfig.json`];
  });
  return {
    path,
    folder,
    importExtension: importExtensionOf(chain),
    references,
    includes: (file) => listed.has(file) || (isIncluded(file) && !isExcluded(file)),
    excludes: (file) => !listed.has(file) && isExcluded(file),
  };
}
