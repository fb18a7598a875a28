/** Puts together what a framework has split, so that the route's one reader can read it. */
import { encode, encodeLoosely } from "./percent.js";
import { escapeSeparator } from "./separators.js";
import { isValue } from "./template.js";
import type { UriIssue } from "./types.js";

export type PathParams = Readonly<Record<string, string | readonly string[] | undefined>>;

/** A `URLSearchParams`, or a record whose values are text or arrays of text. */
export type QueryParams = Iterable<readonly [string, string]> | Readonly<Record<string, unknown>>;

/** A placeholder's name as React Router can spell it. */
export function routerName(name: string): string {
  return name.replace(/\W/g, (character) => `_${character.charCodeAt(0)}`);
}

/** The name under which a pattern takes a whole segment that its syntax cannot describe. */
export function wholeName(firstName: string): string {
  return `${routerName(firstName)}Segment`;
}

/** A record's value for a key such as "constructor" too. */
export function own<T>(record: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.getOwnPropertyDescriptor(record, key) && record[key];
}

const PLACEHOLDER = /([^{}]*)\{(\.\.\.)?([^}?]+)(\??)\}/g;

function joinQuery(query: QueryParams): string {
  const entries =
    Symbol.iterator in query ? [...(query as Iterable<[string, string]>)] : Object.entries(query);
  const pairs = entries.flatMap(([key, values]) =>
    [values]
      .flat()
      .flatMap((value) => (typeof value === "string" ? `${encode(key)}=${encode(value)}` : [])),
  );
  // Whether a separator was escaped is no longer known, and mostly it was not.
  return pairs.join("&").replace(/%(?:2C|3[AB]|7C)/g, decodeURIComponent);
}

/** Gives the URI without its base, or why there is none. */
export function joinParams(
  template: string,
  path: PathParams,
  query: QueryParams = {},
  isEncoded = false,
): string | UriIssue {
  let issue: UriIssue | undefined;
  const given = (name: string) => own(path, name);
  const loosely = (text: string) =>
    encodeLoosely(isEncoded ? text : text.replace(/%/g, "%25")).replace(/\//g, "%2F");
  const escaped = (text: string) => (isEncoded ? loosely(text) : encode(text));
  let isCutShort = false;

  const fill = (segment: string) =>
    segment.replace(
      PLACEHOLDER,
      (_, before: string, dots: string, name: string, mark: string, at: number) => {
        const value = given(name) ?? given(routerName(name)) ?? (dots ? given("*") : undefined);
        const texts =
          dots && typeof value === "string"
            ? value.split("/").filter(Boolean)
            : [value ?? []].flat();
        if (texts.length === 0 && (dots || mark)) isCutShort = true;
        else if (texts.length === 0)
          issue ??= { reason: "missing", field: name, message: `"${name}" is missing.` };
        else if (isCutShort || !texts.every(isValue) || (texts.length > 1 && !dots))
          issue ??= { reason: "no-match", message: `The path does not fit ${template}.` };
        const text = texts.map(escaped).join("/");
        return before + (at > 0 ? escapeSeparator(before, text) : text);
      },
    );

  const segments: string[] = [];
  for (const segment of template.split("/")) {
    const [, name] = /\{([^}]+)/.exec(segment) ?? [];
    const whole = name && given(wholeName(name));
    // A pattern ends in * at the first value that may hold slashes.
    const tail =
      name &&
      !/^\.|\?$/.test(name) &&
      (whole ?? given(name) ?? given(routerName(name))) === undefined &&
      given("*");
    if (tail) segments.push(...`${tail}`.split("/").map(loosely));
    else segments.push(whole ? loosely(`${whole}`) : fill(segment));
    if (tail) break;
  }
  return issue ?? `${segments.join("/").replace(/^\/+/, "/")}?${joinQuery(query)}`;
}
