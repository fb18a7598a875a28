/** Results of analysis, with all that they rest on. On disk, paths are relative. */
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import type { Analysis } from "../model/analysis.js";
import { type FileSystem, hash } from "../model/file-system.js";
import { child, relative, resolve } from "../model/paths.js";
import { ProgramInputs, type StoredInputs } from "../model/program-inputs.js";
import { toolId } from "./version.js";
import { removeIfStray, writeAtomically } from "./write.js";

export interface Entry extends Analysis {
  /** The settings that it was made under. */
  settings: string;
  /** The key of each footing's program, and the edition in which the result is known to hold. */
  programs: [key: string, edition: number][];
  /** The hash of the sibling's text. */
  output: string | undefined;
}

export interface ProgramRecord {
  /** Counts how often the program has been made anew. */
  edition: number;
  inputs: ProgramInputs;
}

/** Many results rest on the same files, so each path and state is stored once, and found by index. */
interface Stored {
  states: Analysis["files"];
  entries: [source: string, entry: Omit<Entry, "files"> & { files: number[] }][];
  programs: [key: string, edition: number, inputs: StoredInputs][];
}

/** No name that a file of the user's could have, as `--cache-dir` may be any folder. */
const FILE_NAME = "boring-uri-cache.json";

/** Converts the path with which each row starts. */
function convertPaths(
  { states, entries, programs }: Stored,
  convert: (path: string) => string,
): void {
  const lists = programs.flatMap(([, , { kinds, texts, listings }]) => [kinds, texts, listings]);
  for (const rows of [states, entries, ...lists]) for (const row of rows) row[0] = convert(row[0]);
}

/** Covers the tool too, so one comparison rejects a cache that is damaged, foreign or another version's. */
function seal(body: string): string {
  return JSON.stringify(hash(`${toolId()}\n${body}`));
}

export class Cache {
  readonly programs: Map<string, ProgramRecord> = new Map();
  readonly #root: string;
  readonly #folder: string | undefined;
  readonly #entries = new Map<string, Entry>();
  #isDirty = false;

  /** With no folder, it lives in memory only. */
  constructor(root: string, folder: string | undefined, files: FileSystem) {
    this.#root = root;
    this.#folder = folder;
    const stored = folder === undefined ? undefined : this.#load(folder);
    if (!stored) return;
    for (const [source, entry] of stored.entries) {
      const states = entry.files.map((index) => stored.states[index] as [string, string]);
      this.#entries.set(source, { ...entry, files: states });
    }
    for (const [key, edition, inputs] of stored.programs)
      this.programs.set(key, { edition, inputs: new ProgramInputs(files, inputs) });
  }

  #load(folder: string): Stored | undefined {
    try {
      const [, mark, body = ""] = readFileSync(child(folder, FILE_NAME), "utf8").split("\n");
      if (mark !== `${seal(body)},`) return undefined;
      const stored: Stored = JSON.parse(body);
      convertPaths(stored, (path) =>
        /^(?:\.\.|$)|:/.test(path) ? resolve(this.#root, path) : child(this.#root, path),
      );
      return stored;
    } catch {
      return undefined;
    }
  }

  get(source: string): Entry | undefined {
    return this.#entries.get(source);
  }

  set(source: string, entry: Entry): void {
    this.#entries.set(source, entry);
    this.#isDirty = true;
  }

  /** Drops the entries of sources that are no more, and the programs that no entry rests on. */
  prune(isGone: (source: string) => boolean): void {
    const unused = new Set(this.programs.keys());
    for (const [source, { programs }] of this.#entries) {
      if (isGone(source)) this.#isDirty = this.#entries.delete(source);
      else for (const [key] of programs) unused.delete(key);
    }
    for (const key of unused) this.programs.delete(key);
  }

  /** Makes the folder before analysis looks for `node_modules`, which making it later would outdate. */
  prepare(): void {
    try {
      if (this.#folder) mkdirSync(this.#folder, { recursive: true });
    } catch {
      // Saving reports it.
    }
  }

  #store(): Stored {
    const stored: Stored = { states: [], entries: [], programs: [] };
    const indexes = new Map<string, number>();
    for (const [source, entry] of this.#entries) {
      const files = entry.files.map(([path, state]) => {
        const key = `${path}\0${state}`;
        if (!indexes.has(key)) indexes.set(key, stored.states.push([path, state]) - 1);
        return indexes.get(key) as number;
      });
      stored.entries.push([source, { ...entry, files }]);
    }
    for (const [key, { edition, inputs }] of this.programs)
      stored.programs.push([key, edition, inputs.store()]);
    convertPaths(stored, (path) => relative(this.#root, path));
    return stored;
  }

  /** Throws if the folder cannot be written. */
  save(): void {
    const isDirty =
      this.#isDirty || [...this.programs.values()].some(({ inputs }) => inputs.isDirty);
    if (!this.#folder || !isDirty) return;
    this.#isDirty = false;
    const body = JSON.stringify(this.#store());
    writeAtomically(child(this.#folder, FILE_NAME), `[\n${seal(body)},\n${body}\n]\n`);
    for (const name of readdirSync(this.#folder)) removeIfStray(this.#folder, name);
  }
}
