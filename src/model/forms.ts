/**
 * A route with aliases, or with optional segments before others, has several forms. Each is a copy
 * of the route with one plain template, so that ranks, ties and plans need know nothing of them.
 */
import { pathField, RANK, rankOf } from "./codecs.js";
import type { Field, Segment, Shape, Template } from "./model.js";
import { compareRanks, ranksOf } from "./rank.js";
import { requiredLength } from "./template.js";

export interface Form<T extends Shape> {
  /** The route as declared. */
  of: T;
  /** The optional placeholders that it is without. */
  lacks: string[];
  isAlias: boolean;
  /** Whether it only lets a segment before a rest be absent. Sources that were written without it in mind have it too. */
  isImplied: boolean;
}

const origins = new WeakMap<Shape, Form<Shape>>();
const known = new WeakMap<Shape, Shape[]>();

export function formOf<T extends Shape>(shape: T): Form<T> {
  return (
    (origins.get(shape) as Form<T>) ?? { of: shape, lacks: [], isAlias: false, isImplied: false }
  );
}

/** Whether a segment's text shows that it is this field's. */
export function isRecognizable({ codec }: Field): boolean {
  return codec.kind === "pattern" || rankOf(codec) === RANK.listed;
}

/** The optional placeholders that may be absent before segments that are there. */
export function skippableIn(shape: Shape, { segments }: Template = shape.template): string[] {
  return segments.flatMap((segment, index) => {
    if (segment.kind !== "optional" || !isRecognizable(pathField(shape, segment.name))) return [];
    const isOfBase = index < (shape.start ?? 0);
    return segments.slice(index + 1).some(({ kind }) => isOfBase || kind !== "optional")
      ? segment.name
      : [];
  });
}

/** The same route with another template. */
export function variantOf<T extends Shape>(form: Form<T>, template: Template): T {
  const variant = { ...form.of, template };
  origins.set(variant, form);
  known.set(variant, [variant]);
  return variant;
}

/** The template with its optional segments required, up to the one at `length`. */
export function requiring(template: Template, length: number): Template {
  const segments = template.segments.map(
    (segment, index): Segment =>
      segment.kind === "optional" && index < length ? { ...segment, kind: "variable" } : segment,
  );
  return { ...template, segments };
}

function expand<T extends Shape>(of: T, template: Template, isAlias: boolean): T[] {
  const choices: string[][] = [[]];
  for (const name of skippableIn(of, template).reverse())
    choices.push(...choices.map((lacks) => [name, ...lacks]));
  const length = requiredLength(template);
  const isPlain = template.segments.every(
    ({ kind }, index) => kind !== "optional" || index >= length,
  );
  return choices.map((lacks) => {
    const segments = template.segments.filter(
      (segment) => segment.kind !== "optional" || !lacks.includes(segment.name),
    );
    const shorter = { ...template, segments };
    const form = { of, lacks, isAlias, isImplied: lacks.length > 0 && isPlain && !isAlias };
    return variantOf(form, requiring(shorter, requiredLength(shorter)));
  });
}

/** The most specific comes first. A route with one form is its own. */
export function formsOf<T extends Shape>(shape: T): T[] {
  const { template, aliases = [] } = shape;
  if (aliases.length === 0 && template.segments.every(({ kind }) => kind !== "optional"))
    return [shape];
  let forms = known.get(shape) as T[] | undefined;
  if (forms) return forms;
  forms = [template, ...aliases].flatMap((each, nth) => expand(shape, each, nth > 0));
  forms = forms.length > 1 ? forms.sort((a, b) => compareRanks(ranksOf(a), ranksOf(b))) : [shape];
  known.set(shape, forms);
  return forms;
}
