/**
 * chokidar tells how the disk differs from what it saw last. A pass may have seen something else in
 * between, such as a file that was gone again when chokidar looked. So a path that the system has
 * named, and that chokidar then keeps quiet about, is compared with what the project knows.
 */
import { existsSync } from "node:fs";
import { ABSENT } from "../model/file-system.js";
import { upwards } from "../model/paths.js";
import type { Project } from "../project/project.js";

/** Leaves the ordinary changes to chokidar, so that they are not read twice. */
const DELAY_MS = 250;

export class SecondLook {
  readonly #project: Project;
  readonly #onChange: (path: string) => void;
  readonly #named = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  constructor(project: Project, onChange: (path: string) => void) {
    this.#project = project;
    this.#onChange = onChange;
  }

  /** The system has named a file, or a folder below which something may have come and gone. */
  add(path: string): void {
    this.#named.add(path);
    this.#timer ??= setTimeout(() => this.#run(), DELAY_MS);
  }

  /** chokidar has told of the path. */
  drop(path: string): void {
    this.#named.delete(path);
  }

  #run(): void {
    const { files, inventory } = this.#project;
    const named = this.#named;
    const hasLeft = (path: string) =>
      files.kind(path) !== ABSENT &&
      [...upwards(path)].some((folder) => named.has(folder)) &&
      !existsSync(path);
    // Each of our own writes names a temporary file, which must not cost a walk through all paths.
    const hasFolder = [...named].some((path) => inventory.hasFolder(path));
    const left = hasFolder ? files.knownPaths().filter(hasLeft) : [];
    const changed = [...new Set([...named, ...left])].filter((path) => files.look(path));
    this.stop();
    for (const path of changed) this.#onChange(path);
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#named.clear();
  }
}
