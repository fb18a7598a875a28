/** Finds the configuration and the tsconfig of each source, and knows when they are out of date. */
import { dirname } from "node:path";
import type { Diagnostic } from "../model/diagnostic.js";
import { ABSENT, type FileSystem } from "../model/file-system.js";
import { child, relative, upwards } from "../model/paths.js";
import { missingReference } from "../model/problems/files.js";
import { CONFIG_NAME, type Config, DEFAULT_CONFIG, parseConfig } from "./config.js";
import { JsonFile } from "./json-file.js";
import { loadTsconfig, type Tsconfig } from "./tsconfig.js";

export interface Ownership {
  /** The owner; or, for a file that nothing includes, the nearest tsconfig. */
  tsconfig: Tsconfig | undefined;
  isExcluded: boolean;
  /** For a file that nothing includes: a reference to a tsconfig that is missing, and might. */
  doubt?: Diagnostic | undefined;
}

/** Its methods throw a `ConfigurationError` for a file that is not valid. */
export class Settings {
  readonly #root: string;
  readonly #files: FileSystem;
  readonly #project: string | undefined;
  readonly #seen = new Map<string, string>();
  readonly #json = new Map<string, JsonFile | undefined>();
  readonly #configs = new Map<string, Config>();
  readonly #tsconfigs = new Map<string, Tsconfig>();

  /** `project` is a tsconfig to use in place of each file's own. */
  constructor(root: string, files: FileSystem, project: string | undefined) {
    this.#root = root;
    this.#files = files;
    this.#project = project;
  }

  isCurrent(): boolean {
    for (const [path, state] of this.#seen) if (this.#files.state(path) !== state) return false;
    return true;
  }

  readonly #read = (path: string): JsonFile | undefined => {
    if (!this.#json.has(path)) {
      const content = this.#files.read(path);
      this.#seen.set(path, this.#files.state(path));
      this.#json.set(path, content && new JsonFile(this.#root, path, content.text));
    }
    return this.#json.get(path);
  };

  /** The nearest configuration, in `folder` or above it. */
  configOf(folder: string): Config {
    let config = this.#configs.get(folder);
    if (config) return config;
    const path = child(folder, CONFIG_NAME);
    const file = this.#read(path);
    if (file) config = parseConfig(path, file);
    else config = dirname(folder) === folder ? DEFAULT_CONFIG : this.configOf(dirname(folder));
    this.#configs.set(folder, config);
    return config;
  }

  /** The folder of the nearest package.json. */
  packageOf(file: string): string | undefined {
    return [...upwards(dirname(file))].find(
      (folder) => this.#files.state(child(folder, "package.json")) !== ABSENT,
    );
  }

  /** A tsconfig, and then those that it references, each once. */
  *#family(path: string, seen = new Set<string>()): Generator<Tsconfig> {
    if (seen.has(path) || !this.#read(path)) return;
    seen.add(path);
    const tsconfig = this.#tsconfigs.get(path) ?? loadTsconfig(path, this.#read);
    this.#tsconfigs.set(path, tsconfig);
    yield tsconfig;
    for (const reference of tsconfig.references) yield* this.#family(reference, seen);
  }

  /** Searches as an editor does: the nearest tsconfig, its references, and then further up. */
  ownerOf(file: string): Ownership {
    const others: Tsconfig[] = [];
    const paths = this.#project
      ? [this.#project]
      : Array.from(upwards(dirname(file)), (folder) => child(folder, "tsconfig.json"));
    for (const path of paths) {
      for (const tsconfig of this.#family(path)) {
        if (tsconfig.includes(file)) return { tsconfig, isExcluded: false };
        others.push(tsconfig);
      }
    }
    const isExcluded = others.some((tsconfig) => tsconfig.excludes(file));
    const [doubt] = others.flatMap((tsconfig) => this.#missingReferences(tsconfig));
    return { tsconfig: others[0], isExcluded, doubt };
  }

  #missingReferences({ path, folder, references }: Tsconfig): Diagnostic[] {
    return references
      .filter((reference) => !this.#read(reference))
      .flatMap(
        (reference) =>
          this.#read(path)?.diagnose("references", missingReference(relative(folder, reference))) ??
          [],
      );
  }
}
