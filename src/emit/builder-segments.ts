/** The code of one segment of a path that is being built. */
import { BUILT_IN, isBuiltIn, pathField, unchecked } from "../model/codecs.js";
import type { Codec, Field, Segment } from "../model/model.js";
import { stepOf } from "../model/plan.js";
import { plainSeparators } from "../model/unescaped.js";
import { isValue } from "../runtime/template.js";
import {
  append,
  type Builder,
  escapeDefault,
  escapedDefaults,
  forEachElement,
  givenText,
  omitsDefault,
  orDefault,
  plainCode,
} from "./builder-values.js";
import { writerCode } from "./codecs.js";
import { chunks, concatenation, literal, type Piece, under } from "./syntax.js";
import { stepCode } from "./template.js";

type MixedSegment = Extract<Segment, { kind: "mixed" }>;

function canBeFolded(codec: Codec): boolean {
  if ("values" in codec) return !codec.values.every((value) => isValue(String(value)));
  return !isBuiltIn(codec) || BUILT_IN[codec.kind].freeText === true;
}

export function segmentValue(builder: Builder, field: Field, value: string): string {
  const { scope } = builder;
  const name = literal(field.name);
  if (field.encoded)
    return `${scope.write("encoded")}(${givenText(builder, field, value)}, ${name})`;
  if (field.codec.kind === "text")
    return plainCode(builder, field, `${scope.write("segment")}(${value}, ${name})`);
  const text = `${writerCode(builder, field)}(${value}, ${name})`;
  const checked = canBeFolded(unchecked(field.codec))
    ? `${scope.write("asSegment")}(${text}, ${name})`
    : text;
  return plainCode(builder, field, checked);
}

function variableCode(builder: Builder, placeholder: string): string {
  const field = pathField(builder.route, placeholder);
  return orDefault(builder, field, segmentValue(builder, field, builder.nameOf(field)));
}

/** Without the rest that the segment may start with. */
export function mixedPieces(builder: Builder, { parts, hasRest }: MixedSegment): Piece[] {
  const { route, scope } = builder;
  return parts.flatMap((part, index): Piece | Piece[] => {
    if (typeof part === "string") return part;
    if (index === 0 && hasRest) return [];
    const code = variableCode(builder, part.name);
    // Only text between two variables is searched for; a leading one has its fixed place.
    if (index < 2) return { code };
    const separator = parts[index - 1] as string;
    const after = scope.write(
      route.ignoreCase && /[a-z]/i.test(separator) ? "afterAnyCase" : "after",
    );
    return {
      code: `${after}(${literal(separator)}, ${code}, ${literal(pathField(route, part.name).name)})`,
    };
  });
}

/** Gives the pieces of a segment that is always there. It may put statements before them. */
export function segmentPieces(builder: Builder, segment: Segment, before: string[]): Piece[] {
  if (segment.kind === "constant") return ["/", segment.text];
  if (segment.kind !== "mixed")
    return "name" in segment ? ["/", { code: variableCode(builder, segment.name) }] : [];
  const pieces = mixedPieces(builder, segment);
  const characters = plainSeparators(builder.factory, builder.route, segment);
  if (!characters) return ["/", ...pieces];
  const { route, scope } = builder;
  const text = builder.local("segment");
  const [first, ...more] = chunks(pieces).map(concatenation);
  before.push(
    `${more.length > 0 ? "let" : "const"} ${text} = ${first};`,
    ...more.map((code) => `${text} += ${code};`),
  );
  const parts = stepCode(builder, route, stepOf(route, segment));
  return ["/", { code: `${scope.write("plainParts")}(${text}, ${literal(characters)}, ${parts})` }];
}

/** `isLast` if nothing follows it, so that it may be empty. */
export function restStatements(builder: Builder, field: Field, isLast: boolean): string[] {
  const { scope } = builder;
  const name = builder.nameOf(field);
  const label = literal(field.name);
  const texts = field.array
    ? escapedDefaults(builder, field)
    : (field.fallback?.[0]?.split("/") ?? []).map((text) => escapeDefault(builder, field, text));
  // A string's pattern is for all of it, and its segments are any text.
  const element: Field = field.array ? field : { ...field, codec: { kind: "text" } };
  const check =
    field.array || field.codec.kind !== "pattern"
      ? []
      : [`${writerCode(builder, field)}(${name}, ${label});`];
  const mayBeAbsent = field.fallback && !(isLast && omitsDefault(builder, field));
  const needsOne = !isLast && !field.fallback;
  const values = field.array
    ? needsOne && `${scope.write("notEmpty")}(${name}, ${label})`
    : `${scope.write("segmentsOf")}(${name}, ${label}${needsOne ? ", false" : ""})`;
  return [
    ...(mayBeAbsent && check.length > 0 ? under(`if (${name} != null)`, check) : check),
    ...forEachElement(builder, field, {
      ...(values && { values }),
      body: (each) => append(builder, ["/", { code: segmentValue(builder, element, each) }]),
      ...(mayBeAbsent && { absent: texts.flatMap((text) => append(builder, ["/", text])) }),
      ...(field.fallback && {
        // A path that ends here would read as the default.
        empty: [`${scope.write("refuse")}(${name}, ${label}, "absent or not empty");`],
      }),
    }),
  ];
}
