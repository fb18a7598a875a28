/** What generated matchers share. */
import { type Base, type Bases, bases } from "./bases.js";
import { UriReader } from "./reader.js";
import { findIn, NOT_FOUND, type RouteTrie, routeTrie } from "./route-trie.js";
import type { Template } from "./template.js";
import type { UriInput, UriIssue, UriOptions } from "./types.js";

export interface Route extends Template {
  readonly route: string;
  readonly code: number;
  readonly read: (reader: UriReader) => object;
  readonly mimeType?: string;
  /** Routes with the same number rank equally and share a code, so their queries decide. */
  readonly tie?: number;
}

export interface Unresolved {
  route: null;
  error: UriIssue;
}

/** A table is prepared when its first matcher is made, and shared with the later ones. */
const tables = /* @__PURE__ */ new WeakMap<readonly Route[], [Bases, RouteTrie]>();

/** Routes URIs by a table that lists the most specific route first. */
export class Router<Resolved> {
  readonly #bases: readonly Base[];
  readonly #routes: readonly Route[];
  readonly #trie: RouteTrie;

  /** `declared` is the main base followed by the aliases. */
  constructor(
    declared: readonly string[],
    routes: readonly Route[],
    options: UriOptions | undefined,
  ) {
    const table = tables.get(routes) ?? [bases(declared, routes), routeTrie(routes)];
    tables.set(routes, table);
    this.#bases = table[0](options).all;
    this.#routes = routes;
    this.#trie = table[1];
  }

  #find(reader: UriReader, from: number): number {
    const bases = this.#bases;
    let index = NOT_FOUND;
    for (let nth = 0; nth < bases.length && index === NOT_FOUND; nth++) {
      if (reader.enter(bases[nth] as Base)) index = findIn(this.#trie, reader, from);
    }
    return index;
  }

  /** The route whose origin and path fit. */
  match(uri: UriInput): Route | undefined {
    const reader = new UriReader(uri);
    return reader.issue ? undefined : this.#routes[this.#find(reader, 0)];
  }

  resolve(uri: UriInput): Resolved | Unresolved {
    const reader = new UriReader(uri);
    let error = reader.issue;
    let tie: number | undefined;
    // Where the query does not read, the routes that tie with the first one get their turn.
    for (let from = 0; !error || tie !== undefined; ) {
      const index = this.#find(reader, from);
      if (index === NOT_FOUND) break;
      const route = this.#routes[index] as Route;
      if (error && route.tie !== tie) break;
      reader.issue = undefined;
      const params = route.read(reader);
      if (!reader.issue) return { route: route.route, code: route.code, params } as Resolved;
      error ??= reader.issue;
      tie = route.tie;
      from = index + 1;
    }
    error ??= reader.issue ?? { reason: "no-match", message: "No route fits the URI." };
    return { route: null, error };
  }
}

/** The name under which `codes` holds `code`, or else the number as text. */
export function codeName(codes: Readonly<Record<string, number>>, code: number): string {
  return Object.keys(codes).find((name) => codes[name] === code) ?? String(code);
}
