/** What generated data classes share. */
import { type Base, type Bases, bases } from "./bases.js";
import { UriParseError } from "./errors.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

interface DeclaredTemplate extends Template {
  /** The main base, and then the aliases. */
  readonly bases?: readonly string[];
  /** The template as written, for messages. */
  readonly text: string;
  /** Whether more segments may follow. */
  readonly prefix?: boolean | undefined;
}

export interface DataTemplate extends Pick<DeclaredTemplate, "text" | "path" | "prefix" | "when"> {
  readonly bases: Bases;
  /** The base that is tried first where there are no options. */
  readonly first: Base;
  /** How many segments it accounts for. */
  readonly most: number;
}

/** One shape for all templates, however they are spelt, keeps property access fast. */
export function dataTemplate(declared: DeclaredTemplate): DataTemplate {
  const { text, path, optional = [], rest, prefix, when } = declared;
  const most = rest ? MAX_URI_LENGTH : path.length + optional.length;
  const known = bases(declared.bases ?? [], [declared]);
  return { bases: known, first: known().all[0] as Base, text, path, most, prefix, when };
}

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fitsTemplate(reader: UriReader, { path, most, prefix, when }: DataTemplate): boolean {
  if (reader.has(most, path) && !prefix) return false;
  return reader.found >= path.length && reader.firstUnfit >= most && (!when || !!when(reader));
}

function locate(reader: UriReader, template: DataTemplate, options: UriOptions | undefined): void {
  const { all, main } = template.bases(options);
  let entered = false;
  for (const base of all) {
    if (!reader.enter(base)) continue;
    if (fitsTemplate(reader, template)) return;
    entered = true;
  }
  if (!entered && reader.enter(main, true) && fitsTemplate(reader, template)) return;
  reader.issue ??= {
    reason: "no-match",
    message: `The path does not fit ${["", ...main.segments].join("/")}${template.text}.`,
  };
}

/** Ends a constructor: gives the URI's text, or throws what went wrong unless `safeParse` asked. */
export function close(reader: UriReader, uri?: UriInput): string {
  if (reader.issue && uri !== reader) throw new UriParseError(reader.issue);
  return reader.href;
}

/** Starts a constructor: finds the path's segments, or throws because it does not fit. */
export function open(
  template: DataTemplate,
  uri: UriInput,
  options: UriOptions | undefined,
): UriReader {
  if (typeof uri !== "string" && uri instanceof UriReader) return uri;
  const reader = new UriReader(uri);
  // The usual case comes first, as it is small enough for V8 to inline into the constructor.
  if (!options && reader.enter(template.first) && fitsTemplate(reader, template)) return reader;
  locate(reader, template, options);
  close(reader);
  return reader;
}

/** Hands the constructor its reader in place of the URI, to be spared an exception. */
export function safeParse<T>(
  DataClass: new (uri: UriInput) => T,
  template: DataTemplate,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const reader = new UriReader(uri);
  locate(reader, template, options);
  const data = (reader.issue ? undefined : new DataClass(reader)) as T;
  return reader.issue ? { success: false, error: reader.issue } : { success: true, data };
}

/** A base class that declares the properties `T` and defines none. */
export type Fields<T> = new () => T;

/**
 * A class field always gets a key, which an absent optional field must not have. `declare` would
 * avoid that, but React Native's Babel preset refuses it.
 */
export function fields<T>(): Fields<T> {
  return class {} as Fields<T>;
}

/** Lets a constructor fill the readonly properties that it inherits from `fields()`. */
export function writable<T>(instance: T): { -readonly [Key in keyof T]: T[Key] } {
  return instance;
}
