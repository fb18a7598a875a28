/** The bases under which readers accept a URI. */
import { checkBase } from "./base-uri.js";
import { encode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { literally, type Origin, splitOrigin, splitPath } from "./split.js";
import type { PathShape as Shape } from "./template.js";
import type { UriOptions } from "./types.js";

/** A base as plain data. */
export interface ParsedBase {
  readonly text: string;
  /** In the form that `originText` gives; "" accepts any origin. */
  readonly origin: string;
  /** Whether it is a deep-link prefix, after which the host counts as the first segment. */
  readonly isDeep: boolean;
  readonly segments: readonly string[];
}

export interface Base extends ParsedBase {
  /** Finds the base and the common start as builders write them, far sooner than `startsWith` would. */
  readonly written: RegExp;
  /** How many constant segments all paths in question start with. */
  readonly commonStart: number;
  /** Moves a reader past the base, however the URI spells it. */
  readonly enter: (reader: UriReader, anyOrigin?: boolean) => boolean;
}

export interface BaseList {
  readonly baseUri: string;
  readonly main: Base;
  /** The main base and the aliases, longest first. */
  readonly all: readonly Base[];
}

/** `scheme://host:port` in lower case, without user info or a default port. */
export function originText({ scheme, authority }: Origin): string {
  if (scheme === null && authority === null) return "";
  const host = authority?.slice(authority.lastIndexOf("@") + 1) ?? "";
  return `${scheme ?? ""}://${host}`
    .toLowerCase()
    .replace(/^((?:http|ws)s:.*):443$|^((?:http|ws):.*):80$/, "$1$2");
}

export function parseBase(text: string): ParsedBase {
  const split = splitOrigin(text);
  const isDeep = text === `${split.scheme}://`;
  return {
    text,
    origin: originText(split),
    isDeep,
    segments: splitPath(text.slice(split.pathStart)),
  };
}

/** `others` are the deep-link prefixes beside the base, which "any origin" leaves to them. */
export function prepare(
  base: ParsedBase,
  others: readonly string[],
  start: readonly string[],
): Base {
  const { origin, isDeep, segments } = base;
  const any = others[0] ? "$" : "[a-z]+://[\\w.:-]+";
  const site = literally(isDeep ? origin.slice(0, -1) : origin) || any;
  const path = literally(["", ...segments, ...start].map(encode).join("/"));

  /** Where the path starts if the URI is at the base's origin, or else -1. */
  function pathStart(href: string, anyOrigin?: boolean): number {
    const found = splitOrigin(href);
    const text = originText(found);
    if (isDeep && text.startsWith(origin) && found.pathStart >= 0) return origin.length - 2;
    const isOpen = (anyOrigin || !origin) && !others.some((other) => text.startsWith(other));
    return !text || text === origin || isOpen ? found.pathStart : -1;
  }

  return {
    ...base,
    // A URI without an origin is accepted too, but "//" would start a host.
    written: new RegExp(`(?:${site}(?=/)|(?=/[^/]))${path}(?![^/?#])`, "y"),
    commonStart: start.length,
    enter: (reader, anyOrigin) =>
      reader.restart(pathStart(reader.href, anyOrigin)) &&
      reader.position >= 0 &&
      segments.every(
        (segment) =>
          reader.advanceTo(0) && reader.segment(0) === segment && reader.restart(reader.position),
      ),
  };
}

/** The constant segments that all paths start with, as far as builders have one way to write them. */
function commonStartOf(shapes: readonly Shape[]): string[] {
  const start: string[] = [];
  for (const segment of shapes[0]?.path ?? []) {
    if (encode(`${segment}`) !== segment) break;
    if (shapes.some(({ path }) => path[start.length] !== segment)) break;
    start.push(segment);
  }
  return start;
}

/** Gives the bases in force under the given options. */
export type Bases = (options?: UriOptions) => BaseList;

/** Readers try longer bases first. */
export function lengthOf({ segments, isDeep }: ParsedBase): number {
  return segments.length + (isDeep ? 0 : 1);
}

/** Data classes get their options with every URI, so the last `baseUri` stays parsed. */
export function remembering(list: (baseUri: string) => BaseList, declared: string): Bases {
  const usual = list(declared);
  let last = usual;
  return (options) => {
    const baseUri = options?.baseUri;
    if (baseUri === undefined) return usual;
    if (baseUri !== last.baseUri) last = list(baseUri);
    return last;
  };
}

/** Takes the main base followed by the aliases. Without any, every origin is accepted. */
export function bases(
  [declared = "", ...aliases]: readonly string[],
  shapes: readonly Shape[],
): Bases {
  return remembering((baseUri) => {
    const parsed = [checkBase(baseUri), ...aliases].map(parseBase);
    const deep = parsed.filter(({ isDeep }) => isDeep).map(({ origin }) => origin);
    const all = parsed.map((base) => prepare(base, deep, commonStartOf(shapes)));
    return { baseUri, main: all[0] as Base, all: all.sort((a, b) => lengthOf(b) - lengthOf(a)) };
  }, declared);
}
