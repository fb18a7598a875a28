/** The classes of `@WithUriData` and `@UriData`. */
import { constantsByKey } from "../model/check-shape.js";
import type { Constant, DataType, Route } from "../model/model.js";
import { camelCase } from "../model/names.js";
import { outline } from "../model/template.js";
import { keyOf } from "./reader.js";
import type { Site } from "./scope.js";
import {
  abridged,
  array,
  block,
  docComment,
  literal,
  member,
  object,
  paragraphs,
  propertyKey,
} from "./syntax.js";
import { canLackKey, readType } from "./types.js";

function constantOf([key, group]: [string, [Constant, ...Constant[]]]) {
  const { kind } = group[0];
  const isBig = kind === "long" && group.some(({ text }) => !Number.isSafeInteger(Number(text)));
  const codes = group.map(({ text }) =>
    kind === "string" ? literal(text) : isBig ? `BigInt(${literal(text)})` : text,
  );
  const type = isBig
    ? "bigint"
    : { string: "string", boolean: "boolean", long: "number", double: "number" }[kind];
  const name = camelCase(key);
  return group.length > 1
    ? { name, type: `${type}[]`, value: array(codes) }
    : { name, type, value: codes[0] };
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
  const local = scope.locals("uri", "options", "params", "properties", "constructor");
  const methods = shape.fields
    .filter(({ method }) => method)
    .map((field) => ({ field, held: local(field.name) }));
  const bindings = methods.map(({ field, held }) =>
    keyOf(field) === held ? held : `${propertyKey(keyOf(field))}: ${held}`,
  );
  const hasParent = shape.fields.some(canLackKey);
  const fill = (target: string) =>
    hasParent
      ? `super(${template}, uri, options${target === "this" ? "" : `, ${target}`});`
      : `this.#uri = ${scope.read("into")}(${target}, ${template}, uri, options);`;
  const construction =
    methods.length === 0
      ? [fill("this")]
      : [
          `const params = {} as ${type};`,
          fill("params"),
          `const ${object([...bindings, "...properties"])} = params;`,
          "Object.assign(this, properties);",
          ...methods.map(({ held }) => `this.#${held} = ${held};`),
        ];
  const properties = (hasParent ? [] : shape.fields.filter(({ method }) => !method)).flatMap(
    (field) => [
      ...docComment(field.doc),
      `readonly ${propertyKey(field.name)}!: ${readType(site, field)};`,
    ],
  );
  const constants = "constants" in shape ? Array.from(constantsByKey(shape), constantOf) : [];
  construction.push(...constants.map((each) => `${member("this", each.name)} = ${each.value};`));

  const parameters = `uri: ${scope.runtime("UriInput")}, options?: ${scope.runtime("UriOptions")}`;
  const members = [
    [
      ...properties,
      ...constants.map((each) => `readonly ${propertyKey(each.name)}: ${each.type};`),
      ...methods.map(({ field, held }) => `readonly #${held}: ${readType(site, field)};`),
      ...(hasParent ? [] : ["readonly #uri: string;"]),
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
    hasParent ? [] : block("toString(): string {", ["return this.#uri;"]),
  ];
  const hidden = methods.map(({ field }) => literal(keyOf(field))).join(" | ");
  const parent = hasParent
    ? ` extends ${scope.helper("DataClass")}<${hidden ? `Omit<${type}, ${hidden}>` : type}>`
    : "";
  const implemented = "self" in shape ? ` implements ${scope.type(shape.self)}` : "";
  return [
    ...docComment(shape.doc, `Reads \`${abridged(outline(shape))}\`.`),
    ...block(`export class ${name}${parent}${implemented} {`, paragraphs(members)),
  ];
}
