/** Paths that one row of segments does not describe: routes with several forms, and rests before more. */
import { asText, type Codec, isRefusal } from "./codecs.js";
import { UriBuildError } from "./errors.js";
import { fitsSegment } from "./fit.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { template } from "./origins.js";
import { type Reader, UriReader } from "./reader.js";
import type { Sites } from "./site.js";
import { lowerCase } from "./spelling.js";
import { type Declared, isMixed, type PathShape, type Segment, type Template } from "./template.js";

function fitsAt(reader: UriReader, index: number, segment: Segment, isTyped: boolean): boolean {
  if (isTyped || typeof segment === "string") return fitsSegment(reader, index, segment);
  return isMixed(segment)
    ? segment.split(reader, index) !== undefined
    : fitsSegment(reader, index, asText);
}

type Form = PathShape & Pick<Declared<unknown>, "least" | "prefix">;

function segmentAt({ path, optional = [], rest }: Form, index: number): Segment | undefined {
  return path[index] ?? optional[index - path.length] ?? rest;
}

/** How many of the path's segments fit the form, one after another. */
function reach(reader: UriReader, form: Form, isTyped: boolean): number {
  for (let index = 0; ; index++) {
    const segment = reader.advanceTo(index) ? segmentAt(form, index) : undefined;
    if (segment === undefined || !fitsAt(reader, index, segment, isTyped)) return index;
  }
}

function fitsForm(reader: UriReader, form: Form, isTyped: boolean): boolean {
  const { path, when, prefix, least = path.length } = form;
  const count = reach(reader, form, isTyped);
  return (
    (!reader.advanceTo(count) || (!!prefix && segmentAt(form, count) === undefined)) &&
    count >= (isTyped ? path.length : least) &&
    (!when || !!when(reader, isTyped))
  );
}

/**
 * Takes the form that a matcher would, or of those that fit a prefix the one that reads most. Failing
 * that, it takes one whose fields can say what is wrong, or use their defaults.
 */
function chooseForm<T extends Form>(reader: UriReader, of: readonly T[]): T | undefined {
  const { position } = reader;
  const fits = (isTyped: boolean) => (form: T) =>
    reader.restart(position) && fitsForm(reader, form, isTyped);
  const furtherFirst = (a: T, b: T) => reach(reader, b, true) - reach(reader, a, true);
  const typed = of[0]?.prefix ? of.filter(fits(true)).sort(furtherFirst) : of;
  return typed.find(fits(true)) ?? of.find(fits(false));
}

export interface Forms<Params> {
  readonly bases?: readonly string[] | Sites;
  /** The main template as written. */
  readonly text: string;
  /** The most specific comes first. */
  readonly of: readonly Declared<Params>[];
}

/** One template for all forms of a route. */
export function forms<Params>({ bases = [], text, of }: Forms<Params>): Template<Params> {
  function choose(from: Reader): boolean {
    const reader = from as UriReader;
    const { issue } = reader;
    const form = chooseForm(reader, of);
    reader.issue = issue;
    if (form) reader.form = form;
    return form !== undefined;
  }
  const whole = template<Params>({
    path: [],
    prefix: true,
    bases: "texts" in bases ? bases.texts : bases,
    text,
    when: choose,
    read: (reader, into) => (reader as UriReader).form?.read(reader, into) as Params,
  });
  // No segment is passed before a form is chosen.
  return { ...whole, most: -1, basesFor: "texts" in bases ? bases.bases : whole.basesFor };
}

/** The index of the `nth` segment from the end, the last being 1. */
export function last(reader: Reader, nth: number): number {
  (reader as UriReader).advanceTo(MAX_URI_LENGTH);
  return (reader as UriReader).found - nth;
}

/** Whether the path ends in `segments`, with at least `least` others before them. */
export function endsWith(
  reader: Reader,
  least: number,
  segments: readonly Segment[],
  isTyped = false,
): boolean {
  const start = last(reader, segments.length);
  return (
    start >= least &&
    segments.every((segment, nth) => fitsAt(reader as UriReader, start + nth, segment, isTyped))
  );
}

/** Whether a rest's segments can be joined, as an escaped slash could hide `.` or `..` in them. */
export function joinable(segments: readonly string[]): boolean {
  return segments.every((text) => !/(?:^|\/)\.\.?(?:\/|$)/.test(text));
}

/** Whether text is absent or reads. */
export function reads<Text>(codec: Codec<unknown, Text>, text: Text | undefined): boolean {
  return text === undefined || !isRefusal(codec.read(text));
}

interface DistinctOptions {
  readonly ignoreCase?: boolean;
  /** The place and the text of a default that was left out, and that can be written after all. */
  readonly omitted?: readonly [index: number, text: string];
}

/** Passes on a path that was built, unless another form of the route would take it and read other values. */
export function distinct(
  path: string,
  rivals: readonly PathShape[],
  field: string,
  { ignoreCase, omitted }: DistinctOptions = {},
): string {
  const reader = new UriReader(path);
  const fold = ignoreCase ? lowerCase : undefined;
  reader.view = { before: "", labels: new Map(), host: "", fold };
  if (!rivals.some((rival) => reader.restart(0) && fitsForm(reader, rival, true))) return path;
  if (!omitted)
    throw new UriBuildError(
      `These values would not read back: the path also fits another form of its template, or an alias, with another "${field}".`,
      field,
    );
  const segments = path.split("/");
  segments.splice(omitted[0] + 1, 0, omitted[1]);
  return segments.join("/");
}
