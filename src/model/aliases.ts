/** Finds URIs of a factory's own builders that an alias would take, as readers try longer bases first. */
import { bases } from "../runtime/bases.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import type { Report } from "./diagnostic.js";
import type { Factory, Route } from "./model.js";
import { canStartWith, commonPath } from "./overlaps.js";
import { aliasTakesUri } from "./problems/declarations.js";

/** The escaped segments by which `alias` goes on from the main base; none if it lies elsewhere. */
function extensionOf(alias: string, main: string): string[] {
  const reader = new UriReader(alias);
  return reader.enter(bases([main], [])().main) ? reader.rest(0).map(encode) : [];
}

/** The routes as which the URIs of `route` may be read. */
function readersOf(factory: Factory, route: Route): Route[] {
  const isHeld = ({ code }: Route) => factory.matcher && code && code.enabled !== false;
  if (isHeld(route)) return factory.routes.filter(isHeld);
  return route.dataClass ? [route] : [];
}

function checkAlias(factory: Factory, alias: string, report: Report): void {
  const extension = extensionOf(alias, factory.base);
  if (extension.length === 0) return;
  for (const route of factory.routes.filter((route) => canStartWith(route, extension))) {
    for (const other of readersOf(factory, route)) {
      const path = commonPath(route, other, extension);
      if (path === undefined) continue;
      report(route.at, aliasTakesUri(route.name, path, alias, other.name));
      return;
    }
  }
}

export function checkAliases(factory: Factory, report: Report): void {
  for (const alias of factory.aliases) checkAlias(factory, alias, report);
}
