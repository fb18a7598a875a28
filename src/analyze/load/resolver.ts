/** Where imports lead, by TypeScript's rules, with every path that the answer rests on. */
import { readdirSync } from "node:fs";
import { dirname } from "node:path";
import { ABSENT, type Environment, type FileSystem, FOLDER } from "../../model/analysis.js";
import { child, upwards } from "../../model/paths.js";
import { SOURCE_EXTENSION } from "../../model/sibling.js";
import { type TS, ts } from "../compiler.js";
import { COMPILER_OPTIONS } from "./store.js";

export interface Resolved<T> {
  found: T;
  probes: Map<string, string>;
}

/** Lives for one pass, so it never holds an answer that a change has outdated. */
export class Resolver {
  readonly #files: FileSystem;
  readonly #folder: string;
  readonly #options: TS.CompilerOptions;
  readonly #answers = new Map<string, Resolved<unknown>>();

  constructor(files: FileSystem, { folder, resolution }: Environment) {
    this.#files = files;
    this.#folder = folder;
    // The bundler rules accept whatever the stricter ones do; judging imports is tsc's job.
    this.#options = { ...COMPILER_OPTIONS, ...resolution, pathsBasePath: folder };
  }

  #ask<T>(key: string, find: (host: TS.ModuleResolutionHost) => T): Resolved<T> {
    const known = this.#answers.get(key);
    if (known) return known as Resolved<T>;
    const probes = new Map<string, string>();
    const probe = (path: string) => {
      const state = this.#files.state(path);
      probes.set(path, state);
      return state;
    };
    const found = find({
      fileExists: (path) => ![ABSENT, FOLDER].includes(probe(path)),
      // A folder that exists matters only through the files that are then looked for in it.
      directoryExists: (path) => {
        const folder = path.replace(/(?<=[^/:])\/$/, "");
        return probe(folder) === FOLDER && probes.delete(folder);
      },
      readFile: (path) => (probe(path) === ABSENT ? undefined : this.#files.read(path)?.text),
      realpath: (path) => this.#files.realPath(path),
      getCurrentDirectory: () => this.#folder,
    });
    this.#answers.set(key, { found, probes });
    return { found, probes };
  }

  module(specifier: string, importer: string): Resolved<string | undefined> {
    return this.#ask(`module\0${dirname(importer)}\0${specifier}`, (host) => {
      const attempt = (options: TS.CompilerOptions) => {
        const path = ts.resolveModuleName(specifier, importer, options, host).resolvedModule
          ?.resolvedFileName;
        return path !== undefined && SOURCE_EXTENSION.test(path) ? path : undefined;
      };
      const found = attempt(this.#options);
      if (found || specifier.startsWith(".")) return found;
      // The old `node` resolution reaches past a package's `exports`.
      return attempt({ ...this.#options, resolvePackageJsonExports: false });
    });
  }

  /** The entry file of a package that `types` or `/// <reference types>` names. */
  types(name: string, importer: string): Resolved<string | undefined> {
    return this.#ask(`types\0${dirname(importer)}\0${name}`, (host) => {
      const { resolvedTypeReferenceDirective } = ts.resolveTypeReferenceDirective(
        name,
        importer,
        this.#options,
        host,
      );
      return resolvedTypeReferenceDirective?.resolvedFileName;
    });
  }

  /** The packages whose globals need no import: those in `types`, or else all under `@types`. */
  typePackages(): Resolved<string[]> {
    return this.#ask("type packages", (host) => {
      const { types, typeRoots } = this.#options;
      const listed = types === COMPILER_OPTIONS.types ? ["*"] : (types ?? []);
      if (!listed.includes("*")) return listed;
      // A listing has no content to hash, so the manifest that installs the packages stands in.
      for (const folder of upwards(this.#folder))
        if (host.fileExists(child(folder, "package.json"))) break;
      const roots =
        typeRoots ??
        [...upwards(this.#folder)].map((folder) => child(folder, "node_modules/@types"));
      const installed = roots.flatMap((root) =>
        host.directoryExists?.(root) ? readdirSync(root).sort() : [],
      );
      return [...listed, ...installed].filter((name) => name !== "*" && !name.startsWith("."));
    });
  }
}
