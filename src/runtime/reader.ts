import { type Base, pathStart } from "./bases.js";
import { asInt, asText, type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { splitMixed } from "./mixed.js";
import { decode } from "./percent.js";
import { fragmentOf, runEnd, splitQuery } from "./split.js";
import { isMixed, isValue, type Mixed, type Segment } from "./template.js";
import type { UriInput, UriIssue } from "./types.js";

const HASH = 35;
const PERCENT = 37;
const SLASH = 47;
const ZERO = 48;
const NINE = 57;
const QUESTION_MARK = 63;
/** Any number of this many digits is a safe integer. */
const SAFE_DIGITS = 15;
const NO_PATH: readonly Segment[] = [];
const SEGMENT = /[^/?#]*/y;

function fits(reader: UriReader, index: number, text: string, expected: Segment): boolean {
  if (typeof expected === "string") return text === expected;
  return isMixed(expected) ? reader.parts(index, expected) !== undefined : isValue(text);
}

function enterAnySpelling(reader: UriReader, base: Base, anyOrigin: boolean): boolean {
  reader.position = pathStart(reader.href, base, anyOrigin);
  reader.found = 0;
  return (
    reader.position >= 0 &&
    base.segments.every((segment) => {
      const isThere = reader.has(0) && reader.segment(0) === segment;
      reader.found = 0;
      return isThere;
    })
  );
}

/**
 * One URI being read: its path's segments, and the conversion of texts to fields. A field that does
 * not read sets `issue` and gives a placeholder, as an exception would cost more than the reading.
 *
 * Its shape comes from profiles. It has no parent class and no `#private` members, which each slow
 * its construction. Its loops read each character once, and compare it with constants of this
 * module, as V8 loads an imported one anew each time.
 */
export class UriReader {
  /** Empty if the URI is refused outright. */
  readonly href: string = "";
  /** The first thing that went wrong. */
  issue: UriIssue | undefined = undefined;
  /** How many segments have been found so far, and where the last of them ends. */
  found = 0;
  position = 0;
  /** Where the path ends, or -1 while that is not known. */
  pathEnd = -1;
  /** The first segment that is `.` or `..`, however escaped, or is not what `has` was to expect. */
  firstUnfit: number = MAX_URI_LENGTH;
  /** For each segment, its decoded text or its integer, and then where it starts. */
  private readonly segments: (string | number)[] = new Array(10);

  constructor(uri: UriInput) {
    const href = typeof uri === "string" ? uri : uri?.href;
    if (typeof href !== "string") {
      this.issue = { reason: "no-match", message: "The URI is neither text nor has an href." };
    } else if (href.length > MAX_URI_LENGTH) {
      this.issue = { reason: "too-long", message: "The URI is longer than 2 MiB." };
    } else {
      this.href = href;
    }
  }

  /** Moves past `base`, if the URI starts with it, and past its lead if that can be done at once. */
  enter(base: Base, anyOrigin = false): boolean {
    const { written } = base;
    written.lastIndex = 0;
    this.firstUnfit = MAX_URI_LENGTH;
    if (!written.test(this.href)) return enterAnySpelling(this, base, anyOrigin);
    this.position = written.lastIndex;
    this.found = base.lead;
    return true;
  }

  /**
   * Whether there is a segment at `index`. The methods below that take an index rely on this.
   * Those on the way are checked against `path`, less its types; integers are converted in place.
   */
  has(index: number, path: readonly Segment[] = NO_PATH): boolean {
    const { href, segments } = this;
    const { length } = href;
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
      while (code !== SLASH && code !== QUESTION_MARK) {
        if (code <= PERCENT) {
          if (code === HASH) break;
          isEscaped = true;
        }
        code = ++at < length ? href.charCodeAt(at) : HASH;
      }
      segments[found * 2 + 1] = start;
      if (at === digitsEnd) {
        segments[found * 2] = integer;
        continue;
      }
      const text = isEscaped ? decode(href, false, start, at) : href.slice(start, at);
      segments[found * 2] = text;
      if (found < this.firstUnfit && !fits(this, found, text, expected)) this.firstUnfit = found;
    }
    this.found = found;
    this.position = at;
    return found > index;
  }

  /** The segment as typed. */
  raw(index: number): string {
    const start = this.segments[index * 2 + 1] as number;
    return this.href.slice(start, runEnd(SEGMENT, this.href, start));
  }

  /** The segment, decoded. */
  segment(index: number): string {
    const value = this.segments[index * 2];
    return typeof value === "string" ? value : this.raw(index);
  }

  /** The required integer that the segment holds. */
  int(field: string, index: number): number {
    const value = this.segments[index * 2] as string | number;
    return typeof value === "number" ? value : this.required(field, asInt, value);
  }

  /** The values of a mixed segment's variables; undefined if it does not fit. */
  parts(index: number, mixed: Mixed, encoded = false): string[] | undefined {
    const raw = splitMixed(this.raw(index), mixed);
    const texts = raw?.map((text) => decode(text));
    if (!texts?.every(isValue)) return undefined;
    return encoded ? raw : texts;
  }

  /** The value of the `nth` of them. */
  part(index: number, mixed: Mixed, nth: number, encoded = false): string {
    return this.parts(index, mixed, encoded)?.[nth] as string;
  }

  /** A segment that may be absent. */
  trailing(index: number, encoded = false): string | undefined {
    if (!this.has(index)) return undefined;
    return encoded ? this.raw(index) : this.segment(index);
  }

  /** All segments from `index` on. */
  rest(index: number, encoded = false): string[] {
    const texts: string[] = [];
    for (let at = index; this.has(at); at++) texts.push(encoded ? this.raw(at) : this.segment(at));
    return texts;
  }

  /** All values of each key that is not declared; undefined if there is no such key. */
  otherParams(declaredKeys: readonly string[]): Record<string, string[]> | undefined {
    const others = splitQuery(this.href, declaredKeys);
    // fromEntries defines properties, so "__proto__" is an ordinary key.
    return others.size > 0 ? Object.fromEntries(others) : undefined;
  }

  /** The first value of each key that is not declared; undefined if there is no such key. */
  otherParam(declaredKeys: readonly string[]): Record<string, string> | undefined {
    const all = this.otherParams(declaredKeys);
    return (
      all && Object.fromEntries(Object.entries(all).map(([key, [first]]) => [key, first as string]))
    );
  }

  fragment(): string | undefined {
    const text = fragmentOf(this.href);
    return text === null ? undefined : decode(text);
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
