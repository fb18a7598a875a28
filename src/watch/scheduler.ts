/** Turns file events into passes: at once for a save, and together for a burst. */
import { aboutFile, type Diagnostic, headline } from "../model/diagnostic.js";
import { analysisFailed } from "../model/problems/files.js";
import { isEmptyOrAbsent } from "../project/absences.js";
import { describeError } from "../project/files.js";
import type { Mode } from "../project/pass.js";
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
const IDLE_MS = 500;
const RETRY_MS = 250;
const MAX_RETRY_MS = 5000;

type TimerName = "pass" | "retry" | "idle";

export class Scheduler {
  readonly #project: Project;
  readonly #mode: Mode;
  readonly #listener: PassListener;
  readonly #afterPass: () => Promise<boolean>;
  readonly #pending = new Set<string>();
  readonly #timers = new Map<TimerName, NodeJS.Timeout>();
  #pendingSince: number | undefined;
  #isInDoubt = false;
  #retries = 0;
  #queue: Promise<unknown> = Promise.resolve();
  #last: PassResult | undefined;
  #isClosed = false;

  /** `afterPass` tells whether it began to watch more, so that changes may have been missed. */
  constructor(
    project: Project,
    mode: Mode,
    listener: PassListener,
    afterPass: () => Promise<boolean>,
  ) {
    this.#mode = mode;
    this.#project = project;
    this.#listener = listener;
    this.#afterPass = afterPass;
  }

  readonly #mayBeMidSave = (path: string): boolean =>
    !this.#project.files.isUnsaved(path) && isEmptyOrAbsent(path);

  notify(path: string): void {
    this.#pending.add(path);
    const isUnsettled =
      this.#pending.size > BURST_SIZE || [...this.#pending].some(this.#mayBeMidSave);
    this.#runIn(isUnsettled ? BURST_DELAY_MS : SAVE_DELAY_MS);
  }

  /** Asks for a pass that may well find nothing. */
  recheck(): void {
    this.#isInDoubt = true;
    if (this.#pending.size === 0) this.#runIn(BURST_DELAY_MS);
  }

  #runIn(delay: number): void {
    this.#pendingSince ??= performance.now();
    if (this.#isClosed || performance.now() - this.#pendingSince > MAX_DELAY_MS) return;
    this.#setTimer("pass", delay, () => this.flush());
  }

  #setTimer(name: TimerName, delay: number, action: () => Promise<unknown>): void {
    clearTimeout(this.#timers.get(name));
    // Nobody awaits what a timer starts, and its failure must not end the process.
    const timer = setTimeout(() => action().catch(this.#reportCrash), delay);
    this.#timers.set(name, timer);
  }

  #enqueue<T>(task: () => Promise<T>): Promise<T | undefined> {
    const run = this.#queue.then(() => (this.#isClosed ? undefined : task()));
    this.#queue = run.catch(() => undefined);
    return run;
  }

  /** Runs the first pass or any that is due, after those under way. */
  flush(): Promise<void> {
    return this.#enqueue(() => this.#run());
  }

  /** Runs a task after any pass that is due, with none under way. */
  afterFlush<T>(task: () => Promise<T>): Promise<T | undefined> {
    return this.#enqueue(() => this.#run().then(task));
  }

  async #run(): Promise<void> {
    clearTimeout(this.#timers.get("pass"));
    const paths = [...this.#pending];
    const isInDoubt = this.#isInDoubt;
    this.#pending.clear();
    this.#pendingSince = undefined;
    this.#isInDoubt = false;
    // A source that was back for a moment is being saved again.
    for (const path of paths) this.#project.absences.forget(path);
    const isDue = this.#project.invalidate(paths) || !this.#last;
    const mayBeMidSave = this.#last !== undefined && paths.every(this.#mayBeMidSave);
    if (isDue || isInDoubt) await this.#pass(!isDue || mayBeMidSave);
    while (!this.#isClosed && (await this.#afterPass())) {
      this.#project.reset();
      await this.#pass(true);
    }
    if (!this.#isClosed) this.#planAhead();
  }

  /** No event tells that a locked file is free again, or that a source has stayed away. */
  #planAhead(): void {
    const { awaited, failed } = this.#project.unfinished;
    this.#retries = failed.length > 0 ? this.#retries + 1 : 0;
    const delay = Math.min(
      RETRY_MS * 2 ** (awaited.length > 0 ? 0 : this.#retries - 1),
      MAX_RETRY_MS,
    );
    const retry = () => {
      this.#project.invalidate([...awaited, ...failed]);
      this.#isInDoubt = true;
      // A change that is waiting for its burst to end brings a pass of its own.
      return this.#pending.size > 0 ? Promise.resolve() : this.#run();
    };
    if (awaited.length + failed.length > 0)
      this.#setTimer("retry", delay, () => this.#enqueue(retry));
    else clearTimeout(this.#timers.get("retry"));
    this.#setTimer("idle", IDLE_MS, () => this.#enqueue(() => this.#idle()));
  }

  /** What can wait for a pause. */
  async #idle(): Promise<void> {
    this.#saveCache();
    if (this.#pending.size === 0 && (await this.#project.warmUp()))
      this.#setTimer("idle", 0, () => this.#enqueue(() => this.#idle()));
  }

  /** A pass that is run only to be safe is reported only if it finds something. */
  async #pass(isPrecaution: boolean): Promise<void> {
    const { onPassStart, onProgress, onPass } = this.#listener;
    if (!isPrecaution) onPassStart?.();
    const result = await this.#project.pass({ mode: this.#mode, saveCache: false, onProgress });
    const problems = (pass: PassResult | undefined) => pass?.diagnostics.map(headline).join("\n");
    const isNews =
      !isPrecaution ||
      result.analyzed + result.written.length + result.removed.length > 0 ||
      problems(result) !== problems(this.#last) ||
      (result.sources !== this.#last?.sources && this.#project.unfinished.awaited.length === 0);
    if (isNews && isPrecaution) onPassStart?.();
    // The first results are saved at once, as they took long. Later ones wait for a pause.
    if (!this.#last) this.#saveCache();
    this.#last = result;
    if (isNews) onPass?.(result);
  }

  readonly #reportCrash = (error: unknown): void => {
    this.#project.reset();
    this.#listener.onDiagnostic?.(aboutFile(".", analysisFailed(describeError(error))));
  };

  #saveCache(): void {
    for (const diagnostic of this.#project.saveCache()) this.#listener.onDiagnostic?.(diagnostic);
  }

  /** Lets a pass under way finish, drops all that was planned, and saves the cache. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#queue;
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#saveCache();
  }
}
