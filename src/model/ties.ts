/** Routes of one matcher that fit the same path, where their rank does not say which wins. */
import { typeKey } from "./codecs.js";
import type { Report } from "./diagnostic.js";
import { formOf } from "./forms.js";
import type { Factory, Field, Route } from "./model.js";
import { commonPath } from "./overlaps.js";
import { type Check, planOf, type Step } from "./plan.js";
import { neverWins, tiedRoutes, tiedWithout } from "./problems/matchers.js";
import { rivalsIn } from "./rivals.js";
import { type CodedRoute, codedRoutes, rankedGroups } from "./table.js";
import { templateText } from "./template.js";

function fieldKey({ codec, array, separator, aliases }: Field): string {
  return JSON.stringify([typeKey(codec), array !== undefined, separator, aliases]);
}

/** Equal for routes that fit just the same paths. */
function pathKey(route: Route): string {
  const { path, optional, rest, tail, agreements, checked } = planOf(route);
  const describe = (step: Step | Check): unknown =>
    typeof step === "string"
      ? step
      : "parts" in step
        ? step.parts.map(describe)
        : [step.field && fieldKey(step.field)];
  return JSON.stringify([
    path.map(describe),
    optional.map(describe),
    rest && describe(rest),
    tail.map(describe),
    agreements,
    checked.map(({ field }) => fieldKey(field)),
  ]);
}

/** Whether `first` is sure to read whatever `later` builds, given that the paths fit. */
function readsAllOf(first: Route, later: Route): boolean {
  const hasMap = later.fields.some(({ location }) => location === "map");
  return planOf(first).fields.every(({ field, policy, slot }) => {
    if (policy === "defaulted" || slot.from === "map") return true;
    const isText = field.codec.kind === "text";
    if (field.location === "path" || field.location === "host")
      return !["adapter", "date", "url"].includes(field.codec.kind);
    const twin = planOf(later).fields.find(
      (other) =>
        other.field.location === field.location &&
        (slot.from === "fragment" || other.field.key === field.key),
    );
    if (!twin) return policy !== "required" && (isText || !hasMap);
    const isAlwaysThere =
      twin.policy === "required" || (twin.policy === "defaulted" && !twin.field.array);
    return (
      (isText || fieldKey(field) === fieldKey(twin.field)) &&
      (policy !== "required" || isAlwaysThere)
    );
  });
}

/** A route may still win by another of its forms, so only the one that builders mostly write counts. */
function checkShadows(group: CodedRoute[], report: Report): void {
  const alike = new Map<string, CodedRoute[]>();
  for (const route of group) {
    const constants = route.constants.map(({ key, text }) => [key, text]).sort();
    const key = JSON.stringify([route.code.value, pathKey(route), constants]);
    const earlier = alike.get(key) ?? [];
    const { isAlias, isImplied } = formOf(route);
    const first = earlier.find(
      (other) =>
        other.name !== route.name && other.code.enabled === true && readsAllOf(other, route),
    );
    if (!first) earlier.push(route);
    else if (!isAlias && !isImplied) report(route.at, neverWins(route.name, first.name));
    alike.set(key, earlier);
  }
}

/** "" if the route's path has no pattern. */
function patternsOf(route: Route): string {
  const patterns = planOf(route).fields.flatMap(({ field: { codec, location }, slot }) => {
    if (location !== "path" || slot.from === "nowhere") return [];
    if (codec.kind === "isoDate") return [["index" in slot && slot.index, codec.kind]];
    return codec.kind === "pattern" ? [["index" in slot && slot.index, codec.pattern]] : [];
  });
  return patterns.sort().join();
}

/** Earlier splits do not count, as a route that needs none goes first. */
function tiedPath(earlier: Route, route: Route): string | undefined {
  const [theirs, ours] = [patternsOf(earlier), patternsOf(route)];
  // Of two patterns, the first declared wins.
  if (theirs && ours && theirs !== ours) return undefined;
  const path = commonPath(earlier, route, [], false);
  // No text may be known that fits a pattern.
  const isSame = path === undefined && ours !== "" && pathKey(earlier) === pathKey(route);
  return isSame ? templateText(route.template) : path;
}

function checkOverlaps(route: CodedRoute, rivals: CodedRoute[], report: Report): void {
  for (const earlier of rivals.filter(({ code }) => code.value !== route.code.value)) {
    const path = tiedPath(earlier, route);
    if (path === undefined) continue;
    const { isImplied, lacks } = formOf(route);
    const tie = tiedRoutes(earlier.name, route.name, path);
    report(route.at, isImplied ? tiedWithout(tie, earlier.name, lacks[0] as string) : tie);
    return;
  }
}

function byVerb(group: CodedRoute[]): CodedRoute[][] {
  const verbs = new Set(group.map(({ method }) => method));
  return Array.from(verbs, (verb) => group.filter(({ method }) => method === verb));
}

export function checkTies(factory: Factory, report: Report): void {
  for (const group of rankedGroups(codedRoutes(factory)).flatMap(byVerb)) {
    const codes = new Set(group.map(({ code }) => code.value));
    if (codes.size < group.length) checkShadows(group, report);
    for (const [route, rivals] of codes.size > 1 ? rivalsIn(group) : [])
      checkOverlaps(route, rivals, report);
  }
}
