/** What the steps of `--init` share. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { child, relative, slash, upwards } from "../../model/paths.js";
import type { Config } from "../../project/config.js";
import { isObject, type JsonObject } from "../../project/json-file.js";
import type { Document } from "./document.js";

export interface Setup {
  root: string;
  config: Config;
  /** The same name gives the same document. */
  open(name: string): Document;
  /** Tells of something that the user must do by hand. */
  advise(file: string, message: string): void;
}

/** A folder in which tools may be configured for the project. */
export interface Level {
  folder: string;
  names: string[];
  /** Its package.json, or else nothing. */
  manifest: JsonObject;
  open(name: string): Document;
  /** What is generated, as globs from this folder. */
  globs: string[];
}

const EXTENSIONS = ["ts", "tsx", "mts", "cts"];
const TOP_MARKS = [".git", "pnpm-workspace.yaml", "lerna.json", "nx.json", "rush.json"];

/** The version or range of a package that a manifest depends on. */
export function dependency(manifest: JsonObject, name: string): unknown {
  const groups = [manifest["devDependencies"], manifest["dependencies"]];
  return groups.map((group) => (isObject(group) ? group[name] : undefined)).find(Boolean);
}

function levelAt({ root, config, open }: Setup, folder: string): Level {
  const own = (name: string) => open(relative(root, child(folder, name)));
  const names = readdirSync(folder).sort();
  const globs = EXTENSIONS.map((extension) => `**/*${config.suffix}.${extension}`);
  const runtime = config.runtime && relative(folder, config.runtime);
  return {
    folder,
    names,
    manifest: names.includes("package.json") ? own("package.json").json.value : {},
    open: own,
    globs: runtime && !runtime.startsWith("../") ? [...globs, `${runtime}/**`] : globs,
  };
}

/** The project's folder, and those above it up to the top of its repository or workspace, if it is in one. */
export function levelsOf(setup: Setup): Level[] {
  const folders: string[] = [];
  for (const folder of upwards(setup.root)) {
    // A home folder may be a repository, but its settings are not the project's.
    if (folders.length > 0 && folder === slash(homedir())) break;
    folders.push(folder);
    const manifest = child(folder, "package.json");
    const isTop =
      TOP_MARKS.some((name) => existsSync(child(folder, name))) ||
      (existsSync(manifest) && readFileSync(manifest, "utf8").includes('"workspaces"'));
    if (isTop) return folders.map((each) => levelAt(setup, each));
  }
  return [levelAt(setup, setup.root)];
}
