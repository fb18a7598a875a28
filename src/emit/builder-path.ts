/** The statements of a builder that write the path. */
import { BUILT_IN, pathField } from "../model/codecs.js";
import type { Codec, Field, Route, Segment } from "../model/model.js";
import { isTrailing } from "../model/template.js";
import { encode, encodeLoosely } from "../runtime/percent.js";
import { isValue } from "../runtime/template.js";
import { type Context, codecCode, writerCode } from "./codecs.js";
import { block, concatenation, literal, type Piece, under } from "./syntax.js";

/** One builder method while it is being written. */
export interface Method extends Context {
  route: Route;
  /** The local that holds the URI so far. */
  uri: string;
  local(hint: string): string;
  /** The local that holds a field's value. */
  nameOf(field: Field): string;
}

export function append({ uri }: Method, pieces: readonly Piece[]): string {
  return `${uri} += ${concatenation(pieces)};`;
}

export function escapedDefaults(field: Field): string[] {
  return (field.fallback ?? []).map(field.encoded ? encodeLoosely : encode);
}

/** `written`, or the default if the field has one and is absent. */
export function orDefault(method: Method, field: Field, written: string): string {
  const [fallback] = escapedDefaults(field);
  return fallback === undefined
    ? written
    : `${method.nameOf(field)} == null ? ${literal(fallback)} : ${written}`;
}

/** Runs `body` for each element that is not null, or `absent` if the whole array is. */
export function forEachElement(
  method: Method,
  field: Field,
  body: (element: string) => string[],
  absent: string[],
): string[] {
  const name = method.nameOf(field);
  const element = method.local(/[^s]s$/.test(name) ? name.slice(0, -1) : `${name}Item`);
  const isOptional = field.absent !== "required" && absent.length === 0;
  const values = `${method.scope.helper("elements")}(${name}${isOptional ? " ?? []" : ""}, ${literal(field.name)})`;
  const loop = block(
    `for (const ${element} of ${values}) {`,
    under(`if (${element} != null)`, body(element)),
  );
  if (absent.length === 0) return loop;
  return [...block(`if (${name} == null) {`, absent).slice(0, -1), ...block("} else {", loop)];
}

function canBeFolded(codec: Codec): boolean {
  if (codec.kind === "listed") return !codec.values.every((value) => isValue(String(value)));
  return codec.kind === "adapter" || BUILT_IN[codec.kind].freeText === true;
}

function segmentValue(method: Method, field: Field, value: string): string {
  const { scope } = method;
  const name = literal(field.name);
  if (field.encoded) {
    const text =
      field.codec.kind === "adapter"
        ? `${codecCode(method, field)}.serialize(${value}, ${name})`
        : value;
    return `${scope.helper("writeEncoded")}(${text}, ${name})`;
  }
  if (field.codec.kind === "text") return `${scope.helper("writeSegment")}(${value}, ${name})`;
  const text = `${writerCode(method, field)}(${value}, ${name})`;
  return canBeFolded(field.codec) ? `${scope.helper("segment")}(${text}, ${name})` : text;
}

function variableCode(method: Method, placeholder: string): string {
  const field = pathField(method.route, placeholder);
  return orDefault(method, field, segmentValue(method, field, method.nameOf(field)));
}

function segmentPieces(method: Method, segment: Segment): Piece[] {
  if (segment.kind === "constant") return ["/", segment.text];
  if (segment.kind !== "mixed")
    return "name" in segment ? ["/", { code: variableCode(method, segment.name) }] : [];
  const pieces = segment.parts.map((part, index): Piece => {
    if (typeof part === "string") return part;
    const code = variableCode(method, part.name);
    // Only text between two variables is searched for; a leading one has its fixed place.
    if (index < 2) return { code };
    const field = literal(pathField(method.route, part.name).name);
    return {
      code: `${method.scope.helper("after")}(${literal(segment.parts[index - 1] as string)}, ${code}, ${field})`,
    };
  });
  return ["/", ...pieces];
}

function trailingStatements(method: Method, segments: Segment[]): string[] {
  const lines: string[] = [];
  /** The nearest earlier field that may be left out. */
  let earlier: Field | undefined;
  for (const segment of segments) {
    if (!("name" in segment)) continue;
    const field = pathField(method.route, segment.name);
    const name = method.nameOf(field);
    const defaults = escapedDefaults(field).map((text) => append(method, ["/", text]));
    const write =
      segment.kind === "rest"
        ? forEachElement(
            method,
            field,
            (element) => [append(method, ["/", { code: segmentValue(method, field, element) }])],
            defaults,
          )
        : [append(method, segmentPieces(method, segment))];
    if (earlier) {
      const given = segment.kind === "rest" ? `${name}?.length` : `${name} != null`;
      const expected = literal(`left out when "${earlier.name}" is`);
      const refusal = `${method.scope.helper("refuse")}(${name}, ${literal(field.name)}, ${expected});`;
      lines.push(...under(`if (${method.nameOf(earlier)} == null && ${given})`, [refusal]));
    }
    if (segment.kind === "optional" && !field.fallback) earlier = field;
    const needsEarlier = earlier && (earlier === field || field.fallback);
    lines.push(
      ...(earlier && needsEarlier ? under(`if (${method.nameOf(earlier)} != null)`, write) : write),
    );
  }
  return lines;
}

/** Whether the path may be empty, or may start with what a deep link's host cannot hold. */
function needsJoin({ route }: Method): boolean {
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
export function pathCode(method: Method): { start: Piece[]; statements: string[] } {
  const { segments, trailingSlash } = method.route.template;
  const pieces = segments
    .filter((segment) => !isTrailing(segment))
    .flatMap((segment) => segmentPieces(method, segment));
  const statements = trailingStatements(method, segments.filter(isTrailing));
  if (trailingSlash && statements.length > 0) statements.push(append(method, ["/"]));
  else if (trailingSlash) pieces.push("/");

  if (!needsJoin(method)) return { start: [{ code: "this.#base" }, ...pieces], statements };
  const join = (path: string) => `${method.scope.helper("joinPath")}(this.#base, ${path})`;
  if (statements.length === 0)
    return { start: [{ code: join(concatenation(pieces)) }], statements };
  return {
    start: pieces,
    statements: [...statements, `${method.uri} = ${join(method.uri)};`],
  };
}
