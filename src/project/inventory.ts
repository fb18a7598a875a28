/** Which files under some folders are tagged, generated or ambient. It follows changes one by one. */
import {
  type Dirent,
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  type Stats,
  statSync,
} from "node:fs";
import { basename, dirname } from "node:path";
import { child, isInPackage, isInside, slash } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { type Facts, factsOf } from "./facts.js";
import { describeError, errorCode, type Files } from "./files.js";
import { GITIGNORE, inheritedRules, isIgnored, type Rules, withRulesOf } from "./gitignore.js";
import { isTemporary } from "./write.js";

/** Errors that say a path is gone or is no text at all (MPEG streams end in .ts too). */
const HARMLESS = new Set([
  "ENOENT",
  "ENOTDIR",
  "EISDIR",
  "ELOOP",
  "ERR_STRING_TOO_LONG",
  "ERR_FS_FILE_TOO_LARGE",
]);

function isSkippedName(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

export class Inventory {
  readonly facts: Map<string, Facts> = new Map();
  /** Why each of these files or folders could not be read. */
  readonly unreadable: Map<string, string> = new Map();
  readonly temporaries: Set<string> = new Set();
  /** Where symbolic links lead, by the link's path. Files are known by their real paths only. */
  readonly links: Map<string, string> = new Map();
  /** The folders from which searches started, and the files that were added on their own. */
  readonly roots: Set<string> = new Set();
  readonly #loneFiles = new Set<string>();
  readonly #folders = new Map<string, Rules>();
  readonly #ambient = new Map<string, Set<string>>();
  readonly #root: string;
  readonly #files: Files;

  constructor(root: string, files: Files) {
    this.#root = root;
    this.#files = files;
  }

  /** Searches a folder, or looks at a file, unless that has been done. */
  add(path: string): void {
    if (this.#folders.has(path) || this.#loneFiles.has(path)) return;
    const stats = this.#attempt(path, () => statSync(path));
    if (stats?.isDirectory()) {
      this.roots.add(path);
      this.#search(path, inheritedRules(this.#files, path, this.#root));
    } else if (!this.#folders.has(dirname(path)) && SOURCE_EXTENSION.test(path)) {
      this.#loneFiles.add(path);
      if (stats?.isFile()) this.#examine(path);
    }
    // Known paths are watched, so this one is noticed when it appears or changes.
    this.#files.state(path);
  }

  /** Follows a change to a file or a folder. */
  update(path: string): void {
    this.#forget(path);
    if (this.#folders.has(path)) {
      for (const known of [
        ...this.#folders.keys(),
        ...this.facts.keys(),
        ...this.unreadable.keys(),
        ...this.links.keys(),
      ]) {
        if (isInside(path, known)) this.#forget(known, true);
      }
    }
    if (this.roots.has(path) || this.#loneFiles.delete(path)) {
      this.add(path);
      return;
    }
    const rules = this.#folders.get(dirname(path));
    const stats = rules && this.#attempt(path, () => lstatSync(path, { throwIfNoEntry: false }));
    if (rules && stats) this.#visit(path, basename(path), stats, rules);
  }

  hasFolder(path: string): boolean {
    return this.#folders.has(path);
  }

  /** Whether searches leave a folder out, which need not exist yet. */
  skips(folder: string): boolean {
    if (this.#folders.has(folder)) return false;
    const parent = dirname(folder);
    if (parent === folder || isSkippedName(basename(folder))) return true;
    const rules = this.#folders.get(parent);
    return rules ? isIgnored(rules, folder, true) : this.skips(parent);
  }

  /** Ignored files are examined all the same: siblings and ambient declarations often are ignored. */
  isIgnored(file: string): boolean {
    return isIgnored(this.#folders.get(dirname(file)) ?? [], file, false);
  }

  ambientFiles(key: string): string[] {
    const paths = this.#ambient.get(key);
    return paths ? [...paths].sort() : [];
  }

  #attempt<T>(path: string, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!HARMLESS.has(errorCode(error) ?? "")) this.unreadable.set(path, describeError(error));
      return undefined;
    }
  }

  #search(folder: string, inherited: Rules): void {
    const entries = this.#attempt(folder, () => readdirSync(folder, { withFileTypes: true })) ?? [];
    const rules = entries.some(({ name }) => name === GITIGNORE)
      ? withRulesOf(this.#files, folder, inherited)
      : inherited;
    this.#folders.set(folder, rules);
    for (const entry of entries) this.#visit(child(folder, entry.name), entry.name, entry, rules);
  }

  #visit(path: string, name: string, entry: Dirent | Stats, rules: Rules): void {
    if (entry.isFile()) {
      if (SOURCE_EXTENSION.test(name)) this.#examine(path);
      else if (isTemporary(name)) this.temporaries.add(path);
    } else if (isSkippedName(name) || this.#folders.has(path) || isIgnored(rules, path, true)) {
      // Left out.
    } else if (entry.isDirectory()) {
      this.#search(path, rules);
    } else if (entry.isSymbolicLink()) {
      const target = this.#attempt(path, () => slash(realpathSync.native(path)));
      // A link to a folder above itself is a loop.
      if (target && !isInside(target, path) && !isInPackage(target)) this.links.set(path, target);
    }
  }

  #examine(path: string): void {
    const bytes = this.#attempt(path, () => readFileSync(path));
    const facts = bytes && this.#attempt(path, () => factsOf(path, bytes));
    if (!bytes || !facts) return;
    this.#files.note(path, bytes);
    this.facts.set(path, facts);
    for (const key of facts.ambientKeys)
      this.#ambient.set(key, (this.#ambient.get(key) ?? new Set<string>()).add(path));
  }

  #forget(path: string, asFolderToo = false): void {
    for (const key of this.facts.get(path)?.ambientKeys ?? []) {
      const paths = this.#ambient.get(key);
      if (paths?.delete(path) && paths.size === 0) this.#ambient.delete(key);
    }
    this.facts.delete(path);
    this.unreadable.delete(path);
    this.links.delete(path);
    if (asFolderToo) this.#folders.delete(path);
  }
}
