/** One pass over a project. `--once`, `--check`, the watcher and the Vite plugin all run this. */
import { basename, dirname } from "node:path";
import type { Findings } from "../model/analysis.js";
import { aboutFile, arrange, type Diagnostic, isError } from "../model/diagnostic.js";
import type { SourceModel } from "../model/model.js";
import { isInside, relative } from "../model/paths.js";
import { cacheNotWritten, nothingFound } from "../model/problems/files.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { Cache, type Entry } from "./cache.js";
import { describeError, Files } from "./files.js";
import { GITIGNORE } from "./gitignore.js";
import { Inventory } from "./inventory.js";
import type { Layout } from "./options.js";
import { Outputs } from "./outputs.js";
import { type Plan, Planner } from "./plans.js";
import { loadEmitter, type Progress, Results } from "./results.js";
import { type RuntimeFile, runtimeCopy } from "./runtime-copy.js";
import { Settings } from "./settings.js";
import { Survey } from "./survey.js";
import { removeIfStray } from "./write.js";

export interface PassResult {
  /** How many tagged sources there are, and how many of them the cache could not answer. */
  sources: number;
  analyzed: number;
  /** Generated files, relative to `cwd`. */
  written: string[];
  removed: string[];
  errors: number;
  /** Every problem that stands, in order of place. */
  diagnostics: Diagnostic[];
  /** Whether a configuration file or a tsconfig is among the causes. */
  misconfigured: boolean;
  milliseconds: number;
}

export interface PassOptions {
  /** "check" reports what "write" would change; "read" only analyzes. */
  mode?: "write" | "check" | "read";
  /** False leaves it to the caller, who can wait for a quiet moment. */
  saveCache?: boolean;
  onProgress?: Progress | undefined;
}

/** A source may use another's sibling, so writing can outdate a result. Real chains are short. */
const MAX_ROUNDS = 8;

function diagnosticsOf(all: Findings[]): Diagnostic[] {
  const loose = all.flatMap(({ unadopted }) => unadopted);
  const adopted = new Set(loose.length > 0 ? all.flatMap((findings) => findings.adopted) : []);
  return [
    ...all.flatMap(({ diagnostics }) => diagnostics),
    ...loose.filter(({ id }) => !adopted.has(id)).map(({ diagnostic }) => diagnostic),
  ];
}

export class Project {
  readonly layout: Layout;
  readonly files: Files = new Files();
  inventory: Inventory;
  /** The models of the last pass's sources that have no errors. */
  models: SourceModel[] = [];
  readonly #cache: Cache;
  readonly #results: Results;
  #planner: Planner | undefined;

  constructor(layout: Layout) {
    this.layout = layout;
    this.inventory = new Inventory(layout.root, this.files);
    this.#cache = new Cache(layout.root, layout.cacheDir);
    this.#results = new Results(layout.root, this.files, this.#cache);
  }

  /** Forgets all that is known of the disk. Results stay, as they are checked against it anyway. */
  reset(): void {
    this.files.clear();
    this.inventory = new Inventory(this.layout.root, this.files);
    this.#planner = undefined;
  }

  /** Takes note of changed paths. Tells whether a pass is due: our own writes call for none. */
  invalidate(paths: Iterable<string>): boolean {
    let isDue = false;
    for (const path of paths) {
      if (basename(path) === GITIGNORE && this.files.refresh(path)) {
        this.reset();
        return true;
      }
      isDue = this.#follow(path) || isDue;
    }
    return isDue;
  }

