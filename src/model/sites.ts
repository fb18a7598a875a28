/** A factory's bases, as readers take them. */
import { isBase } from "../runtime/base-uri.js";
import { type Sites, sites } from "../runtime/site.js";
import type { Factory } from "./model.js";

/** The main base, and then the aliases. */
export function baseTexts({ base, aliases }: Factory): string[] {
  return [base, ...aliases].map(({ text }) => text);
}

/** Whether plain bases will not do: one has host variables, routes by the hash or is opaque; or case is ignored. */
export function hasSites(factory: Factory): boolean {
  return (
    factory.ignoreCase === true || baseTexts(factory).some((text) => text !== "" && !isBase(text))
  );
}

/** Sites read plain bases too, in more steps. */
export function sitesOf(factory: Factory): Sites {
  return sites(baseTexts(factory), { ignoreCase: factory.ignoreCase === true });
}
