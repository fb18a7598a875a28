import { type Base, pathStart } from "./bases.js";
import { type Codec, INVALID, isRefusal, type Reading, TOO_LONG } from "./codecs.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { splitMixed } from "./mixed.js";
import { decode } from "./percent.js";
import { fragmentOf, keyEnd, pathEnd, splitQuery } from "./split.js";
import { isValue, type Mixed } from "./template.js";
import type { UriInput, UriIssue } from "./types.js";

const HASH = 35;
const PERCENT = 37;
const PLUS = 43;
const SLASH = 47;
const EQUALS = 61;
const QUESTION_MARK = 63;

/** What characters mean to the loops below, as bits: one look-up is cheaper than several branches. */
const ENDS_SEGMENT = 1;
const ENDS_PAIR = 2;
const IS_ESCAPE = 4;
const KINDS = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => {
  const is = (characters: string, kind: number) =>
    characters.includes(String.fromCharCode(code)) ? kind : 0;
  return is("/?#", ENDS_SEGMENT) | is("&#", ENDS_PAIR) | is("%+", IS_ESCAPE);
});

function refusalOf(isText: boolean): UriIssue {
  if (isText) return { reason: "too-long", message: "The URI is longer than 2 MiB." };
  return { reason: "no-match", message: "The URI is neither text nor has an href." };
}

/**
 * One URI being read: its texts, and their conversion to fields. It works on offsets, and cuts out
 * only the values that are asked for. A field that does not read sets `issue` and gives a
 * placeholder, because an exception would cost more than the whole reading.
 *
 * Its shape comes from profiles. It is one class without `#private` members, as a parent class and
 * private names each slow its construction; and its loops call no helpers, as V8 stops inlining
 * well before it gets to them.
 */
export class UriReader {
  readonly href: string;
  /** The first thing that went wrong. */
  issue: UriIssue | undefined = undefined;
  /** How many segments have been found so far, and where the last of them ends. */
  found = 0;
  position = 0;
  /** Their starts and ends. An end is inverted (`~end`) if the segment may need decoding. */
  private readonly marks: number[] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  /** The `?` or `&` before the first pair that no key has taken, and where the last value ended. */
  private unread = -1;
  private cursor = 0;

  constructor(uri: UriInput) {
    const href = typeof uri === "string" ? uri : uri?.href;
    const isText = typeof href === "string";
    this.href = isText ? href : "";
    if (!isText || href.length > MAX_URI_LENGTH) this.issue = refusalOf(isText);
  }

  /** Moves to just after `base`, if the URI starts with it. */
  enter(base: Base, anyOrigin: boolean): boolean {
    const { href } = this;
    const { written } = base;
    written.lastIndex = 0;
    this.position = written.test(href) ? base.origin.length : pathStart(href, base, anyOrigin);
    this.found = 0;
    if (this.position < 0) return false;
    for (let index = 0; index < base.segments.length; index++) {
      if (!this.has(0) || this.segment(0) !== base.segments[index]) return false;
      this.found = 0;
    }
    return true;
  }

  /** Takes note of a segment that needs no decoding, and forgets those after it. */
  mark(index: number, start: number, end: number): void {
    this.marks[index * 2] = start;
    this.marks[index * 2 + 1] = this.position = end;
    this.found = index + 1;
  }

  /** Whether there is a segment at `index`. The methods below that take an index rely on this. */
  has(index: number): boolean {
    const { href, marks } = this;
    let { found, position: at } = this;
    while (found <= index) {
      let start = at;
      let kinds = 0;
      for (; at < href.length; at++) {
        const code = href.charCodeAt(at);
        const kind = KINDS[code & 127] as number;
        kinds |= kind;
        if ((kind & ENDS_SEGMENT) === 0 || code > 127) continue;
        if (at > start || code !== SLASH) break;
        start++;
      }
      if (at === start) break;
      marks[found * 2] = start;
      marks[found++ * 2 + 1] = kinds & IS_ESCAPE ? ~at : at;
    }
    this.found = found;
    this.position = at;
    return found > index;
  }

  isEscaped(index: number): boolean {
    return (this.marks[index * 2 + 1] as number) < 0;
  }

  end(index: number): number {
    const end = this.marks[index * 2 + 1] as number;
    return end ^ (end >> 31);
  }

  /** The segment as typed. */
  raw(index: number): string {
    return this.href.slice(this.marks[index * 2], this.end(index));
  }

  /** The segment, decoded. */
  segment(index: number): string {
    const start = this.marks[index * 2] as number;
    const end = this.marks[index * 2 + 1] as number;
    return end < 0 ? decode(this.href, false, start, ~end) : this.href.slice(start, end);
  }

