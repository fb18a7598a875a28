/** What generated matchers share. */
import type { Base, Bases } from "./bases.js";
import { bases, type OriginList } from "./origins.js";
import { type Reader, UriReader } from "./reader.js";
import { findIn, NOT_FOUND, type RouteTrie, routeTrie } from "./route-trie.js";
import type { Sites } from "./site.js";
import type { Declared, Segment } from "./template.js";
import type { UriInput, UriIssue, UriOptions } from "./types.js";

export interface RouteOptions {
  /** Asked at each match. */
  readonly enabled?: (() => unknown) | undefined;
  readonly mimeType?: string | undefined;
  /** Its HTTP verb, which only a `VerbRouter` looks at. */
  readonly method?: string | undefined;
  /** Routes with the same number rank equally and have mixed segments, so the last split decides. */
  readonly rank?: number | undefined;
  /** Routes with the same number rank equally and share a code, so their queries decide. */
  readonly tie?: number | undefined;
  /** Among those, the one for which this is highest is tried first. Without it, a route counts 0. */
  readonly prefer?: ((reader: Reader) => number) | undefined;
}

/** A row of a matcher's table. */
export interface Route extends Declared<object>, RouteOptions {
  readonly name: string;
  readonly code: number;
}

/** A table of calls has one type, whereas the compiler would unite the types of as many literals. */
export function route(
  name: string,
  code: number,
  { path, optional, rest, when, read }: Declared<object>,
  { enabled, mimeType, method, rank, tie, prefer }: RouteOptions = {},
): Route {
  const both = enabled && ((reader: Reader) => enabled() && (!when || when(reader, true)));
  return {
    name,
    code,
    read,
    tie,
    rank,
    path,
    optional,
    rest,
    when: both ?? when,
    mimeType,
    method,
    prefer,
  };
}

export interface Unresolved {
  route: null;
  error: UriIssue;
}

export const NO_ROUTE = "No route fits the URI.";

/** A table is prepared when its first matcher is made, and shared with the later ones. */
const tables = /* @__PURE__ */ new WeakMap<
  object,
  [Bases<OriginList>, readonly Route[], RouteTrie]
>();

/** The segments that all paths start with. */
function sharedStart(routes: readonly Route[]): readonly Segment[] {
  const first = routes[0]?.path ?? [];
  const differs = (segment: Segment, nth: number) =>
    routes.some(({ path }) => path[nth] !== segment);
  const end = first.findIndex(differs);
  return end < 0 ? first : first.slice(0, end);
}

/** Routes URIs by a table that lists the most specific route first. */
export class Router<Resolved> {
  readonly #bases: readonly Base[];
  readonly #routes: readonly Route[];
  readonly #trie: RouteTrie;

  /** `declared` is the main base followed by the aliases. */
  constructor(
    declared: readonly string[] | Sites,
    table: () => readonly Route[],
    options: UriOptions | undefined,
  ) {
    let prepared = tables.get(table);
    if (!prepared) {
      const routes = table();
      const { bases: own, fold } = declared as Partial<Sites>;
      prepared = [
        own ?? bases(declared as string[], sharedStart(routes)),
        routes,
        routeTrie(routes, !!fold),
      ];
      tables.set(table, prepared);
    }
    this.#bases = prepared[0](options).declared;
    this.#routes = prepared[1];
    this.#trie = prepared[2];
  }

  /** The first route from `from` on that fits, under the longest base that has one. */
  #find(reader: UriReader, from: number): number {
    const bases = this.#bases;
    for (let nth = 0; nth < bases.length; nth++) {
      const index = reader.enter(bases[nth] as Base) ? findIn(this.#trie, reader, from) : NOT_FOUND;
      if (index !== NOT_FOUND) return index;
    }
    return from === 0 && reader.retry?.() ? this.#find(reader, 0) : NOT_FOUND;
  }

  /** A route that needs no earlier split goes before others of its rank, which could take its builder's URIs. */
  #findBest(reader: UriReader): number {
    const index = this.#find(reader, 0);
    const rank = index === NOT_FOUND ? undefined : this.#routes[index]?.rank;
    if (rank === undefined) return index;
    const { splits } = reader;
    reader.splits = "exact";
    const exact = this.#find(reader, index);
    reader.splits = splits;
    return this.#find(reader, this.#routes[exact]?.rank === rank ? exact : index);
  }

  /** The route whose origin and path fit. */
  match(uri: UriInput): Pick<Route, "code" | "mimeType"> | undefined {
    const reader = new UriReader(uri);
    return reader.issue ? undefined : this.#routes[this.#findBest(reader)];
  }

  resolve(uri: UriInput): Resolved | Unresolved {
    const reader = new UriReader(uri);
    const index = reader.issue ? NOT_FOUND : this.#findBest(reader);
    if (index === NOT_FOUND)
      return {
        route: null,
        error: reader.issue ?? { reason: "no-match", message: NO_ROUTE },
      };
    const route = this.#routes[index] as Route;
    return route.tie === undefined ? this.#read(reader, route) : this.#breakTie(reader, index);
  }

  #read(reader: UriReader, { name, code, read }: Route): Resolved | Unresolved {
    reader.issue = undefined;
    const params = read(reader);
    return reader.issue
      ? { route: null, error: reader.issue }
      : ({ route: name, code, params } as Resolved);
  }

  /** Takes the first whose query reads; those whose constants the query has come first. */
  #breakTie(reader: UriReader, first: number): Resolved | Unresolved {
    const routes = this.#routes;
    const { tie, code } = routes[first] as Route;
    const tied: [index: number, preference: number][] = [];
    for (let index = first; routes[index]?.tie === tie; index = this.#find(reader, index + 1))
      if (routes[index]?.code === code) tied.push([index, routes[index]?.prefer?.(reader) ?? 0]);
    let failure: Unresolved | undefined;
    for (const [index] of tied.sort((a, b) => b[1] - a[1] || a[0] - b[0])) {
      this.#find(reader, index);
      const result = this.#read(reader, routes[index] as Route);
      if (!reader.issue) return result;
      failure ??= result as Unresolved;
    }
    return failure as Unresolved;
  }
}

/** The name under which `codes` holds `code`, or else the number as text. */
export function codeName(codes: Readonly<Record<string, number>>, code: number): string {
  return Object.keys(codes).find((name) => codes[name] === code) ?? String(code);
}
