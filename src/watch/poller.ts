/**
 * Polls what results rest on and no watch covers: packages, the targets of links, ignored folders,
 * and paths that do not exist yet. A watch would stay with a folder when another takes its place,
 * and on Windows would keep a package manager from renaming it.
 */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { ABSENT, FOLDER, isFile } from "../model/file-system.js";
import { child, isInPackage, isInside } from "../model/paths.js";
import type { Project } from "../project/project.js";
import { identityOf, isWatchedFile } from "./tree-watcher.js";

const MIN_DELAY_MS = 100;
const MIN_PACKAGE_DELAY_MS = 300;
/** Each sweep is followed by a pause this many times as long, which bounds the processor's share. */
const PAUSE_FACTOR = 100;
/** Some file systems keep times so coarsely that a second write may leave no trace in them. */
const COARSEST_TIME_MS = 2000;

interface Stamp {
  /** Differs for a file or a folder that has taken another's path. */
  identity: string;
  /** Undefined while it is too fresh to be trusted. */
  times: string | undefined;
}

const NOTHING: Stamp = { identity: "", times: "" };

function stampOf(path: string): Stamp {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) return NOTHING;
    const { size, mtimeMs, ctimeMs } = stats;
    const isFresh = Math.abs(Date.now() - Math.max(mtimeMs, ctimeMs)) < COARSEST_TIME_MS;
    return {
      identity: identityOf(stats),
      times: isFresh ? undefined : `${size} ${mtimeMs} ${ctimeMs}`,
    };
  } catch {
    return NOTHING;
  }
}

export interface PollerOptions {
  onChange(path: string): void;
  /** A folder holds other names, which the project's files know already. */
  onListing(): void;
}

class Sweep {
  readonly #project: Project;
  readonly #options: PollerOptions;
  readonly #inPackages: boolean;
  #stamps = new Map<string, Stamp | undefined>();
  #chosenAt = "";
  #timer: NodeJS.Timeout | undefined;

  constructor(project: Project, options: PollerOptions, inPackages: boolean) {
    this.#project = project;
    this.#options = options;
    this.#inPackages = inPackages;
    this.#schedule(0);
  }

  #schedule(cost: number): void {
    const delay = Math.max(
      this.#inPackages ? MIN_PACKAGE_DELAY_MS : MIN_DELAY_MS,
      cost * PAUSE_FACTOR,
    );
    this.#timer = setTimeout(() => this.#run(), delay).unref();
  }

  #choosePaths(): void {
    const { files, inventory } = this.#project;
    if (this.#chosenAt === files.stamp) return;
    const known = new Set(files.knownPaths());
    const isPolled = (path: string) => {
      const folder = dirname(path);
      // The first step that is missing stands for all below it.
      if (files.kind(path) === ABSENT) return !known.has(folder) || files.kind(folder) !== ABSENT;
      const isWatched = inventory.hasFolder(folder) && isWatchedFile(path);
      return !isWatched || !isFile(files.kind(path)) || files.isBehindLink(path);
    };
    const paths = [...known].filter(
      (path) => isInPackage(path) === this.#inPackages && isPolled(path),
    );
    this.#stamps = new Map(paths.map((path) => [path, this.#stamps.get(path)]));
    this.#chosenAt = files.stamp;
  }

  #run(): void {
    this.#choosePaths();
    let cost = 0;
    for (const [path, before] of this.#stamps) {
      const started = performance.now();
      const now = stampOf(path);
      // Reading is left out, as it ends when changes do.
      cost += performance.now() - started;
      this.#stamps.set(path, now);
      this.#compare(path, before, now);
    }
    this.#schedule(cost);
  }

  #compare(path: string, before: Stamp | undefined, now: Stamp): void {
    const { files, inventory, layout } = this.#project;
    const { onChange, onListing } = this.#options;
    const kind = files.kind(path);
    const isReplaced = before !== undefined && before.identity !== now.identity;
    const isSame = !isReplaced && now.times !== undefined && now.times === before?.times;
    // A file that is there but counts as absent could not be read, and may be readable now.
    if (isSame && (kind === ABSENT) === (now === NOTHING)) return;
    // Where no birth is recorded, a busy folder above the project would seem replaced all the time.
    const isNewFolder = isReplaced && kind === FOLDER && !isInside(path, dirname(layout.root));
    if (files.look(path) || isNewFolder) onChange(path);
    if (!files.hasListed(path)) return;
    if (files.relist(path)) onListing();
    for (const name of files.list(path).directories)
      if (inventory.lacksIgnored(child(path, name))) onChange(child(path, name));
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}

/** Gives the function that stops it. Packages are swept apart, so that their number delays nothing else. */
export function startPolling(project: Project, options: PollerOptions): () => void {
  const sweeps = [false, true].map((inPackages) => new Sweep(project, options, inPackages));
  return () => {
    for (const sweep of sweeps) sweep.stop();
  };
}
