/** Bases that take only URIs of their own origin, as a matcher's do, and those with aliases. */
import { checkBase } from "./base-uri.js";
import { type Base, type BaseList, type Bases, baseAt, remembering } from "./bases.js";
import { pathStart, splitOrigin, splitPath } from "./split.js";
import { type Declared, type Segment, type Template, templateUnder } from "./template.js";

/** A base as plain data. */
export interface ParsedBase {
  readonly text: string;
  /** In the form that `originText` gives; "" accepts any origin. */
  readonly origin: string;
  /** Whether it is a deep-link prefix, after which the host counts as the first segment. */
  readonly isDeep: boolean;
  readonly segments: readonly string[];
}

/** For a base that has no quick way in. */
export const NEVER: RegExp = /(?!)/;

/** Browsers take this for the "//" before a host, which is then no base's. */
const HIDDEN_HOST = /^[/\\][\t\n\r]*[/\\]/;

/** `scheme://host:port` in lower case, without user info or a default port. */
export function originText(uri: string): string {
  const { scheme, authority } = splitOrigin(uri);
  if (scheme === null && authority === null) return HIDDEN_HOST.test(uri) ? "://" : "";
  const host = authority?.slice(authority.lastIndexOf("@") + 1) ?? "";
  return `${scheme ?? ""}://${host}`
    .toLowerCase()
    .replace(/^((?:http|ws)s:(?:.*\]|[^:]*)):443$|^((?:http|ws):(?:.*\]|[^:]*)):80$/, "$1$2");
}

export function parseBase(text: string): ParsedBase {
  return {
    text,
    origin: originText(text),
    isDeep: text.endsWith("://"),
    segments: splitPath(text.slice(pathStart(text))),
  };
}

/** `prefixes` are the deep-link prefixes among the bases, which "any origin" leaves to them. */
export function atOrigin(
  parsed: ParsedBase,
  prefixes: readonly string[],
  path: readonly Segment[],
): Base & ParsedBase {
  const { text, origin, isDeep } = parsed;
  // Beside those, a base without an origin takes the long way, where they are looked for.
  const base = baseAt(text, path, prefixes.length > 0 ? NEVER.source : undefined);
  return {
    ...parsed,
    ...base,
    enter(reader, anyOrigin) {
      const found = originText(reader.href);
      const isOwn = !found || (isDeep ? found.startsWith(origin) : found === origin);
      const isOpen = (anyOrigin || !origin) && !prefixes.some((prefix) => found.startsWith(prefix));
      return (isOwn || isOpen) && base.enter(reader);
    },
  };
}

export function deepPrefixes(parsed: readonly ParsedBase[]): string[] {
  return parsed.filter(({ isDeep }) => isDeep).map(({ origin }) => origin);
}

/** Readers try longer bases first. */
export function longerFirst(a: ParsedBase, b: ParsedBase): number {
  return b.segments.length - a.segments.length + Number(a.isDeep) - Number(b.isDeep);
}

export interface OriginList extends BaseList {
  /** The main base and the aliases, which are all that a matcher tries. */
  readonly declared: readonly Base[];
}

/** Scheme and host are a matcher's business, so a template takes a URI under no base by the main one's path. */
export function originList(main: Base, declared: readonly Base[]): OriginList {
  const elsewhere: Base = {
    ...main,
    written: NEVER,
    enter: (reader, anyOrigin) =>
      (anyOrigin || !declared.some((base) => reader.enter(base))) && main.enter(reader, true),
  };
  return { main, declared, all: [...declared, elsewhere] };
}

/** Takes the main base followed by the aliases. Without any, every origin is accepted. */
export function bases(
  [declared = "", ...aliases]: readonly string[],
  path: readonly Segment[],
): Bases<OriginList> {
  return remembering((baseUri) => {
    const parsed = [checkBase(baseUri), ...aliases].map(parseBase);
    const prefixes = deepPrefixes(parsed);
    const all = parsed.map((base) => atOrigin(base, prefixes, path));
    return originList(all[0] as Base, all.sort(longerFirst));
  }, declared);
}

/** A template that may have aliases. */
export function template<Params>(declared: Declared<Params>): Template<Params> {
  return templateUnder(bases, declared);
}
