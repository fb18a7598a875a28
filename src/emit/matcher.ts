/** The class of `@WithUriMatcher`, with its codes and its table. */
import type { Code, Factory, Route } from "../model/model.js";
import { routeTableName } from "../model/names.js";
import { type Row, tableOf } from "../model/plan.js";
import { type CodedRoute, codedRoutes } from "../model/rank.js";
import { resultType } from "./route-object.js";
import type { Site } from "./scope.js";
import { array, block, docComment, indent, literal, member, object, paragraphs } from "./syntax.js";

/** The names of a route's template, and of the type of its fields. */
type Readers = ReadonlyMap<Route, { template: string; type: string }>;

export function basesCode({ scope }: Site, { name, base, aliases }: Factory): string {
  return scope.hoist(
    `${scope.stem(name)}Bases`,
    array([base, ...aliases].map(({ text }) => literal(text))),
  );
}

/** Each number stands once: a generated one in an object by its name, and the user's in a constant. */
function declareCodes({ scope }: Site, factory: Factory, routes: CodedRoute[]) {
  const named = scope.declare(`${scope.stem(factory.name)}Codes`);
  const entries = new Set(
    routes.flatMap(({ code }) => (code.name ? `${code.name}: ${code.value}` : [])),
  );
  const own = new Map<number, string>();
  for (const { code, name } of routes)
    if (!code.name && !own.has(code.value))
      own.set(code.value, scope.declare(`${scope.stem(name)}Code`));
  return {
    named,
    of: ({ name, value }: Code) => (name ? member(named, name) : (own.get(value) as string)),
    lines: [
      `const ${named} = ${object([...entries])} as const;`,
      ...Array.from(own, ([value, name]) => `const ${name} = ${value};`),
    ],
  };
}

function rowOptions({ scope }: Site, { route, rank, tie, preferred }: Row): string[] {
  const { enabled, mimeType } = route.code;
  const pairs = preferred.map((pair) => array(pair.map(literal)));
  const options = [
    ...(typeof enabled === "object" ? [`enabled: () => ${scope.value(enabled)}`] : []),
    ...(mimeType === undefined ? [] : [`mimeType: ${literal(mimeType)}`]),
    ...(rank === undefined ? [] : [`rank: ${rank}`]),
    ...(tie === undefined ? [] : [`tie: ${tie}`]),
    ...(pairs.length > 0 ? [`prefer: ${scope.read("constants")}(${pairs.join(", ")})`] : []),
  ];
  return options.length > 0 ? [object(options)] : [];
}

function method(doc: string, head: string, value: string): string[] {
  return [...docComment(doc), ...block(`${head} {`, [`return ${value};`])];
}

function buildMethod(site: Site, { name, routes, routeObjects }: Factory): string[] {
  const { scope } = site;
  const table = routeTableName(name, routeObjects?.name ?? "");
  const result =
    [...new Set(routes.map((route) => resultType(site, route)))].join(" | ") || "never";
  return method(
    "The URI of a route with its fields, as `resolve` gives them.",
    `build(target: ${scope.helperType("Target")}<typeof ${table}>): ${result}`,
    `${scope.helper("buildTarget")}<${result}>(${table}, target, this.#options)`,
  );
}

export function matcherClass(site: Site, factory: Factory, readers: Readers): string[] {
  if (!factory.matcher) return [];
  const { scope } = site;
  const { name } = factory.matcher;
  const routes = codedRoutes(factory);
  const codes = declareCodes(site, factory, routes);
  const result = scope.declare(`${factory.name}Match`);
  const table = scope.declare(`${scope.stem(factory.name)}Table`);
  const variants = routes.map(
    (route) =>
      `| { route: ${literal(route.name)}; code: typeof ${codes.of(route.code)}; params: ${readers.get(route)?.type} }`,
  );
  const rows = tableOf(factory).map((row) => {
    const { route } = row;
    const given = [
      literal(route.name),
      codes.of(route.code),
      readers.get(route)?.template,
      ...rowOptions(site, row),
    ];
    return `${scope.helper("route")}(${given.join(", ")}),`;
  });

  const uri = `uri: ${scope.runtime("UriInput")}`;
  const options = scope.runtime("UriOptions");
  const router = scope.helper("Router");
  const builds = factory.routeObjects !== undefined;
  const members = [
    [
      "static readonly NO_MATCH = -1;",
      `static readonly MatcherCode: typeof ${codes.named} = ${codes.named};`,
      `readonly #router: ${router}<${result}>;`,
      ...(builds ? [`readonly #options: ${options} | undefined;`] : []),
    ],
    block(`constructor(options?: ${options}) {`, [
      `this.#router = new ${router}(${basesCode(site, factory)}, ${table}, options);`,
      ...(builds ? ["this.#options = options && { ...options };"] : []),
    ]),
    method(
      "The name of a generated code, or else the number as text.",
      "static codeName(code: number): string",
      `${scope.helper("codeName")}(${codes.named}, code)`,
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
    builds ? buildMethod(site, factory) : [],
  ];
  return paragraphs([
    codes.lines,
    [`type ${result} =`, ...indent([...variants, `| ${scope.helperType("Unresolved")};`])],
    [
      ...docComment("The most specific route comes first."),
      ...block(`const ${table} = (): ${scope.helperType("Route")}[] => [`, rows, "];"),
    ],
    block(`export class ${name} {`, paragraphs(members)),
  ]);
}
