import { withFix } from "../../model/diagnostic.js";
import type { Import, Place } from "../../model/model.js";
import { generic, notExported, unsupportedMember } from "../../model/problems/declarations.js";
import { type TS, ts } from "../compiler.js";
import { proseOf } from "../tags/file-tags.js";
import type { Context } from "./context.js";
import { exporting, importOf } from "./imports.js";
import { type Members, membersOf } from "./members.js";
import { TypePath } from "./type-path.js";
import { unresolvedType } from "./unresolved.js";

export type InterfaceNode = TS.InterfaceDeclaration | TS.TypeAliasDeclaration;

export function isInterfaceNode(node: TS.Node): node is InterfaceNode {
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
}

/** What `@UriFactory` and `@UriData` both ask of their interface. */
export interface TaggedInterface extends Members {
  node: InterfaceNode;
  name: string;
  doc: string;
  at: Place;
  self: Import;
  path: TypePath;
}

export function readInterface(context: Context, node: InterfaceNode): TaggedInterface | undefined {
  const { checker } = context;
  const name = node.name.text;
  const at = context.place(node);
  if (node.typeParameters) return context.report(at, generic(name));
  const symbol = checker.getSymbolAtLocation(node.name);
  const self = symbol && importOf(context, symbol, name, false);
  if (!symbol || !self)
    return context.report(
      at,
      withFix(
        notExported(name),
        symbol?.declarations?.length === 1 ? exporting(context, node) : undefined,
      ),
    );

  const type = checker.getDeclaredTypeOfSymbol(symbol);
  if (type.flags & ts.TypeFlags.Any)
    return context.report(at, unresolvedType(context, name, [node]));
  if (
    !(type.isIntersection() ? type.types : [type]).every(
      ({ flags }) => flags & ts.TypeFlags.Object,
    ) ||
    checker.isArrayLikeType(type)
  ) {
    return context.report(at, unsupportedMember(name, "it is not an object type"));
  }
  if (
    checker.getIndexInfosOfType(type).length +
      type.getCallSignatures().length +
      type.getConstructSignatures().length >
    0
  ) {
    return context.report(
      at,
      unsupportedMember(name, "it has an index, call or construct signature"),
    );
  }
  return {
    node,
    name,
    doc: proseOf(node),
    at,
    self,
    path: TypePath.from(node),
    ...membersOf(context, type, symbol.declarations?.filter(isInterfaceNode) ?? []),
  };
}
