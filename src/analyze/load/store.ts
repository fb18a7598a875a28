/** The long-lived ts-morph project. It holds each file that some tagged declaration has led to. */
import { readFileSync } from "node:fs";
import { ABSENT, type FileSystem, FOLDER } from "../../model/analysis.js";
import { isInside, RUNTIME_SOURCES } from "../../model/paths.js";
import { Project, type TS, ts } from "../compiler.js";

const BUNDLED_LIBRARIES = "/node_modules/typescript/lib";
const LIBRARIES = "/boring-uri-libraries";

/** Enough of `URL` to recognize the type, without the cost of the DOM's declarations. */
const URL_STAND_IN =
  "interface URL { href: string; readonly searchParams: unknown; toJSON(): string }";

/**
 * Fixed, whatever the user's tsconfig says: `null` in a type must count even where `strict` is off,
 * and one parsed file then serves every project. The walk chooses libraries and follows imports.
 */
export const COMPILER_OPTIONS: TS.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  noLib: true,
  noResolve: true,
  noEmit: true,
  types: [],
};

export interface Parsed {
  file: TS.SourceFile;
  hash: string;
  isValid: boolean;
}

export function isLibrary(file: TS.SourceFile): boolean {
  return isInside(LIBRARIES, file.fileName);
}

export class Store {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: COMPILER_OPTIONS,
  });
  readonly #files: FileSystem;
  readonly #parsed = new Map<string, Parsed>();
  /** Files that come with the tool, and so never change. */
  readonly #fixed = new Map<string, TS.SourceFile>();

  constructor(files: FileSystem) {
    this.#files = files;
  }

  #parse(path: string, text: string): TS.SourceFile {
    this.#project.getSourceFile(path)?.forget();
    return this.#project.createSourceFile(path, text).compilerNode;
  }

  #parseOnce(path: string, read: () => string): TS.SourceFile {
    const file = this.#fixed.get(path) ?? this.#parse(path, read());
    this.#fixed.set(path, file);
    return file;
  }

  /** A file of the user's as it is now, parsed again only if it has changed. */
  get(path: string): Parsed | undefined {
    const known = this.#parsed.get(path);
    if (known && known.hash === this.#files.state(path)) return known;
    const content = this.#files.read(path);
    if (!content) return undefined;
    const parsed = {
      file: this.#parse(path, content.text),
      hash: content.hash,
      isValid: content.isValid,
    };
    this.#parsed.set(path, parsed);
    return parsed;
  }

  hasValidBytes(file: TS.SourceFile): boolean {
    return this.#parsed.get(file.fileName)?.isValid ?? true;
  }

  /** Lets go of the files that no longer exist. */
  prune(): void {
    for (const path of this.#parsed.keys()) {
      const state = this.#files.state(path);
      if (state !== ABSENT && state !== FOLDER) continue;
      this.#project.getSourceFile(path)?.forget();
      this.#parsed.delete(path);
    }
  }

  runtime(name: string): TS.SourceFile {
    const path = `${RUNTIME_SOURCES}/${name}.ts`;
    return this.#parseOnce(path, () => readFileSync(path, "utf8"));
  }

  library(name: string): TS.SourceFile {
    const read = () =>
      this.#project.getModuleResolutionHost().readFile(`${BUNDLED_LIBRARIES}/lib.${name}.d.ts`);
    return this.#parseOnce(`${LIBRARIES}/lib.${name}.d.ts`, () => read() ?? "");
  }

  /** A library with all that it refers to. */
  libraries(name: string, found: Set<TS.SourceFile> = new Set()): Set<TS.SourceFile> {
    const file = this.library(name);
    if (found.has(file)) return found;
    found.add(file);
    for (const { fileName } of file.libReferenceDirectives) this.libraries(fileName, found);
    return found;
  }

  urlStandIn(): TS.SourceFile {
    return this.#parseOnce(`${LIBRARIES}/url.d.ts`, () => URL_STAND_IN);
  }
}
