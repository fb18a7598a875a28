/** Finds the declaration whose `@TypeAdapter` applies to a type, by the marks that a checker carried. */
import { type TS, ts } from "../compiler.js";
import { MARK, markedChecker, marksOn } from "../program/marks.js";
import { isAdapted } from "../tags/file-tags.js";
import { type Context, nameNodeOf } from "./context.js";
import { reach } from "./reach.js";
import { isNameOf, partsOf, type WrittenType } from "./written-type.js";

export interface Adaptation {
  /** The declaration whose adapter converts the type. */
  declaration?: TS.Node | undefined;
  /** Else, one that the type is made from, but whose adapter cannot be used. */
  passedOver?: TS.Node | undefined;
}

export function symbolOf({ checker }: Context, declaration: TS.Node): TS.Symbol | undefined {
  return checker.getSymbolAtLocation(nameNodeOf(declaration));
}

function adaptedAmong(symbols: readonly TS.Symbol[]): TS.Node[] {
  return symbols.flatMap((symbol) => symbol.declarations ?? []).filter(isAdapted);
}

function standsFor(context: Context, declaration: TS.Node, { type }: WrittenType): boolean {
  const symbol = symbolOf(context, declaration);
  return symbol !== undefined && isNameOf(context, symbol, type);
}

/** An enum needs no mark, as its members know it. */
function ofEnum(context: Context, written: WrittenType): Adaptation {
  const members = partsOf(written.type)
    .flatMap((part) => (part.isIntersection() ? part.types : [part]))
    .flatMap((part) => part.getSymbol()?.declarations?.filter(ts.isEnumMember) ?? []);
  const enums = [...new Set(members.map(({ parent }) => parent))];
  const adapted = adaptedAmong(enums.flatMap((node) => symbolOf(context, node) ?? []));
  const declaration = adapted.find((node) => standsFor(context, node, written));
  return declaration ? { declaration } : { passedOver: adapted[0] };
}

/** Whether the marks have led a conditional or a mapped type to another answer. */
function hasStrayed(
  { checker }: Context,
  type: TS.Type,
  marked: TS.TypeChecker,
  twin: TS.Type,
): boolean {
  const describe = (by: TS.TypeChecker, whole: TS.Type) =>
    partsOf(whole)
      .map((part) => (part.flags & ts.TypeFlags.Object ? "object" : by.typeToString(part)))
      .filter((text) => !text.includes(MARK))
      .sort()
      .join();
  return describe(checker, type) !== describe(marked, twin);
}

/** Where the marks cannot tell, only a name that is written is sure. */
function withoutMarks(context: Context, written: WrittenType): Adaptation {
  const { checker } = context;
  const [declaration] = adaptedAmong(written.names);
  if (declaration) return { declaration };
  const { declarations } = reach(context, written.annotations, { entersPackages: true });
  const passedOver = [...declarations].filter(isAdapted).find((node) => {
    const symbol = symbolOf(context, node);
    return (
      symbol && checker.isTypeAssignableTo(written.type, checker.getDeclaredTypeOfSymbol(symbol))
    );
  });
  return { passedOver };
}

function byMarks(context: Context, written: WrittenType): Adaptation {
  const marked = markedChecker(context.files);
  if (!marked) return {};
  const twin = written.path.follow(marked);
  if (!twin) return withoutMarks(context, written);
  const parts = partsOf(twin).filter(
    (part) => !(part.isStringLiteral() && part.value.startsWith(MARK)),
  );
  const marks = parts.map((part) => marksOn(context.files, marked.types, part));
  const named = adaptedAmong(written.names);
  if (marks.flat().length === 0) {
    // A member that is declared with an adapted type may have been mapped to the plain one.
    const isStray = hasStrayed(context, written.type, marked.types, twin);
    return isStray ? withoutMarks(context, written) : { passedOver: named[0] };
  }
  const isGenericAlias = (node: TS.Node) =>
    ts.isTypeAliasDeclaration(node) && node.typeParameters !== undefined;
  const fitting = (marks[0] ?? []).filter(
    (node) =>
      marks.every((others) => others.includes(node)) &&
      (named.includes(node) ||
        standsFor(context, node, written) ||
        (isGenericAlias(node) && parts.every((part) => part.isIntersection()))),
  );
  const outermost = fitting.pop();
  if (!outermost) {
    const [passedOver] = marks.flat().sort((a, b) => (context.idOf(a) < context.idOf(b) ? -1 : 1));
    return { passedOver };
  }
  // In `Cents & Hex`, neither is an alias of the other.
  const inner = fitting.length > 0 && reach(context, [outermost], { entersPackages: true });
  const isSole =
    !inner || isGenericAlias(outermost) || fitting.every((node) => inner.declarations.has(node));
  return isSole ? { declaration: outermost } : { passedOver: outermost };
}

const known = new WeakMap<WrittenType, Adaptation>();

export function adaptationOf(context: Context, written: WrittenType): Adaptation {
  let found = known.get(written);
  if (found) return found;
  found = byMarks(context, written);
  if (!found.declaration) {
    const declaration = adaptedAmong(written.names).find(
      (node) => !ts.isTypeAliasDeclaration(node),
    );
    const own = declaration ? { declaration } : ofEnum(context, written);
    if (own.declaration ?? own.passedOver) found = own;
  }
  known.set(written, found);
  return found;
}
