/** Decides which tagged files are sources, and under what settings each is generated. */
import { basename, dirname } from "node:path";
import type { EmitOptions } from "../emit/scope.js";
import type { Job, Unit } from "../model/analysis.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { hash } from "../model/file-system.js";
import { child, dotted, isInside, relative } from "../model/paths.js";
import { SOURCE_EXTENSION, siblingPath } from "../model/sibling.js";
import type { Inventory } from "./inventory.js";
import type { Settings } from "./settings.js";
import type { Tsconfig } from "./tsconfig.js";

export interface Task extends Job {
  emitOptions: EmitOptions;
  runtimeFolder: string | undefined;
  /** A reference to a missing tsconfig, which may be the source's own. */
  doubt: Diagnostic | undefined;
  /** The settings, as text that holds no absolute path. */
  settingsKey: string;
}

const EXTENSIONS = ["ts", "tsx", "mts", "cts"];

export function hasSuffix(path: string, suffix: string): boolean {
  return basename(path).replace(SOURCE_EXTENSION, "").endsWith(suffix);
}

/** Lives as long as the settings and the inventory that it is given. */
export class Assigner {
  readonly settings: Settings;
  readonly #root: string;
  readonly #inventory: Inventory;
  readonly #tasks = new Map<string, Task | undefined>();
  readonly #units = new Map<string, Unit>();

  constructor(root: string, settings: Settings, inventory: Inventory) {
    this.#root = root;
    this.settings = settings;
    this.#inventory = inventory;
  }

  /** Undefined for a file that is left out. Throws a `ConfigurationError` if its settings have a fault. */
  taskOf(source: string): Task | undefined {
    if (!this.#tasks.has(source)) this.#tasks.set(source, this.#task(source));
    return this.#tasks.get(source);
  }

  #task(source: string): Task | undefined {
    if (this.#inventory.isIgnored(source)) return undefined;
    const config = this.settings.configOf(dirname(source));
    if (config.excludes(source) || hasSuffix(source, config.suffix)) return undefined;
    const { tsconfig, isExcluded, doubt } = this.settings.ownerOf(source);
    if (isExcluded) return undefined;

    const unit = this.#unitOf(source, tsconfig);
    const emitOptions = {
      importExtension: config.importExtension ?? tsconfig?.importExtension ?? ".js",
      runtime: config.runtime && dotted(dirname(source), config.runtime),
    };
    return {
      source,
      sibling: siblingPath(source, config.suffix),
      unit,
      doubt,
      usesRuntimeCopy: config.runtime !== undefined,
      runtimeFolder: config.runtime,
      emitOptions,
      settingsKey: JSON.stringify([config.suffix, emitOptions, unit.key]),
    };
  }

  /** Without a tsconfig, the source's package sets the bounds, or else the paths that were asked for. */
  #unitOf(source: string, tsconfig: Tsconfig | undefined): Unit {
    const name = (path: string) => relative(this.#root, path);
    if (tsconfig)
      return { key: name(tsconfig.path), folder: tsconfig.folder, tsconfig: tsconfig.path };
    const home = this.settings.packageOf(source);
    const folder = home ?? this.#root;
    let unit = this.#units.get(folder);
    if (unit) return unit;
    if (home) this.#inventory.add(home);
    const roots = home ? [home] : [...this.#inventory.roots].sort();
    const include = roots.flatMap((root) => EXTENSIONS.map((type) => child(root, `**/*.${type}`)));
    // Build output would declare each global a second time, and perhaps as it once was.
    const exclude = [...this.#inventory.ignoredFolders]
      .filter((ignored) => roots.some((root) => isInside(root, ignored)))
      .sort();
    const key = hash(JSON.stringify([[folder], roots, exclude].map((paths) => paths.map(name))));
    unit = { key, folder, include, exclude };
    this.#units.set(folder, unit);
    return unit;
  }
}
