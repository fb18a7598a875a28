/** Recognizes the types that need no adapter. */
import { BUILT_IN } from "../../model/codecs.js";
import type { BuiltIn, Codec, Literal, Place } from "../../model/model.js";
import { isInside, RUNTIME_SOURCES } from "../../model/paths.js";
import { uriOfPackage } from "../../model/problems/types.js";
import { originOf, RUNTIME_ORIGIN } from "../../model/sibling.js";
import { type TS, ts } from "../compiler.js";
import { isOwnFile } from "../program/program.js";
import { isLibrary } from "../program/trees.js";
import type { Context } from "./context.js";
import { literalOf } from "./references.js";
import { partsOf, typeRefOf, type WrittenType } from "./written-type.js";

const INT_BRAND = "__boringUriInt";
const ISO_DATE_BRAND = "__boringUriIsoDate";

/** `Date`, `URL` or `Uri`, going by where the type is declared: users have such names too. */
export function objectKind(
  context: Context,
  type: TS.Type,
  at: Place,
): "date" | "url" | "uri" | undefined {
  const symbol = type.getSymbol();
  const files = symbol?.declarations?.map((node) => node.getSourceFile()) ?? [];
  const isStandard = files.some(
    (file) => isLibrary(file) || /\/node_modules\/(?:@types\/|.*-types\/)/.test(file.fileName),
  );
  if (symbol?.name === "Date" && isStandard) return "date";
  if (symbol?.name === "URL" && isStandard) return "url";
  if (symbol?.name !== "Uri") return undefined;
  if (files.some((file) => originOf(file.text) === RUNTIME_ORIGIN)) return "uri";
  if (!files.some((file) => isInside(RUNTIME_SOURCES, file.fileName))) return undefined;
  if (context.job.usesRuntimeCopy) context.report(at, uriOfPackage());
  return "uri";
}

function compareLiterals(a: Literal, b: Literal): number {
  if (typeof a !== typeof b) return typeof a < typeof b ? -1 : 1;
  return Number(a > b) - Number(a < b);
}

function isLike(type: TS.Type, flags: TS.TypeFlags): boolean {
  return (type.isIntersection() ? type.types : [type]).some((part) => part.flags & flags);
}

function isUsersAlias({ declarations = [] }: TS.Symbol): boolean {
  return declarations.some((node) => {
    const file = node.getSourceFile();
    return ts.isTypeAliasDeclaration(node) && !isOwnFile(file) && originOf(file.text) === undefined;
  });
}

type Unnamed = Extract<Codec, { alias?: unknown }>;

/** The kind that all the parts have, if they are no list of literals. */
function kindOf(context: Context, parts: readonly TS.Type[], at: Place): BuiltIn | undefined {
  const allAre = (flags: TS.TypeFlags) => parts.every((part) => isLike(part, flags));
  if (allAre(ts.TypeFlags.StringLike))
    return parts.every((part) => part.getProperty(ISO_DATE_BRAND)) ? "isoDate" : "text";
  if (allAre(ts.TypeFlags.BigInt)) return "bigint";
  if (!allAre(ts.TypeFlags.NumberLike))
    return parts.length === 1 ? objectKind(context, parts[0] as TS.Type, at) : undefined;
  const isInt = (part: TS.Type) =>
    part.getProperty(INT_BRAND) || (part.isNumberLiteral() && Number.isInteger(part.value));
  return parts.every(isInt) ? "int" : "number";
}

/** Undefined if some text could stand for two values. */
function unionOf(literals: Literal[], members: (BuiltIn | undefined)[]): Unnamed | undefined {
  const kinds = [...new Set(members)].filter(
    (kind) => kind !== "int" || !members.includes("number"),
  );
  if (!kinds.every((kind) => kind !== undefined && BUILT_IN[kind].inUnion !== undefined))
    return undefined;
  const known = (kinds as BuiltIn[]).sort();
  const dates = known.filter((kind) => /date/i.test(kind)).length;
  if (dates > 1 || known.length - dates > 1) return undefined;
  const readings = (value: Literal) =>
    known
      .map((kind) => BUILT_IN[kind].reader.read(String(value)))
      .filter((each) => each !== undefined && typeof each !== "symbol");
  if (literals.some((value) => readings(value).some((each) => each !== value))) return undefined;
  return { kind: "union", values: literals, kinds: known };
}

/** The codec of a type with these members, without a name for the type. */
export function codecOfParts(
  context: Context,
  parts: readonly TS.Type[],
  at: Place,
): Unnamed | undefined {
  const literals = parts.map((part) => literalOf(context.checker, part));
  const values = [...new Set(literals.filter((value) => value !== undefined))].sort(
    compareLiterals,
  );
  const open = parts.filter((_, index) => literals[index] === undefined);
  if (open.length === 0) {
    const isBoolean = values.length === 2 && values.every((value) => typeof value === "boolean");
    return isBoolean ? { kind: "boolean" } : { kind: "listed", values };
  }
  const kind = kindOf(context, parts, at);
  const members = open.map((part) => kindOf(context, [part], at));
  // Beside literals, an IsoDate is still checked.
  if (kind && (kind !== "text" || members.some((member) => member !== "isoDate"))) return { kind };
  return parts.length > 1 ? unionOf(values, members) : undefined;
}

/** Whether the codec's kind tells the type, which has no brand and is no enum. */
function isPlain({ checker }: Context, { kind }: Codec, parts: readonly TS.Type[]): boolean {
  const primitives = [checker.getStringType(), checker.getNumberType(), checker.getBigIntType()];
  const isOurs = (part: TS.Type) =>
    part.isIntersection() &&
    part.types.length === 2 &&
    (part.getProperty(INT_BRAND) ?? part.getProperty(ISO_DATE_BRAND)) !== undefined;
  const hasLiterals = kind === "listed" || kind === "boolean" || kind === "union";
  return (
    (hasLiterals || parts.length === 1) &&
    parts.every(
      (part) =>
        primitives.includes(part) ||
        (isOurs(part) && kind !== "listed") ||
        (part.flags & ts.TypeFlags.Object) !== 0 ||
        (hasLiterals && !part.isIntersection() && !(part.flags & ts.TypeFlags.EnumLike)),
    )
  );
}

export function builtInCodec(context: Context, written: WrittenType, at: Place): Codec | undefined {
  const parts = partsOf(written.type);
  const codec = codecOfParts(context, parts, at);
  if (!codec || written.type.flags & ts.TypeFlags.Object) return codec;
  if (!isPlain(context, codec, parts)) return { ...codec, type: typeRefOf(context, written) };
  const ref = typeRefOf(context, { ...written, names: written.names.filter(isUsersAlias) });
  return "import" in ref ? { ...codec, alias: ref.import } : codec;
}

/** For a union of types that each have a text form, what to declare instead. */
export function insteadOfUnion(
  context: Context,
  parts: readonly TS.Type[],
  at: Place,
): string | undefined {
  const { checker } = context;
  const array = parts.find((part) => checker.isArrayType(part));
  if (
    parts.length < 2 ||
    parts.some((part) => !checker.isArrayType(part) && !codecOfParts(context, [part], at))
  )
    return undefined;
  if (array) {
    const list = parts.includes(checker.getStringType()) ? "string[]" : context.describe(array);
    return `${list}, which reads one value as a list of one`;
  }
  const isNumeric = parts.every((part) =>
    isLike(part, ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike),
  );
  return isNumeric ? "bigint or as number" : "string, which holds the text of each";
}
