/** Finds a field's adapter, and checks that it fits. */
import type { Place, ValueRef } from "../../model/model.js";
import { notAnAdapter } from "../../model/problems/types.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "./context.js";
import { importValue } from "./imports.js";
import { readTags, type Tag } from "./tags.js";

export interface Adapter {
  ref: ValueRef;
  name: string;
  at: Place;
  /** What `serialize` takes and `deserialize` gives; undefined where any type will do. */
  takes: TS.Type | undefined;
  gives: TS.Type | undefined;
}

function requiredParameters({ checker }: Context, signature: TS.Signature): number {
  return signature.parameters.filter(
    ({ valueDeclaration: node }) =>
      node && ts.isParameter(node) && !node.dotDotDotToken && !checker.isOptionalParameter(node),
  ).length;
}

function isHidden(node: TS.Declaration | undefined): boolean {
  const flags = ts.ModifierFlags.NonPublicAccessibilityModifier | ts.ModifierFlags.Abstract;
  return node !== undefined && (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

/** The type that has the two methods, or why there is none. */
function instanceType(context: Context, symbol: TS.Symbol): TS.Type | string {
  const type = context.checker.getTypeOfSymbol(symbol);
  if (type.flags & ts.TypeFlags.Any) return "its type does not resolve, or is any";
  const signature = type.getProperty("serialize")
    ? undefined
    : type.getConstructSignatures().at(-1);
  if (!signature) return type;
  if (isHidden(symbol.valueDeclaration) || isHidden(signature.declaration))
    return "it is abstract, or its constructor is not public";
  return requiredParameters(context, signature) > 0
    ? "its constructor needs arguments"
    : signature.getReturnType();
}

function methodOf(
  context: Context,
  instance: TS.Type,
  name: string,
): { takes: TS.Type | undefined; gives: TS.Type } | undefined {
  const { checker } = context;
  const symbol = instance.getProperty(name);
  const signature =
    symbol && !isHidden(symbol.valueDeclaration)
      ? checker.getTypeOfSymbol(symbol).getCallSignatures().at(-1)
      : undefined;
  if (!signature || requiredParameters(context, signature) > 1) return undefined;
  return {
    takes: signature.parameters.length > 0 ? signature.getTypeParameterAtPosition(0) : undefined,
    gives: signature.getReturnType(),
  };
}

export function readAdapter(context: Context, tag: Tag | undefined): Adapter | undefined {
  const { checker } = context;
  const argument = tag?.arguments.get("value");
  if (!argument?.referent) return undefined;
  const { at, text: name, referent } = argument;
  const refuse = (reason: string) => context.report(at, notAnAdapter(name, reason));

  const instance = instanceType(context, referent.symbol);
  if (typeof instance === "string") return refuse(instance);
  const serialize = methodOf(context, instance, "serialize");
  const deserialize = methodOf(context, instance, "deserialize");
  const text = checker.getStringType();
  if (!serialize || !checker.isTypeAssignableTo(serialize.gives, text))
    return refuse("it has no serialize(value) that returns a string");
  if (!deserialize || !checker.isTypeAssignableTo(text, deserialize.takes ?? text))
    return refuse("it has no deserialize(text) that takes a string");

  const ref = importValue(context, referent, at);
  const specific = (type: TS.Type | undefined) =>
    type && type.flags & (ts.TypeFlags.Any | ts.TypeFlags.TypeParameter) ? undefined : type;
  return (
    ref && { ref, name, at, takes: specific(serialize.takes), gives: specific(deserialize.gives) }
  );
}

export function readTypeAdapter(context: Context, declaration: TS.Node): Adapter | undefined {
  return readAdapter(context, readTags(context, declaration, "type").get("TypeAdapter"));
}

/** Stricter than assignability to `TypeAdapter<T>`, whose methods would let a narrower type pass. */
export function fitsAdapter(
  { checker }: Context,
  { takes, gives }: Adapter,
  type: TS.Type,
): boolean {
  return (
    checker.isTypeAssignableTo(type, takes ?? type) &&
    checker.isTypeAssignableTo(gives ?? type, type)
  );
}
