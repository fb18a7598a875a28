/** The compiler that ts-morph bundles. All that we use beyond its public API is named here. */
import { createRequire } from "node:module";
import type { ts as TS } from "ts-morph";
import type { Listing } from "../model/file-system.js";

// Only the compiler and its libraries are used. Loading the rest of ts-morph, or scanning this for
// its export names as `import` would, takes a fifth longer.
const bundle: { ts: typeof TS; getLibFiles(): { fileName: string; text: string }[] } =
  createRequire(createRequire(import.meta.url).resolve("ts-morph"))("@ts-morph/common");

export const ts: typeof TS = bundle.ts;
export type { TS };

/** The text of a standard library, such as `lib.dom.d.ts`. */
export function libraryText(name: string): string | undefined {
  return bundle.getLibFiles().find(({ fileName }) => fileName === name)?.text;
}

/** What a program or the binder adds to a parsed file. */
export interface ProgramFile extends TS.SourceFile {
  path: string;
  resolvedPath: string;
  originalFileName: string;
  packageJsonScope: unknown;
  imports: readonly TS.StringLiteralLike[];
  moduleAugmentations: readonly (TS.StringLiteral | TS.Identifier)[];
  /** On a second copy of one version of a package. */
  redirectInfo?: { redirectTarget: ProgramFile };
  commonJsModuleIndicator?: unknown;
  jsGlobalAugmentations?: unknown;
}

/** A program, with the methods by which a checker finds files. */
export interface CheckerHost extends TS.Program {
  getSourceFile(fileName: string): ProgramFile | undefined;
  getSourceFiles(): readonly ProgramFile[];
  getRedirectFromSourceFile(fileName: string): { outputDts?: string } | undefined;
  getDefaultResolutionModeForFile(file: TS.SourceFile): TS.ResolutionMode;
  getResolvedModule(
    importer: ProgramFile,
    specifier: string,
    mode: TS.ResolutionMode,
  ): TS.ResolvedModuleWithFailedLookupLocations | undefined;
}

interface Internals {
  createTypeChecker(host: CheckerHost): TS.TypeChecker;
  bindSourceFile(file: TS.SourceFile, options: TS.CompilerOptions): void;
  /** What `include` and `exclude` find. */
  matchFiles(
    folder: string,
    extensions: readonly string[],
    exclude: readonly string[] | undefined,
    include: readonly string[],
    isCaseSensitive: boolean,
    currentFolder: string,
    depth: number | undefined,
    list: (folder: string) => Listing,
    realPath: (path: string) => string,
  ): string[];
}

export const internals: Internals = ts as unknown as Internals;
