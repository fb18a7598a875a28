/** Keys in the deep style. They are followed where they stand, as decoding each would cost more than all else. */
import { decode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { pathEnd } from "./split.js";

const PERCENT = 37;
const FIVE = 53;
const OPENING = 91;
const CLOSING = 93;
/** Their escapes are %5B and %5D. */
const B = 98;
const D = 100;
const LOWER_CASE = 32;

export interface Pair {
  readonly href: string;
  /** How far its key has been followed, where that ends, and where its value does. */
  at: number;
  readonly keyEnd: number;
  readonly end: number;
}

/** Where the next bracket is, escaped or not; or else `end`. It is negated if the bracket closes. */
function nextBracket(href: string, start: number, end: number): number {
  for (let at = start; at < end; at++) {
    const code = href.charCodeAt(at);
    if (code === OPENING) return at;
    if (code === CLOSING) return -at;
    if (code !== PERCENT || href.charCodeAt(at + 1) !== FIVE) continue;
    const digit = href.charCodeAt(at + 2) | LOWER_CASE;
    if (digit === B) return at;
    if (digit === D) return -at;
  }
  return end;
}

function after(href: string, bracket: number): number {
  return bracket + (href.charCodeAt(bracket) === PERCENT ? 3 : 1);
}

/** The pairs whose keys are `key`, or go on from it with a bracket. */
export function pairsUnder({ href }: UriReader, key: string): Pair[] {
  const pairs: Pair[] = [];
  const ownBrackets = key.includes("[") || key.includes("]") ? key.split(/[[\]]/).length - 1 : 0;
  const next = (mark: string, from: number, most: number) => {
    const at = href.indexOf(mark, from);
    return at < 0 || at > most ? most : at;
  };
  const last = next("#", 0, href.length);
  // It is kept while it lies ahead, or a query of bare keys would be searched once for each.
  let equals = 0;
  for (let start = pathEnd(href) + 1, end = 0; start < last; start = end + 1) {
    end = next("&", start, last);
    if (equals < start) equals = next("=", start, last);
    const keyEnd = Math.min(equals, end);
    let at = nextBracket(href, start, keyEnd);
    for (let nth = 0; nth < ownBrackets && Math.abs(at) < keyEnd; nth++)
      at = nextBracket(href, Math.abs(at) + 1, keyEnd);
    if (at > 0 && decode(href, true, start, at) === key) pairs.push({ href, at, keyEnd, end });
  }
  return pairs;
}

export function isAtEnd({ at, keyEnd }: Pair): boolean {
  return at === keyEnd;
}

/** What is left of the key, decoded. */
export function restOfKey({ href, at, keyEnd }: Pair): string {
  return decode(href, true, at, keyEnd);
}

/** The decoded value; undefined if there is no `=`. */
export function textOf({ href, keyEnd, end }: Pair): string | undefined {
  return keyEnd < end ? decode(href, true, keyEnd + 1, end) : undefined;
}

/** Moves past the next name in brackets and gives it; undefined if none follows. */
function nextName(pair: Pair): string | undefined {
  const { href, at, keyEnd } = pair;
  if (at === keyEnd || nextBracket(href, at, at + 1) !== at) return undefined;
  const start = after(href, at);
  const end = -nextBracket(href, start, keyEnd);
  if (end < 0) return undefined;
  pair.at = after(href, end);
  return decode(href, true, start, end);
}

function addTo(groups: Map<string, Pair[]>, name: string, pair: Pair): void {
  const group = groups.get(name);
  if (group) group.push(pair);
  else groups.set(name, [pair]);
}

/** The next name of a pair that leads to an object: "" if it says nothing, and undefined if it gives a value for the object itself. */
export function nameIn(pair: Pair): string | undefined {
  if (isAtEnd(pair)) return pair.end > pair.keyEnd + 1 ? undefined : "";
  return nextName(pair) || undefined;
}

export function byName(
  pairs: readonly Pair[],
  isLenient: boolean,
): Map<string, Pair[]> | undefined {
  const groups = new Map<string, Pair[]>();
  for (const pair of pairs) {
    const name = nameIn(pair);
    if (name) addTo(groups, name, pair);
    else if (name === undefined && !isLenient) return undefined;
  }
  return groups;
}

/** Puts a pair without an index among the elements. `seen` holds the keys of the last one. */
function addNext(elements: Pair[][], seen: Set<string>, pair: Pair): void {
  // As in Rails, `a[][x]=1&a[][y]=2&a[][x]=3` starts a new object where a key comes again.
  const inner = restOfKey(pair);
  const isNew = inner === "" || seen.size === 0 || (seen.has(inner) && !inner.includes("[]"));
  if (isNew && seen.size > 0) seen.clear();
  if (inner !== "") seen.add(inner);
  if (isNew) elements.push([pair]);
  else elements[elements.length - 1]?.push(pair);
}

/** Any number of this many digits is a safe integer. */
const SAFE_DIGITS = 15;

/** The pairs of each element: those with an index in its order, and then the others as they come. */
export function byElement(pairs: readonly Pair[], isLenient: boolean): Pair[][] | undefined {
  // Builders count up from 0, and those elements need no sorting.
  const counted: Pair[][] = [];
  let indexed: Map<string, Pair[]> | undefined;
  const others: Pair[][] = [];
  let seen: Set<string> | undefined;
  for (const pair of pairs) {
    const name = isAtEnd(pair) ? "" : nextName(pair);
    if (name === "") {
      seen ??= new Set();
      addNext(others, seen, pair);
    } else if (name === undefined || !/^\d+$/.test(name)) {
      if (!isLenient) return undefined;
    } else if (Number(name) < counted.length) {
      counted[Number(name)]?.push(pair);
    } else if (Number(name) === counted.length && !indexed) {
      counted.push([pair]);
    } else {
      indexed ??= new Map();
      addTo(indexed, name.replace(/^0+(?=.)/, ""), pair);
    }
  }
  return indexed || seen ? counted.concat(indexed ? inOrder(indexed) : [], others) : counted;
}

function inOrder(indexed: Map<string, Pair[]>): Pair[][] {
  const indexes = [...indexed.keys()];
  // A typed array sorts so quickly that reading stays linear, as far as can be measured.
  const short = Float64Array.from(
    indexes.filter(({ length }) => length <= SAFE_DIGITS),
    Number,
  ).sort();
  const long = indexes
    .filter(({ length }) => length > SAFE_DIGITS)
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return [...short, ...long].map((index) => indexed.get(`${index}`) as Pair[]);
}
