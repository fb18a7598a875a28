/** Keeps chokidar watching what a project's results rest on. */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { type ChokidarOptions, type FSWatcher, watch } from "chokidar";
import { aboutFile, type Diagnostic, type Problem } from "../model/diagnostic.js";
import { isInside, slash } from "../model/paths.js";
import { watchFailed, watchLimit } from "../model/problems/files.js";
import { describeError, errorCode } from "../project/files.js";
import type { Inventory } from "../project/inventory.js";
import type { Project } from "../project/project.js";
import { isRelevantFile, outlyingPaths } from "./targets.js";

const LIMITS: Record<string, string> = {
  ENOSPC: "file watches (fs.inotify.max_user_watches)",
  EMFILE: "open files (ulimit -n, fs.inotify.max_user_instances)",
  ENFILE: "open files (fs.file-max)",
};

function problemOf(error: unknown): Problem {
  const limit = LIMITS[errorCode(error) ?? ""];
  return limit ? watchLimit(limit) : watchFailed(describeError(error));
}

/** Differs for a folder that has taken another's path. Inodes alone are used again too soon. */
function identityOf(folder: string): string {
  try {
    const { ino, birthtimeMs } = statSync(folder);
    return `${ino} ${birthtimeMs}`;
  } catch {
    return "";
  }
}

export interface FileWatcherOptions {
  poll: boolean;
  onChange(path: string): void;
  onDiagnostic(diagnostic: Diagnostic): void;
}

export class FileWatcher {
  readonly #project: Project;
  readonly #options: FileWatcherOptions;
  readonly #reported = new Set<string>();
  #trees: { watcher: FSWatcher; key: string } | undefined;
  #outlying: { watcher: FSWatcher; paths: Set<string>; folders: Map<string, string> } | undefined;
  #seen: { inventory: Inventory; additions: number } | undefined;

  constructor(project: Project, options: FileWatcherOptions) {
    this.#project = project;
    this.#options = options;
  }

  /** Catches up with the last pass. Tells whether it began to watch anything. */
  async update(): Promise<boolean> {
    const { inventory, files } = this.#project;
    // A watch stays with the folder that it was set on, when another takes its place.
    const isOutdated = [...(this.#outlying?.folders ?? [])].some(
      ([folder, identity]) => identityOf(folder) !== identity,
    );
    if (
      !isOutdated &&
      this.#seen?.inventory === inventory &&
      this.#seen.additions === files.additions
    )
      return false;
    const grew = [await this.#watchTrees(), await this.#watchOutlying(isOutdated)].includes(true);
    this.#seen = { inventory, additions: files.additions };
    return grew;
  }

  async #watchTrees(): Promise<boolean> {
    const project = this.#project;
    const all = [...project.inventory.roots];
    const roots = all.filter(
      (root) =>
        !all.some(
          (other) =>
            other !== root && isInside(other, root) && project.inventory.hasFolder(dirname(root)),
        ),
    );
    // chokidar does not ask again about a folder that it was told to ignore, so new rules need a new watcher.
    const rules = project.files.knownPaths().filter((path) => path.endsWith("/.gitignore"));
    const key = JSON.stringify([
      roots.sort(),
      rules.sort().map((path) => [path, project.files.state(path)]),
    ]);
    if (key === this.#trees?.key) return false;
    const watcher = await this.#start(roots, {
      ignored: (path, stats) => {
        if (!stats || project.inventory.roots.has(slash(path))) return false;
        return stats.isFile() ? !isRelevantFile(slash(path)) : project.inventory.skips(slash(path));
      },
    });
    await this.#trees?.watcher.close();
    this.#trees = { watcher, key };
    return true;
  }

  async #watchOutlying(isOutdated: boolean): Promise<boolean> {
    const paths = outlyingPaths(this.#project);
    const watched = this.#outlying?.paths ?? new Set();
    if (!isOutdated && [...paths].every((path) => watched.has(path))) return false;
    // Through their folders, as a watch on a file itself ends when the file is replaced.
    const parents = new Set([...paths].map((path) => dirname(path)));
    const folders = new Map([...parents].map((folder) => [folder, identityOf(folder)]));
    // Closed first, as chokidar would share the old watches by their paths. A pass follows for the gap.
    await this.#outlying?.watcher.close();
    const watcher = await this.#start([...folders.keys()], {
      depth: 0,
      followSymlinks: true,
      ignored: (path) => !paths.has(slash(path)) && !folders.has(slash(path)),
    });
    this.#outlying = { watcher, paths, folders };
    return true;
  }

  async #start(paths: string[], options: ChokidarOptions): Promise<FSWatcher> {
    const { poll, onChange } = this.#options;
    const watcher = watch(paths, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      // The scheduler waits out an editor's save by rename, without delaying other events.
      atomic: false,
      backend: poll ? "polling" : "auto",
      ...options,
    });
    watcher.on("all", (_, path) => onChange(slash(path)));
    watcher.on("error", (error) => this.#report(problemOf(error)));
    if (paths.length > 0) await new Promise<void>((resolve) => watcher.once("ready", resolve));
    return watcher;
  }

  /** A limit fails once for each folder; one message is enough. */
  #report(problem: Problem): void {
    if (this.#reported.has(problem.message)) return;
    this.#reported.add(problem.message);
    this.#options.onDiagnostic(aboutFile(".", problem));
  }

  async close(): Promise<void> {
    await Promise.all([this.#trees?.watcher.close(), this.#outlying?.watcher.close()]);
  }
}
