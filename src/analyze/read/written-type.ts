/**
 * A type together with how it was written. The checker forgets an alias of a primitive, and with
 * it the alias's name and adapter, so those are found in the annotation.
 */
import type { TypeRef } from "../../model/model.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "./context.js";
import { importOf } from "./imports.js";
import { followNames, mentionsTypeParameter, type Names } from "./type-names.js";

export interface WrittenType {
  /** Without null and undefined. */
  type: TS.Type;
  allowsNull: boolean;
  allowsUndefined: boolean;
  /** The names that it goes by, the one written first. */
  names: TS.Symbol[];
  /** The annotation that those names end in. */
  node: TS.TypeNode | undefined;
  /** How to say it in terms of the tagged interface, where it has no name to import. */
  derived: Derived;
}

export type Derived = Extract<TypeRef, { before: string }>;

export function wrap(derived: Derived, before: string, after: string): Derived {
  return { before: before + derived.before, after: derived.after + after };
}

export function indexed(derived: Derived, key: string | number): Derived {
  return wrap(derived, "", `[${JSON.stringify(key)}]`);
}

export function partsOf(type: TS.Type): readonly TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

export function isEquivalent({ checker }: Context, a: TS.Type, b: TS.Type): boolean {
  return a === b || (checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a));
}

/** A mapped type keeps a member's declaration but may have replaced its type, so each is checked. */
function namesOf(
  context: Context,
  node: TS.TypeNode | undefined,
  full: TS.Type,
  type: TS.Type,
): Names {
  const { checker } = context;
  const isType = (other: TS.Type) =>
    other === full || isEquivalent(context, checker.getNonNullableType(other), type);
  if (node && isType(checker.getTypeFromTypeNode(node))) return followNames(context, node);
  if (!node || !mentionsTypeParameter(context, node)) return { names: [], node: undefined };
  const followed = followNames(context, node);
  const names = followed.names.filter((symbol) => isType(checker.getDeclaredTypeOfSymbol(symbol)));
  return { ...followed, names };
}

export function writtenType(
  context: Context,
  full: TS.Type,
  node: TS.TypeNode | undefined,
  derived: Derived,
): WrittenType {
  const { checker } = context;
  const allows = (flags: TS.TypeFlags) => partsOf(full).some((part) => part.flags & flags);
  const allowsNull = allows(ts.TypeFlags.Null);
  const allowsUndefined = allows(ts.TypeFlags.Undefined);
  const isNullable = allowsNull || allowsUndefined;
  const type = isNullable ? checker.getNonNullableType(full) : full;

  const written = namesOf(context, node, full, type);
  const names = [...written.names, type.aliasSymbol, type.getSymbol()].filter(
    (symbol) => symbol !== undefined,
  );
  return {
    type,
    allowsNull,
    allowsUndefined,
    names,
    node: written.node,
    derived: isNullable ? wrap(derived, "NonNullable<", ">") : derived,
  };
}

export function elementOf(
  context: Context,
  { type, node, derived }: WrittenType,
): WrittenType | undefined {
  const { checker } = context;
  const [element] = checker.isArrayType(type)
    ? checker.getTypeArguments(type as TS.TypeReference)
    : [];
  if (!element) return undefined;
  const list = node && ts.isTypeOperatorNode(node) ? node.type : node;
  const elementNode =
    list &&
    (ts.isArrayTypeNode(list)
      ? list.elementType
      : (list as TS.TypeReferenceNode).typeArguments?.[0]);
  return writtenType(context, element, elementNode, wrap(derived, "", "[number]"));
}

/** Whether the checker gave up on the type, as opposed to the user writing `any`. */
export function isUnresolved({ type, node }: WrittenType): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && node?.kind !== ts.SyntaxKind.AnyKeyword;
}

export function typeRefOf(context: Context, { type, names, derived }: WrittenType): TypeRef {
  for (const symbol of names) {
    const isGeneric = symbol.declarations?.some(
      (node) => (node as TS.InterfaceDeclaration).typeParameters,
    );
    if (isGeneric || !(symbol.flags & ts.SymbolFlags.Type)) continue;
    if (!isEquivalent(context, context.checker.getDeclaredTypeOfSymbol(symbol), type)) continue;
    const found = importOf(context, symbol, symbol.name, false);
    if (found) return { import: found };
  }
  return derived;
}
