/** What all parts of a builder share: a value's text, its default, and whether it is written. */
import { isBuiltIn, readerOf, unchecked } from "../model/codecs.js";
import type { Factory, Field, Route } from "../model/model.js";
import { textOfValue } from "../model/samples.js";
import { writeRawFragment } from "../runtime/fragments.js";
import { encode, encodeLoosely } from "../runtime/percent.js";
import { plain } from "../runtime/spelling.js";
import { codecCode, writerCode } from "./codecs.js";
import type { Site } from "./scope.js";
import { array, block, chunks, concatenation, literal, type Piece, under } from "./syntax.js";

/** One builder while it is being written. */
export interface Builder extends Site {
  factory: Factory;
  route: Route;
  /** The local that holds the URI so far. */
  uri: string;
  local(hint: string): string;
  /** The local that holds a field's value. */
  nameOf(field: Field): string;
  /** The characters that stay unescaped in a field's text. */
  plainIn(field: Field): string;
}

export function append({ uri }: Builder, pieces: readonly Piece[]): string[] {
  return chunks(pieces).map((run) => `${uri} += ${concatenation(run)};`);
}

/** The code of escaped text, with those characters as themselves. */
export function plainCode(builder: Builder, field: Field, code: string): string {
  const characters = builder.plainIn(field);
  return characters ? `${builder.scope.write("plain")}(${code}, ${literal(characters)})` : code;
}

/** The text of an `encoded` value, before it is checked. */
export function givenText(builder: Builder, field: Field, value: string): string {
  return field.codec.kind === "adapter"
    ? `${codecCode(builder, field)}.serialize(${value}, ${literal(field.name)})`
    : value;
}

export function escapeDefault(builder: Builder, field: Field, text: string): string {
  if (!field.encoded) return plain(encode(text), builder.plainIn(field));
  return field.location === "path" ? encodeLoosely(text) : writeRawFragment(text, field.name);
}

export function escapedDefaults(builder: Builder, field: Field): string[] {
  return (field.fallback ?? []).map((text) => escapeDefault(builder, field, text));
}

/** `written`, or the default if the field has one and is absent. */
export function orDefault(builder: Builder, field: Field, written: string): string {
  const [fallback] = escapedDefaults(builder, field);
  return fallback === undefined
    ? written
    : `${builder.nameOf(field)} == null ? ${literal(fallback)} : ${written}`;
}

export function omitsDefault({ factory }: Builder, { fallback }: Field): boolean {
  return factory.omitDefaults === true && fallback !== undefined;
}

/** The condition that a field is given, and is not a default that is left out. */
export function isGivenCode(builder: Builder, field: Field): string {
  return omitsDefault(builder, field)
    ? isUnusualCode(builder, field)
    : `${builder.nameOf(field)} != null`;
}

/** The condition that a field is given, and is not its default. */
export function isUnusualCode(builder: Builder, field: Field): string {
  const name = builder.nameOf(field);
  // A default may be declared in another spelling than builders use, such as 1.50 or "on".
  const values = (field.fallback ?? []).map((text) => readerOf(field.codec).read(text));
  const texts = values.map((value) => encode(textOfValue(value)));
  const [value] = values;
  const codec = unchecked(field.codec);
  const writer = () => writerCode(builder, field);
  const label = literal(field.name);
  let differs: string;
  if (field.array)
    differs = `!${builder.scope.write("isWrittenAs")}(${name}, ${label}, ${writer()}, ${array(texts.map(literal))})`;
  else if (field.encoded) differs = `${givenText(builder, field, name)} !== ${literal(`${value}`)}`;
  else if (
    !codec.type &&
    (isBuiltIn(codec) || "values" in codec) &&
    !["object", "bigint", "boolean"].includes(typeof value)
  )
    differs = `${name} !== ${literal(value as string)}`;
  else differs = `${writer()}(${name}, ${label}) !== ${literal(texts[0] as string)}`;
  return `${name} != null && ${differs}`;
}

export interface Elements {
  /** The code of the array, checked. */
  values?: string;
  body(element: string): string[];
  /** Where there is a default: what is done instead for no value, and for one without elements. */
  absent?: string[];
  empty?: string[];
}

/** Runs `body` for each element that is not null. */
export function forEachElement(
  builder: Builder,
  field: Field,
  { values, body, absent, empty }: Elements,
): string[] {
  const { scope } = builder;
  const name = builder.nameOf(field);
  const label = literal(field.name);
  const element = builder.local(/[^s]s$/.test(name) ? name.slice(0, -1) : `${name}Item`);
  const isOptional = field.absent !== "required" && !empty;
  const checked =
    values ?? `${scope.write("elements")}(${name}${isOptional ? " ?? []" : ""}, ${label})`;
  const each = field.array ? under(`if (${element} != null)`, body(element)) : body(element);
  const loop = block(`for (const ${element} of ${checked}) {`, each);
  if (!empty) return loop;
  const isEmpty = field.array ? `${scope.write("isEmpty")}(${name}, ${label})` : `${name} === ""`;
  return [
    ...(absent ? block(`if (${name} == null) {`, absent).slice(0, -1) : []),
    ...block(`${absent ? "} else " : ""}if (${isEmpty}) {`, empty).slice(0, -1),
    ...block("} else {", loop),
  ];
}
