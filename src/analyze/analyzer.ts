/** Sources to models. This room is the only one that knows the compiler, and is loaded on demand. */
import {
  type Analysis,
  type Findings,
  type Footing,
  type Job,
  programKey,
  type Variant,
} from "../model/analysis.js";
import { aboutFile, isError } from "../model/diagnostic.js";
import { type FileSystem, isFile } from "../model/file-system.js";
import { relative } from "../model/paths.js";
import { analysisFailed } from "../model/problems/files.js";
import type { ProgramInputs } from "../model/program-inputs.js";
import { Checker } from "./program/checker.js";
import { isOwnFile, Program } from "./program/program.js";
import { Trees } from "./program/trees.js";
import { Context } from "./read/context.js";
import { readSource } from "./read/source.js";

const NOTHING: Findings = { diagnostics: [], hasTags: false, adopted: [], idleTags: [] };

/** What a name that does not resolve leads to. */
const UNRESOLVED = new Set(["BU1013", "BU1014", "BU2010", "BU2011", "BU3004", "BU3006"]);

function faultsOf({ diagnostics }: Findings): number {
  const unresolved = diagnostics.filter(({ code }) => UNRESOLVED.has(code));
  return unresolved.length + unresolved.filter(isError).length;
}

/** What one source's result rests on, while it is being worked out. */
interface Trail {
  files: Map<string, string>;
  programs: { variant: Variant; tried: Set<string> }[];
}

export type Question<T> = (context: Context) => T;

export class Analyzer {
  readonly #root: string;
  readonly #files: FileSystem;
  readonly #trees: Trees;
  readonly #programs = new Map<string, Program>();
  /** They last for one run of analyses, as a checker never forgets. */
  readonly #checkers = new Map<Program, Checker>();
  #jobs: readonly Job[] = [];
  #hasSpareTrees = false;

  constructor(root: string, files: FileSystem) {
    this.#root = root;
    this.#files = files;
    this.#trees = new Trees(files);
  }

