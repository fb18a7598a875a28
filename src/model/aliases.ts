/** Finds URIs of a factory's own builders that an alias would take, as readers try longer bases first. */
import type { ParsedBase } from "../runtime/origins.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import { sites } from "../runtime/site.js";
import { filled } from "../runtime/site-uri.js";
import type { Report } from "./diagnostic.js";
import { formOf, formsOf } from "./forms.js";
import type { Factory, Route } from "./model.js";
import { canStartWith, commonPath } from "./overlaps.js";
import { aliasTakesUri } from "./problems/declarations.js";
import { codedRoutes } from "./table.js";

/** The escaped segments by which `alias` goes on from the main base; none if it lies elsewhere. */
function extensionOf(alias: ParsedBase, { base, ignoreCase = false }: Factory): string[] {
  const reader = new UriReader(filled(alias.text));
  return reader.enter(sites([base.text], { ignoreCase }).bases().main)
    ? reader.rest(0).map(encode)
    : [];
}

function checkAlias(factory: Factory, alias: ParsedBase, report: Report): void {
  const extension = extensionOf(alias, factory);
  if (extension.length === 0) return;
  const held: Route[] = factory.matcher
    ? codedRoutes(factory).filter(({ code }) => code.enabled !== false)
    : [];
  const heldForms = held.flatMap(formsOf);
  const built = factory.routes.flatMap(formsOf).filter((form) => !formOf(form).isAlias);
  for (const route of built.filter((form) => canStartWith(form, extension))) {
    // A matcher may take it for any of its routes, and a data class only for its own.
    const { of } = formOf(route);
    const own = route.dataClass || factory.routeObjects ? formsOf(of) : [];
    for (const other of held.includes(of) ? heldForms : own) {
      if (route.method && other.method && route.method !== other.method) continue;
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
