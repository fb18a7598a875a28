/** The one place that reads files. It remembers each path's state until told of a change. */
import { isUtf8 } from "node:buffer";
import {
  closeSync,
  type Dirent,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname } from "node:path";
import { getSystemErrorMap } from "node:util";
import {
  ABSENT,
  type FileSystem,
  type FileText,
  FOLDER,
  hash,
  isFile,
  type Listing,
} from "../model/file-system.js";
import { child, isInPackage, relative, slash } from "../model/paths.js";
import { originOf, SOURCE_EXTENSION } from "../model/sibling.js";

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

/** What our mark names, if the file is one that we generated. */
export function originIn(bytes: Buffer): string | undefined {
  // Most files are told apart by the "C" of "// Code", which costs no decoding.
  const mayBeOurs = bytes[3] === 0x43 || (bytes[0] ?? 0) >= 0xef;
  return mayBeOurs ? originOf(decodeText(bytes.subarray(0, 2048))) : undefined;
}

const scratch = Buffer.allocUnsafeSlow(1 << 18);

/** A file's bytes, which the next call may overwrite. A buffer for each would slow a warm pass by a fifth. */
function borrowBytes(path: string): Buffer {
  const descriptor = openSync(path, "r");
  try {
    let length = 0;
    for (let count = -1; count !== 0; length += count) {
      if (length === scratch.length) return readFileSync(path);
      count = readSync(descriptor, scratch, length, scratch.length - length, null);
    }
    return scratch.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

/** The file's own bytes if they hold this text, as some may be no UTF-8, which the text does not show. */
function bytesFor(path: string, text: string): Buffer {
  try {
    if (text.includes("\uFFFD") && decodeText(borrowBytes(path)) === text)
      return readFileSync(path);
  } catch {
    // It has not been saved yet.
  }
  return Buffer.from(text);
}

export function realPathOf(path: string): string {
  try {
    return slash(realpathSync.native(path));
  } catch {
    return path;
  }
}

const FILE = "file";
const JAVASCRIPT_EXTENSION = /\.(?:[mc]?js|jsx)$/;
/** Beyond this many changes, checking everything costs little more than checking each. */
const REMEMBERED_CHANGES = 512;

interface Known {
  kind: string;
  /** Absent for a file that has not been read. */
  state?: string;
  isGenerated?: boolean;
  /** It is ours, with no byte-order mark, no CR and behind no link, so its state is the hash of its text. */
  isAsWritten?: boolean;
}

export class Files implements FileSystem {
  version = 0;
  readonly #known = new Map<string, Known>();
  readonly #listings = new Map<string, Listing>();
  /** Paths that a read found changed before any event told of it. The event must still count. */
  readonly #foundChanged = new Set<string>();
  readonly #linked = new Set<string>();
  readonly #unsaved = new Map<string, Buffer>();
  #changes: string[] = [];

  /** Has an editor's text stand in for a file, which need not exist. Undefined ends that. */
  setUnsaved(path: string, text: string | undefined): void {
    if (text === undefined) this.#unsaved.delete(path);
    else this.#unsaved.set(path, bytesFor(path, text));
  }

  isUnsaved(path: string): boolean {
    return this.#unsaved.has(path);
  }

  /** The known paths that lead to a file through a link. */
  linksTo(path: string): string[] {
    return [...this.#linked].filter((link) => this.isBehindLink(link) && realPathOf(link) === path);
  }

  unsavedIn(folder: string): string[] {
    return [...this.#unsaved.keys()].filter((path) => dirname(path) === folder);
  }

  /** A file's bytes, which the next call may overwrite. */
  borrow(path: string): Buffer {
    return this.#unsaved.get(path) ?? borrowBytes(path);
  }

  kind(path: string): string {
    return (this.#known.get(path) ?? this.#load(path, false).known).kind;
  }

  state(path: string): string {
    return this.#known.get(path)?.state ?? (this.#load(path, true).known.state as string);
  }

  read(path: string): FileText | undefined {
    const { known, bytes } = this.#reread(path) ?? this.#load(path, true);
    const state = known.state as string;
    return bytes && { text: decodeText(bytes), state, isValid: isUtf16(bytes) || isUtf8(bytes) };
  }

  list(folder: string): Listing {
    const listing = this.#listings.get(folder) ?? this.#readFolder(folder);
    this.#listings.set(folder, listing);
    return listing;
  }

  realPath(path: string): string {
    return this.#known.get(path)?.kind === FILE ? path : realPathOf(path);
  }

  changedSince(version: number): readonly string[] | undefined {
    const start = this.#changes.length - (this.version - version);
    return start < 0 ? undefined : this.#changes.slice(start);
  }

  #isListed(path: string): boolean {
    if (JAVASCRIPT_EXTENSION.test(path)) return true;
    return (
      SOURCE_EXTENSION.test(path) && isFile(this.state(path)) && !this.#known.get(path)?.isGenerated
    );
  }

  #readFolder(folder: string): Listing {
    const listing: Listing = { files: [], directories: [] };
    let entries: Dirent[] = [];
    try {
      if (this.kind(folder) === FOLDER) entries = readdirSync(folder, { withFileTypes: true });
    } catch {
      // As for the compiler, a folder that cannot be read is empty.
    }
    for (const entry of entries) {
      const path = child(folder, entry.name);
      const kind = entry.isSymbolicLink() ? this.kind(path) : entry.isDirectory() ? FOLDER : FILE;
      if (kind === FOLDER) listing.directories.push(entry.name);
      else if (kind !== ABSENT && this.#isListed(path)) listing.files.push(entry.name);
    }
    for (const path of this.unsavedIn(folder))
      if (!listing.files.includes(basename(path)) && this.#isListed(path))
        listing.files.push(basename(path));
    listing.files.sort();
    listing.directories.sort();
    return listing;
  }

  /** Spares asking where a file is, if that is known. Should it have moved, `look` finds out. */
  #reread(path: string): { known: Known; bytes: Buffer } | undefined {
    if (this.#known.get(path)?.kind !== FILE) return undefined;
    try {
      const bytes = this.borrow(path);
      return { known: this.#setContent(path, bytes, ""), bytes };
    } catch {
      return undefined;
    }
  }

  #load(path: string, withContent: boolean): { known: Known; bytes?: Buffer } {
    const unsaved = this.#unsaved.get(path);
    if (unsaved) return { known: this.#setContent(path, unsaved, ""), bytes: unsaved };
    try {
      // Asking first spares an exception for each absent path, and never opens a pipe.
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats?.isFile()) {
        const kind = stats?.isDirectory() ? FOLDER : ABSENT;
        return { known: this.#set(path, { kind, state: kind }) };
      }
      // Behind a link, the same text can lead to other files, as a package's entry does in each version.
      const real = realPathOf(path);
      const place = real === path ? "" : ` ${relative(path, real)}`;
      if (place && !isInPackage(real)) this.#linked.add(path);
      if (!withContent) return { known: this.#set(path, { kind: FILE + place }) };
      const bytes = this.borrow(real);
      return { known: this.#setContent(path, bytes, place), bytes };
    } catch {
      return { known: this.#set(path, { kind: ABSENT, state: ABSENT }) };
    }
  }

  #setContent(path: string, bytes: Buffer, place: string): Known {
    const isGenerated = originIn(bytes) !== undefined;
    const isAsWritten = isGenerated && place === "" && bytes[0] === 0x2f && !bytes.includes(0x0d);
    return this.#set(path, {
      kind: FILE + place,
      state: hash(bytes) + place,
      isGenerated,
      isAsWritten,
    });
  }

  #set(path: string, now: Known): Known {
    const before = this.#known.get(path);
    this.#known.set(path, now);
    if (before && (before.kind !== now.kind || (before.state ?? now.state) !== now.state)) {
      this.#foundChanged.add(path);
      this.#noteChange(path);
    }
    return now;
  }

  #noteChange(path: string): void {
    this.version++;
    if (this.#changes.push(path) > REMEMBERED_CHANGES * 2)
      this.#changes = this.#changes.slice(-REMEMBERED_CHANGES);
  }

  /** Takes note of content that was read elsewhere. */
  note(path: string, bytes: Buffer): void {
    this.#setContent(path, bytes, "");
  }

  /** Takes note of our own write, which is then no news. */
  noteWritten(path: string, text: string): void {
    this.note(path, Buffer.from(text));
    this.#foundChanged.delete(path);
  }

  /** Looks again at what is known of a path. Tells whether `refresh` would find a change. */
  look(path: string): boolean {
    const before = this.#known.get(path);
    if (before) this.#load(path, before.state !== undefined);
    return this.#foundChanged.has(path);
  }

  /** Looks again at a folder that has been listed. Tells whether its listing has changed. */
  relist(folder: string): boolean {
    const before = this.#listings.get(folder);
    if (!before) return false;
    const now = this.#readFolder(folder);
    if (JSON.stringify(now) === JSON.stringify(before)) return false;
    this.#listings.set(folder, now);
    this.#noteChange(folder);
    return true;
  }

  /** Looks again, and tells whether the path may have changed since it was last asked about. */
  refresh(path: string): boolean {
    const isNew = !this.#known.has(path);
    this.look(path);
    this.relist(path);
    const around = this.#listings.get(dirname(path));
    const isListed = () => isFile(this.kind(path)) && this.#isListed(path);
    if (around && around.files.includes(basename(path)) !== isListed()) this.relist(dirname(path));
    return this.#foundChanged.delete(path) || isNew;
  }

  isAsWritten(path: string): boolean {
    return this.#known.get(path)?.isAsWritten === true;
  }

  isBehindLink(path: string): boolean {
    return this.kind(path).startsWith(`${FILE} `);
  }

  /** Differs whenever a path has become known, or has changed. */
  get stamp(): string {
    return `${this.version} ${this.#known.size} ${this.#listings.size}`;
  }

  hasListed(folder: string): boolean {
    return this.#listings.has(folder);
  }

  knownPaths(): string[] {
    return [...this.#known.keys()];
  }

  clear(): void {
    this.#known.clear();
    this.#listings.clear();
    this.#linked.clear();
    this.#foundChanged.clear();
    this.#changes = [];
    this.version++;
  }
}