  #program(job: Job, variant: Variant): Program {
    const key = programKey(job, variant);
    const known = this.#programs.get(key);
    const isCurrent = known && (this.#checkers.has(known) || known.inputs.isCurrent());
    if (isCurrent && (variant.adds !== "outsiders" || known.added.includes(job.source)))
      return known;
    const services = { files: this.#files, trees: this.#trees };
    const program = new Program(
      services,
      job.unit,
      variant,
      this.#added(job, variant, known),
      known,
    );
    this.#programs.set(key, program);
    this.#hasSpareTrees ||= known !== undefined;
    return program;
  }

  #added(job: Job, { adds, ...variant }: Variant, earlier: Program | undefined): string[] {
    if (adds !== "outsiders") return adds ? [job.source] : [];
    const own = this.#program(job, variant);
    const peers = this.#jobs
      .filter(({ unit }) => unit.key === job.unit.key)
      .map(({ source }) => source);
    const all = new Set([job.source, ...peers, ...(earlier?.added ?? [])]);
    return [...all].filter((path) => !own.file(path) && isFile(this.#files.kind(path))).sort();
  }

  /** Starts a run of analyses. */
  expect(jobs: readonly Job[]): void {
    this.#jobs = jobs;
  }

  has(key: string): boolean {
    return this.#programs.has(key);
  }

  /** For a program that a result has just been made or confirmed in. */
  inputsOf(key: string): ProgramInputs {
    return (this.#programs.get(key) as Program).inputs;
  }

  /** Whether a result holds in its programs as they are now, given that its files are unchanged. */
  confirms(job: Job, { files, footings }: Omit<Analysis, "findings">): boolean {
    const paths = files.map(([path]) => path);
    try {
      return footings.every(
        ({ variant, tried, digest }) =>
          this.#program(job, variant).digest(job.source, paths, tried) === digest,
      );
    } catch {
      // Analysis meets the same fault, and reports it.
      return false;
    }
  }

  /** A fault in one source never affects another. */
  analyze(job: Job): Analysis {
    const trail: Trail = { files: new Map(), programs: [] };
    trail.files.set(job.source, this.#files.state(job.source));
    try {
      const findings = this.#findings(job, trail);
      const paths = [...trail.files.keys()];
      const footings = trail.programs.map(({ variant, tried }): Footing => {
        const program = this.#programs.get(programKey(job, variant)) as Program;
        return {
          variant,
          tried: [...tried],
          digest: program.digest(job.source, paths, [...tried]),
        };
      });
      return { findings, files: [...trail.files], footings };
    } catch (error) {
      // A checker that throws is left in mid-step, and must not serve the next source.
      this.#checkers.clear();
      const problem = analysisFailed(error instanceof Error ? error.message : String(error));
      const diagnostics = [aboutFile(relative(this.#root, job.source), problem)];
      // It is not known what the fault rests on, so each pass tries again.
      const files: Analysis["files"] = [[job.source, "a state that no file has"]];
      return { findings: { ...NOTHING, hasTags: true, diagnostics }, files, footings: [] };
    }
  }

  /** Where names do not resolve, the tsconfig may be at fault, and judging that is tsc's job. */
  #findings(job: Job, trail: Trail): Findings {
    if (job.unit.tsconfig === undefined) return this.#read(job, { wide: true }, trail);
    const exact = this.#read(job, {}, trail);
    if (faultsOf(exact) === 0) return exact;
    const wide = this.#read(job, { wide: true }, trail);
    return faultsOf(wide) < faultsOf(exact) ? wide : exact;
  }

  #read(job: Job, variant: Variant, trail: Trail): Findings {
    const program = this.#program(job, variant);
    const tried = new Set<string>();
    trail.programs.push({ variant, tried });
    if (variant.adds && !program.file(job.source)) return NOTHING;
    if (!program.file(job.source)) {
      // Sources that the unit leaves out can share a program, unless one of them brings in globals.
      const shared: Variant = { ...variant, adds: "outsiders" };
      const canShare = this.#program(job, shared).globals === program.globals;
      return this.#read(job, canShare ? shared : { ...variant, adds: "source" }, trail);
    }

    const readWith = (checker: Checker) => {
      const source = checker.file(job.source);
      if (!source) return { findings: NOTHING, checker, reached: [] };
      const state = (path: string) => {
        trail.files.set(path, trail.files.get(path) ?? this.#files.state(path));
        return trail.files.get(path) as string;
      };
      const context = new Context({ root: this.#root, job, files: checker, source, tried, state });
      return { findings: readSource(context), checker, reached: checker.reachedFrom(source) };
    };
    const shared = this.#checkers.get(program) ?? new Checker(program);
    this.#checkers.set(program, shared);
    const sibling = program.file(job.sibling);
    const first = readWith(shared);
    // What a source generates must not depend on what it generated before.
    const { findings, checker, reached } = first.reached.some((file) => file === sibling)
      ? readWith(new Checker(program, { hidden: job.sibling }))
      : first;
    for (const file of reached) {
      if (file === sibling || isOwnFile(file)) continue;
      const state = checker.loaded.get(file)?.state ?? this.#files.state(file.fileName);
      trail.files.set(file.fileName, state);
    }
    return findings;
  }

  /** Asks about a source as it is now, whatever its errors. No result rests on the answer. */
  inspect<T>(job: Job, question: Question<T>): T | undefined {
    const variant: Variant = job.unit.tsconfig === undefined ? { wide: true } : {};
    const own = this.#program(job, variant);
    const files = new Checker(
      own.file(job.source) ? own : this.#program(job, { ...variant, adds: "source" }),
    );
    const source = files.file(job.source);
    const state = (path: string) => this.#files.state(path);
    return (
      source &&
      question(new Context({ root: this.#root, job, files, source, tried: new Set(), state }))
    );
  }

  /** Ends a run of analyses, after which files may change. */
  release(): void {
    this.#jobs = [];
    this.#checkers.clear();
  }

  /** Lets go of the programs and trees that are no longer used. */
  prune(isUsed: (key: string) => boolean): void {
    for (const key of this.#programs.keys())
      if (!isUsed(key)) this.#hasSpareTrees = this.#programs.delete(key);
    if (!this.#hasSpareTrees) return;
    this.#hasSpareTrees = false;
    const programs = [...this.#programs.values()];
    this.#trees.prune((tree) => programs.some((program) => program.holds(tree)));
  }
}
