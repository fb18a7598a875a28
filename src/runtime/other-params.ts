/** The query keys that no field declares: for a `@ParamMap`, and for telling tied routes apart. */
import type { Reader, UriReader } from "./reader.js";
import { type KeySet, splitQuery } from "./split.js";

/** All values of each key that is not declared; undefined if there is no such key. */
export function otherParams(
  reader: Reader,
  declaredKeys: KeySet,
): Record<string, string[]> | undefined {
  const others = splitQuery((reader as UriReader).href, declaredKeys);
  // fromEntries defines properties, so "__proto__" is an ordinary key.
  return others.size > 0 ? Object.fromEntries(others) : undefined;
}

/** The first value of each key that is not declared; undefined if there is no such key. */
export function otherParam(
  reader: Reader,
  declaredKeys: KeySet,
): Record<string, string> | undefined {
  const all = otherParams(reader, declaredKeys);
  return (
    all && Object.fromEntries(Object.entries(all).map(([key, [first]]) => [key, first as string]))
  );
}

/** Gives what counts a route's constants if the query has them all, and else gives -1. */
export function constants(
  ...pairs: (readonly [key: string, text: string])[]
): (reader: Reader) => number {
  return (reader) => {
    const query = splitQuery((reader as UriReader).href);
    return pairs.every(([key, text]) => query.get(key)?.includes(text)) ? pairs.length : -1;
  };
}
