/** Keeps chokidar watching the folders that are searched for sources. */
import { type Stats, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import { aboutFile, type Diagnostic, type Problem } from "../model/diagnostic.js";
import { isInside, resolve, slash } from "../model/paths.js";
import { watchFailed, watchLimit } from "../model/problems/files.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { describeError, errorCode } from "../project/files.js";
import { GITIGNORE } from "../project/gitignore.js";
import type { Project } from "../project/project.js";
import { SecondLook } from "./second-look.js";

const LIMITS: Record<string, string> = {
  ENOSPC: "file watches (fs.inotify.max_user_watches)",
  EMFILE: "open files (ulimit -n, fs.inotify.max_user_instances)",
  ENFILE: "open files (fs.file-max)",
};

function problemOf(error: unknown): Problem {
  const limit = LIMITS[errorCode(error) ?? ""];
  return limit ? watchLimit(limit) : watchFailed(describeError(error));
}

/** Differs for a file or a folder that has taken another's path. Inodes alone are used again too soon. */
export function identityOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.birthtimeMs}` : "";
}

function identityAt(path: string): string {
  try {
    return identityOf(statSync(path));
  } catch {
    return "";
  }
}

/** Whether a file in a searched folder is watched. */
export function isWatchedFile(path: string): boolean {
  return SOURCE_EXTENSION.test(path) || path.endsWith(".json") || basename(path) === GITIGNORE;
}

export interface TreeWatcherOptions {
  poll: boolean;
  onChange(path: string): void;
  onDiagnostic(diagnostic: Diagnostic): void;
}

export class TreeWatcher {
  readonly #project: Project;
  readonly #options: TreeWatcherOptions;
  readonly #reported = new Set<string>();
  readonly #secondLook: SecondLook;
  #current: { watcher: FSWatcher; key: string } | undefined;

  constructor(project: Project, options: TreeWatcherOptions) {
    this.#project = project;
    this.#options = options;
    this.#secondLook = new SecondLook(project, options.onChange);
  }

  /** Catches up with the last pass. Tells whether it began to watch anything. */
  async update(): Promise<boolean> {
    const { inventory, rulesVersion } = this.#project;
    const all = [...inventory.roots];
    const roots = all.filter(
      (root) =>
        !all.some(
          (other) => other !== root && isInside(other, root) && inventory.hasFolder(dirname(root)),
        ),
    );
    // chokidar does not ask again about a folder that it was told to ignore, so new rules need a new
    // watcher. So does a folder that has taken another's place.
    const key = JSON.stringify([
      rulesVersion,
      roots.sort().map((root) => [root, identityAt(root)]),
    ]);
    if (key === this.#current?.key) return false;
    // Closed first, as chokidar would share the old watches by their paths. A pass follows for the gap.
    await this.close();
    this.#current = { watcher: await this.#start(roots), key };
    return true;
  }

  async #start(paths: string[]): Promise<FSWatcher> {
    const project = this.#project;
    const { poll, onChange } = this.#options;
    const watcher = watch(paths, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      // The scheduler waits out an editor's save by rename, without delaying other events.
      atomic: false,
      backend: poll ? "polling" : "auto",
      ignored: (path, stats) => {
        if (!stats || project.inventory.roots.has(slash(path))) return false;
        return stats.isFile() ? !isWatchedFile(slash(path)) : project.inventory.skips(slash(path));
      },
    });
    watcher.on("all", (_, path) => {
      this.#secondLook.drop(slash(path));
      onChange(slash(path));
    });
    watcher.on("raw", (event, name, details) => this.#hear(event, name, details));
    watcher.on("error", (error) => this.#report(problemOf(error)));
    if (paths.length > 0) await new Promise<void>((done) => watcher.once("ready", done));
    return watcher;
  }

  /** What the system told chokidar. Polling names a whole path, and a flood of events names none. */
  #hear(event: string, name: string | null, details: unknown): void {
    const { inventory } = this.#project;
    const { watchedPath = "" } = (details ?? {}) as { watchedPath?: string };
    const path = resolve(watchedPath, name ?? "");
    // Windows also says that a folder has changed, beside naming the entry.
    const mayMatter = event === "rename" || !name || this.#options.poll || isWatchedFile(path);
    if (mayMatter && (inventory.hasFolder(path) || inventory.hasFolder(dirname(path))))
      this.#secondLook.add(path);
  }

  /** A limit fails once for each folder; one message is enough. */
  #report(problem: Problem): void {
    if (this.#reported.has(problem.message)) return;
    this.#reported.add(problem.message);
    this.#options.onDiagnostic(aboutFile(".", problem));
  }

  async close(): Promise<void> {
    await this.#current?.watcher.close();
    this.#secondLook.stop();
  }
}
