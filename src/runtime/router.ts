/** What generated matchers share. */
import type { Base, Bases } from "./bases.js";
import { UriReader } from "./reader.js";
import { NOT_FOUND, RouteTrie } from "./route-trie.js";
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

/** A table's trie is built when its first matcher is, and shared with the later ones. */
const tries = /* @__PURE__ */ new WeakMap<readonly Route[], RouteTrie>();

/** Routes URIs by a table that lists the most specific route first. */
export class Router<Resolved> {
  private readonly bases: readonly Base[];
  private readonly routes: readonly Route[];
  private readonly trie: RouteTrie;

  constructor(bases: Bases, routes: readonly Route[], options: UriOptions | undefined) {
    this.bases = bases(options).all;
    this.routes = routes;
    this.trie = tries.get(routes) ?? new RouteTrie(routes);
    tries.set(routes, this.trie);
  }

  private find(reader: UriReader, from: number): Route | undefined {
    const { bases } = this;
    for (let nth = 0; nth < bases.length; nth++) {
      if (!reader.enter(bases[nth] as Base, false)) continue;
      const index = this.trie.find(reader, from);
      if (index !== NOT_FOUND) return this.routes[index];
    }
    return undefined;
  }

  /** The route whose origin and path fit. */
  match(uri: UriInput): Route | undefined {
    const reader = new UriReader(uri);
    return reader.issue ? undefined : this.find(reader, 0);
  }

  resolve(uri: UriInput): Resolved | Unresolved {
    const reader = new UriReader(uri);
    let error: UriIssue | undefined;
    for (
      let route = reader.issue ? undefined : this.find(reader, 0);
      route;
      route = this.nextTied(reader, route)
    ) {
      reader.issue = undefined;
      const params = route.read(reader);
      if (!reader.issue) return { route: route.route, code: route.code, params } as Resolved;
      error ??= reader.issue;
    }
    error ??= reader.issue ?? { reason: "no-match", message: "No route fits the URI." };
    return { route: null, error };
  }

  private nextTied(reader: UriReader, route: Route): Route | undefined {
    if (route.tie === undefined) return undefined;
    reader.rewind();
    const next = this.find(reader, this.routes.indexOf(route) + 1);
    return next?.tie === route.tie ? next : undefined;
  }
}

/** The name under which `codes` holds `code`, or else the number as text. */
export function codeName(codes: Readonly<Record<string, number>>, code: number): string {
  return Object.keys(codes).find((name) => codes[name] === code) ?? String(code);
}
