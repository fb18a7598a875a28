/** A unit's whole program. The compiler chooses its files, and is shown only the heads of most. */
import type { Unit, Variant } from "../../model/analysis.js";
import { type FileSystem, hash } from "../../model/file-system.js";
import { isInside, RUNTIME_SOURCES, relative } from "../../model/paths.js";
import { ProgramInputs } from "../../model/program-inputs.js";
import { type CheckerHost, internals, type ProgramFile, type TS, ts } from "../compiler.js";
import { importsInTags } from "../tags/file-tags.js";
import { describeOptions, readConfig, readTsconfig } from "./config.js";
import { DepthLimit } from "./depth.js";
import { type DiskHost, diskHost, IS_CASE_SENSITIVE } from "./host.js";
import { canonical, Resolver } from "./resolver.js";
import { isLibrary, LIBRARIES, type Tree, type Trees } from "./trees.js";

const registry = ts.createDocumentRegistry();

/** Whether a file takes effect without being imported. */
function isPervasive(file: ProgramFile, options: TS.CompilerOptions): boolean {
  if (file.redirectInfo || file.flags & ts.NodeFlags.JsonFile) return false;
  // Only the binder can tell a CommonJS module, or an assignment that makes a global.
  if (file.flags & ts.NodeFlags.JavaScriptFile) internals.bindSourceFile(file, options);
  if (!ts.isExternalModule(file) && !file.commonJsModuleIndicator)
    return file.statements.length > 0;
  return (
    file.moduleAugmentations.length > 0 ||
    file.jsGlobalAugmentations !== undefined ||
    file.statements.some(ts.isNamespaceExportDeclaration)
  );
}

export interface Services {
  files: FileSystem;
  trees: Trees;
}

export class Program {
  readonly inputs: ProgramInputs;
  /** Its files are outlines. */
  readonly outlined: CheckerHost;
  /** The files that take effect without being imported, in the compiler's order. All are whole. */
  readonly pervasive: readonly ProgramFile[];
  /** Stands for those files and the options. */
  readonly globals: string;
  /** Its root files beyond the unit's. */
  readonly added: readonly string[];
  readonly #folder: string;
  readonly #resolver: Resolver;
  readonly #trees = new Map<string, Tree>();
  /** The states of the files whose outlines are whole. */
  readonly #wholes = new Map<ProgramFile, string>();
  readonly #links = new Map<ProgramFile, string>();
  #resolutionHost: TS.ModuleResolutionHost;

  /** `earlier` is the outdated program that this one replaces. */
  constructor(
    services: Services,
    unit: Unit,
    variant: Variant,
    added: readonly string[],
    earlier: Program | undefined,
  ) {
    const { files } = services;
    const { folder } = unit;
    this.added = added;
    // With references, an answer also rests on which links the compiler has come across.
    const kept = earlier?.outlined.getProjectReferences()
      ? undefined
      : earlier?.inputs.forSameResolutions();
    this.#folder = folder;
    this.inputs = kept ?? new ProgramInputs(files);
    const disk = diskHost(files, this.inputs, folder);
    this.#resolutionHost = disk;
    const { options, fileNames, projectReferences } = readConfig(unit, variant, disk);
    this.#resolver =
      kept && earlier ? earlier.#resolver : new Resolver(folder, options, variant.wide === true);

    // Without any root, the compiler would leave out the libraries too.
    const rootNames = [...fileNames, ...added, `${RUNTIME_SOURCES}/limits.ts`];
    for (;;) {
      const limit = new DepthLimit(rootNames);
      this.outlined = ts.createProgram({
        rootNames,
        options,
        host: this.#compilerHost(services, options, disk, limit),
        ...(projectReferences && { projectReferences }),
      }) as CheckerHost;
      limit.reveal();
      // The compiler does not see an import() in a tag, which mostly names a file that it has.
      const lacking = this.#filesNamedInTags().filter(
        (path) => !this.outlined.getSourceFile(path) && !rootNames.includes(path),
      );
      if (lacking.length === 0) break;
      rootNames.push(...lacking);
    }

