import type { Base } from "./bases.js";
import { asInt, asText, type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { textOf } from "./input.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { decode } from "./percent.js";
import { type Keys, type QueryTexts, readQuery } from "./query.js";
import type { View } from "./site.js";
import { type Declared, isMixed, isValue, type Mixed, type Segment } from "./template.js";
import type { UriInput, UriIssue } from "./types.js";

const SPACE = 32;
const HASH = 35;
const PERCENT = 37;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const QUESTION_MARK = 63;
/** Any number of this many digits is a safe integer. */
const SAFE_DIGITS = 15;
const NO_PATH: readonly Segment[] = [];

function fits(reader: UriReader, index: number, expected: Segment): boolean {
  if (typeof expected === "string") return reader.segment(index) === expected;
  return isMixed(expected)
    ? expected.split(reader, index) !== undefined
    : isValue(reader.segment(index));
}

/** A segment whose mark is not its text. */
function cut(reader: UriReader, index: number): string {
  const marks = reader.marks as number[];
  return (marks[index * 3] as unknown) === true
    ? decode(reader.href, false, marks[index * 3 + 1], marks[index * 3 + 2])
    : reader.raw(index);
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

/** Not class fields, which V8 sets in a call of their own. React Native's Babel preset refuses `declare`. */
export interface UriReader {
  /** The URI, less blanks around it. Empty if it is refused outright. */
  typed: string;
  /** What is read. Under a site, it may be only a part of the URI. */
  href: string;
  /** The first thing that went wrong. */
  issue: UriIssue | undefined;
  /** How many segments have been found so far, and where the last of them ends. */
  found: number;
  position: number;
  /** The first segment that is `.` or `..`, however escaped, or is not what `advanceTo` was to expect. */
  firstUnfit: number;
  /**
   * Three entries for each segment that is found: its decoded text or its integer, its start and its
   * end. A matcher passes many that it never reads, so in place of the text it notes whether it has escapes.
   */
  marks: (string | number | boolean)[] | undefined;
  view?: View;
  /** Which of a route's forms the path has. */
  form?: Declared<unknown>;
  /** Left by a mixed segment that would fit were its text not escaped, as in `%40ada`. Tells whether to try once more. */
  retry?: () => boolean;
  /** Mixed segments take only what builders write, or else escaped text too. */
  splits?: "exact" | "escaped" | undefined;
}

/**
 * One URI being read: its path's segments, and the conversion of texts to fields. A field that does
 * not read sets `issue` and gives a placeholder, as an exception would cost more than the reading.
 *
 * Its shape comes from profiles. It has no parent class and no `#private` members, which each slow
 * its construction. Its loops read each character once, and compare it with constants of this
 * module, as V8 loads an imported one anew each time.
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: The constructor sets all that is required.
export class UriReader {
  constructor(uri: UriInput) {
    this.issue = this.marks = undefined;
    this.found = this.position = 0;
    this.firstUnfit = MAX_URI_LENGTH;
    // The usual case is kept small, for V8 to inline.
    this.typed = this.href =
      typeof uri === "string" &&
      uri &&
      uri.length <= MAX_URI_LENGTH &&
      uri.charCodeAt(0) > SPACE &&
      uri.charCodeAt(uri.length - 1) > SPACE
        ? uri
        : textOf(uri, this);
  }

  /** Starts on a path anew. */
  restart(position: number): true {
    this.position = position;
    this.found = 0;
    this.firstUnfit = MAX_URI_LENGTH;
    return true;
  }

  /** Moves past `base`, if the URI starts with it, and past the common start if that can be done at once. */
  enter(base: Base): boolean {
    const { written } = base;
    written.lastIndex = 0;
    this.firstUnfit = MAX_URI_LENGTH;
    if (!written.test(this.href)) return base.enter(this);
    this.position = written.lastIndex;
    this.found = base.commonStart;
    return true;
  }

  /**
   * Moves on to the segment at `index`, and tells whether there is one. Methods that take an index rely on it.
   * Those on the way are checked against `path`, less its types.
   */
  advanceTo(index: number, path: readonly Segment[] = NO_PATH): boolean {
    const { href } = this;
    const { length } = href;
    this.marks ??= new Array(15);
    const { marks } = this;
    let { found, position: at } = this;
    // The character at `at`. The end of the text counts as a "#".
    let code = at < length ? href.charCodeAt(at) : HASH;
    for (; found <= index; found++) {
      while (code === SLASH) code = ++at < length ? href.charCodeAt(at) : HASH;
      if (code === HASH || code === QUESTION_MARK) break;
      const start = at;
      const mayBeDots = code < SLASH;
      const expected = found < path.length ? (path[found] as Segment) : asText;
      let integer = 0;
      if (expected === asInt) {
        while (code >= ZERO && code <= NINE && at - start < SAFE_DIGITS) {
          integer = integer * 10 + (code - ZERO);
          code = ++at < length ? href.charCodeAt(at) : HASH;
        }
      }
      const digitsEnd = at;
      let mayBeEscaped = false;
      while (code !== SLASH && code !== QUESTION_MARK) {
        if (code <= PERCENT) {
          if (code === HASH) break;
          mayBeEscaped = true;
        }
        code = ++at < length ? href.charCodeAt(at) : HASH;
      }
      if (at === digitsEnd) marks[found * 3] = integer;
      else marks[found * 3] = mayBeEscaped ? decode(href, false, start, at) : href.slice(start, at);
      marks[found * 3 + 1] = start;
      marks[found * 3 + 2] = at;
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
    const marks = this.marks as number[];
    return this.href.slice(marks[index * 3 + 1], marks[index * 3 + 2]);
  }

  /** The segment, decoded. */
  segment(index: number): string {
    const mark = (this.marks as unknown[])[index * 3];
    return typeof mark === "string" ? mark : cut(this, index);
  }

  /** The required integer that the segment holds. */
  int(field: string, index: number): number {
    const mark = (this.marks as unknown[])[index * 3];
    return typeof mark === "number" ? mark : this.required(field, asInt, this.segment(index));
  }

  /** The `nth` variable of a mixed segment. */
  part(index: number, mixed: Mixed, nth: number, encoded?: boolean): string {
    const text = mixed.split(this, index)?.[nth] as string;
    return encoded ? text : decode(text);
  }

  /** A segment that may be absent. */
  trailing(index: number, encoded?: boolean): string | undefined {
    if (!this.advanceTo(index)) return undefined;
    return encoded ? this.raw(index) : this.segment(index);
  }

  /** All segments from `index` on. */
  rest(index: number, encoded?: boolean): string[] {
    const texts: string[] = [];
    for (let at = index; this.advanceTo(at); at++)
      texts.push(encoded ? this.raw(at) : this.segment(at));
    return texts;
  }

  query<Given>(keys: Keys<Given>): QueryTexts<Given> {
    return readQuery(this.href, this.position, keys) as QueryTexts<Given>;
  }

  fragment(): string | undefined {
    const start = this.href.indexOf("#") + 1;
    return start > 0 ? decode(this.href, false, start) : undefined;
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
