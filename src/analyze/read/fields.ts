/** One field: where it goes in the URI, how it is converted, and what stands in for it. */
import type { Field, Place, Template } from "../../model/model.js";
import { initializerIgnored } from "../../model/problems/declarations.js";
import {
  conflictingTags,
  encodedHasNoEffect,
  foreignDefault,
  wrongArgument,
} from "../../model/problems/tags.js";
import { firstOccurrence } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import { foreignDefaultOn, proseOf } from "../tags/file-tags.js";
import type { Context } from "./context.js";
import { readConversion, readMapConversion, type Subject } from "./conversion.js";
import { oneOf, type Tag, type Tags } from "./tags.js";
import type { WrittenType } from "./written-type.js";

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
const SEPARATORS = [",", ";", ":", "|"];

function absentOf({ isOptional, written }: FieldSource): Field["absent"] {
  if (isOptional) return "no-key";
  if (written.allowsUndefined) return "undefined";
  return written.allowsNull ? "null" : "required";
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
export function looseFields(sources: readonly FieldSource[], template: Template): string[] {
  return sources
    .filter(({ tags }) => !LOCATION_TAGS.some((name) => tags.get(name)))
    .map(({ name }) => name)
    .filter((name) => !firstOccurrence(template, name));
}

export function readField(
  context: Context,
  source: FieldSource,
  template: Template | undefined,
): Field | undefined {
  const { name, at, tags, written, declaration } = source;
  if (tags.isBroken) return undefined;
  const tag = oneOf(context, tags, LOCATION_TAGS);
  const key = tag?.string() ?? name;
  if (tag && key === "")
    return context.report(tag.placeOf(), wrongArgument(tag.name, "value", "a name"));
  const placeholder = template && firstOccurrence(template, key);
  const location = tag
    ? LOCATIONS[tag.name as keyof typeof LOCATIONS]
    : placeholder
      ? "path"
      : "query";

  const separator = tag?.string("separator");
  if (tag && separator !== undefined && !SEPARATORS.includes(separator)) {
    return context.report(
      tag.placeOf("separator"),
      wrongArgument(tag.name, "separator", 'one of ",", ";", ":" and "|"'),
    );
  }
  const adapterTag = tags.get("TypeAdapter");
  const defaultTag = tags.get("DefaultValue");
  const misfit = location === "map" ? (adapterTag ?? defaultTag) : undefined;
  if (misfit) return context.report(misfit.at, conflictingTags(misfit.name, "ParamMap"));

  const isRest = location === "path" && placeholder?.segment.kind === "rest";
  const holds: Subject["holds"] =
    isRest || separator ? "many" : location === "query" || !template ? "either" : "one";
  const subject = { name, at, written, holds };
  const conversion =
    location === "map"
      ? readMapConversion(context, subject)
      : readConversion(context, subject, adapterTag);
  if (!conversion) return undefined;

  // Other types write text of their own, which has nothing that is escaped already.
  const encoded =
    tag?.constant("encoded") === true && ["text", "adapter"].includes(conversion.codec.kind);
  if (tag?.constant("encoded") === true && !encoded)
    context.report(tag.placeOf("encoded"), encodedHasNoEffect(name));
  const field: Field = {
    name,
    doc: declaration ? proseOf(declaration) : "",
    at,
    location,
    key,
    ...conversion,
    absent: absentOf(source),
    ...(written.allowsNull && { acceptsNull: true }),
    ...(encoded && { encoded }),
    ...(separator && { separator }),
  };
  if (declaration) checkOtherDefaults(context, name, declaration, defaultTag !== undefined);
  if (!defaultTag) return field;
  const fallback = readFallback(context, defaultTag, field);
  return fallback && { ...field, fallback };
}
