/** Sources to models. This room is the only one that knows the compiler, and is loaded on demand. */
import type { Analysis, Environment, FileSystem, Findings, Job } from "../model/analysis.js";
import { aboutFile } from "../model/diagnostic.js";
import { relative } from "../model/paths.js";
import { analysisFailed } from "../model/problems/files.js";
import type { TS } from "./compiler.js";
import { Loader } from "./load/loader.js";
import { createProgram, sharingKey, type Walked } from "./load/program.js";
import { Resolver } from "./load/resolver.js";
import { Store } from "./load/store.js";
import { walk } from "./load/walk.js";
import { Context } from "./read/context.js";
import { readSource, rootsOf } from "./read/source.js";

type Batch = (Walked & { source: TS.SourceFile })[];

const NOTHING: Findings = { diagnostics: [], hasTags: false, adopted: [], unadopted: [] };

export class Analyzer {
  readonly #root: string;
  readonly #files: FileSystem;
  readonly #store: Store;

  constructor(root: string, files: FileSystem) {
    this.#root = root;
    this.#files = files;
    this.#store = new Store(files);
  }

  /** Yields each job's result as soon as it is known. A fault in one never affects another. */
  *analyze(jobs: readonly Job[], onStep: () => void): Generator<[Job, Analysis]> {
    const byEnvironment = new Map<
      Environment,
      { resolver: Resolver; batches: Map<string, Batch> }
    >();
    for (const job of jobs) {
      onStep();
      const shared = byEnvironment.get(job.environment) ?? {
        resolver: new Resolver(this.#files, job.environment),
        batches: new Map<string, Batch>(),
      };
      byEnvironment.set(job.environment, shared);
      const loader = new Loader(job, {
        files: this.#files,
        store: this.#store,
        resolver: shared.resolver,
      });
      const findings = this.#guarded(job, () => {
        const source = loader.load(job.source);
        if (!source) return NOTHING;
        const walked = { loader, source, reach: walk(loader, source, rootsOf(source)) };
        const key = sharingKey(walked);
        const batch = shared.batches.get(key) ?? [];
        batch.push(walked);
        shared.batches.set(key, batch);
        return undefined;
      });
      if (findings) yield [job, { findings, inputs: loader.inputs }];
    }
    for (const { batches } of byEnvironment.values())
      for (const batch of batches.values()) yield* this.#read(batch, onStep);
  }

  /** Lets go of the files that no longer exist. */
  prune(): void {
    this.#store.prune();
  }

  *#read(batch: Batch, onStep: () => void): Generator<[Job, Analysis]> {
    let program: TS.Program | undefined;
    for (const { loader, source, reach } of batch) {
      onStep();
      const findings = this.#guarded(loader.job, () => {
        const current = program ?? createProgram(batch);
        // A checker that throws is left in mid-step, and must not serve the next source.
        program = undefined;
        const read = readSource(
          new Context(this.#root, current.getTypeChecker(), loader, source),
          current,
          reach.declarations,
        );
        program = current;
        return read;
      });
      yield [loader.job, { findings, inputs: loader.inputs }];
    }
  }

  #guarded<T>(job: Job, step: () => T): T | Findings {
    try {
      return step();
    } catch (error) {
      const problem = analysisFailed(error instanceof Error ? error.message : String(error));
      return {
        ...NOTHING,
        hasTags: true,
        diagnostics: [aboutFile(relative(this.#root, job.source), problem)],
      };
    }
  }
}
