/** The classes of `@WithUriData` and `@UriData`. */
import { constantsByKey } from "../model/check-shape.js";
import type { Constant, DataType, Route } from "../model/model.js";
import { camelCase } from "../model/names.js";
import { outline } from "../model/template.js";
import { keyOf } from "./reader.js";
import type { Site } from "./scope.js";
import { array, block, docComment, literal, object, paragraphs, propertyKey } from "./syntax.js";
import { readType } from "./types.js";

function constantLine(key: string, group: [Constant, ...Constant[]]): string {
  const { kind } = group[0];
  const isBig = kind === "long" && group.some(({ text }) => !Number.isSafeInteger(Number(text)));
  const codes = group.map(({ text }) =>
    kind === "string" ? literal(text) : isBig ? `BigInt(${literal(text)})` : text,
  );
  const type = isBig
    ? "bigint"
    : { string: "string", boolean: "boolean", long: "number", double: "number" }[kind];
  const value = group.length > 1 ? `[] = ${array(codes)}` : ` = ${codes[0]}`;
  return `readonly ${propertyKey(camelCase(key))}: ${type}${value};`;
}

export interface DataClass {
  name: string;
  /** The names of the type of its fields, and of its template. */
  type: string;
  template: string;
}

export function dataClass(
  site: Site,
  shape: Route | DataType,
  { name, type, template }: DataClass,
): string[] {
  const { scope } = site;
  const local = scope.locals("uri", "options", "properties", "constructor");
  const methods = shape.fields
    .filter(({ method }) => method)
    .map((field) => ({ field, held: local(field.name) }));
  const parsed = `${scope.read("parse")}(${template}, uri, options)`;
  const bindings = methods.map(({ field, held }) =>
    keyOf(field) === held ? held : `${propertyKey(keyOf(field))}: ${held}`,
  );
  const construction =
    methods.length === 0
      ? [`super(uri, ${parsed});`]
      : [
          `const ${object([...bindings, "...properties"])} = ${parsed};`,
          "super(uri, properties);",
          ...methods.map(({ held }) => `this.#${held} = ${held};`),
        ];

  const parameters = `uri: ${scope.runtime("UriInput")}, options?: ${scope.runtime("UriOptions")}`;
  const members = [
    [
      ...("constants" in shape
        ? Array.from(constantsByKey(shape), ([key, group]) => constantLine(key, group))
        : []),
      ...methods.map(({ field, held }) => `readonly #${held}: ${readType(site, field)};`),
    ],
    block(`constructor(${parameters}) {`, construction),
    block(`static safeParse(${parameters}): ${scope.runtime("SafeParseResult")}<${name}> {`, [
      `return ${scope.read("safeConstruct")}(${name}, ${template}, uri, options);`,
    ]),
    ...methods.map(({ field, held }) => [
      ...docComment(field.doc),
      ...block(`${propertyKey(keyOf(field))}(): ${readType(site, field)} {`, [
        `return this.#${held};`,
      ]),
    ]),
  ];
  const hidden = methods.map(({ field }) => literal(keyOf(field))).join(" | ");
  const parent = `${scope.helper("DataClass")}<${hidden ? `Omit<${type}, ${hidden}>` : type}>`;
  const implemented = "self" in shape ? ` implements ${scope.type(shape.self)}` : "";
  return [
    ...docComment(shape.doc, `Reads \`${outline(shape)}\`.`),
    ...block(`export class ${name} extends ${parent}${implemented} {`, paragraphs(members)),
  ];
}
