/** Which route takes a URI, or why each does not. */
import { distance } from "fastest-levenshtein";
import { fitsSegment } from "../runtime/fit.js";
import { UriReader } from "../runtime/reader.js";
import { sites } from "../runtime/site.js";
import { pathField, readerOf } from "./codecs.js";
import { formsOf } from "./forms.js";
import { interpret, segmentOf } from "./interpret.js";
import type { DataType, Factory, Route, Segment, SourceModel } from "./model.js";
import { planOf, type Step } from "./plan.js";
import { matcherOf, type Reading, readerAlone } from "./reading.js";
import { baseTexts, sitesOf } from "./sites.js";
import { requiredLength, segmentText } from "./template.js";

export interface Hit extends Reading<Route | DataType> {
  /** Absent for a `@UriData` interface. */
  factory?: Factory;
  isInMatcher: boolean;
}

export interface Miss {
  factory: Factory;
  route: Route;
  reason: string;
  /** Higher is nearer. */
  score: number;
}

/** The route of this factory that takes the URI: its matcher's, or else one that no matcher holds. */
export function hitIn(factory: Factory, uri: string, verb = "GET"): Hit | undefined {
  const isHeld = (route: Route) => factory.matcher !== undefined && route.code !== undefined;
  for (const isInMatcher of [true, false]) {
    const routes = factory.routes.filter((route) => isHeld(route) === isInMatcher);
    const reading = matcherOf(factory, routes, !isInMatcher)(uri, verb);
    if (reading) return { ...reading, factory, isInMatcher };
  }
  return undefined;
}

/** What a `@UriData` class makes of the URI. One without a path fits any, so it must find a field there. */
function hitOf(dataType: DataType, uri: string): Hit | undefined {
  const reading = readerAlone(
    sites([""], { ignoreCase: dataType.ignoreCase === true }),
    dataType,
  )(uri);
  if (!reading) return undefined;
  const hasConstant = dataType.template.segments.some(
    ({ kind }) => kind === "constant" || kind === "mixed",
  );
  const hasField = !reading.issue && reading.fields.some(({ text }) => text !== undefined);
  return hasConstant || hasField ? { ...reading, isInMatcher: false } : undefined;
}

function whyNot(route: Route, segment: Segment, text: string): string {
  if (segment.kind === "constant") return `"${text}" is not "${segmentText(segment)}"`;
  if (!("name" in segment)) return `"${text}" does not fit ${segmentText(segment)}`;
  const expected = /^\.\.?$/.test(text)
    ? "no dot segment"
    : readerOf(pathField(route, segment.name).codec).expected;
  return `"${text}" does not fit ${segmentText(segment)}, which must be ${expected}`;
}

type Distance = Pick<Miss, "reason" | "score">;

/** Gives no reason if all segments fit. */
function pathMiss(route: Route, reader: UriReader): Distance {
  const { segments } = route.template;
  const { path, optional, rest, tail } = planOf(route);
  const steps = [...path, ...optional];
  const count = reader.rest(0).length;
  const isLongEnough = count >= requiredLength(route.template);
  for (let index = 0; index < count; index++) {
    const inTail = isLongEnough && count - index <= tail.length;
    const segment = inTail ? segments.at(index - count) : segments[Math.min(index, steps.length)];
    const step = inTail ? tail.at(index - count) : (steps[index] ?? rest);
    const text = reader.segment(index);
    if (!segment)
      return { reason: `the path goes on after the template ends, with "${text}"`, score: index };
    if (fitsSegment(reader, index, segmentOf(route, step as Step))) continue;
    const likeness =
      segment.kind === "constant" ? 1 / (1 + distance(text.slice(0, 100), segment.text)) : 0.75;
    const score = (inTail ? segments.indexOf(segment) : Math.min(index, steps.length)) + likeness;
    return { reason: whyNot(route, segment, text), score };
  }
  if (isLongEnough) return { reason: "", score: Math.min(count, segments.length) + 1 };
  const reason = `the path ends before ${segmentText(segments[count] as Segment)}`;
  return { reason, score: Math.min(count, steps.length) };
}

/** Why a route whose segments all fit does not match. */
function otherReason(route: Route, reader: UriReader, verb: string): string {
  if (route.code?.enabled === false) return "the route is disabled";
  if (route.method && route.method !== verb && !(route.method === "GET" && verb === "HEAD"))
    return `its verb is ${route.method}, not ${verb}: put "${route.method} " before the URI`;
  const declared = interpret(route);
  if (!declared.when?.(reader)) return "a repeated variable has two values";
  declared.read(reader);
  return reader.issue?.message ?? "a value of its host or its rest is not of its type";
}

/** Why a route does not take the URI, by its nearest form. */
export function missOf(factory: Factory, route: Route, uri: string, verb = "GET"): Miss {
  const reader = new UriReader(uri);
  if (reader.issue) return { factory, route, reason: reader.issue.message, score: 0 };
  const { declared, main } = sitesOf(factory).bases();
  const isUnder = declared.some((base) => reader.enter(base));
  const elsewhere = `the URI is not under ${baseTexts(factory)
    .map((text) => text || "/")
    .join(" or ")}`;
  if (!isUnder && !main.enter(reader, true))
    return { factory, route, reason: elsewhere, score: -1 };
  const [{ form, reason, score }] = formsOf(route)
    .map((each) => ({ form: each, ...pathMiss(each, reader) }))
    .sort((a, b) => Number(!b.reason) - Number(!a.reason) || b.score - a.score) as [
    Distance & { form: Route },
  ];
  return isUnder
    ? { factory, route, reason: reason || otherReason(form, reader, verb), score }
    : { factory, route, reason: elsewhere, score: score - 0.5 };
}

/** A verb and a space may come before the URI. */
export function requestOf(given: string): { uri: string; verb: string } {
  const [, word = "GET", uri = ""] =
    /^(?:\s*([A-Za-z-]+) +(?=\/|[\w+.-]+:))?(.*)$/s.exec(given) ?? [];
  return { uri, verb: word.toUpperCase() };
}

/** One for each factory that takes the URI, or else for each data class. */
export function hitsIn(models: readonly SourceModel[], uri: string, verb: string): Hit[] {
  const hits = models.flatMap(({ factories }) =>
    factories.flatMap((each) => hitIn(each, uri, verb) ?? []),
  );
  if (hits.length > 0) return hits;
  return models.flatMap(({ dataTypes }) => dataTypes.flatMap((each) => hitOf(each, uri) ?? []));
}

/** Each route with its factory, and each `@UriData` interface. */
export function shapesIn(
  models: readonly SourceModel[],
): [Route | DataType, Factory | undefined][] {
  return models.flatMap(({ factories, dataTypes }) => [
    ...factories.flatMap((factory) =>
      factory.routes.map((route): [Route, Factory] => [route, factory]),
    ),
    ...dataTypes.map((dataType): [DataType, undefined] => [dataType, undefined]),
  ]);
}
