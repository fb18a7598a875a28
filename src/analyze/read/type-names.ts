/**
 * Follows an annotation through the names that it goes by. The checker forgets an alias of a type
 * such as `string`, and with it the alias's adapter, so this goes by the syntax.
 */
import { type TS, ts } from "../compiler.js";
import { isLibrary } from "../load/store.js";
import type { Context } from "./context.js";

/** The library's aliases whose values are those of their argument. */
const TRANSPARENT = new Set(["NonNullable", "Readonly"]);

type Substitutes = Map<TS.Node | undefined, TS.TypeNode | undefined>;

/** Notes what the type parameters of `declaration` stand for. */
export function substitute(
  substitutes: Substitutes,
  declaration: TS.Node | undefined,
  typeArguments: readonly TS.TypeNode[] | undefined,
): void {
  const { typeParameters = [] } = (declaration ?? {}) as Partial<TS.InterfaceDeclaration>;
  for (const [index, parameter] of typeParameters.entries())
    substitutes.set(parameter, typeArguments?.[index] ?? parameter.default);
}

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

/** The annotation of the property that `Owner["key"]` picks. */
function pickedAnnotation(
  { checker }: Context,
  node: TS.IndexedAccessTypeNode,
): TS.TypeNode | undefined {
  const key = checker.getTypeFromTypeNode(node.indexType);
  const owner = checker.getTypeFromTypeNode(node.objectType);
  const property = key.isStringLiteral() ? owner.getProperty(key.value) : undefined;
  const annotation = (property?.declarations?.[0] as TS.PropertySignature | undefined)?.type;
  // A mapped type keeps a member's declaration, but may have replaced its type.
  const [declared, picked] = [annotation ?? node, node].map((part) =>
    checker.getNonNullableType(checker.getTypeFromTypeNode(part)),
  );
  return declared === picked ? annotation : undefined;
}

export function mentionsTypeParameter(context: Context, node: TS.Node): boolean {
  const symbol = ts.isTypeReferenceNode(node) && context.checker.getSymbolAtLocation(node.typeName);
  if (symbol && context.substitutes.has(symbol.declarations?.[0])) return true;
  return ts.forEachChild(node, (child) => mentionsTypeParameter(context, child)) ?? false;
}

export interface Names {
  /** The one written comes first. */
  names: TS.Symbol[];
  /** The annotation that they end in. */
  node: TS.TypeNode | undefined;
}

export function followNames(context: Context, written: TS.TypeNode): Names {
  const names: TS.Symbol[] = [];
  const substitutes: Substitutes = new Map();

  function next(node: TS.TypeNode): TS.TypeNode | undefined {
    if (ts.isIndexedAccessTypeNode(node)) return pickedAnnotation(context, node);
    if (!ts.isTypeReferenceNode(node) && !ts.isImportTypeNode(node)) return undefined;
    const name = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
    const symbol = name && context.target(context.checker.getSymbolAtLocation(name));
    if (!symbol) return undefined;
    names.push(symbol);
    const alias = symbol.declarations?.find(ts.isTypeAliasDeclaration);
    if (alias && TRANSPARENT.has(symbol.name) && isLibrary(alias.getSourceFile()))
      return node.typeArguments?.[0];
    substitute(substitutes, alias, node.typeArguments);
    const parameter = symbol.declarations?.[0];
    return alias?.type ?? substitutes.get(parameter) ?? context.substitutes.get(parameter);
  }

  const seen = new Set<TS.Node>();
  let node = unwrap(written);
  while (!seen.has(node)) {
    seen.add(node);
    node = unwrap(next(node) ?? node);
  }
  return { names, node };
}
