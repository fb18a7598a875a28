/** The disk as passes see it. Each answer stays the same until a change is noticed. */
import { hash as digest } from "node:crypto";

export const ABSENT = "";
export const FOLDER = "folder";

export interface FileText {
  text: string;
  state: string;
  /** False if some bytes were not UTF-8, and became U+FFFD. */
  isValid: boolean;
}

/** A folder's folders, and its TypeScript and JavaScript files less those that we generated. */
export interface Listing {
  files: string[];
  directories: string[];
}

export interface FileSystem {
  /** `FOLDER`, `ABSENT`, or "file"; for a file behind a link, followed by where it is. */
  kind(path: string): string;
  /** The same, with the hash of a file's content in place of "file". */
  state(path: string): string;
  read(path: string): FileText | undefined;
  list(folder: string): Listing;
  /** The path without links, or as it is if it does not exist. */
  realPath(path: string): string;
  /** Counts the changes noticed so far. */
  readonly version: number;
  /** The paths that changed after that version; undefined if it is too long ago to tell. */
  changedSince(version: number): readonly string[] | undefined;
}

export function isFile(kindOrState: string): boolean {
  return kindOrState !== ABSENT && kindOrState !== FOLDER;
}

export function hash(content: string | Buffer): string {
  return digest("sha256", content, "base64url").slice(0, 22);
}
