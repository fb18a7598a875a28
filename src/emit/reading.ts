/** The code with which data classes and matchers read fields. */
import { queryKeyOf } from "../model/codecs.js";
import type { Field } from "../model/model.js";
import { camelCase, capitalize } from "../model/names.js";
import { firstOccurrence, type Occurrence } from "../model/template.js";
import { type Context, canLackKey, codecCode, declaredKeysCode, fieldType } from "./codecs.js";
import { array, call, docComment, literal, member, PURE, propertyKey } from "./syntax.js";
import { type Layout, occurrenceCode } from "./templates.js";

/** One reading function while it is being written. */
export interface Reading extends Context {
  layout: Layout;
  local(hint: string): string;
  /** The statements that must come first. */
  opening: string[];
  /** Where they leave the query's texts. */
  texts: Map<Field, string>;
}

function isPlainText({ codec, fallback }: Field): boolean {
  return codec.kind === "text" && !codec.type && !fallback;
}

function keyCode(field: Field): string {
  const entries = Object.entries(queryKeyOf(field));
  if (entries.length === 1) return literal(field.key);
  return `{ ${entries.map(([name, value]) => `${name}: ${literal(value)}`).join(", ")} }`;
}

/** One pass reads a key once, so members of an interface that share a key need further passes. */
function queryPasses(fields: readonly Field[]): Field[][] {
  const passes: Field[][] = [];
  const uses = new Map<string, number>();
  for (const field of fields.filter(({ location }) => location === "query")) {
    const nth = uses.get(field.key) ?? 0;
    uses.set(field.key, nth + 1);
    if (!passes[nth]?.push(field)) passes.push([field]);
  }
  return passes;
}

export function startReading(context: Context, layout: Layout, local: Reading["local"]): Reading {
  const { scope } = context;
  const texts = new Map<Field, string>();
  const opening = queryPasses(layout.shape.fields).map((fields) => {
    const make = call(`${PURE} ${scope.helper("queryReader")}`, fields.map(keyCode));
    // All who read these keys share it, so it is named after them and not after its first user.
    const hint = camelCase(
      fields
        .slice(0, 2)
        .map(({ key }) => key)
        .join(" "),
    );
    const read = scope.hoist(`read${capitalize(hint)}Query`, make.join("\n"));
    // Indexes, because destructuring would go through an iterator.
    const query = local("query");
    for (const [index, field] of fields.entries()) texts.set(field, `${query}[${index}]`);
    return `const ${query} = ${read}(reader);`;
  });
  return { ...context, layout, local, opening, texts };
}

function placeOf({ layout }: Reading, field: Field): Occurrence {
  return firstOccurrence(layout.shape.template, field.key) as Occurrence;
}

function textCode(reading: Reading, field: Field): string {
  const { layout } = reading;
  if (field.location === "query") return reading.texts.get(field) as string;
  if (field.location === "fragment") return "reader.fragment()";
  if (field.location === "path")
    return occurrenceCode(reading, layout, placeOf(reading, field), field.encoded);
  return `reader.${field.array ? "otherParams" : "otherParam"}(${declaredKeysCode(reading, layout.shape)})`;
}

/** The index of the segment that is all of a plain integer, which readers have a short cut for. */
function intSegment(reading: Reading, field: Field): number | undefined {
  const { location, codec, fallback, encoded } = field;
  if (location !== "path" || codec.kind !== "int" || codec.type || fallback || encoded)
    return undefined;
  const { segment, index } = placeOf(reading, field);
  return segment.kind === "variable" ? index : undefined;
}

/** The expression that reads a field. Plain text needs no conversion, and gets none. */
export function readCode(reading: Reading, field: Field): string {
  const { scope } = reading;
  const name = literal(field.name);
  const index = intSegment(reading, field);
  if (index !== undefined) return `reader.int(${name}, ${index})`;

  const text = textCode(reading, field);
  const isRequired = field.absent === "required";
  const orNull = field.absent === "null" ? " ?? null" : "";
  if (field.location === "map") return text + (isRequired ? " ?? {}" : orNull);
  // A rest is an array even when it is empty, and that must count as absent.
  if (isPlainText(field) && (isRequired || !field.array || field.location === "query")) {
    if (!isRequired) return text + orNull;
    if (field.location === "path") return text;
    return `${text} ?? ${field.array ? "[]" : `reader.missing(${name}, ${codecCode(reading, field)})`}`;
  }

  const element = codecCode(reading, field);
  const codec = field.array
    ? scope.hoist(`${element}List`, `${PURE} ${scope.helper("listOf")}(${element})`)
    : element;
  const given = `${name}, ${codec}, ${text}`;
  if (field.fallback) {
    const defaults = field.fallback.map(literal);
    return `reader.defaulted(${given}, ${field.array ? array(defaults) : defaults[0]})`;
  }
  if (isRequired && !field.array) return `reader.required(${given})`;
  return `reader.optional(${given})${isRequired ? " ?? []" : orNull}`;
}

/** Reads a field into the property of its name. */
export function assignment(reading: Reading, field: Field, object: string): string[] {
  const target = member(object, field.name);
  const code = readCode(reading, field);
  if (!canLackKey(field)) return [`${target} = ${code};`];
  const value = reading.local(field.name);
  return [`const ${value} = ${code};`, `if (${value} !== undefined) ${target} = ${value};`];
}

export function propertyLines(context: Context, field: Field, modifier = ""): string[] {
  const mark = canLackKey(field) ? "?" : "";
  return [
    ...docComment(field.doc),
    `${modifier}${propertyKey(field.name)}${mark}: ${fieldType(context, field)};`,
  ];
}
