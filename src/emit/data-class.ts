/** The classes of `@WithUriData` and `@UriData`. */
import { constantsByKey } from "../model/check-shape.js";
import { implName } from "../model/check-source.js";
import { pathField } from "../model/codecs.js";
import type { Constant, DataType, Factory, Route, Shape } from "../model/model.js";
import { camelCase, decapitalize } from "../model/names.js";
import { isTrailing, outline, repetitions, templateText } from "../model/template.js";
import { type Context, canLackKey, fieldType } from "./codecs.js";
import { assignment, propertyLines, readCode, startReading } from "./reading.js";
import {
  array,
  block,
  braces,
  docComment,
  literal,
  member,
  PURE,
  paragraphs,
  propertyKey,
} from "./syntax.js";
import { basesCode, type Layout, templateProperties } from "./templates.js";

interface ConstantProperty {
  name: string;
  type: string;
  code: string;
}

interface DataClass {
  name: string;
  shape: Shape;
  bases?: string;
  constants: ConstantProperty[];
  /** The interface of a `@UriData` class, which also reads longer paths. */
  implemented?: string;
}

function constantProperty(key: string, group: [Constant, ...Constant[]]): ConstantProperty {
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
    ? { name, type: `${type}[]`, code: array(codes) }
    : { name, type, code: codes.join("") };
}

/** A path may end before variables that have defaults, as these then fill in. */
function layoutOf(shape: Shape): Layout {
  const repeated = new Set(repetitions(shape.template).map(([{ name }]) => name));
  const lastNeeded = shape.template.segments.findLastIndex((segment) => {
    if (segment.kind !== "variable") return !isTrailing(segment);
    return repeated.has(segment.name) || !pathField(shape, segment.name).fallback;
  });
  return { shape, required: lastNeeded + 1 };
}

function classLines(
  context: Context,
  { name, shape, bases, constants, implemented }: DataClass,
): string[] {
  const { scope } = context;
  const layout = layoutOf(shape);
  const template = scope.declare(`${decapitalize(name)}Template`);
  const templateItems = [
    ...(bases ? [`bases: ${bases}`] : []),
    `text: ${literal(templateText(shape.template))}`,
    ...templateProperties(context, layout),
    ...(implemented ? ["prefix: true"] : []),
  ];

  const properties = [
    ...shape.fields
      .filter((field) => !field.method)
      .flatMap((field) => propertyLines(context, field, "readonly ")),
    ...constants.map((constant) => `readonly ${propertyKey(constant.name)}: ${constant.type};`),
  ];
  const parent = shape.fields.some(canLackKey) ? scope.declare(`${name}Fields`) : undefined;
  const local = scope.locals("uri", "options", "reader");
  const target = parent ? local("data") : "this";

  const privateName = scope.locals("uri", "constructor");
  const privateFields: string[] = [];
  const methods: string[][] = [];
  const reading = startReading(context, layout, local);
  const reads = shape.fields.flatMap((field) => {
    if (!field.method) return assignment(reading, field, target);
    const stored = `#${privateName(field.name)}`;
    const type = fieldType(context, field);
    privateFields.push(`readonly ${stored}: ${type};`);
    methods.push([
      ...docComment(field.doc),
      ...block(`${propertyKey(field.method)}(): ${type} {`, [`return this.${stored};`]),
    ]);
    return [`this.${stored} = ${readCode(reading, field)};`];
  });

  const parameters = `uri: ${scope.helperType("UriInput")}, options?: ${scope.runtime("UriOptions")}`;
  const members = [
    [...(parent ? [] : properties), ...privateFields, "readonly #uri: string;"],
    block(`constructor(${parameters}) {`, [
      ...(parent
        ? ["super();", `const ${target} = ${scope.helper("writable")}<${name}>(this);`]
        : []),
      `const reader = ${scope.helper("open")}(${template}, uri, options);`,
      ...reading.opening,
      ...reads,
      ...constants.map((constant) => `${member(target, constant.name)} = ${constant.code};`),
      `this.#uri = ${scope.helper("close")}(reader, uri);`,
    ]),
    block(`static safeParse(${parameters}): ${scope.helperType("SafeParseResult")}<${name}> {`, [
      `return ${scope.helper("safeParse")}(${name}, ${template}, uri, options);`,
    ]),
    ...methods,
    block(`${parent ? "override " : ""}toString(): string {`, ["return this.#uri;"]),
  ];
  const heritage = `${parent ? ` extends ${parent}` : ""}${implemented ? ` implements ${implemented}` : ""}`;
  return paragraphs([
    braces(`const ${template} = ${PURE} ${scope.helper("dataTemplate")}(`, templateItems, ");"),
    parent
      ? block(
          `const ${parent}: ${scope.helperType("Fields")}<{`,
          properties,
          `}> = ${PURE} ${scope.helper("fields")}();`,
        )
      : [],
    [
      ...docComment(shape.doc, `Reads \`${outline(shape)}\`.`),
      ...block(`export class ${name}${heritage} {`, paragraphs(members)),
    ],
  ]);
}

export function routeDataClass(context: Context, factory: Factory, route: Route): string[] {
  if (!route.dataClass) return [];
  const constants = [...constantsByKey(route)].map(([key, group]) => constantProperty(key, group));
  return classLines(context, {
    name: route.dataClass.name,
    shape: route,
    bases: basesCode(context, factory),
    constants,
  });
}

export function dataTypeClass(context: Context, dataType: DataType): string[] {
  const implemented = context.scope.type(dataType.self);
  return classLines(context, {
    name: implName(dataType),
    shape: dataType,
    constants: [],
    implemented,
  });
}
