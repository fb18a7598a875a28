/** What `@WithRoutes` adds: an object for each route, and one that holds them all. */
import { keysOf, pathField, unchecked } from "../model/codecs.js";
import { skippableIn } from "../model/forms.js";
import type { Factory, Route } from "../model/model.js";
import { routeObjectNames, routeTableName } from "../model/names.js";
import { expressPattern, reactRouterPattern, starName } from "../model/patterns.js";
import { type FieldPlan, planOf } from "../model/plan.js";
import { hasSites } from "../model/sites.js";
import { byPrecedence } from "../model/table.js";
import { outline, withVerb } from "../model/template.js";
import { returnCode, textType } from "./builder.js";
import { keySetCode } from "./codecs.js";
import type { Site } from "./scope.js";
import {
  abridged,
  array,
  block,
  docComment,
  literal,
  object,
  PURE,
  propertyKey,
} from "./syntax.js";
import { canBeLeftOut, propertyLines, writtenType } from "./types.js";

/** What `build` takes. */
export function inputInterface(site: Site, route: Route, name: string): string[] {
  if (route.fields.length === 0)
    return [`export type ${name} = ${site.scope.helperType("NoFields")};`];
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

/** What a required field is when it holds nothing, if it can be that. */
function emptyCode({ field: { codec, location }, slot, policy }: FieldPlan): string | undefined {
  if (policy === "empty") return location === "map" ? "{}" : "[]";
  if (policy !== "required") return undefined;
  if (codec.kind !== "deep")
    return slot.from === "rest" && !unchecked(codec).type ? '""' : undefined;
  const node = codec.node.kind === "either" ? codec.node.many : codec.node;
  const isOptional =
    node.kind === "object" && node.properties.every(({ absent }) => absent === "no-key");
  if (node.kind === "array") return "[]";
  return isOptional || node.kind === "record" ? "{}" : undefined;
}

/** What `update` must know to leave the rest of a URI alone. */
function ownership(site: Site, route: Route, keys = keySetCode(site, route)): string[] {
  const { fields } = planOf(route);
  const nameIn = (from: string) =>
    fields.flatMap(({ slot, field }) =>
      slot.from === from ? `${from}: ${literal(field.name)}` : [],
    );
  const cleared = fields.flatMap((each) =>
    emptyCode(each) ? `${propertyKey(each.field.name)}: ${emptyCode(each)}` : [],
  );
  return [
    ...(keys ? [`keys: ${keys}`] : []),
    ...nameIn("map"),
    ...nameIn("fragment"),
    ...(cleared.length > 0 ? [`cleared: ${object(cleared)}`] : []),
  ];
}

/** Whether each variable has a segment to itself, which patterns take under its own name. */
function hasPlainVariables({ template, fields }: Route): boolean {
  return (
    template.segments.every(({ kind }) => kind !== "mixed") &&
    fields.every(
      ({ location, key, encoded }) => location !== "path" || (/^\w+$/.test(key) && !encoded),
    )
  );
}

function fillCode({ scope }: Site, route: Route): string | undefined {
  const skippable = skippableIn(route);
  const star = starName(route);
  if (skippable.length === 0 && hasPlainVariables(route)) return star && scope.read("fillRest");
  const needed = route.template.segments.flatMap((segment) =>
    skippable.length > 0 && segment.kind === "variable" && !pathField(route, segment.name).fallback
      ? segment.name
      : [],
  );
  const properties = [
    ...Object.entries({ skippable, needed }).flatMap(([key, names]) =>
      names.length > 0 ? `${key}: ${array(names.map(literal))}` : [],
    ),
    ...(star ? [`star: ${literal(star)}`] : []),
  ];
  return `${PURE} ${scope.read("filling")}(${properties.length > 0 ? object(properties) : ""})`;
}

/** What only `routeObjectWith` takes. */
function extras({ scope }: Site, factory: Factory, route: Route): string[] {
  const host = route.fields.filter(({ location }) => location === "host");
  const keys = route.fields.filter(({ location }) => location === "fragmentKey").flatMap(keysOf);
  const deepKeys = planOf(route).deepKeys.map(literal).join(", ");
  return [
    ...(hasSites(factory) ? ["hasSites: true"] : []),
    ...(host.length > 0 ? [`host: ${array(host.map(({ name }) => literal(name)))}`] : []),
    ...(keys.length > 0 ? [`fragmentKeys: ${array(keys.map(literal))}`] : []),
    ...(deepKeys ? [`query: ${PURE} ${scope.deep("flattening")}(${deepKeys})`] : []),
  ];
}

export function routeObject(
  site: Site,
  factory: Factory,
  route: Route,
  {
    build,
    template,
    type,
    keys,
  }: { build: string; template: string; type: string; keys: string | undefined },
): string[] {
  const { scope } = site;
  const { value, input } = routeObjectNames(route.name, factory.routeObjects?.name ?? "");
  const [pattern, express] = [reactRouterPattern, expressPattern].map((print) =>
    literal(print(factory, route)),
  );
  const result = resultType(site, route);
  const verb = route.method ? [literal(route.method)] : [];
  const patterns = [
    literal(route.name),
    pattern,
    ...(express === pattern && !route.method ? [] : [express]),
    ...verb,
  ];
  const fill = fillCode(site, route);
  const more = extras(site, factory, route);
  const annotation = [
    input,
    type || site.scope.helperType("NoFields"),
    `${scope.helperType("Patterns")}<${patterns.join(", ")}>`,
    ...(result === "string" ? [] : [result]),
  ];
  const properties = [
    `name: ${literal(route.name)}`,
    `pattern: ${pattern}`,
    ...(express === pattern ? [] : [`expressPattern: ${express}`]),
    ...verb.map((code) => `method: ${code}`),
    `template: ${template}`,
    `build: ${build}`,
    ...(route.returns === "string" ? [] : [`returns: (uri) => ${returnCode(site, route, "uri")}`]),
    ...ownership(site, route, keys),
    ...(fill ? [`fill: ${fill}`] : []),
    ...more,
  ];
  return [
    ...docComment(route.doc, `\`${abridged(withVerb(route, outline(route)))}\``),
    ...block(
      `export const ${value}: ${scope.helperType("RouteObject")}<${annotation.join(", ")}> = ${PURE} ${scope.helper(more.length > 0 ? "routeObjectWith" : "routeObject")}({`,
      properties.map((property) => `${property},`),
      "});",
    ),
  ];
}

export function routeTable({ scope }: Site, { routeObjects, name, routes }: Factory): string[] {
  if (!routeObjects) return [];
  const rows = byPrecedence(routes).map((route) => [
    propertyKey(route.name),
    routeObjectNames(route.name, routeObjects.name).value,
  ]);
  const table = routeTableName(name, routeObjects.name);
  if (rows.length === 0) return [`export const ${table}: ${scope.helperType("NoFields")} = {};`];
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
