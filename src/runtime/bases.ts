/** The bases under which readers accept a URI. */
import { checkBase } from "./base.js";
import { type Origin, splitOrigin, splitPath } from "./split.js";
import type { UriOptions } from "./types.js";

export interface Base {
  /** In the form that `originText` gives; "" accepts any origin. */
  readonly origin: string;
  /** The scheme of a deep-link prefix, after which the host counts as the first segment. */
  readonly deepScheme: string | undefined;
  readonly segments: readonly string[];
  /** Finds the origin as builders write it, in a third of the time that `startsWith` takes. */
  readonly written: RegExp;
}

export interface BaseList {
  readonly main: Base;
  /** The main base and the aliases, longest first. */
  readonly all: readonly Base[];
}

/** `scheme://host:port` in lower case, without user info or a default port. */
function originText({ scheme, authority }: Origin): string {
  if (scheme === null && authority === null) return "";
  const host = authority?.slice(authority.lastIndexOf("@") + 1) ?? "";
  return `${scheme ?? ""}://${host}`
    .toLowerCase()
    .replace(/^(https:.*):443$|^(http:.*):80$/, "$1$2");
}

function parseBase(text: string): Base {
  const origin = splitOrigin(text);
  const normal = originText(origin);
  const isDeep = text === `${origin.scheme}://`;
  return {
    origin: normal,
    written: new RegExp(
      normal === "" ? "$" : normal.replace(/[.+[\]]/g, "\\$&") + (isDeep ? "" : "/"),
      "y",
    ),
    deepScheme: isDeep ? origin.scheme?.toLowerCase() : undefined,
    segments: splitPath(text.slice(origin.pathStart)),
  };
}

function listBases(declared: string, aliases: readonly string[]): BaseList {
  const main = parseBase(declared);
  const length = (base: Base) => base.segments.length + (base.deepScheme ? 0 : 1);
  return { main, all: [main, ...aliases.map(parseBase)].sort((a, b) => length(b) - length(a)) };
}

/** Gives the bases in force under the given options. */
export type Bases = (options: UriOptions | undefined) => BaseList;

export function bases(declared: string, ...aliases: string[]): Bases {
  const usual = listBases(declared, aliases);
  // Data classes get their options with every URI, so the last `baseUri` stays parsed.
  let lastUri = declared;
  let last = usual;
  return (options) => {
    const baseUri = options?.baseUri;
    if (baseUri === undefined) return usual;
    if (baseUri !== lastUri) {
      last = listBases(checkBase(baseUri), aliases);
      lastUri = baseUri;
    }
    return last;
  };
}

/** Where the path starts if the URI is at the base's origin, or else -1. */
export function pathStart(href: string, { origin, deepScheme }: Base, anyOrigin: boolean): number {
  // A request's path, which is common, needs no splitting.
  if (href[0] === "/" && href[1] !== "/") return 0;
  const found = splitOrigin(href);
  if (found.pathStart < 0) return -1;
  if (deepScheme !== undefined && deepScheme === found.scheme?.toLowerCase())
    return deepScheme.length + 1;
  if (anyOrigin || origin === "") return found.pathStart;
  const text = originText(found);
  return text === "" || text === origin ? found.pathStart : -1;
}
