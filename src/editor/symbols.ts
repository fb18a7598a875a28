/** Routes as the workspace's symbols: by template, or by a URI that one takes. */
import { hitsIn, requestOf, shapesIn } from "../model/explain.js";
import type { Factory, Place, Shape, SourceModel } from "../model/model.js";
import { templateText, withVerb } from "../model/template.js";

export interface RouteSymbol {
  name: string;
  containerName: string;
  at: Place;
}

function symbolOf(shape: Shape, factory: Factory | undefined): RouteSymbol {
  return {
    name: withVerb(shape, templateText(shape.template)),
    containerName: factory ? `${factory.name}.${shape.name}` : shape.name,
    at: shape.at,
  };
}

/** As editors match: the query's characters in their order, in any letter case. */
function fits(query: string, text: string): boolean {
  let at = 0;
  return [...query.toLowerCase()].every((character) => {
    at = text.toLowerCase().indexOf(character, at) + 1;
    return at > 0;
  });
}

export function symbolsFor(query: string, models: readonly SourceModel[]): RouteSymbol[] {
  const named = shapesIn(models)
    .map(([shape, factory]) => symbolOf(shape, factory))
    .filter(({ name }) => fits(query, name));
  const { uri, verb } = requestOf(query.trim());
  const hits = /^(?:\/|[\w+.-]+:)/.test(uri) ? hitsIn(models, uri, verb) : [];
  const taking = hits
    .map(({ shape, factory }) => symbolOf(shape, factory))
    .filter(({ at }) => !named.some((other) => other.at === at))
    // Editors drop a symbol whose name does not fit the query.
    .map(({ name, containerName, at }) => ({
      name: query,
      containerName: `${containerName} ${name}`,
      at,
    }));
  return [...taking, ...named];
}
