/** The class of `@WithUriMatcher`, with its route table. */
import type { Factory } from "../model/model.js";
import { capitalize, decapitalize } from "../model/names.js";
import { type CodedRoute, codedRoutes, rankedGroups } from "../model/rank.js";
import { isTrailing, occurrences } from "../model/template.js";
import { type Context, canLackKey } from "./codecs.js";
import { assignment, propertyLines, readCode, startReading } from "./reading.js";
import { block, braces, docComment, indent, literal, paragraphs, propertyKey } from "./syntax.js";
import { basesCode, type Layout, templateProperties } from "./templates.js";

/** The type of a route's `params`, and the function that reads them. */
interface Params {
  type: string;
  read: string;
  lines: string[];
}

function layoutOf(route: CodedRoute): Layout {
  return {
    shape: route,
    required: route.template.segments.filter((segment) => !isTrailing(segment)).length,
  };
}

function readerBody(context: Context, route: CodedRoute, type: string): string[] {
  const reading = startReading(context, layoutOf(route), context.scope.locals("reader"));
  // Keys keep their order, so the literal stops at the first one that may be absent.
  const firstUnsure = route.fields.findIndex(canLackKey);
  const sure = firstUnsure < 0 ? route.fields : route.fields.slice(0, firstUnsure);
  const items = sure.map((field) => `${propertyKey(field.name)}: ${readCode(reading, field)}`);
  if (firstUnsure < 0) return [...reading.opening, ...braces("return ", items, ";")];
  const params = reading.local("params");
  return [
    ...reading.opening,
    ...braces(`const ${params} = `, items, ` as ${type};`),
    ...route.fields.slice(firstUnsure).flatMap((field) => assignment(reading, field, params)),
    `return ${params};`,
  ];
}

/** Everything that a route's reader and the type of its `params` depend on. */
function readingKey(route: CodedRoute): string {
  const { required } = layoutOf(route);
  const places = occurrences(route.template).map(({ name, index, segment }) => [
    name,
    index,
    index < required,
    segment,
  ]);
  const usesKeys = route.fields.some(({ location }) => location === "map");
  const parts = [route.fields, places, usesKeys && route.constants, route.code.enabled === false];
  return JSON.stringify(parts, (key, value) => (key === "at" ? undefined : value));
}

function declareParams(context: Context, route: CodedRoute, name: string): Params {
  const { scope } = context;
  if (route.fields.length === 0) {
    const read = route.code.enabled === false ? "" : scope.hoist("readNothing", "() => ({})");
    return { type: "Record<never, never>", read, lines: [] };
  }
  const type = scope.declare(`${name}Params`);
  const declaration = block(
    `interface ${type} {`,
    route.fields.flatMap((field) => propertyLines(context, field)),
  );
  // A disabled route stays in the union, so that switching it off breaks no `switch`.
  if (route.code.enabled === false) return { type, read: "", lines: declaration };
  const read = scope.declare(`read${name}`);
  const reader = block(
    `function ${read}(reader: ${scope.helperType("UriReader")}): ${type} {`,
    readerBody(context, route, type),
  );
  return { type, read, lines: paragraphs([declaration, reader]) };
}

/** Routes that read alike share one reader: a large table is then shorter, and its readers run hot. */
function paramsByRoute(context: Context, routes: CodedRoute[]): Map<string, Params> {
  const alike = new Map<string, [CodedRoute, ...CodedRoute[]]>();
  for (const route of routes) {
    const key = readingKey(route);
    if (!alike.get(key)?.push(route)) alike.set(key, [route]);
  }
  return new Map(
    [...alike.values()].flatMap((group) => {
      const [first] = group;
      const names =
        group.length > 1 ? first.fields.slice(0, 3).map(({ name }) => name) : [first.name];
      const params = declareParams(context, first, names.map(capitalize).join(""));
      return group.map(({ name }) => [name, params] as const);
    }),
  );
}

function tableRows(context: Context, factory: Factory, params: Map<string, Params>): string[] {
  let ties = 0;
  return rankedGroups(factory).flatMap((group) => {
    const shared = new Set(group.map(({ code }) => code.value)).size < group.length;
    if (shared) ties++;
    return group.flatMap((route) => {
      const { value, enabled, mimeType } = route.code;
      const items = [
        `route: ${literal(route.name)}`,
        `code: ${value}`,
        ...templateProperties(
          context,
          layoutOf(route),
          typeof enabled === "object" ? context.scope.value(enabled) : undefined,
        ),
        `read: ${params.get(route.name)?.read}`,
        ...(mimeType === undefined ? [] : [`mimeType: ${literal(mimeType)}`]),
        ...(shared ? [`tie: ${ties}`] : []),
      ];
      return braces("", items, ",");
    });
  });
}

export function matcherClass(context: Context, factory: Factory): string[] {
  if (!factory.matcher) return [];
  const { scope } = context;
  const { name } = factory.matcher;
  const routes = codedRoutes(factory);
  const params = paramsByRoute(context, routes);
  const result = scope.declare(`${factory.name}Route`);
  const table = scope.declare(`${decapitalize(factory.name)}Routes`);
  const variants = routes.map(
    (route) =>
      `| { route: ${literal(route.name)}; code: ${route.code.value}; params: ${params.get(route.name)?.type} }`,
  );
  const codes = new Set(
    routes.flatMap(({ code }) => (code.name ? [`${code.name}: ${code.value}`] : [])),
  );

  const uri = `uri: ${scope.helperType("UriInput")}`;
  const router = scope.helper("Router");
  const method = (doc: string, head: string, value: string) => [
    ...docComment(doc),
    ...block(`${head} {`, [`return ${value};`]),
  ];
  const members = [
    [
      "static readonly NO_MATCH = -1;",
      ...braces("static readonly MatcherCode = ", [...codes], " as const;"),
    ],
    [`readonly #router: ${router}<${result}>;`],
    block(`constructor(options?: ${scope.runtime("UriOptions")}) {`, [
      `this.#router = new ${router}(${basesCode(context, factory)}, ${table}, options);`,
    ]),
    method(
      "The name of a generated code, or else the number as text.",
      "static codeName(code: number): string",
      `${scope.helper("codeName")}(${name}.MatcherCode, code)`,
    ),
    method(
      "The code of the route that fits the origin and the path, or `NO_MATCH`.",
      `match(${uri}): number`,
      `this.#router.match(uri)?.code ?? ${name}.NO_MATCH`,
    ),
    method(
      "The route that fits, with its fields; or why there is none.",
      `resolve(${uri}): ${result}`,
      "this.#router.resolve(uri)",
    ),
    routes.some(({ code }) => code.mimeType !== undefined)
      ? method(
          "The MIME type of the route that fits.",
          `getType(${uri}): string | null`,
          "this.#router.match(uri)?.mimeType ?? null",
        )
      : [],
  ];
  return paragraphs([
    ...[...new Set(params.values())].map(({ lines }) => lines),
    [`type ${result} =`, ...indent([...variants, `| ${scope.helperType("Unresolved")};`])],
    [
      ...docComment("The most specific route comes first."),
      ...block(
        `const ${table}: readonly ${scope.helperType("Route")}[] = [`,
        tableRows(context, factory, params),
        "];",
      ),
    ],
    block(`export class ${name} {`, paragraphs(members)),
  ]);
}
