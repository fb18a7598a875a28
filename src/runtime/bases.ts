/** What readers pass before a template. Whose origin a URI has is left to `origins.ts`. */
import { checkBase, resolveBase } from "./base-uri.js";
import { encode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { literally, pathStart, splitPath } from "./split.js";
import type { Segment } from "./template.js";
import type { UriOptions } from "./types.js";

export interface Base {
  readonly segments: readonly string[];
  /** Finds the base and the common start as builders write them, far sooner than `startsWith` would. */
  readonly written: RegExp;
  /** How many constant segments all paths in question start with. */
  readonly commonStart: number;
  /** Moves a reader past the base, however the URI spells it. */
  readonly enter: (reader: UriReader, anyOrigin?: boolean) => boolean;
}

export interface BaseList {
  readonly main: Base;
  /** Those that a template tries, in their order. */
  readonly all: readonly Base[];
}

/** Gives the bases in force under the given options. */
export type Bases<List = BaseList> = (options?: UriOptions) => List;

/**
 * A base that is entered at any origin. `path` is what follows it in every URI in question.
 * `noOrigin` is what `written` takes for the origin of a base that has none.
 */
export function baseAt(
  text: string,
  path: readonly Segment[],
  noOrigin = "[a-z]+://[\\w.:-]+",
): Base {
  // After a deep-link prefix, the host counts as the first segment.
  const isDeep = text.endsWith("://");
  const typed = resolveBase(undefined, text);
  const origin = isDeep ? typed : text.slice(0, pathStart(text));
  let start = typed.slice(origin.length);
  const segments = splitPath(start);
  let commonStart = 0;
  // Only a constant that needs no escape has one way to be written. Nothing else equals its own text.
  while (encode(`${path[commonStart]}`) === path[commonStart]) start += `/${path[commonStart++]}`;
  return {
    segments,
    // A URI without an origin is accepted too, but "//" would start a host, as "/\" does for browsers.
    written: new RegExp(
      `(?:${literally(origin) || noOrigin}(?=/)|(?=/[^/\\\\\\s]))${literally(start)}(?![^/?#])`,
      "y",
    ),
    commonStart,
    enter(reader) {
      const { href } = reader;
      const isOwnLink =
        isDeep && href.slice(0, origin.length).toLowerCase() === origin.toLowerCase();
      const at = isOwnLink ? origin.length : pathStart(href);
      return (
        reader.restart(at) &&
        at >= 0 &&
        segments.every(
          (segment) =>
            reader.advanceTo(0) && reader.segment(0) === segment && reader.restart(reader.position),
        )
      );
    },
  };
}

/** Makes a list when it is first wanted. Data classes get their options with every URI, so the last `baseUri`'s stays too. */
export function remembering<List>(list: (baseUri: string) => List, declared: string): Bases<List> {
  let usual: List | undefined;
  let last: List;
  let lastUri: string | undefined;
  return (options) => {
    const baseUri = options?.baseUri;
    usual ??= list(declared);
    if (baseUri === undefined) return usual;
    if (baseUri !== lastUri) last = list(baseUri);
    lastUri = baseUri;
    return last;
  };
}

/** For a template without aliases. As there is nothing to choose between, no origin is looked at. */
export function oneBase([declared = ""]: readonly string[], path: readonly Segment[]): Bases {
  return remembering((baseUri) => {
    const main = baseAt(checkBase(baseUri), path);
    return { main, all: [main] };
  }, declared);
}
