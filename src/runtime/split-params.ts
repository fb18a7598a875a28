/**
 * Puts together what a framework has split, so that the route's one reader can read it. What cannot
 * be a segment becomes ".", which that reader refuses.
 */
import { encode } from "./percent.js";

export type PathParams = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A `URLSearchParams`, or a record whose values are text, numbers, booleans or arrays of those. */
export type QueryParams = Iterable<readonly [string, string]> | Readonly<Record<string, unknown>>;

/** Gives a template's path, with "" for each value that is absent. */
export type Fill = (
  template: string,
  path: PathParams,
  escaped: (text: string) => string,
) => string;

/** A record's value, for a key such as "constructor" too. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.getOwnPropertyDescriptor(record, key) && record[key];
}

/** For templates whose variables are whole segments with plain names. */
export const fillPlain: Fill = (template, path, escaped) =>
  template.replace(/\{(\w+)\??\}/g, (_, name: string) => {
    const value = own(path, name) ?? "";
    return typeof value === "string" ? escaped(value) : ".";
  });

export function joinQuery(query: QueryParams): string {
  let joined = "";
  for (const [key, values] of Symbol.iterator in query
    ? (query as Iterable<[string, string]>)
    : Object.entries(query))
    for (const value of [values].flat())
      if (value !== undefined && typeof value !== "object")
        joined += `&${encode(key)}=${encode(`${value}`)}`;
  // Whether a separator was escaped is no longer known, and mostly it was not.
  return joined.replace(/%(?:2C|3[AB]|7C)/g, decodeURIComponent);
}
