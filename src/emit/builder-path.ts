/** The statements of a builder that write the host and the path. */
import { pathField } from "../model/codecs.js";
import { rivalForms } from "../model/crossings.js";
import { formOf, formsOf, skippableIn } from "../model/forms.js";
import type { Field, Segment, Variable } from "../model/model.js";
import { hasSites } from "../model/sites.js";
import { isRest, occurrences, requiredLength } from "../model/template.js";
import { isOpaque } from "../runtime/site-uri.js";
import { mixedPieces, restStatements, segmentPieces, segmentValue } from "./builder-segments.js";
import {
  append,
  type Builder,
  escapedDefaults,
  isGivenCode,
  isUnusualCode,
  omitsDefault,
  orDefault,
} from "./builder-values.js";
import { writerCode } from "./codecs.js";
import { array, chunks, concatenation, literal, object, type Piece, under } from "./syntax.js";
import { shapeProperties } from "./template.js";

/** Gives the local that holds the base with its host filled in. */
function hostCode(builder: Builder, before: string[]): string {
  let base = "base";
  for (const field of builder.route.fields.filter(({ location }) => location === "host")) {
    const name = builder.nameOf(field);
    const written = `${writerCode(builder, field)}(${name}, ${literal(field.name)})`;
    const isOptional = field.absent !== "required" && !field.fallback;
    const text = isOptional
      ? `${name} == null ? undefined : ${written}`
      : orDefault(builder, field, written);
    const given = [base, literal(field.key), text, literal(field.name)];
    base = builder.local("site");
    before.push(`const ${base} = ${builder.scope.write("label")}(${given.join(", ")});`);
  }
  return base;
}

function hasSegmentsCode(builder: Builder, field: Field): string {
  const name = builder.nameOf(field);
  return field.array
    ? `!${builder.scope.write("isEmpty")}(${name}, ${literal(field.name)})`
    : `${name} !== ""`;
}

/** The condition that an optional segment or a last rest is written for its own sake; undefined if it always is. */
function ownCondition(builder: Builder, segment: Segment & Variable): string | undefined {
  const field = pathField(builder.route, segment.name);
  if (segment.kind === "rest" && !field.fallback) return hasSegmentsCode(builder, field);
  return field.fallback && !omitsDefault(builder, field) ? undefined : isGivenCode(builder, field);
}

/** Writes the segments that a path may lack. `earlier` is the nearest field without which they cannot be there. */
class Optionals {
  readonly #builder: Builder;
  readonly #skippable: string[];
  #earlier: Field | undefined;

  constructor(builder: Builder) {
    this.#builder = builder;
    this.#skippable = skippableIn(builder.route);
  }

