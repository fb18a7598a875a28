/**
 * Which other forms might take a path that a builder writes. Unlike `overlaps.ts`, which reports only
 * what it can show, this rules out only what it can prove, as builders must be safe.
 */
import { fitsSegment } from "../runtime/fit.js";
import { decode, encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import { formOf, formsOf, requiring, variantOf } from "./forms.js";
import { segmentOf } from "./interpret.js";
import type { Factory, Route, Segment } from "./model.js";
import { planOf, type Step } from "./plan.js";
import { firstOccurrence, isRest, occurrences, requiredLength } from "./template.js";

function mayBothFit(route: Route, a: Step, b: Step): boolean {
  if (typeof a !== "string") return typeof b !== "string" || mayBothFit(route, b, a);
  if (typeof b === "string") return a === b;
  // Which spelling of the constant a value has is not known.
  if (route.ignoreCase || "parts" in b) return true;
  const reader = new UriReader(`/${encode(a)}`);
  return reader.advanceTo(0) && fitsSegment(reader, 0, segmentOf(route, b));
}

function mayOverlap(a: Route, b: Route): boolean {
  const most = ({ template: { segments } }: Route) =>
    segments.some(isRest) ? Infinity : segments.length;
  const [ours, theirs] = [planOf(a), planOf(b)];
  return (
    requiredLength(a.template) <= most(b) &&
    requiredLength(b.template) <= most(a) &&
    ours.path.every((step, index) => mayBothFit(a, step, theirs.path[index] ?? step)) &&
    ours.tail.every((step, index) =>
      mayBothFit(a, step, theirs.tail.at(index - ours.tail.length) ?? step),
    )
  );
}

/** Whether each value stands in the same whole segment of both, so that it does not matter which one reads. */
function readAlike(a: Route, b: Route): boolean {
  const places = occurrences(a.template);
  return (
    places.length === occurrences(b.template).length &&
    planOf(a).tail.length + planOf(b).tail.length === 0 &&
    places.every(({ name, index, segment }) => {
      const other = firstOccurrence(b.template, name);
      return other?.index === index && segment.kind !== "mixed" && other.segment.kind !== "mixed";
    })
  );
}

/** The forms of its own route that readers try before this one, and that may read other values. */
export function rivalForms(form: Route): Route[] {
  const { of, lacks } = formOf(form);
  const forms = formsOf(of);
  return forms
    .slice(0, forms.indexOf(form))
    .map((rival) => {
      // A path that ends before an optional segment gives it no value either.
      const isLacked = (segment: Segment) =>
        segment.kind === "optional" && lacks.includes(segment.name);
      const length = rival.template.segments.findIndex(isLacked) + 1;
      return variantOf(formOf(rival), requiring(rival.template, length));
    })
    .filter((rival) => mayOverlap(rival, form) && !readAlike(rival, form));
}

const hasMixed = ({ template }: Route) => template.segments.some(({ kind }) => kind === "mixed");
const mixedForms = new WeakMap<Factory, Route[]>();
const rivalTexts = new WeakMap<Route, string>();

function findRivalText(factory: Factory, route: Route): string {
  const others = mixedForms.get(factory) ?? factory.routes.flatMap(formsOf).filter(hasMixed);
  mixedForms.set(factory, others);
  const built = formsOf(route).filter((form) => !formOf(form).isAlias);
  const texts = others
    .filter((other) => built.some((form) => form !== other && mayOverlap(form, other)))
    .flatMap(({ template }) => template.segments)
    .flatMap((segment) => (segment.kind === "mixed" ? segment.parts : []));
  return decode(texts.filter((part) => typeof part === "string").join(""));
}

/** The text of other forms' mixed segments, at which readers might split a path of this route. */
export function rivalText(factory: Factory, route: Route): string {
  const text = rivalTexts.get(route) ?? findRivalText(factory, route);
  rivalTexts.set(route, text);
  return text;
}
