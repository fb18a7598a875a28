/** Editors save by emptying or removing a file first, which must not cost it its sibling. */
import { statSync } from "node:fs";

/** How long a save may take on a busy machine. */
const SAVE_MS = 2000;
/** A single pass has to sit the time out, and most sources that it finds missing were deleted. */
const SINGLE_PASS_MS = 150;

function statOf(path: string): { size: number; mtimeMs: number } | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export function isEmptyOrAbsent(path: string): boolean {
  return !statOf(path)?.size;
}

/** Knows since when sources have been empty or absent. */
export class Absences {
  readonly isWatched: boolean;
  readonly #since = new Map<string, number>();

  constructor(isWatched: boolean) {
    this.isWatched = isWatched;
  }

  /** Whether the source is empty or absent, and has not been so for long enough to be sure. */
  mayReturn(source: string): boolean {
    const stats = statOf(source);
    if (stats?.size) return false;
    const now = Date.now();
    const since = this.#since.get(source) ?? now;
    this.#since.set(source, since);
    const patience = this.isWatched ? SAVE_MS : SINGLE_PASS_MS;
    return now - since < patience || Math.abs(now - (stats?.mtimeMs ?? 0)) < SAVE_MS;
  }

  /** Forgets all but these. */
  keep(sources: ReadonlySet<string>): void {
    for (const source of this.#since.keys()) if (!sources.has(source)) this.#since.delete(source);
  }

  forget(source: string): void {
    this.#since.delete(source);
  }
}
