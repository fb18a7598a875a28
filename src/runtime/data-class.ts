/** What generated data classes share. */
import type { Base, Bases } from "./bases.js";
import { UriParseError } from "./errors.js";
import { splitMixed } from "./mixed.js";
import { isValue } from "./path-scanner.js";
import { decode } from "./percent.js";
import { UriReader } from "./reader.js";
import { isMixed, type Segment, type Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

export interface DataTemplate extends Template {
  readonly bases: Bases;
  /** The template as written, for messages. */
  readonly text: string;
  /** Whether more segments may follow. */
  readonly prefix?: boolean;
}

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fitsShape(reader: UriReader, index: number, segment: Segment): boolean {
  if (typeof segment === "string") return reader.equals(index, segment);
  if (!isMixed(segment)) return reader.isValue(index);
  return splitMixed(reader.raw(index), segment)?.every((text) => isValue(decode(text))) ?? false;
}

function fitsTemplate(reader: UriReader, template: DataTemplate): boolean {
  let index = 0;
  for (const segment of template.path) {
    if (!reader.has(index) || !fitsShape(reader, index, segment)) return false;
    index++;
  }
  const end = template.rest ? Infinity : index + (template.optional?.length ?? 0);
  for (; index < end && reader.has(index); index++) if (!reader.isValue(index)) return false;
  if (!template.prefix && reader.has(index)) return false;
  return !template.when || Boolean(template.when(reader));
}

function fitsUnder(
  reader: UriReader,
  template: DataTemplate,
  all: readonly Base[],
  main: Base,
): boolean {
  let entered = false;
  for (const base of all) {
    if (!reader.enter(base, false)) continue;
    if (fitsTemplate(reader, template)) return true;
    entered = true;
  }
  return !entered && reader.enter(main, true) && fitsTemplate(reader, template);
}

function locate(reader: UriReader, template: DataTemplate, options: UriOptions | undefined): void {
  const { all, main } = template.bases(options);
  if (!reader.issue && !fitsUnder(reader, template, all, main)) {
    reader.issue = { reason: "no-match", message: `The path does not fit ${template.text}.` };
  }
}

/** The reader that `safeParse` hands to a constructor in place of a URI, to be spared an exception. */
class QuietReader extends UriReader {}

/** Starts a constructor: finds the path's segments, or throws because it does not fit. */
export function open(
  template: DataTemplate,
  uri: UriInput,
  options: UriOptions | undefined,
): UriReader {
  if (typeof uri !== "string" && uri instanceof QuietReader) return uri;
  const reader = new UriReader(uri);
  locate(reader, template, options);
  if (reader.issue) throw new UriParseError(reader.issue);
  return reader;
}

/** Ends a constructor: gives the URI's text, or throws what went wrong. */
export function close(reader: UriReader): string {
  if (reader.issue && !(reader instanceof QuietReader)) throw new UriParseError(reader.issue);
  return reader.href;
}

export function safeParse<T>(
  DataClass: new (uri: UriInput) => T,
  template: DataTemplate,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const reader = new QuietReader(uri);
  locate(reader, template, options);
  if (reader.issue) return { success: false, error: reader.issue };
  const data = new DataClass(reader);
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
