/** Brings generated files in line with what they should be; when checking, says where they are not. */
import { isUtf8 } from "node:buffer";
import { existsSync, readdirSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { aboutFile, type Diagnostic, type Problem } from "../model/diagnostic.js";
import { hash } from "../model/file-system.js";
import { relative, slash } from "../model/paths.js";
import { cannotMerge } from "../model/problems/app-links.js";
import { cannotWrite, foreignFile, outOfDate } from "../model/problems/files.js";
import { describeError, type Files, originIn } from "./files.js";
import type { Mode } from "./pass.js";
import { spellingOf } from "./spelling.js";
import { removeIfStray, writeAtomically } from "./write.js";

/** A file that should exist. Its text is asked for only if the file has another hash. */
export interface Output {
  path: string;
  hash: string;
  text(): string | Promise<string>;
  /** It rests on a guess, so it does not replace a file that is there. */
  isProvisional?: boolean;
}

/** One pass's changes. Paths are absolute. */
export class Outputs {
  readonly written: Set<string> = new Set();
  readonly removed: Set<string> = new Set();
  readonly diagnostics: Diagnostic[] = [];
  /** The files that could not be written or removed. */
  readonly failed: Set<string> = new Set();
  /** Counts writes and removals, also of the same file. */
  changes = 0;
  readonly #root: string;
  readonly #files: Files;
  readonly #mode: Mode;

  constructor(root: string, files: Files, mode: Mode) {
    this.#root = root;
    this.#files = files;
    this.#mode = mode;
  }

  #report(path: string, problem: Problem): void {
    this.diagnostics.push(aboutFile(relative(this.#root, path), problem));
  }

  #mayChange(path: string, why: Parameters<typeof outOfDate>[0]): boolean {
    if (this.#mode === "check") this.#report(path, outOfDate(why));
    return this.#mode === "write";
  }

  /** Whether the file has the hash `wanted`, line ends apart: git may have checked it out with CRLF. */
  isCurrent(path: string, wanted: string): boolean {
    if (this.#files.state(path) === wanted) return true;
    if (this.#files.isAsWritten(path)) return false;
    const text = this.#files.read(path)?.text;
    return text !== undefined && hash(text.replaceAll("\r\n", "\n")) === wanted;
  }

  /** Read afresh, as what is remembered must never decide the fate of a file of the user's. */
  #isOurs(path: string): boolean {
    return statSync(path).isFile() && originIn(readFileSync(path)) !== undefined;
  }

  #attempt(path: string, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.failed.add(path);
      this.#report(path, cannotWrite(describeError(error)));
    }
  }

  /** Writes a file that is not current. */
  write(path: string, text: string): void {
    this.#attempt(path, () => {
      const exists = existsSync(path);
      if (exists && !this.#isOurs(path)) {
        this.#report(path, foreignFile(relative(this.#root, path)));
      } else if (this.#mayChange(path, exists ? "stale" : "missing")) {
        writeAtomically(path, text);
        this.#files.noteWritten(path, text);
        this.written.add(path);
        this.changes++;
      }
    });
  }

  /**
   * Changes a file that is partly the user's. `merge` gets its text as it is now, byte for byte, and
   * gives what that should be, or why it must be left alone.
   */
  update(
    path: string,
    encoding: "utf8" | "latin1",
    merge: (text: string | undefined) => string | Problem,
  ): void {
    this.#attempt(path, () => {
      // Known paths are watched.
      this.#files.state(path);
      const bytes = existsSync(path) ? readFileSync(path) : undefined;
      if (bytes && encoding === "utf8" && !isUtf8(bytes))
        return this.#report(path, cannotMerge("it is not in UTF-8"));
      const [, mark = "", text] =
        (bytes && /^(\uFEFF?)(.*)$/s.exec(bytes.toString(encoding))) ?? [];
      const merged = merge(text);
      if (typeof merged !== "string") return this.#report(path, merged);
      if (merged === text) return;
      if (!this.#mayChange(path, bytes ? "stale" : "missing")) return;
      // A link stays a link.
      const target = bytes ? slash(realpathSync(path)) : path;
      writeAtomically(target, Buffer.from(mark + merged, encoding));
      for (const name of readdirSync(dirname(target))) removeIfStray(dirname(target), name);
      this.#files.refresh(path);
      this.written.add(path);
    });
  }

  remove(path: string): void {
    this.#attempt(path, () => {
      // Under another spelling, it is the sibling of a source that was renamed.
      if (!existsSync(path) || spellingOf(path) !== path || !this.#isOurs(path)) return;
      if (!this.#mayChange(path, "orphaned")) return;
      rmSync(path, { force: true });
      this.removed.add(path);
      this.changes++;
    });
    this.#files.refresh(path);
  }
}
