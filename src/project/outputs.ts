/** Brings generated files in line with what they should be; when checking, says where they are not. */
import { existsSync, unlinkSync } from "node:fs";
import { aboutFile, type Diagnostic, type Problem } from "../model/diagnostic.js";
import { relative } from "../model/paths.js";
import { cannotWrite, foreignFile, outOfDate } from "../model/problems/files.js";
import { originOf } from "../model/sibling.js";
import { describeError, errorCode, type Files, hash } from "./files.js";
import { writeAtomically } from "./write.js";

/** One pass's changes. Paths are absolute. */
export class Outputs {
  readonly written: Set<string> = new Set();
  readonly removed: Set<string> = new Set();
  readonly diagnostics: Diagnostic[] = [];
  /** Counts writes and removals, also of the same file. */
  changes = 0;
  readonly #root: string;
  readonly #files: Files;
  readonly #check: boolean;

  constructor(root: string, files: Files, check: boolean) {
    this.#root = root;
    this.#files = files;
    this.#check = check;
  }

  #report(path: string, problem: Problem): void {
    this.diagnostics.push(aboutFile(relative(this.#root, path), problem));
  }

  /** Whether the file has the hash `wanted`, line ends apart: git may have checked it out with CRLF. */
  isCurrent(path: string, wanted: string): boolean {
    if (this.#files.state(path) === wanted) return true;
    const text = this.#files.read(path)?.text;
    return text !== undefined && hash(text.replaceAll("\r\n", "\n")) === wanted;
  }

  /** Read afresh, as what is remembered must never decide the fate of a file of the user's. */
  #isOurs(path: string): boolean {
    return originOf(this.#files.read(path)?.text ?? "") !== undefined;
  }

  /** Writes a file that is not current. */
  write(path: string, text: string): void {
    const exists = existsSync(path);
    if (exists && !this.#isOurs(path)) {
      this.#report(path, foreignFile(relative(this.#root, path)));
    } else if (this.#check) {
      this.#report(path, outOfDate(exists ? "stale" : "missing"));
    } else {
      try {
        writeAtomically(path, text);
        this.#files.noteWritten(path, text);
        this.written.add(path);
        this.changes++;
      } catch (error) {
        this.#report(path, cannotWrite(describeError(error)));
      }
    }
  }

  remove(path: string): void {
    if (!this.#isOurs(path)) return;
    if (this.#check) {
      this.#report(path, outOfDate("orphaned"));
      return;
    }
    try {
      unlinkSync(path);
      this.removed.add(path);
      this.changes++;
    } catch (error) {
      if (errorCode(error) !== "ENOENT") this.#report(path, cannotWrite(describeError(error)));
    }
    this.#files.refresh(path);
  }
}
