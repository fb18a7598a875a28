import type { Job } from "../../model/analysis.js";
import { type Diagnostic, isError, type Problem, type Report } from "../../model/diagnostic.js";
import type { Place } from "../../model/model.js";
import { relative } from "../../model/paths.js";
import { type TS, ts } from "../compiler.js";
import type { Checker } from "../program/checker.js";
import type { Span } from "../tags/arguments.js";
import type { Passage } from "./reach.js";

const MAX_SOURCE_LINE = 4000;

/** The top-level statement that holds a node. */
export function statementOf(node: TS.Node): TS.Node {
  return (
    ts.findAncestor(node, (ancestor) => !ancestor.parent || ts.isSourceFile(ancestor.parent)) ??
    node
  );
}

export function nameNodeOf(node: TS.Node): TS.Node {
  return ts.getNameOfDeclaration(node as TS.Declaration) ?? node;
}

export interface ContextOptions {
  root: string;
  job: Job;
  files: Checker;
  source: TS.SourceFile;
  /** Takes the imports that are tried on the sibling's behalf. */
  tried: Set<string>;
  /** The state of a path, which the result then rests on. */
  state(path: string): string;
}

/** The state of reading one source: its checker, and what has been found so far. */
export class Context {
  readonly job: Job;
  readonly files: Checker;
  readonly checker: TS.TypeChecker;
  readonly source: TS.SourceFile;
  readonly state: ContextOptions["state"];
  readonly diagnostics: Diagnostic[] = [];
  /** The tagged declarations. */
  readonly roots: TS.Node[] = [];
  /** The imports of packages and aliases that those go through in the user's own files. */
  readonly entries: Passage[] = [];
  /** The nodes whose tags have been read. */
  readonly consumed: Set<TS.Node> = new Set();
  readonly adopted: Set<string> = new Set();
  errorCount = 0;
  readonly #root: string;
  readonly #tried: Set<string>;
  readonly #files = new Map<string, TS.SourceFile>();

  constructor({ root, job, files, source, tried, state }: ContextOptions) {
    this.#root = root;
    this.job = job;
    this.files = files;
    this.checker = files.types;
    this.source = source;
    this.#tried = tried;
    this.state = state;
  }

  nameOf(file: TS.SourceFile): string {
    return relative(this.#root, file.fileName);
  }

  /** Whether an import in the sibling would lead to `file`. */
  leadsTo(specifier: string, file: TS.SourceFile): boolean {
    const { program } = this.files;
    this.#tried.add(specifier);
    return program.file(program.locate(specifier, this.source)) === program.file(file.fileName);
  }

  placeIn(file: TS.SourceFile, { start, end }: Span): Place {
    const { line, character } = file.getLineAndCharacterOfPosition(
      Math.min(start, file.text.length),
    );
    const path = this.nameOf(file);
    this.#files.set(path, file);
    return { file: path, line: line + 1, column: character + 1, length: end - start };
  }

  /** The place of a declaration's name, or else of the node. */
  place(node: TS.Node): Place {
    const name = nameNodeOf(node);
    return this.placeIn(node.getSourceFile(), { start: name.getStart(), end: name.end });
  }

  diagnose(at: Place, problem: Problem): Diagnostic {
    const file = this.#files.get(at.file);
    const starts = file?.getLineStarts() ?? [];
    const sourceLine = file?.text.slice(starts[at.line - 1], starts[at.line]).trimEnd() ?? "";
    return {
      ...problem,
      ...at,
      ...(at.column < MAX_SOURCE_LINE && { sourceLine: sourceLine.slice(0, MAX_SOURCE_LINE) }),
    };
  }

  /** Gives undefined, so that a reader can report and give up in one statement. */
  readonly report: (...given: Parameters<Report>) => undefined = (at, problem) => {
    this.diagnostics.push(this.diagnose(at, problem));
    if (isError(problem)) this.errorCount++;
    return undefined;
  };

  /** Names the top-level declaration around a node, in a way that other sources' results can match. */
  idOf(node: TS.Node): string {
    const name = nameNodeOf(statementOf(node));
    return `${this.nameOf(node.getSourceFile())}#${ts.isIdentifier(name) ? name.text : ""}`;
  }

  /** What an import or a re-export stands for. */
  target(symbol: TS.Symbol | undefined): TS.Symbol | undefined {
    const target =
      symbol && symbol.flags & ts.SymbolFlags.Alias
        ? this.checker.getAliasedSymbol(symbol)
        : symbol;
    return target && !this.checker.isUnknownSymbol(target) ? target : undefined;
  }

  /** A type for a message. Literal unions are sorted, as the checker's order depends on its past. */
  describe(type: TS.Type): string {
    const text = (part: TS.Type) => this.checker.typeToString(part);
    const isPlainUnion =
      type.isUnion() &&
      !type.aliasSymbol &&
      !type.symbol &&
      !type.types.some(({ flags }) => flags & ts.TypeFlags.BooleanLiteral);
    return isPlainUnion ? type.types.map(text).sort().join(" | ") : text(type);
  }
}
