/** Cuts a URI into its parts. It validates nothing and decodes no value. */
import { decode } from "./percent.js";

/** What precedes the path. A part that is absent is null; one that is empty is "". */
export interface Origin {
  readonly scheme: string | null;
  readonly authority: string | null;
}

// A backslash ends the authority, as it does in browsers and on Android.
const ORIGIN = /^(?:([^:/?#]*):)?(?:\/\/([^/\\?#]*))?/;
const KEY = /[^=&#]*/y;

/** Where the path starts, or -1 in an opaque URI such as `mailto:ada@example.com`. */
export function pathStart(href: string): number {
  const [origin, scheme] = ORIGIN.exec(href) as RegExpExecArray;
  return scheme === undefined || href[scheme.length + 1] === "/" ? origin.length : -1;
}

export function splitOrigin(href: string): Origin {
  const [, scheme = null, authority = null] = ORIGIN.exec(href) as RegExpExecArray;
  return { scheme, authority };
}

/** Where the query ends: at the `#`, or else at the end of the text. */
export function queryEnd(href: string): number {
  return href.search(/#|$/);
}

/** Where the path ends: at the `?` that starts the query, or else where a query would end. */
export function pathEnd(href: string): number {
  return href.search(/[?#]|$/);
}

type Parts = [whole: string, upToQuery: string, query: string, hash: string];

/** The query comes without its `?`, and the fragment with its `#`. */
export function splitParts(href: string): Parts {
  return /([^?#]*)\??([^#]*)(.*)/s.exec(href) as unknown as Parts;
}

/** The undecoded text after the `#`. */
export function fragmentOf(href: string): string | null {
  const end = queryEnd(href);
  return end < href.length ? href.slice(end + 1) : null;
}

/** The keys that a route declares. */
export type KeySet = Pick<readonly string[], "includes">;

/** The pairs that were built, and then those of the old query whose keys are not declared. */
export function joinPairs(built: string, old: string, declared: KeySet): string {
  const isOther = (pair: string) => !declared.includes(decode(pair, true, 0, keyEnd(pair, 0)));
  return [built, ...old.split("&").filter(isOther)].filter(Boolean).join("&");
}

/** Each key of the query with its values, decoded as `URLSearchParams` does. */
export function splitQuery(href: string, except: KeySet = []): Map<string, string[]> {
  const pairs = new Map<string, string[]>();
  for (let stop = pathEnd(href), end = queryEnd(href); stop < end; ) {
    const start = stop + 1;
    const equals = keyEnd(href, start);
    const key = decode(href, true, start, equals);
    stop = href.indexOf("&", equals);
    if (stop < 0 || stop > end) stop = end;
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

/** Where the key of the pair at `start` ends. */
export function keyEnd(href: string, start: number): number {
  // Not indexOf, which runs on past a bare key, nor a search in a slice, which Hermes copies.
  KEY.lastIndex = start;
  KEY.test(href);
  return KEY.lastIndex;
}

/** The decoded, non-empty segments of a path. */
export function splitPath(path: string): string[] {
  return path
    .split("/")
    .filter(Boolean)
    .map((segment) => decode(segment));
}
