/** Which route wins. The runtime knows nothing of this: it takes the first that fits in a table. */
import { decode } from "../runtime/percent.js";
import { pathField, rankOf } from "./codecs.js";
import type { Code, Factory, Route, Segment } from "./model.js";

const END = 0;
const CONSTANT = 1;
const MIXED = 2;
/** Added to a variable's rank: an optional one loses to a required one of its type only. */
const OPTIONAL = 0.5;
const REST = 10;

function segmentRank(route: Route, segment: Segment): number {
  if (segment.kind === "constant" || segment.kind === "any") return CONSTANT;
  if (segment.kind === "mixed") {
    const text = segment.parts.filter((part) => typeof part === "string").join("");
    return MIXED + 1 / decode(text).length;
  }
  const rank = rankOf(pathField(route, segment.name).codec);
  return rank + { variable: 0, optional: OPTIONAL, rest: REST }[segment.kind];
}

function compareRanks(a: number[], b: number[]): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? END) - (b[index] ?? END);
    if (difference !== 0) return difference;
  }
  return 0;
}

export type CodedRoute = Route & { code: Code };

export function codedRoutes(factory: Factory): CodedRoute[] {
  return factory.routes.filter((route): route is CodedRoute => route.code !== undefined);
}

/**
 * The most specific routes first. Those in one group rank equally and have the same constant
 * segments, so only they can tie.
 */
function groupsOf<T extends Route>(routes: readonly T[]): T[][] {
  const groups = new Map<string, { rank: number[]; routes: T[] }>();
  for (const route of routes) {
    const { segments } = route.template;
    const rank = segments.map((segment) => segmentRank(route, segment));
    const constants = segments.map((segment) =>
      segment.kind === "constant" ? decode(segment.text) : "",
    );
    const key = JSON.stringify([rank, constants]);
    const group = groups.get(key) ?? { rank, routes: [] };
    group.routes.push(route);
    groups.set(key, group);
  }
  return [...groups.values()]
    .sort((a, b) => compareRanks(a.rank, b.rank))
    .map((group) => group.routes);
}

/** Those of the routes that can match. */
export function rankedGroups(routes: readonly CodedRoute[]): CodedRoute[][] {
  return groupsOf(routes.filter(({ code }) => code.enabled !== false));
}

export function byPrecedence(routes: readonly Route[]): Route[] {
  return groupsOf(routes).flat();
}
