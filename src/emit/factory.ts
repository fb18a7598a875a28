/** All that a factory gives: each route's own code together, and then what spans the routes. */
import { formsOf } from "../model/forms.js";
import type { Factory, Route } from "../model/model.js";
import { capitalize, routeObjectNames } from "../model/names.js";
import { planOf } from "../model/plan.js";
import { isMatched, isReadAlone } from "../model/reading.js";
import { hasSites } from "../model/sites.js";
import { outline, withVerb } from "../model/template.js";
import { builderClass, builderFunction } from "./builder.js";
import { dataClass } from "./data-class.js";
import { factoryBases, matcherClass } from "./matcher.js";
import { declareReader, type Reader } from "./reader.js";
import { inputInterface, routeObject, routeTable } from "./route-object.js";
import type { Site } from "./scope.js";
import { abridged, lineComment, paragraphs } from "./syntax.js";
import { declareTemplates, type Templates } from "./template.js";
import { textOf } from "./wrap.js";

/** The names by which other code uses a route's. */
interface Parts {
  build: string;
  template: string;
  byForm: Templates["byForm"] | undefined;
  keys: string | undefined;
  type: string;
}

/** Everything that a route's reader and the type of its fields depend on. */
function readingKey(route: Route): string {
  const { fields, path, tail, declaredKeys } = planOf(route);
  const mixed = [...path, ...tail].filter((step) => typeof step === "object" && "parts" in step);
  return JSON.stringify([fields, mixed, declaredKeys], (key, value) =>
    key === "at" ? undefined : value,
  );
}

/** Routes that only a matcher reads, and reads alike, share a reader: a large table's then run hot. */
function alikeRoutes(routes: Route[]): Map<Route, Route[]> {
  const groups = new Map<string, Route[]>();
  return new Map(
    routes.map((route) => {
      const key = readingKey(route);
      const group = groups.get(key) ?? [];
      groups.set(key, group);
      group.push(route);
      return [route, group];
    }),
  );
}

/** Gives its paragraphs. A route's lines are joined at once, as keeping them all gives the collector much to do. */
export function factoryCode(site: Site, factory: Factory): string[] {
  const { scope } = site;
  const { routes, routeObjects, matcher } = factory;
  const alike = alikeRoutes(
    routes.filter(
      (route) =>
        isMatched(factory, route) && !isReadAlone(factory, route) && formsOf(route).length === 1,
    ),
  );
  const shared = new Map<Route[] | undefined, Reader>();

  function readerOf(route: Route): Reader | undefined {
    const isRead = isReadAlone(factory, route) || isMatched(factory, route);
    // A disabled route stays in the union, so that switching it off breaks no `switch`.
    if (!isRead && !(matcher && route.code)) return undefined;
    const group = alike.get(route);
    if (!group || group.length === 1) return declareReader(site, route, route.name, isRead);
    const known = shared.get(group);
    if (known) return { ...known, typeLines: [], readLines: [] };
    const stem = route.fields.slice(0, 3).map(({ name }) => capitalize(name));
    shared.set(group, declareReader(site, route, stem.join("")));
    return shared.get(group);
  }

  const parts = new Map<Route, Parts>();
  const sections = routes.map((route) => {
    const input = routeObjects && routeObjectNames(route.name, routeObjects.name).input;
    const build = scope.declare(`build${scope.typeStem(route.name)}`);
    const builder = builderFunction(site, factory, route, build, input);
    const reader = readerOf(route);
    const alone = isReadAlone(factory, route)
      ? {
          bases: factoryBases(site, factory),
          hasSites: hasSites(factory),
          hasAliases: factory.aliases.length > 0,
        }
      : undefined;
    const templates = reader?.read ? declareTemplates(site, route, reader, alone) : undefined;
    const own = {
      build,
      template: templates?.whole ?? "",
      byForm: templates?.byForm,
      type: reader?.type ?? "",
      keys: reader?.keys,
    };
    parts.set(route, own);
    return textOf(
      paragraphs([
        [lineComment(abridged(withVerb(route, outline(route))))],
        input ? inputInterface(site, route, input) : [],
        reader?.typeLines ?? [],
        builder,
        reader?.readLines ?? [],
        templates?.lines ?? [],
        route.dataClass ? dataClass(site, route, { ...own, name: route.dataClass.name }) : [],
        routeObjects ? routeObject(site, factory, route, own) : [],
      ]),
    );
  });
  const whole = [
    builderClass(site, factory, parts),
    routeTable(site, factory),
    matcherClass(site, factory, parts),
  ];
  return [...sections, ...whole.map(textOf)];
}
