/** The files that git tracks although its rules ignore them, as after `git add --force`. */
import { createRequire } from "node:module";
import type { FileSystem } from "../model/file-system.js";
import { child, resolve, upwards } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";

/** A repository's own configuration could otherwise have git run a program. */
const ARGUMENTS =
  "-c core.fsmonitor=false ls-files -z --stage --cached --ignored --exclude-standard";
const SUBMODULE_MODE = "160000";

function askGit(top: string): string {
  // A hook's variables are those of the outer repository.
  const { GIT_DIR: _dir, GIT_INDEX_FILE: _index, GIT_WORK_TREE: _tree, ...env } = process.env;
  const { spawnSync }: typeof import("node:child_process") = createRequire(import.meta.url)(
    "node:child_process",
  );
  const options = { env, encoding: "utf8", maxBuffer: Infinity, windowsHide: true } as const;
  // Where git is not installed, nothing is known to be tracked.
  return spawnSync("git", ["-C", top, ...ARGUMENTS.split(" ")], options).stdout ?? "";
}

export class Repository {
  readonly top: string;
  /** Git's own folder, which for a submodule or a worktree is elsewhere. */
  readonly folder: string;
  readonly #files: FileSystem;
  #forced: { paths: Set<string>; index: string } | undefined;

  constructor(files: FileSystem, top: string) {
    this.#files = files;
    this.top = top;
    const pointer = /^gitdir: (.+)/.exec(files.read(child(top, ".git"))?.text ?? "")?.[1];
    this.folder = resolve(top, pointer?.trim() ?? ".git");
  }

  #list(): { paths: Set<string>; index: string } {
    const index = this.#files.state(child(this.folder, "index"));
    const paths = new Set<string>();
    for (const line of index ? askGit(this.top).split("\0") : []) {
      const name = line.slice(line.indexOf("\t") + 1);
      if (!SOURCE_EXTENSION.test(name) && !line.startsWith(SUBMODULE_MODE)) continue;
      for (const path of upwards(child(this.top, name))) paths.add(path);
    }
    return { paths, index };
  }

  /** Whether it tracks an ignored source or submodule at that path, or below it. Git is asked once. */
  forces(path: string): boolean {
    this.#forced ??= this.#list();
    return this.#forced.paths.has(path);
  }

  /** Whether the answers of `forces` still hold. */
  isCurrent(): boolean {
    const before = this.#forced;
    if (!before || before.index === this.#files.state(child(this.folder, "index"))) return true;
    this.#forced = this.#list();
    return [...before.paths].join("\0") === [...this.#forced.paths].join("\0");
  }
}
