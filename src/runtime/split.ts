/** Cuts a URI into its parts. It validates nothing and decodes no value. */
import { decode } from "./percent.js";

/** What precedes the path. A part that is absent is null; one that is empty is "". */
export interface Origin {
  readonly scheme: string | null;
  readonly authority: string | null;
  /** Where the path starts, or -1 in an opaque URI such as `mailto:ada@example.com`. */
  readonly pathStart: number;
}

// A backslash ends the authority, as it does in browsers and on Android.
const ORIGIN = /^(?:([^:/?#]*):)?(?:\/\/([^/\\?#]*))?/;
const VALUE = /[^&#]*/y;
const KEY = /[^=&#]*/y;

export function splitOrigin(href: string): Origin {
  const [origin, scheme = null, authority = null] = ORIGIN.exec(href) as RegExpExecArray;
  const opaque = scheme !== null && href[scheme.length + 1] !== "/";
  return { scheme, authority, pathStart: opaque ? -1 : origin.length };
}

/** Where the query ends: at the `#`, or else at the end of the text. */
export function queryEnd(href: string): number {
  return href.search(/#|$/);
}

/** Where the path ends: at the `?` that starts the query, or else where a query would end. */
export function pathEnd(href: string): number {
  return href.search(/[?#]|$/);
}

/** The undecoded text after the `#`. */
export function fragmentOf(href: string): string | null {
  const end = queryEnd(href);
  return end < href.length ? href.slice(end + 1) : null;
}

/** The keys that a route declares. */
export type KeySet = Pick<readonly string[], "includes">;

/** A query's text without the pairs of the declared keys. */
export function otherPairs(query: string, declared: KeySet): string {
  return query
    .split("&")
    .filter((pair) => pair && !declared.includes(decode(pair, true, 0, keyEnd(pair, 0))))
    .join("&");
}

/** Each key of the query with its values, decoded as `URLSearchParams` does. */
export function splitQuery(href: string, except: KeySet = []): Map<string, string[]> {
  const pairs = new Map<string, string[]>();
  for (let stop = pathEnd(href), end = queryEnd(href); stop < end; ) {
    const start = stop + 1;
    const equals = keyEnd(href, start);
    const key = decode(href, true, start, equals);
    stop = runEnd(VALUE, href, equals);
    if (stop === start || except.includes(key)) continue;
    const values = pairs.get(key) ?? [];
    if (values.push(decode(href, true, equals + 1, stop)) === 1) pairs.set(key, values);
  }
  return pairs;
}

/** The source of a regular expression that matches just `text`. */
export function literally(text: string): string {
  return text.replace(/\W/g, "\\$&");
}

/** Where the run that a sticky `pattern` matches at `start` ends. */
export function runEnd(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  pattern.test(text);
  return pattern.lastIndex;
}

/** Where the key of the pair at `start` ends. */
export function keyEnd(href: string, start: number): number {
  // Not indexOf, which would run on through a query of bare keys once for each of them.
  return runEnd(KEY, href, start);
}

/** The decoded, non-empty segments of a path. */
export function splitPath(path: string): string[] {
  return path
    .split("/")
    .filter(Boolean)
    .map((segment) => decode(segment));
}

/** Text to look for is kept like this, as an array is read in half the time that a string is. */
export function charCodes(text: string): number[] {
  return text.split("").map((character) => character.charCodeAt(0));
}
