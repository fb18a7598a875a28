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

export function splitOrigin(href: string): Origin {
  const [origin = "", scheme = null, authority = null] = ORIGIN.exec(href) ?? [];
  const opaque = scheme !== null && href[scheme.length + 1] !== "/";
  return { scheme, authority, pathStart: opaque ? -1 : origin.length };
}

/** Where the query ends: at the `#`, or else at the end of the text. */
export function queryEnd(href: string): number {
  const hash = href.indexOf("#");
  return hash < 0 ? href.length : hash;
}

/** Where the path ends: at the `?` that starts the query, or else where a query would end. */
export function pathEnd(href: string, end: number = queryEnd(href)): number {
  const mark = href.indexOf("?");
  return mark < 0 || mark > end ? end : mark;
}

/** The undecoded text after the `#`. */
export function fragmentOf(href: string): string | null {
  const end = queryEnd(href);
  return end < href.length ? href.slice(end + 1) : null;
}

/** One `key=value` of a query. */
export interface Pair {
  /** Decoded. */
  readonly key: string;
  /** Undecoded, so that a separator can still be told from its escape; null if there is no `=`. */
  readonly value: string | null;
}

/** Cuts the query into pairs as `URLSearchParams` does. */
export function splitQuery(href: string): Pair[] {
  const pairs: Pair[] = [];
  const end = queryEnd(href);
  let equals = -1;
  for (let start = pathEnd(href, end) + 1; start < end; ) {
    let stop = href.indexOf("&", start);
    if (stop < 0 || stop > end) stop = end;
    // Each "=" is searched for once, which keeps a query of many bare keys linear.
    if (equals < start) equals = href.indexOf("=", start);
    if (equals < 0) equals = end;
    if (stop > start) {
      pairs.push({
        key: decode(href.slice(start, Math.min(equals, stop)), true),
        value: equals < stop ? href.slice(equals + 1, stop) : null,
      });
    }
    start = stop + 1;
  }
  return pairs;
}

/** The decoded, non-empty segments of a path. */
export function splitPath(path: string): string[] {
  return path
    .split("/")
    .filter((segment) => segment !== "")
    .map((segment) => decode(segment));
}
