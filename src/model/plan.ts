/**
 * How one form of a route or a data type is read, as plain data. The emitter prints a plan, and
 * `interpret.ts` runs it, so that `--explain` and the checks cannot disagree with generated code.
 */
import { decode } from "../runtime/percent.js";
import { lowerCase } from "../runtime/spelling.js";
import { type KeyPlan, keyPlanOf, keysOf, pathField, RANK, rankOf } from "./codecs.js";
import type { DataType, Field, Route, Segment } from "./model.js";
import { isRest, type Occurrence, occurrences, repetitions, requiredLength } from "./template.js";

/** A variable: the field whose type its text must have, or null if any text will do. */
export interface Check {
  field: Field | null;
}

/** Decoded constant text; a variable; or variables among escaped text. Where case is ignored, text is in lower case. */
export type Step = string | Check | { parts: (string | Check)[] };

/** A negative index counts from the end of the path. */
export type PathSlot =
  | { from: "segment" | "trailing"; index: number; encoded: boolean }
  | { from: "part"; index: number; nth: number; encoded: boolean }
  | RestSlot;

export interface RestSlot {
  from: "rest";
  index: number;
  encoded: boolean;
  /** How many segments at the end are not wholly its own, and its part of the first of those. */
  before: number;
  part: PathSlot | undefined;
  /** Whether its field is a string. */
  isJoined: boolean;
}

/** Where a field's text is. That of a key is in the first of its places that has one. */
export type Slot =
  | PathSlot
  | { from: "key"; places: { pass: number; index: number }[] }
  | { from: "host" | "fragment" | "map" | "deep" | "nowhere" };

export interface FieldPlan {
  field: Field;
  slot: Slot;
  /** What absence is: an issue, nothing, the default, or an empty array or map. */
  policy: "required" | "optional" | "defaulted" | "empty";
}

/** One pass reads a key once, so members of an interface that share a key need further passes. */
export interface Pass {
  of: "query" | "fragmentKey";
  keys: KeyPlan[];
}

export interface Plan {
  path: Step[];
  optional: Step[];
  rest: Check | undefined;
  /** What follows the rest, and how many segments must come before that. */
  tail: Step[];
  beforeTail: number;
  /** A data class takes a path that ends before variables with defaults; a matcher needs all of `path`. */
  least: number;
  /** Whether more segments may follow. */
  isPrefix: boolean;
  /** The places of a repeated variable, which must hold the same text. */
  agreements: [PathSlot, PathSlot][];
  /** The segments of a rest that is decoded and joined to a string, in which none may then be `..`. */
  joined: RestSlot | undefined;
  /** The fields whose types a matcher must check, though no one step holds them. */
  checked: FieldPlan[];
  passes: Pass[];
  /** The query keys of fields and constants, which a `@ParamMap` leaves alone. */
  declaredKeys: string[];
  deepKeys: string[];
  fields: FieldPlan[];
}

type Shape = Route | DataType;

const isChecked = ({ codec }: Field) => rankOf(codec) !== RANK.text;

export function stepOf(shape: Shape, segment: Segment): Step {
  const fold = shape.ignoreCase ? lowerCase : String;
  const check = (name: string, isOfRest: boolean): Check => {
    const field = pathField(shape, name);
    // A string's type is that of all its segments together.
    return { field: isChecked(field) && (field.array || !isOfRest) ? field : null };
  };
  if (segment.kind === "constant") return fold(decode(segment.text));
  if (segment.kind === "any") return { field: null };
  if (segment.kind !== "mixed") return check(segment.name, isRest(segment));
  return {
    parts: segment.parts.map((part, nth) =>
      typeof part === "string" ? fold(part) : check(part.name, nth === 0 && isRest(segment)),
    ),
  };
}

function policyOf({ fallback, absent, array, location }: Field): FieldPlan["policy"] {
  if (fallback) return "defaulted";
  if (absent !== "required") return "optional";
  return array || location === "map" ? "empty" : "required";
}

