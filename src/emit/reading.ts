/** What data classes and matchers share: the code for templates, and for reading each field. */
import { pathField } from "../model/codecs.js";
import type { Factory, Field, Segment, Shape } from "../model/model.js";
import { decapitalize } from "../model/names.js";
import { type Occurrence, occurrences, repetitions } from "../model/template.js";
import { decode, encode } from "../runtime/percent.js";
import {
  type Context,
  canLackKey,
  codecCode,
  declaredKeysCode,
  fieldType,
  matchCode,
} from "./codecs.js";
import { array, docComment, literal, member, PURE, propertyKey } from "./syntax.js";

export function basesCode({ scope }: Context, factory?: Factory): string {
  const declared = factory ? [factory.base, ...factory.aliases] : [""];
  const hint = factory ? `${decapitalize(factory.name)}Bases` : "anyBase";
  return scope.hoist(hint, `${PURE} ${scope.helper("bases")}(${declared.map(literal).join(", ")})`);
}

function segmentCode(context: Context, shape: Shape, segment: Segment): string {
  const variable = (name: string) => matchCode(context, pathField(shape, name));
  if (segment.kind === "constant") return literal(decode(segment.text));
  if (segment.kind === "any") return context.scope.helper("asText");
  if (segment.kind !== "mixed") return variable(segment.name);
  const parts = segment.parts.map((part) =>
    typeof part === "string" ? literal(part) : variable(part.name),
  );
  return context.scope.hoist(`${decapitalize(shape.name)}Parts`, array(parts));
}

/** How many segments every path must have. */
export interface Layout {
  shape: Shape;
  required: number;
}

function occurrenceCode(
  context: Context,
  { shape, required }: Layout,
  { segment, index, nth }: Occurrence,
  encoded = false,
): string {
  const flag = encoded ? ", true" : "";
  if (segment.kind === "mixed")
    return `reader.part(${index}, ${segmentCode(context, shape, segment)}, ${nth}${flag})`;
  if (segment.kind === "rest") return `reader.rest(${index}${flag})`;
  if (index >= required) return `reader.trailing(${index}${flag})`;
  return `reader.${encoded ? "raw" : "segment"}(${index})`;
}

/** The properties of a runtime `Template`. `enabled` is code for a flag that is read at run time. */
export function templateProperties(context: Context, layout: Layout, enabled?: string): string[] {
  const { shape, required } = layout;
  const { segments } = shape.template;
  const codes = segments.map((segment) => segmentCode(context, shape, segment));
  const rest = segments.at(-1)?.kind === "rest" ? codes.pop() : undefined;
  const agreements = repetitions(shape.template).map((pair) =>
    pair.map((at) => occurrenceCode(context, layout, at)).join(" === "),
  );
  const conditions = [...(enabled ? [enabled] : []), ...agreements];
  return [
    `path: ${array(codes.slice(0, required))}`,
    ...(codes.length > required ? [`optional: ${array(codes.slice(required))}`] : []),
    ...(rest ? [`rest: ${rest}`] : []),
    ...(conditions.length > 0
      ? [`when: (${agreements.length > 0 ? "reader" : ""}) => ${conditions.join(" && ")}`]
      : []),
  ];
}

function textCode(context: Context, layout: Layout, field: Field): string {
  if (field.location === "fragment") return "reader.fragment()";
  if (field.location === "path") {
    const first = occurrences(layout.shape.template).find(
      ({ name }) => name === field.key,
    ) as Occurrence;
    return occurrenceCode(context, layout, first, field.encoded);
  }
  if (field.location === "map") {
    return `reader.${field.array ? "otherParams" : "otherParam"}(${declaredKeysCode(context, layout.shape)})`;
  }
  const key = literal(encode(field.key));
  if (field.separator) return `reader.separated(${key}, ${literal(field.separator)})`;
  return `reader.${field.array ? "params" : "param"}(${key}${field.codec.kind === "boolean" ? ', "true"' : ""})`;
}

/** The expression that reads a field. Plain text needs no conversion, and gets none. */
export function readCode(context: Context, layout: Layout, field: Field): string {
  const { scope } = context;
  const text = textCode(context, layout, field);
  const isRequired = field.absent === "required";
  const orNull = field.absent === "null" ? " ?? null" : "";
  if (field.location === "map") return text + (isRequired ? " ?? {}" : orNull);
  if (field.codec.kind === "text" && !field.codec.type && !field.fallback) {
    if (isRequired && (field.array || field.location === "path")) return text;
    if (!isRequired && !field.array) return text + orNull;
  }

  const element = codecCode(context, field);
  const codec = field.array
    ? scope.hoist(`${element}List`, `${PURE} ${scope.helper("listOf")}(${element})`)
    : element;
  const given = `${literal(field.name)}, ${codec}, ${text}`;
  if (field.fallback) {
    const defaults = field.fallback.map(literal);
    return `reader.defaulted(${given}, ${field.array ? array(defaults) : defaults[0]})`;
  }
  if (isRequired && !field.array) return `reader.required(${given})`;
  return `reader.optional(${given})${isRequired ? " ?? []" : orNull}`;
}

/** Reads a field into the property of its name. */
export function assignment(
  context: Context,
  layout: Layout,
  field: Field,
  object: string,
  local: (hint: string) => string,
): string[] {
  const target = member(object, field.name);
  const code = readCode(context, layout, field);
  if (!canLackKey(field)) return [`${target} = ${code};`];
  const value = local(field.name);
  return [`const ${value} = ${code};`, `if (${value} !== undefined) ${target} = ${value};`];
}

export function propertyLines(context: Context, field: Field, modifier = ""): string[] {
  const mark = canLackKey(field) ? "?" : "";
  return [
    ...docComment(field.doc),
    `${modifier}${propertyKey(field.name)}${mark}: ${fieldType(context, field)};`,
  ];
}
