/** What generated data classes share. */
import type { Base, Bases } from "./bases.js";
import { UriParseError } from "./errors.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { splitMixed } from "./mixed.js";
import { decode } from "./percent.js";
import { UriReader } from "./reader.js";
import { isMixed, isValue, type Mixed, type Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

export interface DataTemplate extends Template {
  readonly bases: Bases;
  /** The template as written, for messages. */
  readonly text: string;
  /** Whether more segments may follow. */
  readonly prefix?: boolean;
}

function fitsMixed(reader: UriReader, index: number, parts: Mixed): boolean {
  return splitMixed(reader.raw(index), parts)?.every((text) => isValue(decode(text))) ?? false;
}

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fitsTemplate(
  reader: UriReader,
  { path, optional, rest, prefix, when }: DataTemplate,
): boolean {
  const most = rest ? MAX_URI_LENGTH : path.length + (optional?.length ?? 0);
  if ((reader.has(most) && !prefix) || reader.found < path.length) return false;
  for (let index = 0; index < reader.found && index < most; index++) {
    const segment = index < path.length ? path[index] : undefined;
    if (typeof segment === "string") {
      if (reader.segment(index) !== segment) return false;
    } else if (
      segment && isMixed(segment) ? !fitsMixed(reader, index, segment) : !reader.isValue(index)
    ) {
      return false;
    }
  }
  return !when || Boolean(when(reader));
}

function fitsUnder(
  reader: UriReader,
  template: DataTemplate,
  all: readonly Base[],
  main: Base,
): boolean {
  let entered = false;
  for (let nth = 0; nth < all.length; nth++) {
    if (!reader.enter(all[nth] as Base, false)) continue;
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
