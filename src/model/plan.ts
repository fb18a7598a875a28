/**
 * How a route or a data type is read, as plain data. The emitter prints a plan, and `interpret.ts`
 * runs it, so that `--explain` and the checks cannot disagree with generated code.
 */
import { decode } from "../runtime/percent.js";
import { type KeyPlan, keyPlanOf, pathField, RANK, rankOf } from "./codecs.js";
import type { DataType, Factory, Field, Route, Segment } from "./model.js";
import { type CodedRoute, codedRoutes, rankedGroups } from "./rank.js";
import { isTrailing, type Occurrence, occurrences, repetitions } from "./template.js";

/** A variable: the field whose type its text must have, or null if any text will do. */
export interface Check {
  field: Field | null;
}

/** Decoded constant text; a variable; or variables among escaped text. */
export type Step = string | Check | { parts: (string | Check)[] };

export type PathSlot =
  | { from: "segment" | "trailing" | "rest"; index: number; encoded: boolean }
  | { from: "part"; index: number; nth: number; encoded: boolean };

/** Where a field's text is. */
export type Slot =
  PathSlot | { from: "query"; pass: number; index: number } | { from: "fragment" | "map" };

export interface FieldPlan {
  field: Field;
  slot: Slot;
  /** What absence is: an issue, nothing, the default, or an empty array or map. */
  policy: "required" | "optional" | "defaulted" | "empty";
}

export interface Plan {
  path: Step[];
  optional: Step[];
  rest: Check | undefined;
  /** A data class takes a path that ends before variables with defaults; a matcher needs all of `path`. */
  least: number;
  /** Whether more segments may follow. */
  isPrefix: boolean;
  /** The places of a repeated variable, which must hold the same text. */
  agreements: [PathSlot, PathSlot][];
  /** One pass reads a key once, so members of an interface that share a key need further passes. */
  passes: KeyPlan[][];
  /** The keys of fields and constants, which a `@ParamMap` leaves alone. */
  declaredKeys: string[];
  fields: FieldPlan[];
}

function stepOf(shape: Route | DataType, segment: Segment): Step {
  const check = (name: string): Check => {
    const field = pathField(shape, name);
    return { field: rankOf(field.codec) === RANK.text ? null : field };
  };
  if (segment.kind === "constant") return decode(segment.text);
  if (segment.kind === "any") return { field: null };
  if (segment.kind !== "mixed") return check(segment.name);
  return {
    parts: segment.parts.map((part) => (typeof part === "string" ? part : check(part.name))),
  };
}

function policyOf({ fallback, absent, array, location }: Field): FieldPlan["policy"] {
  if (fallback) return "defaulted";
  if (absent !== "required") return "optional";
  return array || location === "map" ? "empty" : "required";
}

function makePlan(shape: Route | DataType): Plan {
  const { segments } = shape.template;
  const places = occurrences(shape.template);
  const repeated = places.length > 1 ? repetitions(shape.template) : [];
  const least =
    segments.findLastIndex((segment) => {
      if (segment.kind !== "variable") return !isTrailing(segment);
      const isRepeated = repeated.some(([{ name }]) => name === segment.name);
      return isRepeated || !pathField(shape, segment.name).fallback;
    }) + 1;

  function pathSlot({ segment, index, nth }: Occurrence, encoded = false): PathSlot {
    if (segment.kind === "mixed") return { from: "part", index, nth, encoded };
    if (segment.kind === "rest") return { from: "rest", index, encoded };
    return { from: index < least ? "segment" : "trailing", index, encoded };
  }

  const passes: KeyPlan[][] = [];
  const uses = new Map<string, number>();
  function slotOf(field: Field): Slot {
    const { location, key, encoded } = field;
    if (location === "path")
      return pathSlot(places.find(({ name }) => name === key) as Occurrence, encoded);
    if (location !== "query") return { from: location };
    const pass = uses.get(key) ?? 0;
    uses.set(key, pass + 1);
    passes[pass] ??= [];
    return { from: "query", pass, index: passes[pass].push(keyPlanOf(field)) - 1 };
  }

  const fields = shape.fields.map((field) => ({
    field,
    slot: slotOf(field),
    policy: policyOf(field),
  }));
  const steps = (accepts: (segment: Segment) => boolean) =>
    segments.filter(accepts).map((segment) => stepOf(shape, segment));
  const constants = "constants" in shape ? shape.constants : undefined;
  return {
    path: steps((segment) => !isTrailing(segment)),
    optional: steps(({ kind }) => kind === "optional"),
    rest: steps(({ kind }) => kind === "rest")[0] as Check | undefined,
    least,
    isPrefix: constants === undefined,
    agreements: repeated.map(([first, later]) => [pathSlot(first), pathSlot(later)]),
    passes,
    declaredKeys: [...new Set([...uses.keys(), ...(constants ?? []).map(({ key }) => key)])],
    fields,
  };
}

const plans = new WeakMap<Route | DataType, Plan>();

export function planOf(shape: Route | DataType): Plan {
  const plan = plans.get(shape) ?? makePlan(shape);
  plans.set(shape, plan);
  return plan;
}

/** A row of a matcher's table. */
export interface Row {
  route: CodedRoute;
  /** Rows with the same number rank equally, and have mixed segments. */
  rank: number | undefined;
  /** Rows with the same number rank equally, and some of them share a code. */
  tie: number | undefined;
  /** The constants by which a tied route goes before the others. */
  preferred: [key: string, text: string][];
}

/** The enabled routes that have codes, in their order of precedence. */
export function tableOf(factory: Factory): Row[] {
  let [ranks, ties] = [0, 0];
  return rankedGroups(codedRoutes(factory)).flatMap((group) => {
    const isTied = new Set(group.map(({ code }) => code.value)).size < group.length;
    const tie = isTied ? ++ties : undefined;
    const hasRivals =
      group.length > 1 && group[0]?.template.segments.some(({ kind }) => kind === "mixed");
    const rank = hasRivals ? ++ranks : undefined;
    return group.map((route) => ({
      route,
      rank,
      tie,
      preferred: isTied
        ? route.constants.map(({ key, text }) => [key, text] as [string, string])
        : [],
    }));
  });
}
