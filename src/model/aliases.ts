/** Finds URIs of a factory's own builders that an alias would take, as readers try longer bases first. */
import { bases, type ParsedBase } from "../runtime/bases.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import type { Report } from "./diagnostic.js";
import type { Factory, Route } from "./model.js";
import { canStartWith, commonPath } from "./overlaps.js";
import { aliasTakesUri } from "./problems/declarations.js";
import { codedRoutes } from "./rank.js";

/** The escaped segments by which `alias` goes on from the main base; none if it lies elsewhere. */
function extensionOf(alias: ParsedBase, main: ParsedBase): string[] {
  const reader = new UriReader(alias.text);
  return reader.enter(bases([main.text], [])().main) ? reader.rest(0).map(encode) : [];
}

function checkAlias(factory: Factory, alias: ParsedBase, report: Report): void {
  const extension = extensionOf(alias, factory.base);
  if (extension.length === 0) return;
  const held: Route[] = factory.matcher
    ? codedRoutes(factory).filter(({ code }) => code.enabled !== false)
    : [];
  for (const route of factory.routes.filter((route) => canStartWith(route, extension))) {
    // A matcher may take it for any of its routes, and a data class only for its own.
    const own = route.dataClass || factory.routeObjects ? [route] : [];
    for (const other of held.includes(route) ? held : own) {
      const path = commonPath(route, other, extension, true);
      if (path === undefined) continue;
      report(route.at, aliasTakesUri(route.name, path, alias.text, other.name));
      return;
    }
  }
}

export function checkAliases(factory: Factory, report: Report): void {
  for (const alias of factory.aliases) checkAlias(factory, alias, report);
}
