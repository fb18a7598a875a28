/** The code for a field's type, and for the things that read and write it. */
import { BUILT_IN, RANK, rankOf } from "../model/codecs.js";
import type { Codec, Field, Import, Route, Shape, TypeRef } from "../model/model.js";
import { capitalize } from "../model/names.js";
import type { Scope } from "./scope.js";
import { array, literal, PURE } from "./syntax.js";

/** Where code is being written: in which sibling, and for which of its interfaces. */
export interface Context {
  scope: Scope;
  owner: Import;
}

function typeRefText({ scope, owner }: Context, type: TypeRef): string {
  return "import" in type ? scope.type(type.import) : type.before + scope.type(owner) + type.after;
}

function elementType(context: Context, codec: Codec): string {
  if (codec.kind === "adapter") return typeRefText(context, codec.type);
  if (codec.type) return typeRefText(context, codec.type);
  if (codec.kind === "listed") return codec.values.map(literal).join(" | ");
  const { type } = BUILT_IN[codec.kind];
  return codec.kind === "int" || codec.kind === "uri" ? context.scope.runtime(type) : type;
}

/** Whether readers leave the key out when the value is absent. */
export function canLackKey(field: Field): boolean {
  return field.absent === "no-key" && !field.fallback && !field.method;
}

/** The type of what readers give, less the `?` of a key that may be absent. */
export function fieldType(context: Context, field: Field): string {
  const { codec } = field;
  let type = elementType(context, codec);
  if (field.array) {
    const isUnion = codec.kind === "listed" && !codec.type && codec.values.length > 1;
    type = `${field.array === "readonly" ? "readonly " : ""}${isUnion ? `(${type})` : type}[]`;
  }
  if (field.location === "map") type = `Record<string, ${type}>`;
  if (field.fallback || field.absent === "required" || canLackKey(field)) return type;
  return `${type} | ${field.absent === "null" ? "null" : "undefined"}`;
}

/** The codec of one value or element. */
export function codecCode(context: Context, field: Field): string {
  const { scope } = context;
  const { codec } = field;
  const hint = `as${capitalize(codec.type && "import" in codec.type ? codec.type.import.local : field.name)}`;
  if (codec.kind === "adapter" || codec.kind === "listed") {
    const [helper, argument] =
      codec.kind === "adapter"
        ? ["adapted", `() => ${scope.value(codec.adapter)}`]
        : ["oneOf", array(codec.values.map(literal))];
    return scope.hoist(
      hint,
      `${PURE} ${scope.helper(helper)}<${elementType(context, codec)}>(${argument})`,
    );
  }
  const helper = scope.helper(BUILT_IN[codec.kind].read);
  const plain =
    codec.kind === "url"
      ? scope.hoist("asUrl", `${PURE} ${helper}((text) => new URL(text))`)
      : helper;
  if (!codec.type) return plain;
  return scope.hoist(
    hint,
    `${plain} as ${scope.helperType("Codec")}<${typeRefText(context, codec.type)}>`,
  );
}

/** The codec that decides whether a path variable matches. */
export function matchCode(context: Context, field: Field): string {
  return rankOf(field.codec) === RANK.text
    ? context.scope.helper("asText")
    : codecCode(context, field);
}

/** The function that turns one value or element into escaped text. */
export function writerCode(context: Context, field: Field): string {
  const { kind } = field.codec;
  if (kind === "adapter" || kind === "listed") return `${codecCode(context, field)}.write`;
  return context.scope.helper(BUILT_IN[kind].write);
}

/** The query keys that a `@ParamMap` leaves to others. */
export function declaredKeysCode({ scope }: Context, shape: Shape | Route): string {
  const fields = shape.fields.filter((field) => field.location === "query");
  const keys = new Set(
    [...fields, ...("constants" in shape ? shape.constants : [])].map(({ key }) => key),
  );
  return keys.size === 0 ? "[]" : scope.hoist(`${shape.name}Keys`, array([...keys].map(literal)));
}
