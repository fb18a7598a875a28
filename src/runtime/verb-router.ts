/** What generated matchers share where routes have HTTP verbs. */
import { NO_ROUTE, type Route, Router, type Unresolved } from "./router.js";
import type { Sites } from "./site.js";
import type { UriInput, UriOptions } from "./types.js";

/** What readers take, with the verb that a request has. */
export type VerbInput = UriInput | (UriInput & { readonly method?: string | undefined });

type Table = () => readonly Route[];

/** For each table, its part for each verb that it names, and under "" that for the others. */
const parts = /* @__PURE__ */ new WeakMap<Table, Map<string, Table>>();

function partsOf(table: Table): Map<string, Table> {
  const known = parts.get(table);
  if (known) return known;
  const routes = table();
  const verbs = new Set(["", "GET", "HEAD", ...routes.map(({ method }) => method ?? "")]);
  const takes = (verb: string, { method = verb }: Route) =>
    method === verb || (method === "GET" && verb === "HEAD");
  const made = new Map<string, Table>();
  for (const verb of verbs) made.set(verb, () => routes.filter((route) => takes(verb, route)));
  parts.set(table, made);
  return made;
}

/** Has a router for each verb, so that a verb costs one lookup and no search. */
export class VerbRouter<Resolved> {
  readonly #routers = new Map<string, Router<Resolved>>();

  constructor(declared: readonly string[] | Sites, table: Table, options: UriOptions | undefined) {
    for (const [verb, part] of partsOf(table))
      this.#routers.set(verb, new Router(declared, part, options));
  }

  #routerFor(uri: VerbInput, method: unknown): Router<Resolved> {
    const given =
      method ?? (typeof uri === "string" ? null : (uri as { method?: unknown })?.method);
    const verb = typeof given === "string" ? given : "GET";
    const routers = this.#routers;
    return (routers.get(verb) ??
      routers.get(verb.toUpperCase()) ??
      routers.get("")) as Router<Resolved>;
  }

  match(uri: VerbInput, method?: string): Pick<Route, "code" | "mimeType"> | undefined {
    return this.#routerFor(uri, method).match(uri);
  }

  resolve(uri: VerbInput, method?: string): Resolved | Unresolved {
    const result = this.#routerFor(uri, method).resolve(uri);
    const { error } = result as Partial<Unresolved>;
    if (error?.message === NO_ROUTE) error.message = "No route fits the URI and its verb.";
    return result;
  }
}
