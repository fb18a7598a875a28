/** Keeps each source's analysis current: from the cache where its inputs are unchanged, else afresh. */
import { basename } from "node:path";
import type { Analyzer, Question } from "../analyze/analyzer.js";
import { type Analysis, type Findings, programKey } from "../model/analysis.js";
import { hash } from "../model/file-system.js";
import type { SourceModel } from "../model/model.js";
import type { Cache, Entry } from "./cache.js";
import type { Files } from "./files.js";
import type { Output } from "./outputs.js";
import type { Task } from "./tasks.js";

export type Progress = (done: number, total: number) => void;

type Emit = (task: Task, model: SourceModel) => string;

/** The emitter, like the compiler, is loaded only by a pass that has work for it. */
async function loadEmitter(): Promise<Emit> {
  const { emit } = await import("../emit/emit.js");
  return (task, model) => emit(model, basename(task.source), task.emitOptions);
}

export class Results {
  readonly #root: string;
  readonly #files: Files;
  readonly #cache: Cache;
  /** The siblings that were emitted for their hashes, until the pass ends. */
  readonly #texts = new Map<string, string>();
  #analyzer: Analyzer | undefined;

  constructor(root: string, files: Files, cache: Cache) {
    this.#root = root;
    this.#files = files;
    this.#cache = cache;
  }

  async #loadAnalyzer(): Promise<Analyzer> {
    this.#cache.prepare();
    const { Analyzer } = await import("../analyze/analyzer.js");
    this.#analyzer ??= new Analyzer(this.#root, this.#files);
    return this.#analyzer;
  }

  /** The cached entry, unless its settings or one of its files has changed. */
  #unchanged(task: Task): Entry | undefined {
    const entry = this.#cache.get(task.source);
    const isSame =
      entry?.settings === task.settingsKey &&
      entry.files.every(([path, state]) => this.#files.state(path) === state);
    return isSame ? entry : undefined;
  }

  /** The sources for which the cache cannot answer without the compiler. */
  doubtful(tasks: Task[]): Task[] {
    const editions = new Map<string, number | undefined>();
    const currentEdition = (key: string) => {
      const record = this.#cache.programs.get(key);
      if (!editions.has(key))
        editions.set(key, record?.inputs.isCurrent() ? record.edition : undefined);
      return editions.get(key);
    };
    return tasks.filter(
      (task) =>
        !this.#unchanged(task)?.programs.every(([key, edition]) => currentEdition(key) === edition),
    );
  }

  /** The programs of a result that the analyzer has just made or confirmed. */
  #programsOf(analyzer: Analyzer, task: Task, { footings }: Analysis): Entry["programs"] {
    const { programs } = this.#cache;
    return footings.map(({ variant }) => {
      const key = programKey(task, variant);
      const inputs = analyzer.inputsOf(key);
      const known = programs.get(key);
      const record =
        known?.inputs === inputs ? known : { edition: (known?.edition ?? 0) + 1, inputs };
      programs.set(key, record);
      return [key, record.edition];
    });
  }

  /** Analyzes those of the sources whose results no longer hold, and gives them. */
  async renew(tasks: Task[], onProgress: Progress | undefined): Promise<Task[]> {
    const analyzed: Task[] = [];
    if (tasks.length === 0) return analyzed;
    const [analyzer, emit] = await Promise.all([this.#loadAnalyzer(), loadEmitter()]);
    analyzer.expect(tasks);
    for (const [done, task] of tasks.entries()) {
      onProgress?.(done, tasks.length);
      const known = this.#unchanged(task);
      if (known && analyzer.confirms(task, known)) {
        this.#cache.set(task.source, {
          ...known,
          programs: this.#programsOf(analyzer, task, known),
        });
        continue;
      }
      const analysis = analyzer.analyze(task);
      const { model } = analysis.findings;
      const text = model && emit(task, model);
      const output = text && hash(text);
      if (text && output) this.#texts.set(output, text);
      analyzed.push(task);
      this.#cache.set(task.source, {
        ...analysis,
        settings: task.settingsKey,
        programs: this.#programsOf(analyzer, task, analysis),
        output,
      });
    }
    analyzer.release();
    return analyzed;
  }

  async inspect<T>(task: Task, question: Question<T>): Promise<T | undefined> {
    return (await this.#loadAnalyzer()).inspect(task, question);
  }

  findingsOf({ source }: Task): Findings {
    return (this.#cache.get(source) as Entry).findings;
  }

  /** Whether a source's result was made from that state of it. */
  restsOn(source: string, state: string): boolean {
    return (
      this.#cache.get(source)?.files.some((file) => file[0] === source && file[1] === state) ??
      false
    );
  }

  /** Undefined for a source that has errors, or nothing to generate. */
  outputOf(task: Task): Output | undefined {
    const {
      findings: { model },
      output,
    } = this.#cache.get(task.source) as Entry;
    if (!model || !output) return undefined;
    const text = async () => this.#texts.get(output) ?? (await loadEmitter())(task, model);
    return { path: task.sibling, hash: output, text, isProvisional: task.doubt !== undefined };
  }

  /** Readies the compiler for sources of one unit that the cache has answered, as if for a save. */
  async warmUp(tasks: [Task, ...Task[]]): Promise<void> {
    const [analyzer, emit] = await Promise.all([this.#loadAnalyzer(), loadEmitter()]);
    await this.renew(tasks, undefined);
    const { model } = analyzer.analyze(tasks[0]).findings;
    if (model) emit(tasks[0], model);
    analyzer.release();
  }

  /** Whether a program that the source's result rests on has yet to be made. */
  isCold({ source }: Task): boolean {
    return this.#cache.get(source)?.programs.some(([key]) => !this.#analyzer?.has(key)) ?? false;
  }

  /** Forgets the sources that are no more, with all that only they kept in memory. */
  prune(isGone: (source: string) => boolean): void {
    this.#texts.clear();
    this.#cache.prune(isGone);
    this.#analyzer?.prune((key) => this.#cache.programs.has(key));
  }
}
