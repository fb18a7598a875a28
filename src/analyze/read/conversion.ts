/** Decides how a field's value becomes text: whole or by element, built in or by an adapter. */
import type { Codec, Field, Place } from "../../model/model.js";
import * as problems from "../../model/problems/types.js";
import { type TS, ts } from "../compiler.js";
import { adaptationOf, symbolOf } from "./adaptation.js";
import { type Adapter, fitsAdapter, readAdapter, readTypeAdapter } from "./adapters.js";
import { builtInCodec, insteadOfUnion } from "./built-ins.js";
import { type Context, nameNodeOf } from "./context.js";
import { isStructure } from "./structures.js";
import type { Tag } from "./tags.js";
import { unresolvedType } from "./unresolved.js";
import { elementOf, isUnresolved, partsOf, typeRefOf, type WrittenType } from "./written-type.js";

export type Conversion = Pick<Field, "codec" | "array" | "acceptsGaps">;

export interface Subject {
  name: string;
  at: Place;
  written: WrittenType;
  /** How many values its place in the URI holds. */
  holds: "one" | "many" | "either" | "rest";
}

function adapterCodec(
  context: Context,
  adapter: Adapter,
  subject: Subject,
  written: WrittenType,
): Codec | undefined {
  if (fitsAdapter(context, adapter, written.type))
    return { kind: "adapter", adapter: adapter.ref, type: typeRefOf(context, written) };
  const givesOther =
    adapter.gives && !context.checker.isTypeAssignableTo(adapter.gives, written.type);
  const handles = context.describe((givesOther ? adapter.gives : adapter.takes) as TS.Type);
  return context.report(
    adapter.at,
    problems.adapterOfWrongType(
      adapter.name,
      handles,
      subject.name,
      context.describe(written.type),
      written.path !== subject.written.path,
    ),
  );
}

export function warnOfUnusedAdapter(
  context: Context,
  { name, at }: Subject,
  written: WrittenType,
): void {
  const { passedOver } = adaptationOf(context, written);
  if (passedOver)
    context.report(at, problems.adapterNotUsed(name, nameNodeOf(passedOver).getText()));
}

function ownCodec(context: Context, subject: Subject, written: WrittenType): Codec | undefined {
  const { name, at } = subject;
  const { declaration } = adaptationOf(context, written);
  if (declaration) {
    const adapter = readTypeAdapter(context, declaration);
    const symbol = symbolOf(context, declaration);
    const named = { ...written, names: [...written.names, ...(symbol ? [symbol] : [])] };
    return adapter && adapterCodec(context, adapter, subject, named);
  }
  const codec = builtInCodec(context, written, at);
  if (codec) warnOfUnusedAdapter(context, subject, written);
  if (!codec && context.checker.isArrayType(written.type) && written === subject.written) {
    return context.report(
      at,
      problems.wrongFieldType(
        name,
        "as one piece of text",
        "a single value, or an array with an adapter for all of it; {...name} takes a segment for each element",
      ),
    );
  }
  if (codec) return distinctLiterals(context, subject, codec);
  const type = context.describe(written.type);
  const parts = partsOf(written.type);
  const instead = insteadOfUnion(context, parts, at);
  if (instead) return context.report(at, problems.confusableUnion(name, type, instead));
  const could = {
    map: written.type.getStringIndexType() !== undefined,
    deep: subject.holds === "either" && parts.some((part) => isStructure(context.checker, part)),
  };
  return context.report(at, problems.noAdapter(name, type, could));
}

export function distinctLiterals(
  context: Context,
  { name, at }: Subject,
  codec: Codec,
): Codec | undefined {
  const texts = "values" in codec ? codec.values.map(String).sort() : [];
  const twice = texts.find((text, index) => text === texts[index + 1]);
  return twice === undefined ? codec : context.report(at, problems.ambiguousLiterals(name, twice));
}

export function readConversion(
  context: Context,
  subject: Subject,
  adapterTag: Tag | undefined,
): Conversion | undefined {
  const { name, at, written, holds } = subject;
  const element = elementOf(context, written);
  if (isUnresolved(written) || (element && isUnresolved(element)))
    return context.report(at, unresolvedType(context, name, written.annotations));
  const adapter = readAdapter(context, adapterTag);
  if (adapterTag && !adapter) return undefined;

  const isWholeAdapted = adapter
    ? adapter.gives !== undefined && context.checker.isTypeAssignableTo(adapter.gives, written.type)
    : adaptationOf(context, written).declaration !== undefined;
  const each = holds === "one" || isWholeAdapted ? undefined : element;
  const isString = () =>
    !adapter && !isWholeAdapted && builtInCodec(context, written, at)?.kind === "text";
  if (!each && (holds === "many" || (holds === "rest" && !isString()))) {
    return context.report(
      at,
      problems.wrongFieldType(
        name,
        "for several values",
        `an array whose elements are converted one by one${holds === "rest" ? ", or a string without an adapter" : ""}`,
      ),
    );
  }
  if (each && !adapter) warnOfUnusedAdapter(context, subject, written);
  const codec = adapter
    ? adapterCodec(context, adapter, subject, each ?? written)
    : ownCodec(context, subject, each ?? written);
  if (!codec || !each) return codec && { codec };
  return {
    codec,
    array: written.type.getSymbol()?.name === "ReadonlyArray" ? "readonly" : "mutable",
    ...((each.allowsNull || each.allowsUndefined) && { acceptsGaps: true }),
  };
}

export function readMapConversion(
  context: Context,
  { name, at, written }: Subject,
): Conversion | undefined {
  const { checker } = context;
  const value =
    written.type.getProperties().length === 0 ? written.type.getStringIndexType() : undefined;
  const [only, other] = value
    ? partsOf(value).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined))
    : [];
  const isList = only !== undefined && checker.isArrayType(only);
  const text = isList ? checker.getTypeArguments(only as TS.TypeReference)[0] : only;
  if (text === checker.getStringType() && !other)
    return { codec: { kind: "text" }, ...(isList && { array: "mutable" }) };
  return context.report(
    at,
    problems.wrongFieldType(
      name,
      "as a @ParamMap",
      "a Record<string, string> or a Record<string, string[]>",
    ),
  );
}
