/** Routes of one matcher that fit the same path, where their rank does not say which wins. */
import type { Report } from "./diagnostic.js";
import type { Factory, Field, Route } from "./model.js";
import { commonPath } from "./overlaps.js";
import { type Check, planOf, type Step } from "./plan.js";
import { neverWins, tiedRoutes } from "./problems/matchers.js";
import { type CodedRoute, codedRoutes, rankedGroups } from "./rank.js";
import { rivalsIn } from "./rivals.js";

function typeKey({ codec, array, separator }: Field): string {
  const detail = codec.kind === "listed" ? codec.values : codec.kind === "adapter" && codec.adapter;
  return JSON.stringify([codec.kind, detail, array !== undefined, separator]);
}

/** Equal for routes that fit just the same paths and have the same constants. */
function pathKey(route: Route): string {
  const { path, optional, rest, agreements } = planOf(route);
  const describe = (step: Step | Check): unknown =>
    typeof step === "string"
      ? step
      : "parts" in step
        ? step.parts.map(describe)
        : [step.field && typeKey(step.field)];
  const constants = route.constants.map(({ key, text }) => [key, text]).sort();
  return JSON.stringify([
    path.map(describe),
    optional.map(describe),
    rest && describe(rest),
    agreements,
    constants,
  ]);
}

/** Whether `first` is sure to read whatever `later` builds, given that the paths fit. */
function readsAllOf(first: Route, later: Route): boolean {
  const hasMap = later.fields.some(({ location }) => location === "map");
  return planOf(first).fields.every(({ field, policy, slot }) => {
    if (policy === "defaulted" || slot.from === "map") return true;
    const isText = field.codec.kind === "text";
    if (field.location === "path")
      return isText || !["adapter", "date", "url"].includes(field.codec.kind);
    const twin = planOf(later).fields.find(
      (other) =>
        other.field.location === field.location &&
        (slot.from === "fragment" || other.field.key === field.key),
    );
    if (!twin) return policy !== "required" && (isText || !hasMap);
    const isAlwaysThere =
      twin.policy === "required" || (twin.policy === "defaulted" && !twin.field.array);
    return (
      (isText || typeKey(field) === typeKey(twin.field)) && (policy !== "required" || isAlwaysThere)
    );
  });
}

function checkShadows(group: CodedRoute[], report: Report): void {
  const alike = new Map<string, CodedRoute[]>();
  for (const route of group) {
    const key = `${route.code.value} ${pathKey(route)}`;
    const earlier = alike.get(key) ?? [];
    const first = earlier.find((other) => other.code.enabled === true && readsAllOf(other, route));
    if (first) report(route.at, neverWins(route.name, first.name));
    else earlier.push(route);
    alike.set(key, earlier);
  }
}

/** Earlier splits do not count, as a route that needs none goes first. */
function checkOverlaps(route: CodedRoute, rivals: CodedRoute[], report: Report): void {
  for (const earlier of rivals.filter(({ code }) => code.value !== route.code.value)) {
    const path = commonPath(earlier, route, [], false);
    if (path === undefined) continue;
    report(route.at, tiedRoutes(earlier.name, route.name, path));
    return;
  }
}

export function checkTies(factory: Factory, report: Report): void {
  for (const group of rankedGroups(codedRoutes(factory))) {
    const codes = new Set(group.map(({ code }) => code.value));
    if (codes.size < group.length) checkShadows(group, report);
    for (const [route, rivals] of codes.size > 1 ? rivalsIn(group) : [])
      checkOverlaps(route, rivals, report);
  }
}
