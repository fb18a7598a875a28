/** The bases under which readers accept a URI. */
import { checkBase } from "./base.js";
import { encode } from "./percent.js";
import { literally, type Origin, splitOrigin, splitPath } from "./split.js";
import type { Template } from "./template.js";
import type { UriOptions } from "./types.js";

export interface Base {
  /** In the form that `originText` gives; "" accepts any origin. */
  readonly origin: string;
  /** Whether it is a deep-link prefix, after which the host counts as the first segment. */
  readonly isDeep: boolean;
  readonly segments: readonly string[];
  /** Finds the base and its lead as builders write them, far sooner than `startsWith` would. */
  readonly written: RegExp;
  /** How many constant segments make up the lead, with which every path in question starts. */
  readonly lead: number;
}

export interface BaseList {
  readonly baseUri: string;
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

function parseBase(text: string, lead: readonly string[]): Base {
  const split = splitOrigin(text);
  const origin = originText(split);
  const isDeep = text === `${split.scheme}://`;
  const segments = splitPath(text.slice(split.pathStart));
  const start = literally(isDeep ? origin.slice(0, -1) : origin) || "\\w+://[\\w.:-]+";
  const path = literally(["", ...segments, ...lead].map(encode).join("/"));
  // A URI without an origin is accepted too, but "//" would start a host.
  const written = new RegExp(`(?:${start}(?=/)|(?=/[^/]))${path}(?![^/?#])`, "y");
  return { origin, isDeep, segments, written, lead: lead.length };
}

/** The constant segments that all paths start with, as far as builders have one way to write them. */
function leadOf(templates: readonly Template[]): string[] {
  const lead: string[] = [];
  for (const segment of templates[0]?.path ?? []) {
    if (typeof segment !== "string" || encode(segment) !== segment) break;
    if (templates.some(({ path }) => path[lead.length] !== segment)) break;
    lead.push(segment);
  }
  return lead;
}

/** Gives the bases in force under the given options. */
export type Bases = (options?: UriOptions) => BaseList;

/** Takes the main base followed by the aliases. Without any, every origin is accepted. */
export function bases(
  [declared = "", ...aliases]: readonly string[],
  templates: readonly Template[],
): Bases {
  const lead = leadOf(templates);
  function list(baseUri: string): BaseList {
    const main = parseBase(baseUri, lead);
    const all = [main, ...aliases.map((alias) => parseBase(alias, lead))];
    const length = (base: Base) => base.segments.length + (base.isDeep ? 0 : 1);
    return { baseUri, main, all: all.sort((a, b) => length(b) - length(a)) };
  }

  const usual = list(declared);
  // Data classes get their options with every URI, so the last `baseUri` stays parsed.
  let last = usual;
  return (options) => {
    const baseUri = options?.baseUri;
    if (baseUri === undefined) return usual;
    if (baseUri !== last.baseUri) last = list(checkBase(baseUri));
    return last;
  };
}

/** Where the path starts if the URI is at the base's origin, or else -1. */
export function pathStart(href: string, { origin, isDeep }: Base, anyOrigin: boolean): number {
  const found = splitOrigin(href);
  if (found.pathStart < 0) return -1;
  const text = originText(found);
  if (isDeep && text.startsWith(origin)) return origin.length - 2;
  return anyOrigin || !origin || !text || text === origin ? found.pathStart : -1;
}
