/** Which files under some folders are tagged or generated. It follows changes one by one. */
import { type Dirent, lstatSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { child, isInPackage, isInside, slash } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { type Facts, factsOf } from "./facts.js";
import { describeError, errorCode, type Files } from "./files.js";
import { Rules } from "./gitignore.js";
import type { Repository } from "./repository.js";
import { isSameIgnoringCase, spellingOf } from "./spelling.js";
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
  /** The folders that were left out because git ignores them. */
  readonly ignoredFolders: Set<string> = new Set();
  readonly #loneFiles = new Set<string>();
  readonly #folders = new Map<string, Rules>();
  readonly #repositories = new Map<string, Repository>();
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
      this.#search(path, Rules.above(this.#files, path, this.#root));
    } else if (!this.#folders.has(dirname(path)) && SOURCE_EXTENSION.test(path)) {
      this.#loneFiles.add(path);
      if (stats?.isFile() || this.#files.isUnsaved(path)) this.#examine(path);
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
        ...this.ignoredFolders,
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
    if (rules && this.#files.isUnsaved(path)) this.#examine(path);
    else if (rules && stats && spellingOf(path) === path)
      this.#visit(path, basename(path), stats, rules);
  }

  /** Whether a change at the path shows that a name has changed in letter case only. */
  showsNewCase(path: string): boolean {
    if (spellingOf(path) !== path) return true;
    if (this.facts.has(path) || this.#folders.has(path)) return false;
    return [...this.facts.keys(), ...this.#folders.keys()].some(
      (known) => isSameIgnoringCase(known, path) && spellingOf(known) === path,
    );
  }

  /** Whether git still tracks the ignored files that it did. */
  isTrackingCurrent(): boolean {
    return [...this.#repositories.values()].every((repository) => repository.isCurrent());
  }

  /** Whether a folder is ignored and new. No watcher tells of such a one. */
  lacksIgnored(folder: string): boolean {
    const isKnown = this.#folders.has(folder) || this.ignoredFolders.has(folder);
    return (
      !isKnown &&
      this.#folders.has(dirname(folder)) &&
      this.skips(folder) &&
      !isSkippedName(basename(folder))
    );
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
    return rules ? rules.ignores(folder, true) : this.skips(parent);
  }

  /** Ignored files are examined all the same: siblings often are ignored. */
  isIgnored(file: string): boolean {
    return this.#folders.get(dirname(file))?.ignores(file, false) ?? false;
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
    const rules = inherited.enter(this.#files, folder, (wanted) =>
      entries.some(({ name }) => name === wanted),
    );
    if (rules.repository) this.#repositories.set(rules.repository.top, rules.repository);
    this.#folders.set(folder, rules);
    for (const entry of entries) this.#visit(child(folder, entry.name), entry.name, entry, rules);
    for (const path of this.#files.unsavedIn(folder)) this.#examine(path);
  }

  #visit(path: string, name: string, entry: Dirent | Stats, rules: Rules): void {
    if (entry.isFile()) {
      if (SOURCE_EXTENSION.test(name)) this.#examine(path);
      else if (isTemporary(name)) this.temporaries.add(path);
    } else if (isSkippedName(name) || this.#folders.has(path)) {
      // Left out.
    } else if (rules.ignores(path, true)) {
      this.ignoredFolders.add(path);
    } else if (entry.isDirectory()) {
      this.#search(path, rules);
    } else if (entry.isSymbolicLink()) {
      const target = this.#attempt(path, () => slash(realpathSync.native(path)));
      // A link to a folder above itself is a loop.
      if (target && !isInside(target, path) && !isInPackage(target)) this.links.set(path, target);
    }
  }

  #examine(path: string): void {
    const bytes = this.#attempt(path, () => this.#files.borrow(path));
    const facts = bytes && this.#attempt(path, () => factsOf(path, bytes));
    if (bytes) this.#files.note(path, bytes);
    if (facts) this.facts.set(path, facts);
  }

  #forget(path: string, asFolderToo = false): void {
    this.ignoredFolders.delete(path);
    this.facts.delete(path);
    this.unreadable.delete(path);
    this.links.delete(path);
    if (asFolderToo) this.#folders.delete(path);
  }
}
