/** Turns file events into passes: at once for a save, and together for a burst. */
import { statSync } from "node:fs";
import { aboutFile, type Diagnostic, headline } from "../model/diagnostic.js";
import { analysisFailed } from "../model/problems/files.js";
import { describeError } from "../project/files.js";
import type { PassResult, Project } from "../project/project.js";
import type { Progress } from "../project/results.js";

export interface PassListener {
  onPassStart?: (() => void) | undefined;
  onProgress?: Progress | undefined;
  /** After each pass, with every problem that stands. */
  onPass?: ((result: PassResult) => void) | undefined;
  /** A problem that belongs to no pass, such as a limit of the system. */
  onDiagnostic?: ((diagnostic: Diagnostic) => void) | undefined;
}

/** A save is one file. More than this is a checkout or a formatter at work, and more will follow. */
const BURST_SIZE = 2;
const SAVE_DELAY_MS = 1;
const BURST_DELAY_MS = 150;
/** A file that never stops changing must not hold up the others. */
const MAX_DELAY_MS = 5000;
const CACHE_DELAY_MS = 500;

/** Editors save by emptying or removing a file first, which must not cost it its sibling. */
function isHalfSaved(path: string): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size === 0;
  } catch {
    return true;
  }
}

export class Scheduler {
  readonly #project: Project;
  readonly #listener: PassListener;
  readonly #afterPass: () => Promise<boolean>;
  readonly #pending = new Set<string>();
  #pendingSince = 0;
  #timer: NodeJS.Timeout | undefined;
  #cacheTimer: NodeJS.Timeout | undefined;
  #queue: Promise<unknown> = Promise.resolve();
  #last: PassResult | undefined;
  #isClosed = false;

  /** `afterPass` tells whether it began to watch more, so that changes may have been missed. */
  constructor(project: Project, listener: PassListener, afterPass: () => Promise<boolean>) {
    this.#project = project;
    this.#listener = listener;
    this.#afterPass = afterPass;
  }

  notify(path: string): void {
    if (this.#isClosed) return;
    const now = performance.now();
    if (this.#pending.size === 0) this.#pendingSince = now;
    this.#pending.add(path);
    if (now - this.#pendingSince > MAX_DELAY_MS) return;
    const isUnsettled = this.#pending.size > BURST_SIZE || [...this.#pending].some(isHalfSaved);
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.flush().catch(this.#reportCrash),
      isUnsettled ? BURST_DELAY_MS : SAVE_DELAY_MS,
    );
  }

  /** Runs the first pass or any that is due, after those under way. Gives the latest result. */
  flush(): Promise<PassResult> {
    const run = this.#queue.then(() => this.#run());
    this.#queue = run.catch(() => undefined);
    return run;
  }

  async #run(): Promise<PassResult> {
    clearTimeout(this.#timer);
    const paths = [...this.#pending];
    this.#pending.clear();
    const isDue = this.#project.invalidate(paths);
    let result = this.#last && (!isDue || this.#isClosed) ? this.#last : await this.#pass(false);
    while (!this.#isClosed && (await this.#afterPass())) {
      this.#project.reset();
      result = await this.#pass(true);
    }
    return result;
  }

  /** A pass that is run only to be safe is reported only if it finds something. */
  async #pass(isPrecaution: boolean): Promise<PassResult> {
    const { onPassStart, onProgress, onPass } = this.#listener;
    if (!isPrecaution) onPassStart?.();
    const result = await this.#project.pass({ saveCache: false, onProgress });
    const problems = (pass: PassResult | undefined) => pass?.diagnostics.map(headline).join("\n");
    const isNews =
      !isPrecaution ||
      result.analyzed + result.written.length + result.removed.length > 0 ||
      problems(result) !== problems(this.#last);
    if (isNews && isPrecaution) onPassStart?.();
    // The first results are saved at once, as they took long. Later ones wait for a pause.
    if (!this.#last) this.#saveCache();
    clearTimeout(this.#cacheTimer);
    this.#cacheTimer = setTimeout(() => this.#saveCache(), CACHE_DELAY_MS).unref();
    this.#last = result;
    if (isNews) onPass?.(result);
    return result;
  }

  /** Nobody awaits a pass that an event starts, and its failure must not end the process. */
  readonly #reportCrash = (error: unknown): void => {
    this.#project.reset();
    this.#listener.onDiagnostic?.(aboutFile(".", analysisFailed(describeError(error))));
  };

  #saveCache(): void {
    for (const diagnostic of this.#project.saveCache()) this.#listener.onDiagnostic?.(diagnostic);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.settle();
  }

  /** Lets a pass under way finish, drops the timer of the next, and saves the cache. */
  async settle(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#queue;
    clearTimeout(this.#cacheTimer);
    this.#saveCache();
  }
}