  #refusal(field: Field, isRest: boolean): string[] {
    if (!this.#earlier) return [];
    const { nameOf, scope } = this.#builder;
    const name = nameOf(field);
    const expected = literal(`left out when "${this.#earlier.name}" is`);
    // Readers give a default there, so that must build again.
    const given = field.fallback ? [isUnusualCode(this.#builder, field)] : [];
    if (isRest) given.push(hasSegmentsCode(this.#builder, field));
    return under(
      `if (${nameOf(this.#earlier)} == null && ${given.join(" && ") || `${name} != null`})`,
      [`${scope.write("refuse")}(${name}, ${literal(field.name)}, ${expected});`],
    );
  }

  /** `later` are the segments after it. */
  statements(segment: Segment & Variable, later: Segment[]): string[] {
    const builder = this.#builder;
    const field = pathField(builder.route, segment.name);
    const refusal = this.#refusal(field, segment.kind === "rest");
    const conditions =
      this.#earlier && field.fallback ? [`${builder.nameOf(this.#earlier)} != null`] : [];
    const guarded = (lines: string[]) => [
      ...refusal,
      ...(conditions.length > 0 ? under(`if (${conditions.join(" && ")})`, lines) : lines),
    ];
    if (segment.kind === "rest") {
      if (omitsDefault(builder, field)) conditions.push(isGivenCode(builder, field));
      return guarded(restStatements(builder, field, true));
    }

    const isSkippable = this.#skippable.includes(segment.name);
    if (!isSkippable && !field.fallback) this.#earlier = field;
    // A default must hold its place if a later segment is written.
    const needs = [segment, ...(isSkippable || !field.fallback ? [] : later)].map((each) =>
      ownCondition(builder, each as Segment & Variable),
    );
    const isAlways = needs.includes(undefined);
    const any = needs.length > 1 ? needs.map((need) => `(${need})`).join(" || ") : needs.join();
    if (!isAlways) conditions.push(needs.length > 1 && conditions.length > 0 ? `(${any})` : any);
    const value = segmentValue(builder, field, builder.nameOf(field));
    const isGiven = !isAlways && needs.length === 1;
    return guarded(
      append(builder, ["/", { code: isGiven ? value : orDefault(builder, field, value) }]),
    );
  }
}

/** Refuses the values for which the path would read by another form of the route. */
function guardStatements(builder: Builder): string[] {
  const { route, scope } = builder;
  const optionals = occurrences(route.template).filter(({ name }) =>
    skippableIn(route).includes(name),
  );
  // Where leaving out a default would be misread, it can then be written after all.
  const full = formsOf(route).find(
    (form) => !formOf(form).isAlias && formOf(form).lacks.length === 0,
  );
  const hasSafeFullForm =
    optionals.length === 1 &&
    !route.fields.some(({ encoded }) => encoded) &&
    rivalForms(full ?? route).length === 0;
  return formsOf(route).flatMap((form) => {
    const { lacks, isAlias } = formOf(form);
    const given = optionals.map(({ segment }) =>
      ownCondition(builder, segment as Segment & Variable),
    );
    const isLacked = (nth: number) => lacks.includes(optionals[nth]?.name ?? "");
    if (isAlias || given.some((code, nth) => code === undefined && isLacked(nth))) return [];
    const rivals = rivalForms(form);
    if (rivals.length === 0) return [];
    const conditions = given.flatMap((code, nth) => {
      if (code === undefined || !isLacked(nth)) return code ?? [];
      return code.includes("&&") ? `!(${code})` : code.replace(" != ", " == ");
    });
    const blamed = pathField(route, lacks[0] ?? occurrences(route.template)[0]?.name ?? "");
    const [omitted] = lacks.length > 0 && hasSafeFullForm ? escapedDefaults(builder, blamed) : [];
    const options = [
      ...(route.ignoreCase ? ["ignoreCase: true"] : []),
      ...(omitted ? [`omitted: [${optionals[0]?.index}, ${literal(omitted)}]`] : []),
    ];
    const call = [
      builder.uri,
      array(rivals.map((rival) => object(shapeProperties(builder, rival)))),
      literal(blamed.name),
      ...(options.length > 0 ? [object(options)] : []),
    ];
    const statement = [
      `${omitted ? `${builder.uri} = ` : ""}${scope.write("distinct")}(${call.join(", ")});`,
    ];
    return conditions.length > 0 ? under(`if (${conditions.join(" && ")})`, statement) : statement;
  });
}

/** Whether the path may be empty, or may start with what a deep link's host cannot hold. */
function needsJoin(builder: Builder): boolean {
  const { route, factory } = builder;
  const [first] = route.template.segments;
  if (isOpaque(factory.base.text)) return true;
  if (!first) return !route.template.trailingSlash;
  if (first.kind === "optional" || isRest(first)) return true;
  const parts =
    first.kind === "mixed" ? first.parts : [first.kind === "constant" ? first.text : first];
  return parts.some((part) => {
    if (typeof part === "string") return /[:@]/.test(part);
    const field = "name" in part && pathField(route, part.name);
    return field && (field.encoded || /[:@]/.test(builder.plainIn(field)));
  });
}

export interface PathCode {
  /** The statements before the URI's first value, its pieces, and the statements that complete its path. */
  before: string[];
  start: Piece[];
  statements: string[];
}

export function pathCode(builder: Builder): PathCode {
  const { route, factory, scope, uri } = builder;
  const { segments, trailingSlash } = route.template;
  const before: string[] = [];
  const base = hostCode(builder, before);
  const optionals = new Optionals(builder);
  // Each run of pieces follows the statements that end the one before.
  const runs: { statements: string[]; pieces: Piece[] }[] = [{ statements: [], pieces: [] }];
  for (const [index, segment] of segments.entries()) {
    const isLastRest = segment.kind === "rest" && index >= requiredLength(route.template);
    if (segment.kind === "optional" || isLastRest) {
      const later = segments.slice(index + 1);
      runs.push({
        statements: optionals.statements(segment as Segment & Variable, later),
        pieces: [],
      });
    } else if (isRest(segment)) {
      const { name } = (segment.kind === "mixed" ? segment.parts[0] : segment) as Variable;
      const pieces = segment.kind === "mixed" ? mixedPieces(builder, segment) : [];
      runs.push({ statements: restStatements(builder, pathField(route, name), false), pieces });
    } else runs.at(-1)?.pieces.push(...segmentPieces(builder, segment, before));
  }
  if (trailingSlash) runs.at(-1)?.pieces.push("/");
  const start = runs.shift()?.pieces ?? [];
  const guards = guardStatements(builder);
  const statements = [
    ...runs.flatMap((run) => [...run.statements, ...append(builder, run.pieces)]),
    ...guards,
  ];

  if (guards.length === 0 && !needsJoin(builder))
    return { before, start: [{ code: base }, ...start], statements };
  const join = (path: string) =>
    `${scope.write(hasSites(factory) ? "joinSite" : "join")}(${base}, ${path})`;
  if (statements.length === 0 && chunks(start).length < 2)
    return { before, start: [{ code: join(concatenation(start)) }], statements };
  return { before, start, statements: [...statements, `${uri} = ${join(uri)};`] };
}
