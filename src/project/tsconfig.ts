/** What a tsconfig means to us: which files it owns, where imports lead and how they are spelt. */
import { basename, dirname } from "node:path";
import type { Resolution } from "../model/analysis.js";
import { resolve } from "../model/paths.js";
import type { ImportExtension } from "../model/sibling.js";
import { isObject, isStrings } from "./json-file.js";
import { type Chain, type ReadJson, readChain, resolveIn } from "./tsconfig-chain.js";

export interface Tsconfig {
  folder: string;
  resolution: Resolution;
  importExtension: ImportExtension;
  references: string[];
  /** The folders and files in which all that it includes lies. */
  roots: string[];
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

function isNodeStyle({ options }: Chain): boolean {
  return /^node(?:next|1[6-9]|[2-9]\d)$/.test(
    lowerCase(options["moduleResolution"] ?? options["module"]),
  );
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

function resolutionOf(chain: Chain, folder: string): Resolution {
  const { options, pathsFolder = folder } = chain;
  const { baseUrl, paths } = options;
  const resolution: Resolution = typeof baseUrl === "string" ? { baseUrl } : {};
  for (const name of [
    "rootDirs",
    "typeRoots",
    "types",
    "moduleSuffixes",
    "customConditions",
  ] as const) {
    const value = options[name];
    if (isStrings(value)) resolution[name] = value;
  }
  if (isNodeStyle(chain))
    resolution.customConditions = ["node", ...(resolution.customConditions ?? [])];
  if (isObject(paths)) {
    const absolute = (targets: unknown) =>
      (isStrings(targets) ? targets : []).map((target) =>
        resolveIn(resolution.baseUrl ?? pathsFolder, folder, target),
      );
    resolution.paths = Object.fromEntries(
      Object.entries(paths).map(([pattern, targets]) => [pattern, absolute(targets)]),
    );
  }
  return resolution;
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
    folder,
    resolution: resolutionOf(chain, folder),
    importExtension: importExtensionOf(chain),
    references,
    roots: [...include.map((glob) => glob.replace(/\/[^/]*[*?].*$/, "")), ...listed],
    includes: (file) => listed.has(file) || (isIncluded(file) && !isExcluded(file)),
    excludes: (file) => !listed.has(file) && isExcluded(file),
  };
}
