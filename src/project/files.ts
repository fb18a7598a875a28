/** The one place that reads files. It remembers each path's state until told of a change. */
import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { readFileSync, realpathSync, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { ABSENT, type FileSystem, type FileText, FOLDER } from "../model/analysis.js";
import { relative, slash } from "../model/paths.js";

export function hash(content: string | Buffer): string {
  return createHash("sha256").update(content).digest("base64url").slice(0, 22);
}

export function isUtf16(bytes: Buffer): boolean {
  return (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
}

/** Decodes as tsc does: UTF-16 where a byte-order mark says so, and otherwise UTF-8. */
export function decodeText(bytes: Buffer): string {
  if (!isUtf16(bytes)) return bytes.toString("utf8").replace(/^\uFEFF/, "");
  const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
  return (bytes[0] === 0xfe ? units.swap16() : units).toString("utf16le");
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** A system error in words, without the paths that Node adds. */
export function describeError(error: unknown): string {
  const [code, text] =
    getSystemErrorMap().get((error as NodeJS.ErrnoException | undefined)?.errno ?? 0) ?? [];
  return code ? `${text} (${code})` : error instanceof Error ? error.message : String(error);
}

export class Files implements FileSystem {
  readonly #states = new Map<string, string>();
  /** Paths that a read found changed before any event told of it. The event must still count. */
  readonly #foundChanged = new Set<string>();
  /** Counts the paths that have become known, so that a watcher can tell when it has more to watch. */
  additions = 0;

  state(path: string): string {
    return this.#states.get(path) ?? this.#load(path).state;
  }

  read(path: string): FileText | undefined {
    const { state, bytes } = this.#load(path);
    return (
      bytes && { text: decodeText(bytes), hash: state, isValid: isUtf16(bytes) || isUtf8(bytes) }
    );
  }

  realPath(path: string): string {
    try {
      return slash(realpathSync.native(path));
    } catch {
      return path;
    }
  }

  #load(path: string): { state: string; bytes?: Buffer } {
    try {
      // Asking first spares an exception for each absent path, and never opens a pipe.
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats?.isFile())
        return { state: this.#set(path, stats?.isDirectory() ? FOLDER : ABSENT) };
      const bytes = readFileSync(path);
      // Behind a link, the same text can lead to other files, as a package's entry does in each version.
      const real = this.realPath(path);
      const place = real === path ? "" : ` ${relative(path, real)}`;
      return { state: this.#set(path, hash(bytes) + place), bytes };
    } catch {
      return { state: this.#set(path, ABSENT) };
    }
  }

  #set(path: string, state: string): string {
    const before = this.#states.get(path);
    if (before === undefined) this.additions++;
    else if (before !== state) this.#foundChanged.add(path);
    this.#states.set(path, state);
    return state;
  }

  /** Takes note of content that was read elsewhere. */
  note(path: string, content: string | Buffer): string {
    return this.#set(path, hash(content));
  }

  /** Takes note of our own write, which is then no news. */
  noteWritten(path: string, content: string): void {
    this.note(path, content);
    this.#foundChanged.delete(path);
  }

  /** Looks again, and tells whether the path may have changed since it was last asked about. */
  refresh(path: string): boolean {
    if (!this.#states.has(path)) return true;
    this.#load(path);
    return this.#foundChanged.delete(path);
  }

  knownPaths(): string[] {
    return [...this.#states.keys()];
  }

  clear(): void {
    this.#states.clear();
    this.#foundChanged.clear();
  }
}
