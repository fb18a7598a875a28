/** Results of analysis, each with the content hashes that it rests on. On disk, all paths are relative. */
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import type { Findings } from "../model/analysis.js";
import { child, relative, resolve } from "../model/paths.js";
import { hash } from "./files.js";
import { toolId } from "./version.js";
import { removeIfStray, writeAtomically } from "./write.js";

export interface Entry {
  /** The settings that it was made under. */
  settings: string;
  /** The resolution options, if they mattered. */
  resolution: string | undefined;
  files: [path: string, state: string][];
  ambientKeys: string[];
  /** The files that those keys led to. */
  ambient: string;
  findings: Findings;
  /** The hash of the sibling's text. */
  output: string | undefined;
}

/** No name that a file of the user's could have, as `--cache-dir` may be any folder. */
const FILE_NAME = "boring-uri-cache.json";

function mapPaths(
  entries: Iterable<[string, Entry]>,
  convert: (path: string) => string,
): [string, Entry][] {
  return Array.from(entries, ([source, entry]) => [
    convert(source),
    { ...entry, files: entry.files.map(([path, state]) => [convert(path), state]) },
  ]);
}

/** Covers the tool too, so one comparison rejects a cache that is damaged, foreign or another version's. */
function seal(body: string): string {
  return JSON.stringify(hash(`${toolId()}\n${body}`));
}

export class Cache {
  readonly #root: string;
  readonly #folder: string | undefined;
  readonly #entries: Map<string, Entry>;
  #isDirty = false;

  /** With no folder, it lives in memory only. */
  constructor(root: string, folder: string | undefined) {
    this.#root = root;
    this.#folder = folder;
    this.#entries = new Map(folder ? this.#load(folder) : []);
  }

  #load(folder: string): [string, Entry][] {
    try {
      const [, mark, body = ""] = readFileSync(child(folder, FILE_NAME), "utf8").split("\n");
      if (mark !== `${seal(body)},`) return [];
      return mapPaths(JSON.parse(body), (path) =>
        /^\.\.|:/.test(path) ? resolve(this.#root, path) : child(this.#root, path),
      );
    } catch {
      return [];
    }
  }

  get(source: string): Entry | undefined {
    return this.#entries.get(source);
  }

  set(source: string, entry: Entry): void {
    this.#entries.set(source, entry);
    this.#isDirty = true;
  }

  /** Drops the entries of sources that are no more. Tells whether there were any. */
  prune(isGone: (source: string) => boolean): boolean {
    const gone = [...this.#entries.keys()].filter(isGone);
    for (const source of gone) this.#entries.delete(source);
    this.#isDirty ||= gone.length > 0;
    return gone.length > 0;
  }

  /** Makes the folder before analysis looks for `node_modules`, which making it later would outdate. */
  prepare(): void {
    try {
      if (this.#folder) mkdirSync(this.#folder, { recursive: true });
    } catch {
      // Saving reports it.
    }
  }

  /** Throws if the folder cannot be written. */
  save(): void {
    if (!this.#folder || !this.#isDirty) return;
    this.#isDirty = false;
    const body = JSON.stringify(mapPaths(this.#entries, (path) => relative(this.#root, path)));
    writeAtomically(child(this.#folder, FILE_NAME), `[\n${seal(body)},\n${body}\n]\n`);
    for (const name of readdirSync(this.#folder)) removeIfStray(this.#folder, name);
  }
}
