/** The one function that builds a route, and the class that implements a factory with those. */
import { implName } from "../model/check-source.js";
import type { Factory, Field, Route } from "../model/model.js";
import { hasSites } from "../model/sites.js";
import { outline, withVerb } from "../model/template.js";
import { plainCharacters } from "../model/unescaped.js";
import { pathCode } from "./builder-path.js";
import { fragmentStatements, queryStatements } from "./builder-query.js";
import { append, type Builder } from "./builder-values.js";
import type { Site } from "./scope.js";
import {
  abridged,
  block,
  chunks,
  concatenation,
  docComment,
  literal,
  object,
  paragraphs,
  propertyKey,
} from "./syntax.js";
import { canBeLeftOut, typeRefText, writtenType } from "./types.js";

/** The local names of a route's fields and parameters, within one function. */
class Names {
  readonly local: (hint: string) => string;
  readonly #fields: Map<string, string>;

  constructor({ scope }: Site, route: Route, ...taken: string[]) {
    this.local = scope.locals(...taken);
    this.#fields = new Map(route.fields.map(({ name }) => [name, this.local(name)]));
  }

  readonly of = ({ name }: { name: string }): string => this.#fields.get(name) ?? name;

  /** Fields as the properties of a pattern or a literal. */
  properties(fields: readonly string[]): string {
    return object(
      fields.map((name) =>
        this.of({ name }) === name ? name : `${propertyKey(name)}: ${this.of({ name })}`,
      ),
    );
  }
}

/** The method's parameters by their local names, and the statements that take its objects apart. */
function unpack(
  { scope }: Site,
  route: Route,
  names: Names,
): { locals: string[]; statements: string[] } {
  const statements: string[] = [];
  const locals = route.parameters.map((parameter) => {
    const { spread, name } = parameter;
    if (!spread) return names.of(parameter);
    const local = names.local(name);
    const checked = spread.optional
      ? `${scope.write("optionalProperties")}(${local})`
      : `${scope.write("properties")}(${local}, ${literal(name)})`;
    statements.push(`const ${names.properties(spread.fields)} = ${checked};`);
    return local;
  });
  return { locals, statements };
}

/** The method's parameters with their types. */
function typedParameters(site: Site, route: Route, locals: string[]): string[] {
  const described = route.parameters.map(({ name, spread }) => {
    if (spread)
      return {
        type: typeRefText(site, spread.type) + (spread.optional ? " | null" : ""),
        isOptional: spread.optional,
      };
    const field = route.fields.find((each) => each.name === name) as Field;
    return { type: writtenType(site, field), isOptional: canBeLeftOut(field) };
  });
  const lastRequired = described.findLastIndex(({ isOptional }) => !isOptional);
  return described.map(({ type, isOptional }, index) =>
    index > lastRequired
      ? `${locals[index]}?: ${type}`
      : `${locals[index]}: ${type}${isOptional ? " | undefined" : ""}`,
  );
}

/** The type of the text that a route's builder gives. */
export function textType(site: Site, { returnType }: Route): string {
  return returnType ? typeRefText(site, returnType) : "string";
}

function bodyOf(builder: Builder): string[] {
  const { scope, route, uri } = builder;
  const path = pathCode(builder);
  const query = queryStatements(builder, path.statements.length === 0 ? path.start : undefined);
  const [start = [], ...more] = chunks(path.start);
  const statements = [
    ...more.flatMap((pieces) => append(builder, pieces)),
    ...path.statements,
    ...query,
    ...fragmentStatements(builder),
  ];
  const finish = (text: string) =>
    `return ${scope.write("finish")}(${text})${route.returnType ? ` as ${textType(builder, route)}` : ""};`;
  const direct = finish(concatenation(start));
  if (statements.length === 0 && direct.length < 98) return [...path.before, direct];
  return [
    ...path.before,
    `${statements.length > 0 ? "let" : "const"} ${uri} = ${concatenation(start)};`,
    ...statements,
    finish(uri),
  ];
}

/** With the name of a type for them, it takes the fields as one object, and else as the method does. */
export function builderFunction(
  site: Site,
  factory: Factory,
  route: Route,
  name: string,
  inputType: string | undefined,
): string[] {
  const names = new Names(site, route, "base", "uri", "params");
  let parameters = route.fields.length > 0 ? [`params: ${inputType}`] : [];
  let opening = parameters.map(
    () => `const ${names.properties(route.fields.map((field) => field.name))} = params;`,
  );
  if (inputType === undefined) {
    const { locals, statements } = unpack(site, route, names);
    [parameters, opening] = [typedParameters(site, route, locals), statements];
  }
  const body = bodyOf({
    ...site,
    factory,
    route,
    uri: "uri",
    local: names.local,
    nameOf: names.of,
    plainIn: (field) => plainCharacters(factory, route, field),
  });
  const head = `function ${name}(${["base: string", ...parameters].join(", ")}): ${textType(site, route)} {`;
  return block(head, [...opening, ...body]);
}

/** Turns the text of a URI into what the method returns. */
export function returnCode({ scope }: Site, { returns }: Route, text: string): string {
  if (returns === "url") return `${scope.write("url")}(${text}, URL)`;
  return returns === "uri" ? `${scope.runtime("Uri", true)}.parse(${text})` : text;
}

function methodLines(site: Site, factory: Factory, route: Route, build: string): string[] {
  const names = new Names(site, route);
  const { locals, statements } = unpack(site, route, names);
  const takesObject = factory.routeObjects !== undefined && route.fields.length > 0;
  const given = takesObject ? [names.properties(route.fields.map(({ name }) => name))] : locals;
  const call = returnCode(site, route, `${build}(${["this.#base", ...given].join(", ")})`);
  const parameters = locals.map((local, index) =>
    route.parameters[index]?.rest ? `...${local}` : local,
  );
  const type = `${site.scope.type(site.owner)}[${literal(route.name)}]`;
  const head = `readonly ${propertyKey(route.name)}: ${type} = (${parameters.join(", ")}) =>`;
  return [
    ...docComment(route.doc, `\`${abridged(withVerb(route, outline(route)))}\``),
    ...(takesObject && statements.length > 0
      ? block(`${head} {`, [...statements, `return ${call};`], "};")
      : [`${head} ${call};`]),
  ];
}

export function builderClass(
  site: Site,
  factory: Factory,
  builders: ReadonlyMap<Route, { build: string }>,
): string[] {
  const { scope } = site;
  const base = `${scope.write(hasSites(factory) ? "site" : "base")}(options, ${literal(factory.base.text)});`;
  // A private field that nothing reads would not compile under noUnusedLocals.
  const keepsBase = factory.routes.length > 0;
  const members = [
    keepsBase ? ["readonly #base: string;"] : [],
    block(`constructor(options?: ${scope.runtime("UriOptions")}) {`, [
      keepsBase ? `this.#base = ${base}` : base,
    ]),
    ...Array.from(builders, ([route, { build }]) => methodLines(site, factory, route, build)),
  ];
  return [
    ...docComment(factory.doc),
    ...block(
      `export class ${implName(factory)} implements ${scope.type(factory.self)} {`,
      paragraphs(members),
    ),
  ];
}
