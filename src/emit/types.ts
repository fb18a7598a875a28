/** The text of a field's types: what readers give, and what builders take. */
import { BUILT_IN, isBuiltIn, unchecked } from "../model/codecs.js";
import type { BuiltIn, Field, TypeRef } from "../model/model.js";
import { capitalize } from "../model/names.js";
import type { Site } from "./scope.js";
import { docComment, literal, propertyKey } from "./syntax.js";

/** A longer union of literals gets a name. */
const MAX_INLINE_UNION = 40;

export function typeRefText({ scope, owner }: Site, type: TypeRef): string {
  return "import" in type ? scope.type(type.import) : type.before + scope.type(owner) + type.after;
}

/** The type of one value or element. */
export function elementType(
  site: Site,
  { codec: given, name }: Pick<Field, "codec" | "name">,
): string {
  const { scope } = site;
  const codec = unchecked(given);
  if (codec.type) return typeRefText(site, codec.type);
  if ("alias" in codec && codec.alias) return scope.type(codec.alias);
  const typeOf = (kind: BuiltIn) =>
    ["int", "isoDate", "uri"].includes(kind)
      ? scope.runtime(BUILT_IN[kind].type)
      : BUILT_IN[kind].type;
  if (!("values" in codec)) return isBuiltIn(codec) ? typeOf(codec.kind) : "never";
  const members = [
    ...(codec.kind === "union" ? codec.kinds.map(typeOf) : []),
    ...codec.values.map(literal),
  ];
  const union = members.join(" | ");
  return union.length > MAX_INLINE_UNION ? scope.hoistUnion(capitalize(name), members) : union;
}

function arrayOf(element: string): string {
  return `${element.includes(" | ") ? `(${element})` : element}[]`;
}

/** Whether readers leave the key out when the value is absent. */
export function canLackKey(field: Field): boolean {
  return field.absent === "no-key" && !field.fallback && !field.method;
}

/** What readers give, less the `?` of a key that may be absent. */
export function readType(site: Site, field: Field): string {
  let type = elementType(site, field);
  if (field.array) type = `${field.array === "readonly" ? "readonly " : ""}${arrayOf(type)}`;
  if (field.location === "map") type = `Record<string, ${type}>`;
  if (field.fallback || field.absent === "required" || canLackKey(field)) return type;
  return `${type} | ${field.absent === "null" ? "null" : "undefined"}`;
}

export function canBeLeftOut(field: Field): boolean {
  return field.absent !== "required" || field.fallback !== undefined;
}

/** What builders take, less the `undefined` of a field that can be left out. */
export function writtenType(site: Site, field: Field): string {
  let type = elementType(site, field);
  if (field.array)
    type = `readonly ${arrayOf(field.acceptsGaps ? `${type} | null | undefined` : type)}`;
  if (field.location === "map") type = `{ readonly [key: string]: ${type} | undefined }`;
  return field.acceptsNull ? `${type} | null` : type;
}

export function propertyLines(
  { doc }: Field,
  name: string,
  isOptional: boolean,
  type: string,
): string[] {
  return [...docComment(doc), `${propertyKey(name)}${isOptional ? "?" : ""}: ${type};`];
}
