/** What generated code would make of a URI, worked out from the model. No code of the user's runs. */
import { distance } from "fastest-levenshtein";
import { bases } from "../runtime/bases.js";
import { type Codec, listOf } from "../runtime/codecs.js";
import { queryReader } from "../runtime/query.js";
import { UriReader } from "../runtime/reader.js";
import { Router } from "../runtime/router.js";
import type { UriIssue } from "../runtime/types.js";
import { pathField, queryKeyOf, readerOf } from "./codecs.js";
import type { Factory, Field, Route, Segment } from "./model.js";
import { fits, patternOf, segmentPattern, textAt } from "./pattern.js";
import { rankedGroups } from "./rank.js";
import { firstOccurrence, isTrailing, type Occurrence, segmentText } from "./template.js";

export interface FieldText {
  field: Field;
  /** Undefined if the URI does not have it. */
  text: string | string[] | Record<string, string[]> | undefined;
}

export interface Hit {
  factory: Factory;
  route: Route;
  isInMatcher: boolean;
  fields: FieldText[];
  /** Why `resolve` would refuse it, though the path fits. */
  issue: UriIssue | undefined;
}

export interface Miss {
  factory: Factory;
  route: Route;
  reason: string;
  /** Higher is nearer. */
  score: number;
}

function textOf(reader: UriReader, route: Route, field: Field): FieldText["text"] {
  const { location, key, array } = field;
  if (location === "fragment") return reader.fragment();
  if (location === "map") {
    const declared = [
      ...route.fields.filter((other) => other.location === "query"),
      ...route.constants,
    ];
    return reader.otherParams(declared.map((other) => other.key));
  }
  if (location === "path") {
    const first = firstOccurrence(route.template, key) as Occurrence;
    return array ? reader.rest(first.index, field.encoded) : textAt(reader, first, field.encoded);
  }
  return queryReader(queryKeyOf(field))(reader)[0];
}

function readFields(reader: UriReader, route: Route): FieldText[] {
  return route.fields.map((field) => {
    const text = textOf(reader, route, field);
    if (field.location === "map" || field.fallback) return { field, text };
    const element = readerOf(field.codec);
    const codec = (field.array ? listOf(element) : element) as Codec<unknown, unknown>;
    reader[field.absent === "required" && !field.array ? "required" : "optional"](
      field.name,
      codec,
      text,
    );
    return { field, text };
  });
}

const basesOf = (factory: Factory): string[] => [factory.base, ...factory.aliases];

function hitAmong(
  factory: Factory,
  routes: Route[],
  uri: string,
  isInMatcher: boolean,
): Hit | undefined {
  const attempts: Hit[] = [];
  const coded = routes.map((route) => ({
    code: { value: 0, enabled: true, at: route.at },
    ...route,
  }));
  const table = rankedGroups({ ...factory, routes: coded }).flatMap((group, tie) =>
    group.map((route) => ({
      ...patternOf(route),
      route: route.name,
      code: route.code.value,
      tie,
      read(reader: UriReader) {
        const fields = readFields(reader, route);
        attempts.push({
          factory,
          route: routes.find(({ name }) => name === route.name) ?? route,
          isInMatcher,
          fields,
          issue: reader.issue,
        });
        return {};
      },
    })),
  );
  new Router(basesOf(factory), table, undefined).resolve(uri);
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
  let index = 0;
  for (; reader.has(index); index++) {
    const segment = segments[index] ?? (last?.kind === "rest" ? last : undefined);
    const text = reader.segment(index);
    if (!segment)
      return { reason: `the path goes on after the template ends, with "${text}"`, score: index };
    if (fits(reader, index, segmentPattern(route, segment))) continue;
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
  const score = reader.enter(main, true) ? pathMiss(route, reader).score - 0.5 : -1;
  return {
    factory,
    route,
    reason: `the URI is not under ${[factory.base || "/", ...factory.aliases].join(" or ")}`,
    score,
  };
}
