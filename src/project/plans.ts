/** Decides which tagged files are sources, and under what settings each is generated. */
import { basename, dirname } from "node:path";
import type { EmitOptions } from "../emit/scope.js";
import type { Environment, Job } from "../model/analysis.js";
import { dotted, relative } from "../model/paths.js";
import { SOURCE_EXTENSION, siblingPath } from "../model/sibling.js";
import type { Inventory } from "./inventory.js";
import type { Settings } from "./settings.js";
import type { Tsconfig } from "./tsconfig.js";

export interface Plan extends Job {
  emitOptions: EmitOptions;
  runtimeFolder: string | undefined;
  /** The settings and the resolution options, as text that holds no absolute path. */
  settingsKey: string;
  resolutionKey: string;
}

export function hasSuffix(path: string, suffix: string): boolean {
  return basename(path).replace(SOURCE_EXTENSION, "").endsWith(suffix);
}

/** Lives as long as the settings and the inventory that it is given. */
export class Planner {
  readonly settings: Settings;
  readonly #root: string;
  readonly #inventory: Inventory;
  readonly #plans = new Map<string, Plan | undefined>();
  readonly #environments = new Map<Tsconfig | string, Environment & { key: string }>();

  constructor(root: string, settings: Settings, inventory: Inventory) {
    this.#root = root;
    this.settings = settings;
    this.#inventory = inventory;
  }

  /** Undefined for a file that is left out. Throws a `ConfigurationError` if its settings have a fault. */
  planOf(source: string): Plan | undefined {
    if (!this.#plans.has(source)) this.#plans.set(source, this.#plan(source));
    return this.#plans.get(source);
  }

  #plan(source: string): Plan | undefined {
    if (this.#inventory.isIgnored(source)) return undefined;
    const config = this.settings.configOf(dirname(source));
    if (config.excludes(source) || hasSuffix(source, config.suffix)) return undefined;
    const { tsconfig, isExcluded } = this.settings.ownerOf(source);
    if (isExcluded) return undefined;

    const environment = this.#environment(
      tsconfig ?? this.settings.packageOf(source) ?? this.#root,
    );
    const emitOptions = {
      importExtension: config.importExtension ?? tsconfig?.importExtension ?? ".js",
      runtime: config.runtime && dotted(dirname(source), config.runtime),
    };
    return {
      source,
      sibling: siblingPath(source, config.suffix),
      environment,
      usesRuntimeCopy: config.runtime !== undefined,
      runtimeFolder: config.runtime,
      emitOptions,
      settingsKey: JSON.stringify([config.suffix, emitOptions]),
      resolutionKey: environment.key,
    };
  }

  /** Without a tsconfig, a package's folder sets the bounds. */
  #environment(owner: Tsconfig | string): Environment & { key: string } {
    const known = this.#environments.get(owner);
    if (known) return known;
    const inventory = this.#inventory;
    const tsconfig = typeof owner === "string" ? undefined : owner;
    const folder = typeof owner === "string" ? owner : owner.folder;
    const resolution = tsconfig?.resolution ?? {};
    // Ambient declarations count wherever the project has them, whatever paths were asked for.
    for (const root of tsconfig?.roots ??
      (this.settings.packageOf(`${folder}/_`) === folder ? [folder] : []))
      inventory.add(root);

    const isAbsolute = (value: unknown) =>
      typeof value === "string" && /^(?:[a-z]:)?\//i.test(value);
    const environment = {
      folder,
      resolution,
      key: JSON.stringify([folder, resolution], (_, value) =>
        isAbsolute(value) ? relative(this.#root, value) : value,
      ),
      ambientFiles: (key: string) =>
        inventory
          .ambientFiles(key)
          .filter((path) => tsconfig?.includes(path) ?? path.startsWith(folder)),
    };
    this.#environments.set(owner, environment);
    return environment;
  }
}
