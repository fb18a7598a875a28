/** One pass over a project: survey, analyze, plan the outputs, reconcile them with the disk, and see to published links. */
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import type { Findings } from "../model/analysis.js";
import { type Diagnostic, isError } from "../model/diagnostic.js";
import { ABSENT } from "../model/file-system.js";
import { upwards } from "../model/paths.js";
import { factsOf } from "./facts.js";
import type { Locking } from "./lock.js";
import { type Output, Outputs } from "./outputs.js";
import type { Project } from "./project.js";
import { checkAllLocks, keepAllAppLinks } from "./publish.js";
import type { Progress } from "./results.js";
import { runtimeCopies } from "./runtime-copy.js";
import { isSameIgnoringCase } from "./spelling.js";
import type { Survey } from "./survey.js";
import type { Task } from "./tasks.js";
import { removeIfStray } from "./write.js";

/** "check" reports what "write" would change, and "rehearse" what it would report. "read" only analyzes. */
export type Mode = "write" | "check" | "rehearse" | "read";

/** A source may use another's sibling, so writing can outdate a result. Real chains are short. */
const MAX_ROUNDS = 8;
const WAIT_STEP_MS = 30;

export class Pass {
  readonly outputs: Outputs;
  readonly analyzed: Set<string> = new Set();
  /** Sources that may be in mid-save, whose siblings stay for now. */
  readonly awaited: Set<string> = new Set();
  survey: Survey;
  readonly #project: Project;
  readonly #mode: Mode;
  #published: Diagnostic[] = [];

  constructor(project: Project, mode: Mode) {
    this.#project = project;
    this.#mode = mode;
    this.outputs = new Outputs(project.layout.root, project.files, mode);
    this.survey = project.survey();
  }

  async run(onProgress: Progress | undefined): Promise<void> {
    const { results } = this.#project;
    for (let round = 0, isSurveyNew = true; round < MAX_ROUNDS; round++) {
      const tasks = [...this.survey.tasks.values()];
      const runtime = this.#mode === "read" ? [] : await this.#copyRuntime(tasks);
      const analyzed = await results.renew(results.doubtful(tasks), onProgress);
      for (const { source } of analyzed) this.analyzed.add(source);
      if (this.#mode === "read" || (!isSurveyNew && analyzed.length === 0)) break;
      const changed = await this.#reconcile([
        ...runtime,
        ...tasks.flatMap((task) => results.outputOf(task) ?? []),
      ]);
      isSurveyNew = await this.#awaitSaves();
      if (isSurveyNew) this.survey = this.#project.survey();
      else if (!changed) break;
    }
    results.prune((source) => !this.survey.tasks.has(source) && this.survey.covers(source));
    if (this.#mode === "write") this.#removeTemporaries();
  }

  async publish(locking: Locking | undefined): Promise<void> {
    // A source that may be in mid-save has not lost its routes.
    if (this.awaited.size > 0) return;
    const outputs = this.#mode === "read" ? undefined : this.outputs;
    this.#published = await keepAllAppLinks(this.#project, this.survey, outputs);
    const mayWrite = locking && !this.diagnostics().some(isError);
    this.#published = this.#published.concat(
      await checkAllLocks(this.#project, this.survey, {
        isStrict: this.#mode === "check" || locking !== undefined,
        locking: mayWrite ? [locking, this.outputs] : undefined,
      }),
    );
  }

  findings(): Findings[] {
    return Array.from(this.survey.tasks.values(), (task) => this.#project.results.findingsOf(task));
  }

  diagnostics(): Diagnostic[] {
    const all = this.findings();
    const loose = all.flatMap(({ idleTags }) => idleTags);
    const adopted = new Set(loose.length > 0 ? all.flatMap((findings) => findings.adopted) : []);
    return [
      ...this.survey.diagnostics,
      ...all.flatMap(({ diagnostics }) => diagnostics),
      ...loose.filter(({ id }) => !adopted.has(id)).map(({ diagnostic }) => diagnostic),
      ...this.outputs.diagnostics,
      ...this.#published,
    ];
  }

  /** Comes before analysis, as sources import from the copy. */
  async #copyRuntime(tasks: Task[]): Promise<Output[]> {
    const copies = runtimeCopies(tasks);
    const { files } = this.#project;
    for (const path of await this.#write(copies))
      for (const folder of upwards(dirname(path))) files.refresh(folder);
    return copies;
  }

  /** Gives the paths that were due. */
  async #write(wanted: readonly Output[]): Promise<string[]> {
    const { outputs } = this;
    const due = wanted.filter(
      ({ path, hash, isProvisional }) =>
        !(this.#mode === "rehearse" && this.#project.files.state(path) === ABSENT) &&
        !outputs.isCurrent(path, hash) &&
        !(isProvisional && this.#mode === "write" && existsSync(path)),
    );
    // Making a text takes time, and only writing needs it.
    for (const { path, text } of due)
      outputs.write(path, this.#mode === "write" ? await text() : "");
    return due.map(({ path }) => path);
  }

  /** Tells whether any file changed. */
  async #reconcile(wanted: Output[]): Promise<boolean> {
    const { outputs } = this;
    const { inventory, results, absences, files } = this.#project;
    const changesBefore = outputs.changes;
    const hashes = new Map(wanted.map(({ path, hash }) => [path, hash]));
    const hasFailed = (task: Task) => results.findingsOf(task).diagnostics.some(isError);
    this.awaited.clear();
    // Orphans go first: where names ignore case, an orphan may be a renamed source's sibling.
    for (const { path, source } of this.survey.orphans(outputs, hashes, hasFailed)) {
      if (
        source &&
        this.#mode === "write" &&
        (absences.mayReturn(source) || this.#hasReturned(source))
      ) {
        this.awaited.add(source);
        continue;
      }
      outputs.remove(path);
      for (const other of hashes.keys()) if (isSameIgnoringCase(path, other)) files.refresh(other);
    }
    absences.keep(this.awaited);
    await this.#write(wanted);
    for (const path of [...outputs.written, ...outputs.removed]) inventory.update(path);
    return outputs.changes > changesBefore;
  }

  /** Whether a source has tags now that this pass has not seen. */
  #hasReturned(source: string): boolean {
    const { files, results } = this.#project;
    const content = files.read(source);
    return (
      content !== undefined &&
      !files.isBehindLink(source) &&
      factsOf(source, Buffer.from(content.text))?.tagged === true &&
      !(this.survey.tasks.has(source) && results.restsOn(source, content.state))
    );
  }

  /** Without a watcher there is no later pass, so this one waits. Tells whether it did. */
  async #awaitSaves(): Promise<boolean> {
    const { absences } = this.#project;
    if (absences.isWatched || this.awaited.size === 0) return false;
    while ([...this.awaited].filter((source) => absences.mayReturn(source)).length > 0)
      await setTimeout(WAIT_STEP_MS);
    this.#project.invalidate(this.awaited);
    return true;
  }

  #removeTemporaries(): void {
    const { temporaries } = this.#project.inventory;
    for (const path of temporaries)
      if (removeIfStray(dirname(path), basename(path))) temporaries.delete(path);
  }
}
