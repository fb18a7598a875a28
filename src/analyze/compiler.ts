/** The compiler that ts-morph bundles. All that we use beyond its public API is named here. */
import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";
import type { ts as TS } from "ts-morph";
import type { Listing } from "../model/file-system.js";

// `import` would first scan all of ts-morph for its export names, which takes a fifth longer.
const tsMorph: typeof TsMorph = createRequire(import.meta.url)("ts-morph");

export const ts: typeof TsMorph.ts = tsMorph.ts;
export type { TS };

let libraries: TS.ModuleResolutionHost | undefined;

/** The text of a standard library, such as `lib.dom.d.ts`. */
export function libraryText(name: string): string | undefined {
  libraries ??= new tsMorph.Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libraries.readFile(`/node_modules/typescript/lib/${name}`);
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