    this.pervasive = this.outlined
      .getSourceFiles()
      .filter((file) => this.#wholes.has(file) && isPervasive(file, options));
    const described = this.pervasive.map((file) => this.#linksOf(file) + this.#wholes.get(file));
    this.globals = hash([describeOptions(options), ...described].join("\n"));
  }

  #compilerHost(
    { trees }: Services,
    options: TS.CompilerOptions,
    disk: DiskHost,
    limit: DepthLimit,
  ): TS.CompilerHost {
    const settings = registry.getKeyForCompilationSettings(options);
    const host: TS.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      ...disk,
      readDirectory: (...given) => [...disk.readDirectory(...given)],
      getSourceFile: (path, parsing) => {
        const tree = trees.get(path, settings, parsing as TS.CreateSourceFileOptions);
        const outline = tree.outline();
        if (!outline) this.inputs.kind(path);
        if (!outline) return undefined;
        const { file, state, head } = outline;
        this.#trees.set(path, tree);
        if (head === undefined) this.#wholes.set(file, state);
        if (!isOwnFile(file)) this.inputs.noteText(path, state, head);
        return file;
      },
      resolveModuleNameLiterals: (literals, importer, reference, _, file) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(
            file,
            literal,
            reference?.commandLine.options ?? options,
          );
          const request = { specifier: literal.text, importer, mode, reference };
          return limit.pass(importer, this.#resolver.resolve(request, host));
        }),
      getModuleResolutionCache: () => this.#resolver.cache,
      // As in an editor, a referenced project is read from its sources.
      useSourceOfProjectReferenceRedirect: () => true,
      getParsedCommandLine: (path) => {
        // For as long as it works, the compiler has the host pretend that such projects are built.
        this.#resolutionHost = { ...host };
        return readTsconfig(path, disk);
      },
      getDefaultLibLocation: () => LIBRARIES,
      getDefaultLibFileName: () => `${LIBRARIES}/${ts.getDefaultLibFileName(options)}`,
      getCanonicalFileName: canonical,
      useCaseSensitiveFileNames: () => IS_CASE_SENSITIVE,
      getNewLine: () => "\n",
      writeFile: () => undefined,
    };
    return host;
  }

  #filesNamedInTags(): string[] {
    return [...this.#wholes.keys()].flatMap((file) =>
      importsInTags(file).flatMap((name) => this.locate(name, file) ?? []),
    );
  }

  /** Where an import would lead, if `importer` had it. */
  locate(specifier: string, importer: TS.SourceFile): string | undefined {
    const mode = this.outlined.getDefaultResolutionModeForFile(importer);
    const request = { specifier, importer: importer.fileName, mode };
    return this.#resolver.resolve(request, this.#resolutionHost).resolvedModule?.resolvedFileName;
  }

  /** The outline of the file that stands for a path. */
  file(path: string | undefined): ProgramFile | undefined {
    const file = path === undefined ? undefined : this.outlined.getSourceFile(path);
    return file?.redirectInfo?.redirectTarget ?? file;
  }

  treeOf(file: TS.SourceFile): Tree {
    return this.#trees.get(file.fileName) as Tree;
  }

  holds(tree: Tree): boolean {
    return this.#trees.get(tree.path) === tree;
  }

  #name(path: string | undefined): string {
    const file = this.file(path);
    if (!file) return path === undefined ? "none" : "untyped";
    return isOwnFile(file)
      ? `our ${file.fileName.replace(/.*\//, "")}`
      : relative(this.#folder, file.fileName);
  }

  /** A file's name and format, and where each of its imports leads. */
  #linksOf(file: ProgramFile): string {
    let links = this.#links.get(file);
    if (links !== undefined) return links;
    const { outlined } = this;
    const literals = [...file.imports, ...file.moduleAugmentations].filter(ts.isStringLiteralLike);
    const targets = [
      ...literals.map((literal) => {
        const mode = outlined.getModeForUsageLocation(file, literal);
        return outlined.getResolvedModule(file, literal.text, mode)?.resolvedModule
          ?.resolvedFileName;
      }),
      ...importsInTags(file).map((name) => this.locate(name, file)),
    ];
    const names = [file.fileName, ...targets].map((path) => this.#name(path));
    links = JSON.stringify([file.impliedNodeFormat, names]);
    this.#links.set(file, links);
    return links;
  }

  /** Changes with anything but their text that a checker could learn from going through `paths`. */
  digest(source: string, paths: readonly string[], tried: readonly string[]): string {
    const importer = this.file(source);
    if (!importer) return `${this.globals} without the source`;
    const links = paths.map((path) => {
      const file = this.file(path);
      return file ? this.#linksOf(file) : "";
    });
    const targets = tried.map((specifier) => this.#name(this.locate(specifier, importer)));
    return hash([this.globals, ...links, ...targets].join("\n"));
  }
}

/** Whether a file comes with the tool, and so never changes. */
export function isOwnFile(file: TS.SourceFile): boolean {
  return isLibrary(file) || isInside(RUNTIME_SOURCES, file.fileName);
}
