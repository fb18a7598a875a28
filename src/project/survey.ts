/** The start of a pass: which sources there are, and which generated files lie about. */
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { aboutFile, type Diagnostic } from "../model/diagnostic.js";
import { MAX_SOURCE_BYTES } from "../model/limits.js";
import { child, isInside, relative } from "../model/paths.js";
import { cannotRead, sourceTooLarge } from "../model/problems/files.js";
import { tagInDeclarationFile } from "../model/problems/tags.js";
import { RUNTIME_ORIGIN, SOURCE_EXTENSION, siblingPath } from "../model/sibling.js";
import { type Config, DEFAULT_CONFIG } from "./config.js";
import type { Facts } from "./facts.js";
import type { Inventory } from "./inventory.js";
import { ConfigurationError } from "./json-file.js";
import type { Layout } from "./options.js";
import type { Outputs } from "./outputs.js";
import { spellingOf } from "./spelling.js";
import { type Assigner, hasSuffix, type Task } from "./tasks.js";

/** The source that a sibling's mark names. It can only be in the same folder. */
function sourceOf(sibling: string, origin: string): string {
  return spellingOf(child(dirname(sibling), basename(origin)));
}

export interface Orphan {
  path: string;
  /** The source that it was made from, if any. */
  source?: string;
}

export class Survey {
  readonly tasks: Map<string, Task> = new Map();
  readonly diagnostics: Diagnostic[] = [];
  isMisconfigured = false;
  readonly #scopes: Set<string>;
  readonly #inventory: Inventory;
  readonly #assigner: Assigner;

  constructor({ root, paths }: Layout, inventory: Inventory, assigner: Assigner) {
    this.#inventory = inventory;
    this.#assigner = assigner;
    this.#scopes = new Set(paths);
    for (const scope of this.#scopes) {
      inventory.add(scope);
      // A sibling stands for its source, as when a commit hook passes the files that changed.
      const origin = inventory.facts.get(scope)?.origin;
      if (origin !== undefined && origin !== RUNTIME_ORIGIN)
        this.#scopes.add(sourceOf(scope, origin));
      for (const [link, target] of inventory.links)
        if (isInside(scope, link)) this.#scopes.add(target);
    }
    for (const path of paths) {
      const config = this.configOf(path);
      if (config && !inventory.hasFolder(path)) inventory.add(siblingPath(path, config.suffix));
    }

    const tagged: [string, number][] = [];
    for (const [path, facts] of inventory.facts)
      if (facts.tagged && this.covers(path)) tagged.push([path, facts.size]);
    for (const [path, size] of tagged) {
      const task = this.#configured(() => assigner.taskOf(path));
      if (task && size > MAX_SOURCE_BYTES)
        this.diagnostics.push(aboutFile(relative(root, path), sourceTooLarge()));
      else if (task) this.tasks.set(path, task);
      if (task?.doubt) this.diagnostics.push(task.doubt);
    }
    for (const [path, { idleTag }] of inventory.facts)
      if (idleTag && this.covers(path)) this.#checkDeclarationFile(root, path, idleTag);
    for (const [path, cause] of inventory.unreadable) {
      if (!this.covers(path) || !this.#configured(() => assigner.taskOf(path))) continue;
      // A folder that is closed to us, such as a database's volume, seldom holds sources.
      const severity = SOURCE_EXTENSION.test(path) ? "error" : "warning";
      this.diagnostics.push({ ...aboutFile(relative(root, path), cannotRead(cause)), severity });
    }
  }

  #checkDeclarationFile(
    root: string,
    path: string,
    { name, ...place }: NonNullable<Facts["idleTag"]>,
  ): void {
    const task = this.#configured(() => this.#assigner.taskOf(path));
    if (!task) return;
    const { suffix } = this.#assigner.settings.configOf(dirname(path));
    // tsc keeps a source's tags in the declarations that it emits.
    const isEmitted = [`${suffix}$&`, ".$1js", ".$1ts", ".tsx"].some((ending) =>
      existsSync(path.replace(/\.d\.([mc]?)ts$/, ending)),
    );
    if (isEmitted) return;
    const at = { file: relative(root, path), ...place, length: name.length + 1 };
    this.diagnostics.push({ ...tagInDeclarationFile(name), ...at });
  }

  #configured<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      this.diagnostics.push(error.diagnostic);
      this.isMisconfigured = true;
      return undefined;
    }
  }

  /** The configuration of a file, or of a folder. Undefined if it has a fault, which is then reported. */
  configOf(path: string): Config | undefined {
    const folder = this.#inventory.hasFolder(path) ? path : dirname(path);
    return this.#configured(() => this.#assigner.settings.configOf(folder));
  }

  /** Whether a path is among those that were asked for. */
  covers(path: string): boolean {
    for (const scope of this.#scopes) if (isInside(scope, path)) return true;
    return false;
  }

  /**
   * The generated files that nothing accounts for. `wanted` has the hash of each output, and a source
   * that `hasFailed` keeps its last good sibling.
   */
  orphans(
    outputs: Outputs,
    wanted: ReadonlyMap<string, string>,
    hasFailed: (task: Task) => boolean,
  ): Orphan[] {
    const { facts, unreadable } = this.#inventory;
    const orphans: Orphan[] = [];
    for (const [path, { origin }] of facts) {
      if (origin === undefined || wanted.has(path)) continue;
      if (origin === RUNTIME_ORIGIN) {
        if (wanted.has(child(dirname(path), "v1.ts"))) orphans.push({ path });
        continue;
      }
      const source = sourceOf(path, origin);
      const task = this.tasks.get(source);
      const isLeftOut = !task && facts.get(source)?.tagged;
      if (isLeftOut || (task && hasFailed(task)) || unreadable.has(source)) continue;
      if (!this.covers(path) && !this.covers(source)) continue;
      // A copy that the user keeps under another name has our mark too. Such a name is taken for
      // an earlier suffix only if the text is what the sibling now holds, so that nothing is lost.
      const output =
        path.startsWith(source.replace(SOURCE_EXTENSION, "")) && task && wanted.get(task.sibling);
      if (this.#hasOurSuffix(path) || (output && outputs.isCurrent(path, output)))
        orphans.push({ path, source });
    }
    return orphans;
  }

  #hasOurSuffix(path: string): boolean {
    const config = this.configOf(path);
    return (
      config !== undefined && [config, DEFAULT_CONFIG].some(({ suffix }) => hasSuffix(path, suffix))
    );
  }
}
