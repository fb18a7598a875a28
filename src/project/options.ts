import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { child, resolve, slash, upwards } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { describeError } from "./files.js";

export interface ProjectOptions {
  /** What other paths are relative to. Default: the current folder. */
  cwd?: string | undefined;
  /** Folders and files to search. Default: the folder of `project`, or else `cwd`. */
  paths?: readonly string[] | undefined;
  /** A tsconfig, or its folder, to use instead of each file's own. */
  project?: string | undefined;
  /** Default: `node_modules/.cache/boring-uri`, beside the nearest package.json. */
  cacheDir?: string | undefined;
  /** False to neither read nor write the cache on disk. */
  cache?: boolean | undefined;
}

/** All paths are absolute, and free of symbolic links. */
export interface Layout {
  root: string;
  paths: string[];
  project: string | undefined;
  cacheDir: string | undefined;
}

/** Options that cannot be followed. */
export class UsageError extends Error {}

function existing(root: string, path: string): string {
  try {
    return slash(realpathSync.native(resolve(root, path)));
  } catch (error) {
    throw new UsageError(`Cannot use "${path}": ${describeError(error)}.`);
  }
}

function cacheFolder(root: string, { cacheDir }: ProjectOptions): string {
  if (cacheDir !== undefined) return resolve(root, cacheDir);
  // So that a run in a subfolder leaves no node_modules there.
  const home = [...upwards(root)].find((folder) => existsSync(child(folder, "package.json")));
  return child(home ?? root, "node_modules/.cache/boring-uri");
}

export function resolveLayout(options: ProjectOptions): Layout {
  const root = existing(process.cwd(), options.cwd ?? ".");
  let project = options.project === undefined ? undefined : existing(root, options.project);
  if (project && statSync(project).isDirectory())
    project = existing(root, child(options.project ?? "", "tsconfig.json"));
  const { paths = [] } = options;
  if (!Array.isArray(paths)) throw new UsageError('"paths" must be an array of folders and files.');
  const given = paths.map((path) => {
    const found = existing(root, path);
    if (statSync(found).isDirectory() || SOURCE_EXTENSION.test(found)) return found;
    throw new UsageError(`"${path}" is neither a folder nor a TypeScript file.`);
  });
  return {
    root,
    paths: given.length > 0 ? given : [project ? dirname(project) : root],
    project,
    cacheDir: options.cache === false ? undefined : cacheFolder(root, options),
  };
}