/** Gives what finds a key a place in one of the passes. */
function keyPlacer(passes: Pass[]): (field: Field, key: string) => { pass: number; index: number } {
  const uses = new Map<string, number>();
  return (field, key) => {
    const of = field.location as Pass["of"];
    const nth = uses.get(of + key) ?? 0;
    uses.set(of + key, nth + 1);
    const pass = passes.filter((each) => each.of === of)[nth] ?? { of, keys: [] };
    if (pass.keys.length === 0) passes.push(pass);
    return { pass: passes.indexOf(pass), index: pass.keys.push(keyPlanOf(field, key)) - 1 };
  };
}

function makePlan(shape: Shape): Plan {
  const { segments } = shape.template;
  const steps = segments.map((segment) => stepOf(shape, segment));
  const places = occurrences(shape.template);
  const repeated = places.length > 1 ? repetitions(shape.template) : [];
  const restAt = segments.findIndex(isRest);
  const length = requiredLength(shape.template);
  const hasTail = restAt >= 0 && restAt < length;
  const beforeTail = hasTail ? restAt + Number(segments[restAt]?.kind === "rest") : segments.length;
  const path = steps.slice(0, hasTail ? restAt : length);
  const isNeeded = (segment: Segment) =>
    hasTail ||
    segment.kind !== "variable" ||
    repeated.some(([{ name }]) => name === segment.name) ||
    !pathField(shape, segment.name).fallback;
  const least = segments.slice(0, path.length).findLastIndex(isNeeded) + 1;

  function pathSlot(place: Occurrence, encoded = false): PathSlot {
    const { segment, nth } = place;
    const index = place.index < beforeTail ? place.index : place.index - segments.length;
    const own: PathSlot =
      segment.kind === "mixed"
        ? { from: "part", index, nth, encoded }
        : { from: index < least ? "segment" : "trailing", index, encoded };
    if (!place.isRest) return own;
    const part = own.from === "part" ? own : undefined;
    const isJoined = !pathField(shape, place.name).array;
    return {
      from: "rest",
      index: restAt,
      encoded,
      before: segments.length - beforeTail,
      part,
      isJoined,
    };
  }

  const passes: Pass[] = [];
  const placeKey = keyPlacer(passes);
  function slotOf(field: Field): Slot {
    const { location, key, encoded, codec } = field;
    if (codec.kind === "deep") return { from: "deep" };
    if (location === "query" || location === "fragmentKey")
      return { from: "key", places: keysOf(field).map((each) => placeKey(field, each)) };
    if (location !== "path") return { from: location };
    const place = places.find(({ name }) => name === key);
    return place ? pathSlot(place, encoded) : { from: "nowhere" };
  }

  const fields = shape.fields.map((field) => ({
    field,
    slot: slotOf(field),
    policy: policyOf(field),
  }));
  const queryKeys = (isDeep: boolean) =>
    shape.fields
      .filter(({ location, codec }) => location === "query" && (codec.kind === "deep") === isDeep)
      .flatMap(keysOf);
  const constants = "constants" in shape ? shape.constants : undefined;
  return {
    path,
    optional: steps.filter((_, index) => segments[index]?.kind === "optional"),
    rest: hasTail ? { field: null } : (steps[restAt] as Check | undefined),
    tail: steps.slice(beforeTail),
    beforeTail,
    least,
    isPrefix: constants === undefined,
    agreements: repeated.map(([first, later]) => [pathSlot(first), pathSlot(later)]),
    joined: fields.flatMap(({ slot }) =>
      slot.from === "rest" && slot.isJoined && !slot.encoded ? { ...slot, isJoined: false } : [],
    )[0],
    checked: fields.filter(
      ({ field, slot }) =>
        isChecked(field) &&
        (slot.from === "host" || (slot.from === "rest" && (hasTail || slot.isJoined))),
    ),
    passes,
    declaredKeys: [...new Set([...queryKeys(false), ...(constants ?? []).map(({ key }) => key)])],
    deepKeys: queryKeys(true),
    fields,
  };
}

const plans = new WeakMap<Shape, Plan>();

/** Of a route with several forms, only what is not about the path holds for all of them. */
export function planOf(shape: Shape): Plan {
  const plan = plans.get(shape) ?? makePlan(shape);
  plans.set(shape, plan);
  return plan;
}

/** The step at a slot's index. */
export function stepAt({ path, tail }: Plan, index: number): Step {
  return (index < 0 ? tail.at(index) : path[index]) as Step;
}
