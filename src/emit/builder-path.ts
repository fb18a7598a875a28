/** The statements of a builder that write the path. */
import { BUILT_IN, pathField } from "../model/codecs.js";
import type { Codec, Field, Route, Segment } from "../model/model.js";
import { isTrailing } from "../model/template.js";
import { encode, encodeLoosely } from "../runtime/percent.js";
import { isValue } from "../runtime/template.js";
import { codecCode, writerCode } from "./codecs.js";
import type { Site } from "./scope.js";
import { block, chunks, concatenation, literal, type Piece, under } from "./syntax.js";

/** One builder while it is being written. */
export interface Builder extends Site {
  route: Route;
  /** The local that holds the URI so far. */
  uri: string;
  local(hint: string): string;
  /** The local that holds a field's value. */
  nameOf(field: Field): string;
}

export function append({ uri }: Builder, pieces: readonly Piece[]): string[] {
  return chunks(pieces).map((run) => `${uri} += ${concatenation(run)};`);
}

export function escapedDefaults(field: Field): string[] {
  return (field.fallback ?? []).map(field.encoded ? encodeLoosely : encode);
}

/** `written`, or the default if the field has one and is absent. */
export function orDefault(builder: Builder, field: Field, written: string): string {
  const [fallback] = escapedDefaults(field);
  return fallback === undefined
    ? written
    : `${builder.nameOf(field)} == null ? ${literal(fallback)} : ${written}`;
}

/** Runs `body` for each element that is not null, or else `absent` and `empty` where there is a default. */
export function forEachElement(
  builder: Builder,
  field: Field,
  body: (element: string) => string[],
  absent: string[],
  empty: string[],
): string[] {
  const name = builder.nameOf(field);
  const element = builder.local(/[^s]s$/.test(name) ? name.slice(0, -1) : `${name}Item`);
  const isOptional = field.absent !== "required" && absent.length === 0;
  const values = `${builder.scope.write("elements")}(${name}${isOptional ? " ?? []" : ""}, ${literal(field.name)})`;
  const loop = block(
    `for (const ${element} of ${values}) {`,
    under(`if (${element} != null)`, body(element)),
  );
  if (absent.length === 0) return loop;
  const isEmpty = `${builder.scope.write("isEmpty")}(${name}, ${literal(field.name)})`;
  return [
    ...block(`if (${name} == null) {`, absent).slice(0, -1),
    ...block(`} else if (${isEmpty}) {`, empty).slice(0, -1),
    ...block("} else {", loop),
  ];
}

function canBeFolded(codec: Codec): boolean {
  if (codec.kind === "listed") return !codec.values.every((value) => isValue(String(value)));
  return codec.kind === "adapter" || BUILT_IN[codec.kind].freeText === true;
}

function segmentValue(builder: Builder, field: Field, value: string): string {
  const { scope } = builder;
  const name = literal(field.name);
  if (field.encoded) {
    const text =
      field.codec.kind === "adapter"
        ? `${codecCode(builder, field)}.serialize(${value}, ${name})`
        : value;
    return `${scope.write("encoded")}(${text}, ${name})`;
  }
  if (field.codec.kind === "text") return `${scope.write("segment")}(${value}, ${name})`;
  const text = `${writerCode(builder, field)}(${value}, ${name})`;
  return canBeFolded(field.codec) ? `${scope.write("asSegment")}(${text}, ${name})` : text;
}

function variableCode(builder: Builder, placeholder: string): string {
  const field = pathField(builder.route, placeholder);
  return orDefault(builder, field, segmentValue(builder, field, builder.nameOf(field)));
}

function segmentPieces(builder: Builder, segment: Segment): Piece[] {
  if (segment.kind === "constant") return ["/", segment.text];
  if (segment.kind !== "mixed")
    return "name" in segment ? ["/", { code: variableCode(builder, segment.name) }] : [];
  const pieces = segment.parts.map((part, index): Piece => {
    if (typeof part === "string") return part;
    const code = variableCode(builder, part.name);
    // Only text between two variables is searched for; a leading one has its fixed place.
    if (index < 2) return { code };
    const field = literal(pathField(builder.route, part.name).name);
    return {
      code: `${builder.scope.write("after")}(${literal(segment.parts[index - 1] as string)}, ${code}, ${field})`,
    };
  });
  return ["/", ...pieces];
}

function trailingStatements(builder: Builder, segments: Segment[]): string[] {
  const lines: string[] = [];
  /** The nearest earlier field that may be left out. */
  let earlier: Field | undefined;
  for (const segment of segments) {
    if (!("name" in segment)) continue;
    const field = pathField(builder.route, segment.name);
    const name = builder.nameOf(field);
    const defaults = escapedDefaults(field).flatMap((text) => append(builder, ["/", text]));
    const write =
      segment.kind === "rest"
        ? forEachElement(
            builder,
            field,
            (element) => append(builder, ["/", { code: segmentValue(builder, field, element) }]),
            defaults,
            // A path that ends here would read as the default.
            [
              `${builder.scope.write("refuse")}(${name}, ${literal(field.name)}, "absent or not empty");`,
            ],
          )
        : append(builder, segmentPieces(builder, segment));
    if (earlier) {
      const given = segment.kind === "rest" ? `${name}?.length` : `${name} != null`;
      const expected = literal(`left out when "${earlier.name}" is`);
      const refusal = `${builder.scope.write("refuse")}(${name}, ${literal(field.name)}, ${expected});`;
      lines.push(...under(`if (${builder.nameOf(earlier)} == null && ${given})`, [refusal]));
    }
    if (segment.kind === "optional" && !field.fallback) earlier = field;
    const needsEarlier = earlier && (earlier === field || field.fallback);
    lines.push(
      ...(earlier && needsEarlier
        ? under(`if (${builder.nameOf(earlier)} != null)`, write)
        : write),
    );
  }
  return lines;
}

/** Whether the path may be empty, or may start with what a deep link's host cannot hold. */
function needsJoin({ route }: Builder): boolean {
  const [first] = route.template.segments;
  if (!first || isTrailing(first)) return !route.template.trailingSlash || first !== undefined;
  const parts =
    first.kind === "mixed" ? first.parts : [first.kind === "constant" ? first.text : first];
  return parts.some((part) =>
    typeof part === "string"
      ? /[:@]/.test(part)
      : "name" in part && pathField(route, part.name).encoded,
  );
}

/** The pieces of the URI's first value, and the statements that complete its path. */
export function pathCode(builder: Builder): { start: Piece[]; statements: string[] } {
  const { segments, trailingSlash } = builder.route.template;
  const pieces = segments
    .filter((segment) => !isTrailing(segment))
    .flatMap((segment) => segmentPieces(builder, segment));
  const statements = trailingStatements(builder, segments.filter(isTrailing));
  if (trailingSlash && statements.length > 0) statements.push(...append(builder, ["/"]));
  else if (trailingSlash) pieces.push("/");

  if (!needsJoin(builder)) return { start: [{ code: "base" }, ...pieces], statements };
  const join = (path: string) => `${builder.scope.write("join")}(base, ${path})`;
  if (statements.length === 0 && chunks(pieces).length < 2)
    return { start: [{ code: join(concatenation(pieces)) }], statements };
  return {
    start: pieces,
    statements: [...statements, `${builder.uri} = ${join(builder.uri)};`],
  };
}
