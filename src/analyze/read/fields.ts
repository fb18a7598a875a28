/** One field: where it goes in the URI, how it is converted, and what stands in for it. */
import type { Field, Place, Template } from "../../model/model.js";
import { initializerIgnored } from "../../model/problems/declarations.js";
import { encodedHasNoEffect, foreignDefault, wrongArgument } from "../../model/problems/tags.js";
import { firstOccurrence } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import { foreignDefaultOn, proseOf } from "../tags/file-tags.js";
import type { Context } from "./context.js";
import { type Conversion, readConversion, readMapConversion, type Subject } from "./conversion.js";
import { readDeepCodec } from "./deep.js";
import { type FieldOptions, readFieldOptions } from "./field-options.js";
import { oneOf, type Tag, type Tags } from "./tags.js";
import { absentOf, type WrittenType } from "./written-type.js";

export interface FieldSource {
  name: string;
  at: Place;
  declaration: TS.Node | undefined;
  tags: Tags;
  written: WrittenType;
  isOptional: boolean;
}

const LOCATIONS = { Path: "path", Param: "query", Fragment: "fragment", ParamMap: "map" } as const;
const LOCATION_TAGS = Object.keys(LOCATIONS) as (keyof typeof LOCATIONS)[];

/** What surrounds a field. */
export interface Surroundings {
  /** Undefined if it has faults. */
  template: Template | undefined;
  /** The names of the base's host variables. */
  host: readonly string[];
  lenient: boolean;
}

function readFallback(context: Context, tag: Tag, field: Field): string[] | undefined {
  const value = tag.constant() ?? "";
  const refuse = (expected: string) =>
    context.report(tag.placeOf(), wrongArgument(tag.name, "value", expected));
  if (!Array.isArray(value))
    return field.separator ? String(value).split(field.separator) : [String(value)];
  if (!field.array) return refuse("a single value, as the field is converted whole");
  if (value.length === 0)
    return refuse("one or more values: a required array reads as [] if it is absent");
  return value.some(Array.isArray) ? refuse("a flat array") : value.map(String);
}

function checkOtherDefaults(context: Context, name: string, node: TS.Node, hasOurs: boolean): void {
  const file = node.getSourceFile();
  const initializer = ts.isParameter(node) ? node.initializer : undefined;
  if (initializer && !(node.parent as TS.FunctionDeclaration).body)
    context.report(context.place(node), initializerIgnored(name, initializer.getText()));
  // In a library's declarations, it tells what the library does.
  const theirs = hasOurs || file.isDeclarationFile ? undefined : foreignDefaultOn(node);
  if (theirs) context.report(context.placeIn(file, theirs), foreignDefault(theirs.word, name));
}

/** The names of the fields that go in the query only because nothing says otherwise. */
export function looseFields(
  sources: readonly FieldSource[],
  template: Template,
  host: readonly string[],
): string[] {
  return sources
    .filter(({ tags }) => !LOCATION_TAGS.some((name) => tags.get(name)))
    .map(({ name }) => name)
    .filter((name) => !firstOccurrence(template, name) && !host.includes(name));
}

function locationOf(
  tag: Tag | undefined,
  key: string,
  { template, host }: Surroundings,
): Field["location"] {
  const tagged = tag && LOCATIONS[tag.name as keyof typeof LOCATIONS];
  if (tagged === "fragment" && tag?.string() !== undefined) return "fragmentKey";
  if (tagged && tagged !== "path") return tagged;
  if (host.includes(key)) return "host";
  return tagged ?? (template && firstOccurrence(template, key) ? "path" : "query");
}

function conversionOf(
  context: Context,
  { name, at, written, tags }: FieldSource,
  holds: Subject["holds"] | "map",
  { isDeep, pattern }: FieldOptions,
): Conversion | undefined {
  if (holds === "map") return readMapConversion(context, { name, at, written, holds: "one" });
  if (isDeep) {
    const codec = readDeepCodec(context, { name, at, written });
    return codec && { codec };
  }
  const found = readConversion(context, { name, at, written, holds }, tags.get("TypeAdapter"));
  return found && pattern
    ? { ...found, codec: { kind: "pattern", pattern, of: found.codec } }
    : found;
}

export function readField(
  context: Context,
  source: FieldSource,
  around: Surroundings,
): Field | undefined {
  const { name, at, tags, written, declaration } = source;
  const { template } = around;
  if (tags.isBroken) return undefined;
  const tag = oneOf(context, tags, LOCATION_TAGS);
  const key = tag?.string() ?? name;
  const location = locationOf(tag, key, around);
  const options = readFieldOptions(context, tags, tag, location);
  if (!options) return undefined;

  const { separator, aliases, isEncoded } = options;
  const hasKey = location === "query" || location === "fragmentKey";
  let holds: Subject["holds"] | "map" = hasKey || !template ? "either" : "one";
  if (separator) holds = "many";
  if (location === "map") holds = "map";
  if (location === "path" && template && firstOccurrence(template, key)?.isRest) holds = "rest";
  const conversion = conversionOf(context, source, holds, options);
  if (!conversion) return undefined;

  // Other types write text of their own, which has nothing that is escaped already.
  const encoded = isEncoded && ["text", "adapter"].includes(conversion.codec.kind);
  if (tag && isEncoded && !encoded)
    context.report(tag.placeOf("encoded"), encodedHasNoEffect(name));
  const field: Field = {
    name,
    doc: declaration ? proseOf(declaration) : "",
    at,
    location,
    key,
    ...(aliases.length > 0 && { aliases }),
    ...conversion,
    absent: absentOf(written, source.isOptional),
    ...(written.allowsNull && { acceptsNull: true }),
    ...(encoded && { encoded }),
    ...(separator && { separator }),
    ...(around.lenient && (hasKey || location === "fragment") && { lenient: true }),
  };
  const defaultTag = tags.get("DefaultValue");
  if (declaration) checkOtherDefaults(context, name, declaration, defaultTag !== undefined);
  if (!defaultTag) return field;
  const fallback = readFallback(context, defaultTag, field);
  return fallback && { ...field, fallback };
}
