/**
 * The compiler follows imports by recursion, and runs out of stack in a chain of about 1,500 files.
 * So an import that lies deeper than a limit is hidden from it, and its target becomes a root file.
 */
import type { TS } from "../compiler.js";

const MAX_DEPTH = 1000;

type Resolution = { resolvedModule: TS.ResolvedModuleFull | undefined };

export class DepthLimit {
  /** The compiler sees what is added to this while it works. */
  readonly #rootNames: string[];
  readonly #depths = new Map<string, number>();
  readonly #hidden: [standIn: Resolution, real: Resolution][] = [];

  constructor(rootNames: string[]) {
    this.#rootNames = rootNames;
  }

  pass(importer: string, resolution: Resolution): Resolution {
    const target = resolution.resolvedModule;
    // Whether JavaScript is loaded at all depends on how it is reached.
    if (!target?.extension.includes("ts")) return resolution;
    const depth = (this.#depths.get(importer) ?? 0) + 1;
    if (depth <= MAX_DEPTH) {
      this.#depths.set(target.resolvedFileName, depth);
      return resolution;
    }
    const standIn = { resolvedModule: undefined };
    this.#hidden.push([standIn, resolution]);
    this.#rootNames.push(target.resolvedFileName);
    return standIn;
  }

  /** Once the program is made, its checkers must see every import. */
  reveal(): void {
    for (const [standIn, real] of this.#hidden) Object.assign(standIn, real);
  }
}