  #follow(path: string): boolean {
    const { files, inventory } = this;
    const isSource = SOURCE_EXTENSION.test(path) && !inventory.hasFolder(path);
    // What happens to a folder or a link happens to all that is below it.
    const affected = isSource
      ? [path]
      : files.knownPaths().filter((known) => isInside(path, known));
    const changed = affected.filter((known) => files.refresh(known)).length > 0;
    // Analysis may have read a new file already, as an import, and so taken the news out of it.
    const summary = () =>
      [inventory.facts.size, inventory.links.size, inventory.unreadable.size].join();
    const before = summary();
    inventory.update(path);
    return changed || summary() !== before;
  }

  async pass({
    mode = "write",
    saveCache = true,
    onProgress,
  }: PassOptions = {}): Promise<PassResult> {
    const started = performance.now();
    const { root, paths, project } = this.layout;
    if (!this.#planner?.settings.isCurrent())
      this.#planner = new Planner(root, new Settings(root, this.files, project), this.inventory);
    const survey = new Survey(this.layout, this.inventory, this.#planner as Planner);
    const plans = [...survey.plans.values()];
    const outputs = new Outputs(root, this.files, mode === "check");
    const runtimeFiles = mode === "read" ? [] : this.#copyRuntime(plans, outputs);

    const analyzed = new Set<Plan>();
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const stale = plans.filter((plan) => this.#results.isStale(plan));
      if (round > 0 && stale.length === 0) break;
      for (const plan of stale) analyzed.add(plan);
      const texts = await this.#results.renew(stale, onProgress);
      if (mode === "read" || !(await this.#reconcile(survey, outputs, texts, runtimeFiles))) break;
    }
    this.#results.prune((source) => !survey.plans.has(source) && survey.covers(source));
    if (mode === "write") this.#removeTemporaries();

    const findings = plans.map((plan) => this.#entry(plan).findings);
    this.models = findings.flatMap(({ model }) => model ?? []);
    const sources = findings.filter(({ hasTags }) => hasTags).length;
    const found = [...survey.diagnostics, ...diagnosticsOf(findings), ...outputs.diagnostics];
    const places = paths.map((path) => relative(root, path) || ".");
    if (sources === 0 && !found.some(isError))
      found.push(aboutFile(places[0] ?? ".", nothingFound(paths.join(", "))));
    const diagnostics = arrange([...found, ...(saveCache ? this.saveCache() : [])]);
    return {
      sources,
      analyzed: analyzed.size,
      written: [...outputs.written].map((path) => relative(root, path)).sort(),
      removed: [...outputs.removed].map((path) => relative(root, path)).sort(),
      errors: diagnostics.filter(isError).length,
      diagnostics,
      misconfigured: survey.isMisconfigured,
      milliseconds: performance.now() - started,
    };
  }

  /** Gives a warning if it could not. */
  saveCache(): Diagnostic[] {
    try {
      this.#cache.save();
      return [];
    } catch (error) {
      return [
        aboutFile(
          relative(this.layout.root, this.layout.cacheDir ?? ""),
          cacheNotWritten(describeError(error)),
        ),
      ];
    }
  }

  #entry({ source }: Plan): Entry {
    return this.#cache.get(source) as Entry;
  }

  /** Comes before analysis, as sources import from the copy. */
  #copyRuntime(plans: Plan[], outputs: Outputs): RuntimeFile[] {
    const styles = new Map<string, Plan["emitOptions"]["importExtension"]>();
    for (const { runtimeFolder, emitOptions } of plans) {
      // Where tsconfigs disagree, ".js" is the spelling that all of them accept.
      const agrees =
        (styles.get(runtimeFolder ?? "") ?? emitOptions.importExtension) ===
        emitOptions.importExtension;
      if (runtimeFolder) styles.set(runtimeFolder, agrees ? emitOptions.importExtension : ".js");
    }
    const files = [...styles].flatMap(([folder, style]) => runtimeCopy(folder, style));
    for (const { path, hash, text } of files)
      if (!outputs.isCurrent(path, hash)) outputs.write(path, text);
    for (const folder of outputs.written.size > 0 ? styles.keys() : []) this.files.refresh(folder);
    return files;
  }

  /** Removes orphans and writes siblings. Tells whether any file changed. */
  async #reconcile(
    survey: Survey,
    outputs: Outputs,
    texts: Map<Plan, string>,
    runtimeFiles: RuntimeFile[],
  ): Promise<boolean> {
    const changesBefore = outputs.changes;
    const wanted = new Map(runtimeFiles.map(({ path, hash }) => [path, hash]));
    const failed = new Set<string>();
    const due: [Plan, SourceModel][] = [];
    for (const plan of survey.plans.values()) {
      const { findings, output } = this.#entry(plan);
      if (findings.model && output) {
        wanted.set(plan.sibling, output);
        if (!outputs.isCurrent(plan.sibling, output)) due.push([plan, findings.model]);
      } else if (findings.diagnostics.some(isError)) {
        failed.add(plan.source);
      }
    }
    // Orphans go first: where names ignore case, an orphan may be a renamed source's sibling.
    for (const path of survey.orphans(outputs, wanted, failed)) outputs.remove(path);
    for (const [plan, model] of due)
      outputs.write(plan.sibling, texts.get(plan) ?? (await loadEmitter())(plan, model));
    for (const path of [...outputs.written, ...outputs.removed]) this.inventory.update(path);
    return outputs.changes > changesBefore;
  }

  #removeTemporaries(): void {
    const { temporaries } = this.inventory;
    for (const path of temporaries)
      if (removeIfStray(dirname(path), basename(path))) temporaries.delete(path);
  }
}
