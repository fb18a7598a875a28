/** What generated code would make of a URI, worked out from the model. No code of the user's runs. */
import { distance } from "fastest-levenshtein";
import { bases } from "../runtime/bases.js";
import { constants } from "../runtime/other-params.js";
import { locate, basesOf as parsedBases } from "../runtime/parse.js";
import { type Reader, UriReader } from "../runtime/reader.js";
import { fitsSegment } from "../runtime/route-trie.js";
import { Router, route as row } from "../runtime/router.js";
import { template } from "../runtime/template.js";
import type { UriIssue } from "../runtime/types.js";
import { pathField, readerOf } from "./codecs.js";
import { type FieldText, interpret, segmentOf } from "./interpret.js";
import type { DataType, Factory, Route, Segment } from "./model.js";
import { planOf, tableOf } from "./plan.js";
import { isTrailing, segmentText } from "./template.js";

export interface Hit {
  /** Absent for a `@UriData` interface. */
  factory?: Factory;
  shape: Route | DataType;
  isInMatcher: boolean;
  fields: FieldText[];
  /** Why it would be refused, though the path fits. */
  issue: UriIssue | undefined;
}

export interface Miss {
  factory: Factory;
  route: Route;
  reason: string;
  /** Higher is nearer. */
  score: number;
}

const basesOf = ({ base, aliases }: Factory): string[] =>
  [base, ...aliases].map(({ text }) => text);

function hitAmong(
  factory: Factory,
  routes: Route[],
  uri: string,
  isInMatcher: boolean,
): Hit | undefined {
  const attempts: Hit[] = [];
  // Routes that no matcher holds are tried as if they shared a code.
  const coded = routes.map((route) =>
    isInMatcher
      ? route
      : { ...route, code: { value: 0, enabled: route.code?.enabled ?? true, at: route.at } },
  );
  const table = tableOf({ ...factory, routes: coded }).map(({ route, rank, tie, preferred }) => {
    const shape = routes[coded.indexOf(route)] as Route;
    const declared = interpret(planOf(shape));
    const read = (from: Reader) => {
      const fields = declared.read(from);
      attempts.push({ factory, shape, isInMatcher, fields, issue: (from as UriReader).issue });
      return fields;
    };
    return row(
      route.name,
      route.code.value,
      { ...declared, read },
      { rank, tie, prefer: constants(...preferred) },
    );
  });
  new Router(basesOf(factory), () => table, undefined).resolve(uri);
  return attempts.find(({ issue }) => !issue) ?? attempts[0];
}

/** The route of this factory that takes the URI: its matcher's, or else one that no matcher holds. */
export function hitIn(factory: Factory, uri: string): Hit | undefined {
  const isHeld = (route: Route) => factory.matcher !== undefined && route.code !== undefined;
  return (
    hitAmong(factory, factory.routes.filter(isHeld), uri, true) ??
    hitAmong(
      factory,
      factory.routes.filter((route) => !isHeld(route)),
      uri,
      false,
    )
  );
}

/** What a `@UriData` class makes of the URI. One without a path fits any, so it must find a field there. */
export function hitOf(dataType: DataType, uri: string): Hit | undefined {
  const by = template(interpret(planOf(dataType)));
  const reader = new UriReader(uri);
  if (!locate(reader, by, parsedBases(by, undefined)) || reader.issue) return undefined;
  const fields = by.read(reader);
  const hasConstant = dataType.template.segments.some(
    ({ kind }) => kind === "constant" || kind === "mixed",
  );
  const isMeant = hasConstant || (!reader.issue && fields.some(({ text }) => text !== undefined));
  return isMeant ? { shape: dataType, isInMatcher: false, fields, issue: reader.issue } : undefined;
}

function whyNot(route: Route, segment: Segment, text: string): string {
  if (segment.kind === "constant") return `"${text}" is not "${segmentText(segment)}"`;
  if (!("name" in segment)) return `"${text}" does not fit ${segmentText(segment)}`;
  const expected = /^\.\.?$/.test(text)
    ? "no dot segment"
    : readerOf(pathField(route, segment.name).codec).expected;
  return `"${text}" does not fit ${segmentText(segment)}, which must be ${expected}`;
}

function pathMiss(route: Route, reader: UriReader): Pick<Miss, "reason" | "score"> {
  const { segments } = route.template;
  const last = segments.at(-1);
  const { path, optional, rest } = planOf(route);
  const steps = [...path, ...optional];
  let index = 0;
  for (; reader.advanceTo(index); index++) {
    const segment = segments[index] ?? (last?.kind === "rest" ? last : undefined);
    const text = reader.segment(index);
    const step = steps[index] ?? rest;
    if (!segment || step === undefined)
      return { reason: `the path goes on after the template ends, with "${text}"`, score: index };
    if (fitsSegment(reader, index, segmentOf(step))) continue;
    const likeness =
      segment.kind === "constant" ? 1 / (1 + distance(text.slice(0, 100), segment.text)) : 0.75;
    return { reason: whyNot(route, segment, text), score: index + likeness };
  }
  const next = segments[index];
  if (next && !isTrailing(next))
    return { reason: `the path ends before ${segmentText(next)}`, score: index };
  const isDisabled = route.code?.enabled === false;
  return { reason: isDisabled ? "the route is disabled" : "", score: index + 1 };
}

/** Why a route does not take the URI. */
export function missOf(factory: Factory, route: Route, uri: string): Miss {
  const reader = new UriReader(uri);
  if (reader.issue) return { factory, route, reason: reader.issue.message, score: 0 };
  const { all, main } = bases(basesOf(factory), [])();
  if (all.some((base) => reader.enter(base))) {
    const { reason, score } = pathMiss(route, reader);
    return { factory, route, reason: reason || "a repeated variable has two values", score };
  }
  const score = main.enter(reader, true) ? pathMiss(route, reader).score - 0.5 : -1;
  return {
    factory,
    route,
    reason: `the URI is not under ${basesOf(factory)
      .map((text) => text || "/")
      .join(" or ")}`,
    score,
  };
}
