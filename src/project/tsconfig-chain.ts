/**
 * Reads a tsconfig with all that it extends. TypeScript's reader is not used, because a pass that
 * the cache answers must not load the compiler; and every file read must be known, to be watched.
 */
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { child, resolve, slash, upwards } from "../model/paths.js";
import { isObject, isStrings, type JsonFile, type JsonObject } from "./json-file.js";

export type ReadJson = (path: string) => JsonFile | undefined;

/** The merged settings. All paths in them are absolute, except the targets of `paths`. */
export interface Chain {
  options: JsonObject;
  /** The folder of the file that sets `paths`. */
  pathsFolder?: string;
  files?: string[];
  include?: string[];
  exclude?: string[];
}

const PATH_OPTIONS = ["baseUrl", "outDir", "rootDirs", "typeRoots"];

function findExtended(name: string, from: string, read: ReadJson): string | undefined {
  const isPath = /^\.\.?(?:[\\/]|$)/.test(name) || isAbsolute(name);
  const stems = isPath
    ? [resolve(dirname(from), name)]
    : [...upwards(dirname(from))].map((folder) => child(folder, `node_modules/${name}`));
  for (const stem of stems) {
    const named = isPath ? undefined : read(`${stem}/package.json`)?.value["tsconfig"];
    const candidates = [
      stem,
      `${stem}.json`,
      resolve(stem, typeof named === "string" ? named : "tsconfig.json"),
    ];
    const found = candidates.find((path) => read(path));
    if (found) return isPath ? found : slash(realpathSync.native(found));
  }
  try {
    // A package may map the name in its `exports`.
    const exported = slash(createRequire(from).resolve(name));
    return exported.endsWith(".json") && read(exported) ? exported : undefined;
  } catch {
    return undefined;
  }
}

/** Resolves a path that the tsconfig in `folder` states, on behalf of the one in `leafFolder`. */
export function resolveIn(folder: string, leafFolder: string, path: string): string {
  return resolve(
    folder,
    path.replaceAll("\\", "/").replace(/^\$\{configDir\}/, () => leafFolder),
  );
}

export function readChain(path: string, read: ReadJson, below: string[] = []): Chain {
  const file = read(path);
  const chain: Chain = { options: {} };
  if (!file) return chain;
  const { extends: extended = [], compilerOptions } = file.value;
  for (const name of [extended].flat()) {
    const parent = typeof name === "string" ? findExtended(name, path, read) : undefined;
    if (!parent)
      throw file.error(
        "extends",
        `The tsconfig ${JSON.stringify(name)} was not found.`,
        "Fix the path, or install its package.",
      );
    if (parent === path || below.includes(parent))
      throw file.error("extends", "This tsconfig extends itself.", "Break the cycle.");
    const inherited = readChain(parent, read, [...below, path]);
    Object.assign(chain, inherited, { options: { ...chain.options, ...inherited.options } });
  }

  const absolute = (text: string) => resolveIn(dirname(path), dirname(below[0] ?? path), text);
  for (const [name, value] of Object.entries(isObject(compilerOptions) ? compilerOptions : {})) {
    const isPath = PATH_OPTIONS.includes(name);
    chain.options[name] =
      isPath && typeof value === "string"
        ? absolute(value)
        : isPath && isStrings(value)
          ? value.map(absolute)
          : value;
    if (name === "paths") chain.pathsFolder = dirname(path);
  }
  for (const key of ["files", "include", "exclude"] as const) {
    const value = file.value[key];
    if (isStrings(value)) chain[key] = value.map(absolute);
    else if (value != null)
      throw file.error(key, `"${key}" must be an array of strings.`, "Change the value.");
  }
  return chain;
}
