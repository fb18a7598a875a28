/**
 * Reads a tsconfig with all that it extends, to find a source's owner and its style of imports. A
 * pass that the cache answers needs those too, and must not load the compiler.
 */
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { child, resolve, slash, upwards } from "../model/paths.js";
import { FRAMEWORK_STEP } from "../model/problems/files.js";
import { isObject, isStrings, type JsonFile, type JsonObject } from "./json-file.js";

export type ReadJson = (path: string) => JsonFile | undefined;

/** The merged settings. Paths in the lists and in `outDir` are absolute. */
export interface Chain {
  options: JsonObject;
  files?: string[];
  include?: string[];
  exclude?: string[];
}

/** What a package's `exports` make of a name, under the conditions that tsc sets. */
function exportedPaths(folder: string, subpath: string, read: ReadJson): string[] {
  const manifest = read(child(folder, "package.json"))?.value;
  if (!manifest?.["exports"]) return [];
  const { exports }: typeof import("resolve.exports") = createRequire(import.meta.url)(
    "resolve.exports",
  );
  try {
    const targets = exports({ ...manifest, name: "_" }, `.${subpath}`, {
      require: true,
      conditions: ["types"],
    });
    return (targets ?? [])
      .map((target) => resolve(folder, target))
      .filter((path) => path.endsWith(".json"));
  } catch {
    return [];
  }
}

function isPath(name: string): boolean {
  return /^\.\.?(?:[\\/]|$)/.test(name) || isAbsolute(name);
}

function findInPackage(name: string, from: string, read: ReadJson): string | undefined {
  const [, packageName = "", subpath = ""] = /^((?:@[^/]+\/)?[^/]*)(.*)/.exec(name) ?? [];
  for (const above of upwards(dirname(from))) {
    const isOwn = read(child(above, "package.json"))?.value["name"] === packageName;
    const folder = child(above, `node_modules/${packageName}`);
    const stem = folder + subpath;
    const named = read(`${stem}/package.json`)?.value["tsconfig"];
    const found = [
      ...(isOwn ? exportedPaths(above, subpath, read) : []),
      ...exportedPaths(folder, subpath, read),
      stem,
      `${stem}.json`,
      resolve(stem, typeof named === "string" ? named : "tsconfig.json"),
    ].find((path) => read(path));
    if (found) return slash(realpathSync.native(found));
  }
  return undefined;
}

function findExtended(name: string, from: string, read: ReadJson): string | undefined {
  if (!isPath(name)) return findInPackage(name, from, read);
  const stem = resolve(dirname(from), name);
  return [stem, `${stem}.json`, child(stem, "tsconfig.json")].find((path) => read(path));
}

/** Resolves a path that the tsconfig in `folder` states, on behalf of the one in `leafFolder`. */
function resolveIn(folder: string, leafFolder: string, path: string): string {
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
        isPath(String(name))
          ? `Fix the path. ${FRAMEWORK_STEP}`
          : `Install its package, or fix the name. ${FRAMEWORK_STEP}`,
      );
    if (parent === path || below.includes(parent))
      throw file.error("extends", "This tsconfig extends itself.", "Break the cycle.");
    const inherited = readChain(parent, read, [...below, path]);
    Object.assign(chain, inherited, { options: { ...chain.options, ...inherited.options } });
  }

  const absolute = (text: string) => resolveIn(dirname(path), dirname(below[0] ?? path), text);
  Object.assign(chain.options, isObject(compilerOptions) ? compilerOptions : {});
  if (typeof chain.options["outDir"] === "string")
    chain.options["outDir"] = absolute(chain.options["outDir"]);
  for (const key of ["files", "include", "exclude"] as const) {
    const value = file.value[key];
    if (isStrings(value)) chain[key] = value.map(absolute);
    else if (value != null)
      throw file.error(key, `"${key}" must be an array of strings.`, "Change the value.");
  }
  return chain;
}
