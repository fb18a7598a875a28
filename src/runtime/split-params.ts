/**
 * Puts together what a framework has split, so that the route's one reader can read it. What cannot
 * be a segment becomes ".", which that reader refuses.
 */
import { encode } from "./percent.js";
import { escapeSeparator, RESERVED } from "./separators.js";
import { isValue } from "./template.js";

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

/** A placeholder's name as React Router can spell it. */
export function routerName(name: string): string {
  return name.replace(/\W/g, (character) => `_${character.charCodeAt(0)}`);
}

/** The name under which a pattern takes a whole segment that its syntax cannot describe. */
export function wholeName(firstName: string, template: string): string {
  let name = `${routerName(firstName)}Segment`;
  while (template.includes(name)) name += "_";
  return name;
}

/** For templates whose variables are whole segments with plain names. */
export const fillPlain: Fill = (template, path, escaped) =>
  template.replace(/\{(\w+)\??\}/g, (_, name: string) => {
    const value = own(path, name) ?? "";
    return typeof value === "string" ? escaped(value) : ".";
  });

/** For any template: with rests, mixed segments, and values that a pattern takes under another name. */
export const fillAny: Fill = (template, path, escaped) => {
  const given = (name: string) => own(path, name) ?? own(path, routerName(name));
  const joined = (value: string | readonly string[]) =>
    (typeof value === "string" ? value.split("/") : value).filter(Boolean).map(escaped).join("/");

  function fillMixed(segment: string): string {
    let isWhole = true;
    const filled = segment.replace(
      /([^{}]*)\{([^}]+)\}/g,
      (_, before: string, name: string, at: number) => {
        const isRest = name.startsWith("...");
        const value = isRest ? joined(given(name.slice(3)) ?? []) : given(name);
        isWhole &&= typeof value === "string" && isValue(value);
        const text = isRest ? `${value}` : escaped(`${value}`);
        return before + (at > 0 ? escapeSeparator(before, text) : text);
      },
    );
    return isWhole ? filled : ".";
  }

  const star = own(path, "*");
  const segments: string[] = [];
  for (const segment of template.split("/")) {
    const [, dots, name, mark] = /\{(\.\.\.)?([^}?]+)(\?)?/.exec(segment) ?? [];
    const whole = name && own(path, wholeName(name, template));
    const value = name && given(name);
    // A pattern ends in * at a rest, or at the first value that may hold slashes.
    if (name && !mark && (whole ?? value) === undefined && star !== undefined)
      return [...segments, joined(star)].join("/");
    if (!name) segments.push(segment);
    else if (whole) segments.push(joined([whole].flat()).replace(RESERVED, decodeURIComponent));
    else if (!/^\{[^}]*\}$/.test(segment)) segments.push(fillMixed(segment));
    else if (dots) segments.push(joined(value ?? []));
    else segments.push([value ?? ""].flat().length > 1 ? "." : escaped(`${value ?? ""}`));
  }
  return segments.join("/");
};

/** For a template whose optional segments of these names may be absent before others. */
export function fillWithout(...names: string[]): Fill {
  return (template, path, escaped) => {
    const absent = names.filter((name) => !(own(path, name) ?? own(path, routerName(name))));
    const shorter = absent.reduce((text, name) => text.replace(`/{${name}?}`, ""), template);
    return fillAny(shorter || "/", path, escaped);
  };
}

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
