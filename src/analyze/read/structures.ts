/** Types that are made of others: plain objects and records. */
import { type TS, ts } from "../compiler.js";
import type { Context } from "./context.js";
import { type Member, membersOf, whyUnreachable } from "./members.js";
import type { WrittenType } from "./written-type.js";

/** Whether the type is only data, by names or by any keys: no class, array, function or method. */
export function isStructure(checker: TS.TypeChecker, type: TS.Type): boolean {
  const isObject = (part: TS.Type) =>
    part.flags & ts.TypeFlags.Object && !((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  return (
    (type.isIntersection() ? type.types : [type]).every(isObject) &&
    // The comparison is slow, and nothing without a length passes it.
    !(type.getProperty("length") && checker.isArrayLikeType(type)) &&
    type.getCallSignatures().length === 0 &&
    type.getProperties().length + checker.getIndexInfosOfType(type).length > 0 &&
    type
      .getProperties()
      .every((property) => checker.getTypeOfSymbol(property).getCallSignatures().length === 0)
  );
}

/** The properties of a plain object type, in their order of declaration. */
export function propertiesOf(
  context: Context,
  written: WrittenType,
  annotation: TS.Node | undefined,
): Member[] {
  const named = written.names.flatMap(
    (symbol) => symbol.declarations?.filter(ts.isInterfaceDeclaration) ?? [],
  );
  const nodes = [annotation, written.node ?? annotation, ...named].filter(
    (node) => node !== undefined,
  );
  return membersOf(context, written.type, nodes).members.filter(
    (member) => !whyUnreachable(member),
  );
}