  /** Whether the segment is anything but `.` or `..`, however escaped. */
  isValue(index: number): boolean {
    // Both can only start with "%" or ".", which come before the digits and the letters.
    return (
      this.href.charCodeAt(this.marks[index * 2] as number) > SLASH || isValue(this.segment(index))
    );
  }

  /** The value of the `nth` variable in a mixed segment. */
  part(index: number, parts: Mixed, nth: number, encoded = false): string {
    const text = splitMixed(this.raw(index), parts)?.[nth] ?? "";
    return encoded ? text : decode(text);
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

  /** Lets keys that have been read be read again. */
  rewind(): void {
    this.unread = -1;
  }

  /**
   * The first value of the escaped `key`, or with `isNext` the one after the last that was given. A key with no
   * `=` has the value `bare`. Pairs that are read in their order, as builders write them, are not
   * looked at again for later keys.
   */
  param(key: string, bare = "", isRaw = false, isNext = false): string | undefined {
    const { href, position } = this;
    const { length } = href;
    if (this.unread < 0) {
      const isThere = position === length || href.charCodeAt(position) === QUESTION_MARK;
      this.unread = isThere ? position : pathEnd(href);
    }
    for (
      let at = isNext ? this.cursor : this.unread;
      at < length && href.charCodeAt(at) !== HASH;
    ) {
      const before = at++;
      let same = 0;
      while (
        same < key.length &&
        at + same < length &&
        href.charCodeAt(at + same) === key.charCodeAt(same)
      )
        same++;
      const next = at + same < length ? href.charCodeAt(at + same) : HASH;
      let isKey = same === key.length && next === EQUALS;
      let equals = at + same;
      // A difference settles it, unless the key is bare or may be spelt with other escapes.
      if (
        !isKey &&
        (same === key.length || next === PERCENT || next === PLUS || key.includes("%"))
      ) {
        equals = keyEnd(href, at);
        isKey = decode(href, true, at, equals) === decode(key);
      }

      let kinds = 0;
      for (at = equals; at < length; at++) {
        const code = href.charCodeAt(at);
        const kind = KINDS[code & 127] as number;
        if ((kind & ENDS_PAIR) !== 0 && code < 128) break;
        kinds |= kind;
      }
      if (!isKey) continue;
      if (before === this.unread) this.unread = at;
      this.cursor = at;
      if (at === equals) return bare;
      return kinds & IS_ESCAPE && !isRaw
        ? decode(href, true, equals + 1, at)
        : href.slice(equals + 1, at);
    }
    return undefined;
  }

  /** All values of `key`. */
  params(key: string, bare = "", isRaw = false): string[] {
    const first = this.param(key, bare, isRaw);
    if (first === undefined) return [];
    // A literal has just the room that it needs, whereas the first push reserves 17 places.
    let text = this.param(key, bare, isRaw, true);
    if (text === undefined) return [first];
    const texts = [first, text];
    while (this.cursor < this.href.length) {
      text = this.param(key, bare, isRaw, true);
      if (text === undefined) break;
      texts.push(text);
    }
    return texts;
  }

  /** The non-empty pieces of all values of `key`, cut at each unescaped `separator`. */
  separated(key: string, separator: string): string[] {
    const pieces = this.params(key, "", true).join(separator).split(separator);
    return pieces.filter((piece) => piece !== "").map((piece) => decode(piece, true));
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
      all && Object.fromEntries(Object.entries(all).map(([key, [first = ""]]) => [key, first]))
    );
  }

  fragment(): string | undefined {
    const text = fragmentOf(this.href);
    return text === null ? undefined : decode(text);
  }

  optional<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T | undefined {
    return text === undefined ? undefined : this.accept(field, codec, codec.read(text));
  }

  required<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T {
    const value = this.optional(field, codec, text);
    if (value === undefined) {
      this.issue ??= {
        reason: "missing",
        field,
        message: `"${field}" is missing; it must be ${codec.expected}.`,
      };
    }
    return value as T;
  }

  /** Reads `fallback` in place of text that is absent or unreadable. */
  defaulted<T, Text>(
    field: string,
    codec: Codec<T, Text>,
    text: Text | undefined,
    fallback: Text,
  ): T {
    const value = text === undefined ? undefined : codec.read(text);
    if (value === undefined || value === INVALID) return this.required(field, codec, fallback);
    return this.accept(field, codec, value) as T;
  }

  private accept<T, Text>(field: string, codec: Codec<T, Text>, value: Reading<T>): T | undefined {
    if (!isRefusal(value)) return value;
    this.issue ??=
      value === TOO_LONG
        ? { reason: "too-long", field, message: `"${field}" is longer than 4,096 characters.` }
        : { reason: "invalid", field, message: `"${field}" must be ${codec.expected}.` };
    return undefined;
  }
}
