/**
 * A checker of a whole program, which parses a module only when it asks for it. It remembers who
 * asked, and so knows which files an answer can rest on.
 */
import { internals, type ProgramFile, type TS, ts } from "../compiler.js";
import { adaptedDeclarationsOf } from "../tags/file-tags.js";
import type { Program } from "./program.js";

export interface CheckerOptions {
  /** A file to treat as absent. */
  hidden?: string | undefined;
  /** Gives a tree to use in place of a file's own. It must have the same statements. */
  replace?: (file: ProgramFile) => ProgramFile;
  /** One more file of globals. */
  prelude?: ProgramFile;
  /** A checker whose record of imports this one adds to. */
  beside?: Checker;
}

/** The statement of `file` that stands where `node` does in another tree of it. */
function counterpart(file: TS.SourceFile, node: TS.Node): TS.ModuleDeclaration {
  const { parent } = node;
  const block = ts.isSourceFile(parent) ? file : counterpart(file, parent.parent).body;
  const index = (parent as TS.ModuleBlock).statements.indexOf(node as TS.Statement);
  return (block as TS.ModuleBlock).statements[index] as TS.ModuleDeclaration;
}

export class Checker {
  readonly program: Program;
  readonly types: TS.TypeChecker;
  readonly options: CheckerOptions;
  /** Each file that has been parsed for it, by its outline, with the state of that text. */
  readonly loaded: Map<ProgramFile, { file: ProgramFile; state: string } | undefined> = new Map();
  /** Whether one of them declares a type with an adapter. */
  hasMetAdapters = false;
  /** The outlines that have been asked for, by the outline of the importer. */
  readonly #asked: Map<ProgramFile, Set<ProgramFile>>;

  constructor(program: Program, options: CheckerOptions = {}) {
    this.program = program;
    this.options = options;
    this.#asked = options.beside ? options.beside.#asked : new Map();
    const { outlined, pervasive } = program;
    const globals = pervasive.flatMap((outline) => this.#load(outline, true) ?? []);
    if (options.prelude) globals.push(options.prelude);
    this.types = internals.createTypeChecker({
      ...outlined,
      getSourceFiles: () => globals,
      getSourceFile: (path) => this.file(path),
      getResolvedModule: (importer, specifier, mode) => {
        const resolution = outlined.getResolvedModule(importer, specifier, mode);
        this.#note(importer, resolution?.resolvedModule?.resolvedFileName);
        return resolution;
      },
    });
  }

  #note(importer: TS.SourceFile, path: string | undefined): void {
    const [from, to] = [this.program.file(importer.fileName), this.program.file(path)];
    if (from && to) this.#asked.set(from, (this.#asked.get(from) ?? new Set()).add(to));
  }

  #load(outline: ProgramFile, isPervasive: boolean): ProgramFile | undefined {
    if (this.loaded.has(outline)) return this.loaded.get(outline)?.file;
    if (outline === this.program.file(this.options.hidden)) return undefined;
    const whole = isPervasive ? { file: outline, state: "" } : this.program.treeOf(outline).whole();
    const file = whole && (this.options.replace?.(whole.file) ?? whole.file);
    this.loaded.set(outline, whole && file && { file, state: whole.state });
    if (!whole || !file) return undefined;
    this.hasMetAdapters ||= adaptedDeclarationsOf(whole.file).length > 0;
    if (file !== outline) {
      const { path, resolvedPath, originalFileName, packageJsonScope, imports } = outline;
      const moduleAugmentations = (isPervasive ? outline.moduleAugmentations : []).map(
        (name) => counterpart(file, name.parent).name,
      );
      const given = { path, resolvedPath, originalFileName, packageJsonScope, imports };
      Object.assign(file, given, { moduleAugmentations });
    }
    internals.bindSourceFile(file, this.program.outlined.getCompilerOptions());
    return file;
  }

  /** The whole tree of one of the program's files. */
  file(path: string | undefined): ProgramFile | undefined {
    const outline = this.program.file(path);
    return outline && this.#load(outline, false);
  }

  /** The file that an import in a tag leads to. */
  follow(specifier: string, importer: TS.SourceFile): ProgramFile | undefined {
    const path = this.program.locate(specifier, importer);
    this.#note(importer, path);
    return this.file(path);
  }

  /**
   * The outlines of all that an answer about `source` can rest on, besides the pervasive files. The
   * checker remembers what it has followed for other sources, so their imports count too.
   */
  reachedFrom(source: TS.SourceFile): ProgramFile[] {
    const pervasive = new Set(this.program.pervasive);
    const reached = new Set([this.program.file(source.fileName) as ProgramFile, ...pervasive]);
    for (const file of reached) for (const next of this.#asked.get(file) ?? []) reached.add(next);
    return [...reached].filter((file) => !pervasive.has(file));
  }
}
