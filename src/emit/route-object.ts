/** What `@WithRoutes` adds: an object for each route, and one that holds them all. */
import type { Factory, Route } from "../model/model.js";
import { routeObjectNames, routeTableName } from "../model/names.js";
import { expressPattern, reactRouterPattern } from "../model/patterns.js";
import { planOf } from "../model/plan.js";
import { byPrecedence } from "../model/rank.js";
import { outline } from "../model/template.js";
import { returnCode, textType } from "./builder.js";
import { NO_FIELDS } from "./reader.js";
import type { Site } from "./scope.js";
import { array, block, docComment, literal, object, PURE, propertyKey } from "./syntax.js";
import { canBeLeftOut, propertyLines, writtenType } from "./types.js";

/** What `build` takes. */
export function inputInterface(site: Site, route: Route, name: string): string[] {
  if (route.fields.length === 0) return [`export type ${name} = ${NO_FIELDS};`];
  const properties = route.fields.flatMap((field) => {
    const isOptional = canBeLeftOut(field);
    return propertyLines(
      field,
      field.name,
      isOptional,
      writtenType(site, field) + (isOptional ? " | undefined" : ""),
    );
  });
  return block(`export interface ${name} {`, properties);
}

export function resultType(site: Site, route: Route): string {
  if (route.returns === "string") return textType(site, route);
  return route.returns === "uri" ? site.scope.runtime("Uri") : "URL";
}

/** What `update` must know to leave the rest of a URI alone. */
function ownership(route: Route): string[] {
  const { fields, declaredKeys } = planOf(route);
  const nameIn = (from: string) =>
    fields.flatMap(({ slot, field }) =>
      slot.from === from ? `${from}: ${literal(field.name)}` : [],
    );
  const cleared = fields
    .filter(({ policy }) => policy === "empty")
    .map(({ field }) => `${propertyKey(field.name)}: ${field.location === "map" ? "{}" : "[]"}`);
  return [
    ...(declaredKeys.length > 0 ? [`keys: ${array(declaredKeys.map(literal))}`] : []),
    ...nameIn("map"),
    ...nameIn("fragment"),
    ...(cleared.length > 0 ? [`cleared: ${object(cleared)}`] : []),
  ];
}

/** Whether each variable is a whole segment, which patterns take under its own name. */
function isPlain({ template, fields }: Route): boolean {
  return (
    template.segments.every(({ kind }) => kind !== "mixed" && kind !== "rest") &&
    fields.every(
      ({ location, key, encoded }) => location !== "path" || (/^\w+$/.test(key) && !encoded),
    )
  );
}

export function routeObject(
  site: Site,
  factory: Factory,
  route: Route,
  { build, template, type }: { build: string; template: string; type: string },
): string[] {
  const { scope } = site;
  const { value, input } = routeObjectNames(route.name, factory.routeObjects?.name ?? "");
  const [pattern, express] = [reactRouterPattern, expressPattern].map((print) =>
    literal(print(factory, route)),
  );
  const result = resultType(site, route);
  const patterns = [literal(route.name), pattern, ...(express === pattern ? [] : [express])];
  const annotation = [
    input,
    type,
    `${scope.helperType("Patterns")}<${patterns.join(", ")}>`,
    ...(result === "string" ? [] : [result]),
  ];
  const properties = [
    `name: ${literal(route.name)}`,
    `pattern: ${pattern}`,
    ...(express === pattern ? [] : [`expressPattern: ${express}`]),
    `template: ${template}`,
    `build: ${build}`,
    ...(route.returns === "string" ? [] : [`returns: (uri) => ${returnCode(site, route, "uri")}`]),
    ...ownership(route),
    ...(isPlain(route) ? [] : [`fill: ${scope.read("fillAny")}`]),
  ];
  return [
    ...docComment(route.doc, `\`${outline(route)}\``),
    ...block(
      `export const ${value}: ${scope.helperType("RouteObject")}<${annotation.join(", ")}> = ${PURE} ${scope.helper("routeObject")}({`,
      properties.map((property) => `${property},`),
      "});",
    ),
  ];
}

export function routeTable({ routeObjects, name, routes }: Factory): string[] {
  if (!routeObjects) return [];
  const rows = byPrecedence(routes).map((route) => [
    propertyKey(route.name),
    routeObjectNames(route.name, routeObjects.name).value,
  ]);
  const table = routeTableName(name, routeObjects.name);
  if (rows.length === 0) return [`export const ${table}: ${NO_FIELDS} = {};`];
  return [
    ...docComment("The most specific route comes first."),
    ...block(
      `export const ${table}: {`,
      rows.map(([key, value]) => `readonly ${key}: typeof ${value};`),
      "} = {",
    ),
    ...block(
      "",
      rows.map(([key, value]) => `${key}: ${value},`),
      "};",
    ).slice(1),
  ];
}
