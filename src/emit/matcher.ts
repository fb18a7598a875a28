/** The class of `@WithUriMatcher`, with its codes and its table. */
import { formOf } from "../model/forms.js";
import type { Code, Factory, Route } from "../model/model.js";
import { routeTableName } from "../model/names.js";
import { baseTexts, hasSites } from "../model/sites.js";
import { type CodedRoute, codedRoutes, type Row, tableOf } from "../model/table.js";
import { resultType } from "./route-object.js";
import type { Site } from "./scope.js";
import { array, block, docComment, indent, literal, member, object, paragraphs } from "./syntax.js";
import { basesCode, type Templates } from "./template.js";

/** The names of a route's templates, and of the type of its fields. */
type Readers = ReadonlyMap<Route, { byForm: Templates["byForm"] | undefined; type: string }>;

export function factoryBases(site: Site, factory: Factory): string {
  const kind = hasSites(factory) ? "sites" : "plain";
  return basesCode(site, factory.name, baseTexts(factory), factory.ignoreCase ? "anyCase" : kind);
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
    ...(route.method ? [`method: ${literal(route.method)}`] : []),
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
      `| { route: ${literal(route.name)}; code: typeof ${codes.of(route.code)}; params: ${readers.get(route)?.type || site.scope.helperType("NoFields")} }`,
  );
  const rows = tableOf(factory).map((row) => {
    const { route } = row;
    const given = [
      literal(route.name),
      codes.of(route.code),
      readers.get(formOf(route).of)?.byForm?.get(route),
      ...rowOptions(site, row),
    ];
    return `${scope.helper("route")}(${given.join(", ")}),`;
  });

  const hasVerbs = routes.some((route) => route.method !== undefined);
  const parameters = hasVerbs
    ? `uri: ${scope.helperType("VerbInput")}, method?: string`
    : `uri: ${scope.runtime("UriInput")}`;
  const given = hasVerbs ? "uri, method" : "uri";
  const options = scope.runtime("UriOptions");
  const router = scope.helper(hasVerbs ? "VerbRouter" : "Router");
  const builds = factory.routeObjects !== undefined;
  const members = [
    [
      "static readonly NO_MATCH = -1;",
      `static readonly MatcherCode: typeof ${codes.named} = ${codes.named};`,
      `readonly #router: ${router}<${result}>;`,
      ...(builds ? [`readonly #options: ${options} | undefined;`] : []),
    ],
    block(`constructor(options?: ${options}) {`, [
      `this.#router = new ${router}(${factoryBases(site, factory)}, ${table}, options);`,
      ...(builds ? ["this.#options = options && { ...options };"] : []),
    ]),
    method(
      "The name of a generated code, or else the number as text.",
      "static codeName(code: number): string",
      `${scope.helper("codeName")}(${codes.named}, code)`,
    ),
    method(
      `The code of the route that fits ${hasVerbs ? "the verb, " : ""}the origin and the path, or \`NO_MATCH\`.`,
      `match(${parameters}): number`,
      `this.#router.match(${given})?.code ?? ${name}.NO_MATCH`,
    ),
    method(
      "The route that fits, with its fields; or why there is none.",
      `resolve(${parameters}): ${result}`,
      `this.#router.resolve(${given})`,
    ),
    routes.some(({ code }) => code.mimeType !== undefined)
      ? method(
          "The MIME type of the route that fits.",
          `getType(${parameters}): string | null`,
          `this.#router.match(${given})?.mimeType ?? null`,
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
