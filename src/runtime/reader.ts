import { type Codec, INVALID, isRefusal, type Reading, TOO_LONG } from "./codecs.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { splitMixed } from "./mixed.js";
import { PathScanner } from "./path-scanner.js";
import { decode } from "./percent.js";
import { fragmentOf, type Pair, splitQuery } from "./split.js";
import type { Mixed } from "./template.js";
import type { UriInput, UriIssue } from "./types.js";

/**
 * One URI being read: its texts, and their conversion to fields. A field that does not read sets
 * `issue` and gives a placeholder, because an exception would cost more than the whole reading.
 */
export class UriReader extends PathScanner {
  /** The first thing that went wrong. */
  issue: UriIssue | undefined;
  #pairs: Pair[] | undefined;

  constructor(uri: UriInput) {
    const href = typeof uri === "string" ? uri : uri?.href;
    super(typeof href === "string" ? href : "");
    if (typeof href !== "string") {
      this.issue = { reason: "no-match", message: "The URI is neither text nor has an href." };
    } else if (href.length > MAX_URI_LENGTH) {
      this.issue = { reason: "too-long", message: "The URI is longer than 2 MiB." };
    }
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

  #query(): Pair[] {
    this.#pairs ??= splitQuery(this.href);
    return this.#pairs;
  }

  /** The first value of `key`. A key with no `=` has the value `bare`. */
  param(key: string, bare = ""): string | undefined {
    for (const pair of this.#query()) {
      if (pair.key === key) return decode(pair.value ?? bare, true);
    }
    return undefined;
  }

  /** All values of `key`. */
  params(key: string, bare = ""): string[] {
    const texts: string[] = [];
    for (const pair of this.#query()) {
      if (pair.key === key) texts.push(decode(pair.value ?? bare, true));
    }
    return texts;
  }

  /** The non-empty pieces of all values of `key`, cut at each unescaped `separator`. */
  separated(key: string, separator: string): string[] {
    return this.#query()
      .flatMap((pair) => (pair.key === key && pair.value ? pair.value.split(separator) : []))
      .filter((text) => text !== "")
      .map((text) => decode(text, true));
  }

  /** All values of each key that is not declared; undefined if there is no such key. */
  otherParams(declaredKeys: readonly string[]): Record<string, string[]> | undefined {
    const others = new Map<string, string[]>();
    for (const { key, value } of this.#query()) {
      if (declaredKeys.includes(key)) continue;
      const values = others.get(key) ?? [];
      values.push(decode(value ?? "", true));
      others.set(key, values);
    }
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
    return text === undefined ? undefined : this.#accept(field, codec, codec.read(text));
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
    return this.#accept(field, codec, value) as T;
  }

  #accept<T, Text>(field: string, codec: Codec<T, Text>, value: Reading<T>): T | undefined {
    if (!isRefusal(value)) return value;
    this.issue ??=
      value === TOO_LONG
        ? { reason: "too-long", field, message: `"${field}" is longer than 4,096 characters.` }
        : { reason: "invalid", field, message: `"${field}" must be ${codec.expected}.` };
    return undefined;
  }
}
