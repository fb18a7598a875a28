/** The order in which a factory's routes are tried. */
import { formOf, formsOf } from "./forms.js";
import { groupBy } from "./groups.js";
import type { Code, Factory, Route } from "./model.js";
import { planOf } from "./plan.js";
import { compareRanks, ranksOf } from "./rank.js";

export type CodedRoute = Route & { code: Code };

export function codedRoutes(factory: Factory): CodedRoute[] {
  return factory.routes.filter((route): route is CodedRoute => route.code !== undefined);
}

/** Among equal paths, a verb goes before none, and HEAD before the GET that it falls back to. */
function orderInGroup(route: Route): number {
  const verb = route.method === undefined ? 2 : Number(route.method !== "HEAD");
  return verb * 2 + Number(formOf(route).isImplied);
}

/** The tie check, the matcher and the table of route objects each ask for it. */
const standings = new WeakMap<Route, { rank: number[]; key: string }>();

function standingOf(form: Route): { rank: number[]; key: string } {
  const known = standings.get(form);
  if (known) return known;
  const rank = ranksOf(form);
  const { path, tail } = planOf(form);
  const constants = [...path, ...tail].map((step) => (typeof step === "string" ? step : ""));
  const standing = { rank, key: JSON.stringify([rank, constants]) };
  standings.set(form, standing);
  return standing;
}

/**
 * The forms of the routes, the most specific first. Those in one group rank equally and have the
 * same constant segments, so only they can tie.
 */
function groupsOf<T extends Route>(routes: readonly T[]): T[][] {
  const groups = groupBy(routes.flatMap(formsOf), (form) => standingOf(form).key);
  const rankOf = (group: T[]) => standingOf(group[0] as T).rank;
  return [...groups.values()]
    .sort((a, b) => compareRanks(rankOf(a), rankOf(b)))
    .map((group) => group.sort((a, b) => orderInGroup(a) - orderInGroup(b)));
}

/** Those of the routes that can match. */
export function rankedGroups(routes: readonly CodedRoute[]): CodedRoute[][] {
  return groupsOf(routes.filter(({ code }) => code.enabled !== false));
}

/** Each route stands where its most specific form does. */
export function byPrecedence(routes: readonly Route[]): Route[] {
  return [...new Set(groupsOf(routes).flatMap((group) => group.map((form) => formOf(form).of)))];
}

/** A row of a matcher's table. */
export interface Row {
  /** One form of a route. */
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
    const routes = new Set(group.map((form) => formOf(form).of));
    const isTied = new Set(group.map(({ code }) => code.value)).size < routes.size;
    const tie = isTied ? ++ties : undefined;
    const hasRivals =
      routes.size > 1 && group[0]?.template.segments.some(({ kind }) => kind === "mixed");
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
