/** Keeps each source's analysis current: from the cache where its inputs are unchanged, else afresh. */
import { basename } from "node:path";
import type { Analyzer } from "../analyze/analyzer.js";
import type { Analysis } from "../model/analysis.js";
import type { SourceModel } from "../model/model.js";
import { relative } from "../model/paths.js";
import type { Cache, Entry } from "./cache.js";
import { type Files, hash } from "./files.js";
import type { Plan } from "./plans.js";

export type Progress = (done: number, total: number) => void;

export type Emit = (plan: Plan, model: SourceModel) => string;

/** The emitter, like the compiler, is loaded only by a pass that has work for it. */
export async function loadEmitter(): Promise<Emit> {
  const { emit } = await import("../emit/emit.js");
  return (plan, model) => emit(model, basename(plan.source), plan.emitOptions);
}

export class Results {
  readonly #root: string;
  readonly #files: Files;
  readonly #cache: Cache;
  #analyzer: Analyzer | undefined;

  constructor(root: string, files: Files, cache: Cache) {
    this.#root = root;
    this.#files = files;
    this.#cache = cache;
  }

  #ambient({ environment }: Plan, keys: string[]): string {
    let found = "";
    for (const key of keys)
      for (const path of environment.ambientFiles(key)) found += `${relative(this.#root, path)}\n`;
    return found;
  }

  isStale(plan: Plan): boolean {
    const entry = this.#cache.get(plan.source);
    return (
      !entry ||
      entry.settings !== plan.settingsKey ||
      (entry.resolution !== undefined && entry.resolution !== plan.resolutionKey) ||
      entry.files.some(([path, state]) => this.#files.state(path) !== state) ||
      entry.ambient !== this.#ambient(plan, entry.ambientKeys)
    );
  }

  /** Analyzes the sources, and gives the text of their siblings. */
  async renew(plans: Plan[], onProgress: Progress | undefined): Promise<Map<Plan, string>> {
    const texts = new Map<Plan, string>();
    if (plans.length === 0) return texts;
    this.#cache.prepare();
    const [{ Analyzer }, emit] = await Promise.all([
      import("../analyze/analyzer.js"),
      loadEmitter(),
    ]);
    this.#analyzer ??= new Analyzer(this.#root, this.#files);
    let done = 0;
    for (const [job, analysis] of this.#analyzer.analyze(plans, () =>
      onProgress?.(done, plans.length),
    )) {
      const plan = job as Plan;
      const { model } = analysis.findings;
      const text = model && emit(plan, model);
      if (text !== undefined) texts.set(plan, text);
      this.#cache.set(plan.source, this.#entry(plan, analysis, text));
      done++;
    }
    return texts;
  }

  #entry(plan: Plan, { inputs, findings }: Analysis, text: string | undefined): Entry {
    const ambientKeys = [...inputs.ambientKeys];
    return {
      settings: plan.settingsKey,
      resolution: inputs.usesResolution ? plan.resolutionKey : undefined,
      files: [...inputs.files],
      ambientKeys,
      ambient: this.#ambient(plan, ambientKeys),
      findings,
      output: text === undefined ? undefined : hash(text),
    };
  }

  /** Forgets the sources that are no more, with the files that only they kept in memory. */
  prune(isGone: (source: string) => boolean): void {
    if (this.#cache.prune(isGone)) this.#analyzer?.prune();
  }
}
