/** A type together with how it was written, which gives it a name that the checker may forget. */
import type { Field, TypeRef } from "../../model/model.js";
import { type TS, ts } from "../compiler.js";
import { isLibrary } from "../program/trees.js";
import type { Context } from "./context.js";
import { importOf } from "./imports.js";
import type { TypePath } from "./type-path.js";

export interface WrittenType {
  /** Without null and undefined. */
  type: TS.Type;
  allowsNull: boolean;
  allowsUndefined: boolean;
  /** The names that it may go by, the one written first. Each is checked before it is used. */
  names: TS.Symbol[];
  /** The annotation that those names end in. */
  node: TS.TypeNode | undefined;
  /** The nearest annotations that it comes from, its own first. */
  annotations: TS.Node[];
  path: TypePath;
}

export function partsOf(type: TS.Type): readonly TS.Type[] {
  return type.isUnion() ? type.types : [type];
}

function isEquivalent({ checker }: Context, a: TS.Type, b: TS.Type): boolean {
  return a === b || (checker.isTypeAssignableTo(a, b) && checker.isTypeAssignableTo(b, a));
}

export function annotationOf(declaration: TS.Node | undefined): TS.TypeNode | undefined {
  return (declaration as { type?: TS.TypeNode } | undefined)?.type;
}

/** The library's aliases whose values are those of their argument. */
const TRANSPARENT = new Set(["NonNullable", "Readonly"]);

function isNullishNode(node: TS.TypeNode): boolean {
  const { kind } = ts.isLiteralTypeNode(node) ? node.literal : node;
  return kind === ts.SyntaxKind.NullKeyword || kind === ts.SyntaxKind.UndefinedKeyword;
}

function unwrap(node: TS.TypeNode): TS.TypeNode {
  if (ts.isParenthesizedTypeNode(node)) return unwrap(node.type);
  const [only, other] = ts.isUnionTypeNode(node)
    ? node.types.filter((part) => !isNullishNode(part))
    : [];
  return only && !other ? unwrap(only) : node;
}

/** Goes from each alias to what it stands for. */
function followNames(
  context: Context,
  annotation: TS.TypeNode,
): Pick<WrittenType, "names" | "node"> {
  const names: TS.Symbol[] = [];
  const chain = new Set([unwrap(annotation)]);
  for (const node of chain) {
    const name = ts.isTypeReferenceNode(node)
      ? node.typeName
      : ts.isImportTypeNode(node) && node.qualifier;
    const symbol = name ? context.target(context.checker.getSymbolAtLocation(name)) : undefined;
    if (!symbol) break;
    names.push(symbol);
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    const next =
      alias && TRANSPARENT.has(symbol.name) && isLibrary(alias.getSourceFile())
        ? (node as TS.TypeReferenceNode).typeArguments?.[0]
        : alias?.type;
    if (next) chain.add(unwrap(next));
  }
  return { names, node: [...chain].at(-1) };
}

/** `outer` is the type that this one is a part of. */
export function writtenType(
  context: Context,
  full: TS.Type,
  annotation: TS.TypeNode | undefined,
  path: TypePath,
  outer?: WrittenType,
): WrittenType {
  const { checker } = context;
  const allows = (flags: TS.TypeFlags) => partsOf(full).some((part) => part.flags & flags);
  const allowsNull = allows(ts.TypeFlags.Null);
  const allowsUndefined = allows(ts.TypeFlags.Undefined);
  const isNullable = allowsNull || allowsUndefined;
  const type = isNullable ? checker.getNonNullableType(full) : full;

  // A mapped type keeps a member's declaration, but may have replaced its type.
  const annotated = annotation && checker.getTypeFromTypeNode(annotation);
  const isAsWritten =
    annotated &&
    (annotated === full || isEquivalent(context, checker.getNonNullableType(annotated), type));
  const { names, node } =
    annotation && isAsWritten ? followNames(context, annotation) : { names: [], node: undefined };
  return {
    type,
    allowsNull,
    allowsUndefined,
    names: [...names, type.aliasSymbol, type.getSymbol()].filter((name) => name !== undefined),
    node,
    annotations: [...(annotation ? [annotation] : []), ...(outer?.annotations ?? [])],
    path: isNullable ? path.nonNullable() : path,
  };
}

export function elementOf(context: Context, written: WrittenType): WrittenType | undefined {
  const { checker } = context;
  const { type, node, path } = written;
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
  return writtenType(context, element, elementNode, path.element(), written);
}

export function absentOf(written: WrittenType, isOptional: boolean): Field["absent"] {
  if (isOptional) return "no-key";
  if (written.allowsUndefined) return "undefined";
  return written.allowsNull ? "null" : "required";
}

/** Whether the checker gave up on the type, as opposed to the user writing `any`. */
export function isUnresolved({ type, node }: WrittenType): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && node?.kind !== ts.SyntaxKind.AnyKeyword;
}

/** Whether the symbol names just this type, with no type arguments. */
export function isNameOf(context: Context, symbol: TS.Symbol, type: TS.Type): boolean {
  const isGeneric = symbol.declarations?.some(
    (node) => (node as TS.InterfaceDeclaration).typeParameters,
  );
  return (
    !isGeneric &&
    (symbol.flags & ts.SymbolFlags.Type) !== 0 &&
    isEquivalent(context, context.checker.getDeclaredTypeOfSymbol(symbol), type)
  );
}

export function typeRefOf(context: Context, { type, names, path }: WrittenType): TypeRef {
  for (const symbol of names) {
    const found = isNameOf(context, symbol, type) && importOf(context, symbol, symbol.name, false);
    if (found) return { import: found };
  }
  return path.derived;
}
