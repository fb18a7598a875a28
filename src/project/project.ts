/** What is known of a project between passes. `--once`, the watcher and the Vite plugin all use this. */
import { aboutFile, arrange, type Diagnostic, isError } from "../model/diagnostic.js";
import type { SourceModel } from "../model/model.js";
import { isInside, relative } from "../model/paths.js";
import { cacheNotWritten, nothingFound } from "../model/problems/files.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { Absences } from "./absences.js";
import { Cache } from "./cache.js";
import { describeError, Files } from "./files.js";
import { isRulesFile } from "./gitignore.js";
import { Inventory } from "./inventory.js";
import { ConfigurationError } from "./json-file.js";
import type { Locking } from "./lock.js";
import type { Layout } from "./options.js";
import { type Mode, Pass } from "./pass.js";
import { type Progress, Results } from "./results.js";
import { Settings } from "./settings.js";
import { Survey } from "./survey.js";
import { Assigner, type Task } from "./tasks.js";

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
  mode?: Mode;
  /** Has the pass write the lock. */
  locking?: Locking | undefined;
  /** False leaves it to the caller, who can wait for a quiet moment. */
  saveCache?: boolean;
  onProgress?: Progress | undefined;
}

export class Project {
  readonly layout: Layout;
  readonly files: Files = new Files();
  readonly results: Results;
  readonly absences: Absences;
  inventory: Inventory;
  /** The models of the last pass's sources that have no errors. */
  models: SourceModel[] = [];
  /** What the last pass left for later: sources that may be in mid-save, and files that it could not use. */
  unfinished: { awaited: string[]; failed: string[] } = { awaited: [], failed: [] };
  /** Counts the changes to what git ignores. */
  rulesVersion = 0;
  readonly #cache: Cache;
  #assigner: { assigner: Assigner; ignored: string } | undefined;
  #tasks: Task[] = [];

  /** `isWatched` says that a later pass will come for what one leaves unfinished. */
  constructor(layout: Layout, isWatched = false) {
    this.layout = layout;
    this.inventory = new Inventory(layout.root, this.files);
    this.absences = new Absences(isWatched);
    this.#cache = new Cache(layout.root, layout.cacheDir, this.files);
    this.results = new Results(layout.root, this.files, this.#cache);
  }

  /** Forgets all that is known of the disk. Results stay, as they are checked against it anyway. */
  reset(): void {
    this.files.clear();
    this.inventory = new Inventory(this.layout.root, this.files);
    this.#assigner = undefined;
  }

  /** Takes note of changed paths. Tells whether a pass is due: our own writes call for none. */
  invalidate(paths: Iterable<string>): boolean {
    let isDue = false;
    for (const path of paths) {
      const isIndex = /\/\.git\/(?:.+\/)?index$/.test(path);
      const hasNewRules =
        (isRulesFile(path) || isIndex) &&
        this.files.refresh(path) &&
        !(isIndex && this.inventory.isTrackingCurrent());
      if (hasNewRules) this.rulesVersion++;
      if (hasNewRules || this.inventory.showsNewCase(path)) {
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

  survey(): Survey {
    const { root, project } = this.layout;
    const ignored = () => [...this.inventory.ignoredFolders].join();
    const known = this.#assigner;
    const assigner =
      known?.assigner.settings.isCurrent() && known.ignored === ignored()
        ? known.assigner
        : new Assigner(root, new Settings(root, this.files, project), this.inventory);
    const survey = new Survey(this.layout, this.inventory, assigner);
    this.#assigner = { assigner, ignored: ignored() };
    this.#tasks = [...survey.tasks.values()];
    return survey;
  }

  /** Undefined for a file that is left out, or whose settings have a fault. It follows a `survey`. */
  taskOf(source: string): Task | undefined {
    try {
      return this.#assigner?.assigner.taskOf(source);
    } catch (error) {
      if (error instanceof ConfigurationError) return undefined;
      throw error;
    }
  }

  /** Of another folder than the paths that were given. It follows a `survey`. */
  surveyOf(folder: string): Survey {
    return new Survey(
      { ...this.layout, paths: [folder] },
      this.inventory,
      this.#assigner?.assigner as Assigner,
    );
  }

  async pass({
    mode = "write",
    locking,
    saveCache = true,
    onProgress,
  }: PassOptions = {}): Promise<PassResult> {
    const started = performance.now();
    const { root, paths } = this.layout;
    const pass = new Pass(this, mode);
    await pass.run(onProgress);
    await pass.publish(locking);
    const { outputs } = pass;
    const unreadable = [...this.inventory.unreadable.keys()].filter((path) =>
      SOURCE_EXTENSION.test(path),
    );
    this.unfinished = { awaited: [...pass.awaited], failed: [...outputs.failed, ...unreadable] };

    const findings = pass.findings();
    this.models = findings.flatMap(({ model }) => model ?? []);
    const sources = findings.filter(({ hasTags }) => hasTags).length;
    const found = pass.diagnostics();
    if (sources + pass.awaited.size === 0 && !found.some(isError))
      found.push(
        aboutFile(relative(root, paths[0] ?? root) || ".", nothingFound(paths.join(", "))),
      );
    const diagnostics = arrange([...found, ...(saveCache ? this.saveCache() : [])]);
    const names = (files: Set<string>) => [...files].map((path) => relative(root, path)).sort();
    return {
      sources,
      analyzed: pass.analyzed.size,
      written: names(outputs.written),
      removed: names(outputs.removed),
      errors: diagnostics.filter(isError).length,
      diagnostics,
      misconfigured: pass.survey.isMisconfigured,
      milliseconds: performance.now() - started,
    };
  }

  /** Readies the compiler for one more unit, so that no save has to wait for it. Tells whether it did. */
  async warmUp(): Promise<boolean> {
    const first = this.#tasks.find((task) => this.results.isCold(task));
    if (!first) return false;
    const others = this.#tasks.filter((task) => task !== first && task.unit.key === first.unit.key);
    await this.results.warmUp([first, ...others]);
    return !this.results.isCold(first);
  }

  /** Gives a warning if it could not. */
  saveCache(): Diagnostic[] {
    try {
      this.#cache.save();
      return [];
    } catch (error) {
      const folder = relative(this.layout.root, this.layout.cacheDir ?? "");
      return [aboutFile(folder, cacheNotWritten(describeError(error)))];
    }
  }
}
