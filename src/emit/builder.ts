/** The class that implements a factory. */
import { implName } from "../model/check-source.js";
import type { Factory, Route } from "../model/model.js";
import { outline } from "../model/template.js";
import { type Method, pathCode } from "./builder-path.js";
import { fragmentStatements, queryStatements } from "./builder-query.js";
import type { Context } from "./codecs.js";
import {
  block,
  braces,
  concatenation,
  docComment,
  literal,
  paragraphs,
  propertyKey,
} from "./syntax.js";

function returnCode({ scope, route }: Method, uri: string): string {
  if (route.returns === "url") return `${scope.helper("finishUrl")}(${uri}, URL)`;
  const text = `${scope.helper("finish")}(${uri})`;
  return route.returns === "uri" ? `${scope.runtime("Uri", true)}.parse(${text})` : text;
}

function methodLines(context: Context, route: Route): string[] {
  const { scope } = context;
  const local = scope.locals();
  const names = new Map(route.fields.map((field) => [field.name, local(field.name)]));
  const nameOf = ({ name }: { name: string }) => names.get(name) ?? name;

  const unpacking: string[] = [];
  const parameters = route.parameters.map((parameter) => {
    const { spread } = parameter;
    if (!spread) return `${parameter.rest ? "..." : ""}${nameOf(parameter)}`;
    const object = local(parameter.name);
    const bindings = spread.fields.map((name) =>
      nameOf({ name }) === name ? name : `${propertyKey(name)}: ${nameOf({ name })}`,
    );
    const checked = spread.optional
      ? `${scope.helper("optionalProperties")}(${object})`
      : `${scope.helper("properties")}(${object}, ${literal(parameter.name)})`;
    unpacking.push(...braces("const ", bindings, ` = ${checked};`));
    return object;
  });

  const method: Method = { ...context, route, local, nameOf, uri: local("uri") };
  const path = pathCode(method);
  const query = queryStatements(method, path.statements.length === 0 ? path.start : undefined);
  const statements = [...path.statements, ...query, ...fragmentStatements(method)];
  const start = concatenation(path.start);
  const body =
    statements.length > 0
      ? [
          `let ${method.uri} = ${start};`,
          ...statements,
          `return ${returnCode(method, method.uri)};`,
        ]
      : [`return ${returnCode(method, start)};`];
  const type = `${scope.type(context.owner)}[${literal(route.name)}]`;
  return [
    ...docComment(route.doc, `\`${outline(route)}\``),
    ...block(
      `readonly ${propertyKey(route.name)}: ${type} = (${parameters.join(", ")}) => {`,
      [...unpacking, ...body],
      "};",
    ),
  ];
}

export function builderClass(context: Context, factory: Factory): string[] {
  const { scope } = context;
  const base = `${scope.helper("resolveBase")}(options, ${literal(factory.base)});`;
  // A private field that nothing reads would not compile under noUnusedLocals.
  const keepsBase = factory.routes.length > 0;
  const members = [
    keepsBase ? ["readonly #base: string;"] : [],
    block(`constructor(options?: ${scope.runtime("UriOptions")}) {`, [
      keepsBase ? `this.#base = ${base}` : base,
    ]),
    ...factory.routes.map((route) => methodLines(context, route)),
  ];
  return [
    ...docComment(factory.doc),
    ...block(
      `export class ${implName(factory)} implements ${scope.type(factory.self)} {`,
      paragraphs(members),
    ),
  ];
}
