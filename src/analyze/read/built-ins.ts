/** Recognizes the types that need no adapter. */
import type { Codec, Literal, Place } from "../../model/model.js";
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

export function builtInCodec(context: Context, written: WrittenType, at: Place): Codec | undefined {
  const { checker } = context;
  const { type } = written;
  const parts = partsOf(type);
  const named = (isPlain: boolean) => {
    if (!isPlain) return { type: typeRefOf(context, written) };
    const ref = typeRefOf(context, { ...written, names: written.names.filter(isUsersAlias) });
    return "import" in ref ? { alias: ref.import } : {};
  };

  const values = parts.map((part) => literalOf(checker, part));
  if (values.every((value) => value !== undefined)) {
    const isPlain = parts.every(
      (part) => !part.isIntersection() && !(part.flags & ts.TypeFlags.EnumLiteral),
    );
    const sorted = [...new Set(values)].sort(compareLiterals);
    const isBoolean = sorted.length === 2 && sorted.every((value) => typeof value === "boolean");
    return isBoolean
      ? { kind: "boolean", ...named(isPlain) }
      : { kind: "listed", values: sorted, ...named(isPlain) };
  }

  const allAre = (flags: TS.TypeFlags) => parts.every((part) => isLike(part, flags));
  if (allAre(ts.TypeFlags.StringLike))
    return { kind: "text", ...named(type === checker.getStringType()) };
  if (allAre(ts.TypeFlags.BigInt))
    return { kind: "bigint", ...named(type === checker.getBigIntType()) };
  if (allAre(ts.TypeFlags.NumberLike)) {
    const isInt = parts.every(
      (part) =>
        part.getProperty(INT_BRAND) || (part.isNumberLiteral() && Number.isInteger(part.value)),
    );
    const isPlain =
      type === checker.getNumberType() ||
      (isInt && type.isIntersection() && type.types.length === 2);
    return { kind: isInt ? "int" : "number", ...named(isPlain) };
  }
  const kind = objectKind(context, type, at);
  return kind && { kind };
}
