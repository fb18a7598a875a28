/** The files that one source's analysis may see. Whatever passes through here is one of its inputs. */
import { basename, dirname } from "node:path";
import { ABSENT, type FileSystem, type Inputs, type Job } from "../../model/analysis.js";
import { isInside, RUNTIME_SOURCES, resolve } from "../../model/paths.js";
import type { TS } from "../compiler.js";
import { indexOf } from "./file-index.js";
import type { Resolved, Resolver } from "./resolver.js";
import type { Store } from "./store.js";

/** The tool's own copy answers for these, whether or not the package is installed yet. */
const OWN_ENTRIES = new Map([
  ["boring-uri", "index"],
  ["boring-uri/v1", "v1"],
]);

export interface Services {
  files: FileSystem;
  store: Store;
  resolver: Resolver;
}

export class Loader {
  readonly job: Job;
  readonly store: Store;
  readonly inputs: Inputs = { files: new Map(), ambientKeys: new Set(), usesResolution: false };
  readonly loaded: Set<TS.SourceFile> = new Set();
  /** For each file, where the imports that were followed lead. */
  readonly links: Map<TS.SourceFile, Map<string, TS.SourceFile | undefined>> = new Map();
  readonly #files: FileSystem;
  readonly #resolver: Resolver;

  constructor(job: Job, { files, store, resolver }: Services) {
    this.job = job;
    this.store = store;
    this.#files = files;
    this.#resolver = resolver;
  }

  #depend<T>({ found, probes }: Resolved<T>): T {
    for (const [path, state] of probes) {
      if (path !== this.job.sibling && !this.inputs.files.has(path))
        this.inputs.files.set(path, state);
    }
    return found;
  }

  exists(path: string): boolean {
    const state = this.#files.state(path);
    return this.#depend({ found: state !== ABSENT, probes: new Map([[path, state]]) });
  }

  load(path: string | undefined): TS.SourceFile | undefined {
    // What a source generates must not depend on what it generated before.
    if (path === undefined || path === this.job.sibling) return undefined;
    const parsed = this.store.get(path);
    this.inputs.files.set(path, parsed?.hash ?? this.#files.state(path));
    if (parsed) this.loaded.add(parsed.file);
    return parsed?.file;
  }

  #ownFile(specifier: string, importer: TS.SourceFile): TS.SourceFile | undefined {
    const isInternal = isInside(RUNTIME_SOURCES, importer.fileName);
    const name = isInternal ? basename(specifier, ".js") : OWN_ENTRIES.get(specifier);
    const file = name === undefined ? undefined : this.store.runtime(name);
    if (file) this.loaded.add(file);
    return file;
  }

  /** Where an import would lead, without loading it. */
  locate(specifier: string, importer: TS.SourceFile): string | undefined {
    const { resolution } = this.job.environment;
    this.inputs.usesResolution ||=
      !specifier.startsWith(".") || Boolean(resolution.rootDirs ?? resolution.moduleSuffixes);
    return this.#depend(this.#resolver.module(specifier, importer.fileName));
  }

  follow(specifier: string, importer: TS.SourceFile): TS.SourceFile | undefined {
    const links = this.links.get(importer) ?? new Map<string, TS.SourceFile | undefined>();
    this.links.set(importer, links);
    if (!links.has(specifier)) {
      links.set(
        specifier,
        this.#ownFile(specifier, importer) ?? this.load(this.locate(specifier, importer)),
      );
    }
    return links.get(specifier);
  }

  /** Loads the project's files that the ambient index lists under `key`. */
  ambient(key: string): TS.SourceFile[] {
    this.inputs.ambientKeys.add(key);
    return this.job.environment.ambientFiles(key).flatMap((path) => this.load(path) ?? []);
  }

  #typePackage(name: string, importer: string): TS.SourceFile | undefined {
    this.inputs.usesResolution = true;
    return this.load(this.#depend(this.#resolver.types(name, importer)));
  }

  /** Loads what a file's `/// <reference>` lines name. */
  referencedBy(file: TS.SourceFile): TS.SourceFile[] {
    return [
      ...file.referencedFiles.map(({ fileName }) =>
        this.load(resolve(dirname(file.fileName), fileName)),
      ),
      ...file.typeReferenceDirectives.map(({ fileName }) =>
        this.#typePackage(fileName, file.fileName),
      ),
    ].filter((found) => found !== undefined);
  }

  /** Loads the entry files of the packages whose globals need no import. */
  typePackages(): TS.SourceFile[] {
    this.inputs.usesResolution = true;
    const importer = resolve(this.job.environment.folder, "tsconfig.json");
    return this.#depend(this.#resolver.typePackages()).flatMap(
      (name) => this.#typePackage(name, importer) ?? [],
    );
  }

  /** Loads all that `files` refer to, and all that the declaration files among them import. */
  loadClosure(files: TS.SourceFile[]): void {
    const all = new Set(files);
    for (const file of all) {
      const imported = file.isDeclarationFile
        ? indexOf(file).specifiers.flatMap((name) => this.follow(name, file) ?? [])
        : [];
      for (const next of [...this.referencedBy(file), ...imported]) all.add(next);
    }
  }
}
