import type { Base } from "./bases.js";
import { asInt, asText, type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { textOf } from "./input.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { decode } from "./percent.js";
import { type Keys, type QueryTexts, readQuery } from "./query.js";
import type { View } from "./site.js";
import { queryEnd, runEnd } from "./split.js";
import { type Declared, isMixed, isValue, type Mixed, type Segment } from "./template.js";
import type { UriInput, UriIssue } from "./types.js";

const SPACE = 32;
/** Well within the limit, which as an import V8 would load anew each time. */
const SHORT = 65536;
const HASH = 35;
const PERCENT = 37;
const DOT = 46;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const QUESTION_MARK = 63;
/** Any number of this many digits is a safe integer. */
const SAFE_DIGITS = 15;
const SEGMENT = /[^/?#]*/y;
const NO_PATH: readonly Segment[] = [];

function fits(reader: UriReader, index: number, expected: Segment): boolean {
  if (typeof expected === "string") return reader.segment(index) === expected;
  return isMixed(expected)
    ? expected.split(reader, index) !== undefined
    : isValue(reader.segment(index));
}

/** What generated code may call. */
export type Reader = Pick<
  UriReader,
  | "segment"
  | "raw"
  | "int"
  | "part"
  | "trailing"
  | "rest"
  | "query"
  | "fragment"
  | "optional"
  | "required"
  | "missing"
  | "defaulted"
>;

/**
 * One URI being read: its path's segments, and the conversion of texts to fields. A field that does
 * not read sets `issue` and gives a placeholder, as an exception would cost more than the reading.
 *
 * Its shape comes from profiles. It has no parent class and no `#private` members, which each slow
 * its construction. Its loops read each character once, and compare it with constants of this
 * module, as V8 loads an imported one anew each time.
 */
export class UriReader {
  /** Empty if the URI is refused outright. Under a site, it may be only a part of the URI. */
  href = "";
  declare view?: View;
  /** Which of a route's forms the path has. */
  declare form?: Declared<unknown>;
  /** The first thing that went wrong. */
  issue: UriIssue | undefined;
  /** How many segments have been found so far, and where the last of them ends. */
  found = 0;
  position = 0;
  /** Where the path ends, or -1 while that is not known. */
  pathEnd = -1;
  /** The first segment that is `.` or `..`, however escaped, or is not what `advanceTo` was to expect. */
  firstUnfit: number = MAX_URI_LENGTH;
  /** Left by a mixed segment that would fit were its text not escaped, as in `%40ada`. Tells whether to try once more. */
  declare retry?: () => boolean;
  /** Mixed segments take only what builders write, or else escaped text too. */
  declare splits?: "exact" | "escaped" | undefined;
  /**
   * Two entries for each segment that is found: its decoded text or its integer, and its start. A
   * matcher passes many that it never reads. In place of their text it notes twice their end, negated,
   * and less one if they have escapes.
   */
  marks: (string | number)[] | undefined;

  constructor(uri: UriInput) {
    // The usual case is kept small, for V8 to inline.
    const length = typeof uri === "string" ? uri.length : 0;
    const isPlain =
      length > 0 &&
      length < SHORT &&
      (uri as string).charCodeAt(0) > SPACE &&
      (uri as string).charCodeAt(length - 1) > SPACE;
    const text = isPlain ? (uri as string) : textOf(uri);
    if (typeof text === "string") this.href = text;
    else this.issue = text;
  }

  /** Starts on a path anew, at a position before which `found` segments are known to fit. */
  restart(position: number, found = 0): true {
    this.position = position;
    this.found = found;
    this.firstUnfit = MAX_URI_LENGTH;
    return true;
  }

  /** Moves past `base`, if the URI starts with it, and past the common start if that can be done at once. */
  enter(base: Base): boolean {
    const { written } = base;
    written.lastIndex = 0;
    return written.test(this.href)
      ? this.restart(written.lastIndex, base.commonStart)
      : base.enter(this);
  }

  /**
   * Moves on to the segment at `index`, and tells whether there is one. Methods that take an index rely on it.
   * Those on the way are checked against `path`, less its types.
   */
  advanceTo(index: number, path: readonly Segment[] = NO_PATH): boolean {
    const { href } = this;
    const { length } = href;
    this.marks ??= new Array(12);
    const { marks } = this;
    let { found, position: at } = this;
    // The character at `at`. The end of the text counts as a "#".
    let code = at < length ? href.charCodeAt(at) : HASH;
    for (; found <= index; found++) {
      while (code === SLASH) code = ++at < length ? href.charCodeAt(at) : HASH;
      if (code === HASH || code === QUESTION_MARK) {
        this.pathEnd = at;
        break;
      }
      const start = at;
      const mayBeDots = code <= DOT;
      const expected = found < path.length ? (path[found] as Segment) : asText;
      let integer = 0;
      if (expected === asInt) {
        while (code >= ZERO && code <= NINE && at - start < SAFE_DIGITS) {
          integer = integer * 10 + (code - ZERO);
          code = ++at < length ? href.charCodeAt(at) : HASH;
        }
      }
      const digitsEnd = at;
      let isEscaped = false;
      while (code > QUESTION_MARK || (code !== SLASH && code !== QUESTION_MARK && code !== HASH)) {
        if (code === PERCENT) isEscaped = true;
        code = ++at < length ? href.charCodeAt(at) : HASH;
      }
      if (at === digitsEnd) marks[found * 2] = integer;
      else marks[found * 2] = isEscaped ? decode(href, false, start, at) : href.slice(start, at);
      marks[found * 2 + 1] = start;
      const isSure = !mayBeDots && (expected === asText || expected === asInt);
      if (!isSure && found < this.firstUnfit && !fits(this, found, expected))
        this.firstUnfit = found;
    }
    this.found = found;
    this.position = at;
    return found > index;
  }

  /** The segment as typed. */
  raw(index: number): string {
    const start = this.marks?.[index * 2 + 1] as number;
    return this.href.slice(start, runEnd(SEGMENT, this.href, start));
  }

  /** The segment, decoded. */
  segment(index: number): string {
    const marks = this.marks as number[];
    const mark = marks[index * 2] as string | number;
    if (typeof mark === "string") return mark;
    if (mark >= 0) return this.raw(index);
    const start = marks[index * 2 + 1] as number;
    const end = -mark >> 1;
    return mark & 1 ? decode(this.href, false, start, end) : this.href.slice(start, end);
  }

  /** The required integer that the segment holds. */
  int(field: string, index: number): number {
    const mark = (this.marks as number[])[index * 2] as string | number;
    return typeof mark === "number" && mark >= 0
      ? mark
      : this.required(field, asInt, this.segment(index));
  }

  /** The `nth` variable of a mixed segment. */
  part(index: number, mixed: Mixed, nth: number, encoded = false): string {
    const text = mixed.split(this, index)?.[nth] as string;
    return encoded ? text : decode(text);
  }

  /** A segment that may be absent. */
  trailing(index: number, encoded = false): string | undefined {
    if (!this.advanceTo(index)) return undefined;
    return encoded ? this.raw(index) : this.segment(index);
  }

  /** All segments from `index` on. */
  rest(index: number, encoded = false): string[] {
    const texts: string[] = [];
    for (let at = index; this.advanceTo(at); at++)
      texts.push(encoded ? this.raw(at) : this.segment(at));
    return texts;
  }

  query<Given>(keys: Keys<Given>): QueryTexts<Given> {
    return readQuery(this.href, this.pathEnd, keys) as QueryTexts<Given>;
  }

  fragment(): string | undefined {
    const start = queryEnd(this.href) + 1;
    return start > this.href.length ? undefined : decode(this.href, false, start);
  }

  optional<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T | undefined {
    const value = text === undefined ? undefined : codec.read(text);
    if (!isRefusal(value)) return value;
    this.issue ??=
      value === TOO_LONG
        ? { reason: "too-long", field, message: `"${field}" is longer than 4,096 characters.` }
        : { reason: "invalid", field, message: `"${field}" must be ${codec.expected}.` };
    return undefined;
  }

  required<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T {
    return this.optional(field, codec, text) ?? this.missing(field, codec);
  }

  /** Notes that a required field is absent, unless it has already been refused. */
  missing<T, Text>(field: string, { expected }: Codec<T, Text>): T {
    this.issue ??= {
      reason: "missing",
      field,
      message: `"${field}" is missing; it must be ${expected}.`,
    };
    return undefined as T;
  }

  /** Reads `fallback` in place of text that is absent or unreadable. */
  defaulted<T, Text>(
    field: string,
    codec: Codec<T, Text>,
    text: Text | undefined,
    fallback: Text,
  ): T {
    const { issue } = this;
    const value = this.optional(field, codec, text);
    if (this.issue?.reason === "invalid") this.issue = issue;
    return value ?? this.required(field, codec, fallback);
  }
}
