/** Finds the aliases that would keep a route's links open, by trying them. */
import { parseSite } from "../../runtime/site.js";
import { hasSameVariables } from "../../runtime/site-uri.js";
import { checkPaths } from "../check-path.js";
import { keysOf } from "../codecs.js";
import type { Fix } from "../diagnostic.js";
import type { Factory, Field, Route } from "../model.js";
import { isMatched, matcherOf, readerAlone } from "../reading.js";
import { baseTexts, sitesOf } from "../sites.js";
import { templateText } from "../template.js";
import { type Current, firstBroken } from "./compare.js";
import { loadTemplate } from "./entries.js";
import { linksOf, type Recorded } from "./links.js";
import { successorOf } from "./values.js";

export interface Repair {
  /** Without the segments of the base. */
  templates: string[];
  bases: string[];
  keys: Map<Field, string[]>;
}

/** The old templates with today's placeholders. Those that no name or key connects go by the order of the fields. */
function lostTemplates({ route: old }: Recorded, route: Route): string[] {
  const inOrder = ({ fields }: Route) => fields.filter(({ location }) => location === "path");
  const [before, after] = [inOrder(old), inOrder(route)];
  const known = before.map((field) => successorOf(field, old.fields, after));
  const spare = after.filter((field) => !known.includes(field));
  const names = new Map(
    before.map((field, nth) => [field.key, (known[nth] ?? spare.shift())?.key ?? field.key]),
  );
  const own = ({ template, aliases = [] }: Route) =>
    [template, ...aliases].map((each) =>
      templateText({ ...each, segments: each.segments.slice(route.start ?? 0) }),
    );
  const renamed = own(old).map((text) =>
    text.replace(/(?<=\{(?:\.\.\.)?)[^.{}?][^{}?]*/g, (name) => names.get(name) ?? name),
  );
  return renamed.filter((text) => !own(route).includes(text));
}

function lostKeys({ route: old }: Recorded, route: Route): Map<Field, string[]> {
  const taken = new Set([
    ...route.fields.flatMap(keysOf),
    ...route.constants.map(({ key }) => key),
  ]);
  const hasKey = ({ location }: Field) => location === "query" || location === "fragmentKey";
  const known = old.fields.map((field) => successorOf(field, old.fields, route.fields));
  const spare = route.fields.filter((field) => hasKey(field) && !known.includes(field));
  const keys = new Map<Field, string[]>();
  for (const [nth, field] of old.fields.entries()) {
    const lost = hasKey(field) ? keysOf(field).filter((key) => !taken.has(key)) : [];
    const successor =
      known[nth] ?? (lost.length > 0 && spare.length === 1 ? spare.pop() : undefined);
    if (lost.length > 0 && successor?.location === field.location) keys.set(successor, lost);
  }
  return keys;
}

function isEnough(
  recorded: Recorded,
  { factory, route }: Current,
  repair: Repair,
  rival: Route | undefined,
): boolean {
  const start = route.template.segments.slice(0, route.start ?? 0);
  const aliases = repair.templates
    .map(loadTemplate)
    .map((each) => ({ ...each, segments: [...start, ...each.segments] }));
  const mended: Route = {
    ...route,
    aliases: [...(route.aliases ?? []), ...aliases],
    fields: route.fields.map((field) => ({
      ...field,
      aliases: [...(field.aliases ?? []), ...(repair.keys.get(field) ?? [])],
    })),
  };
  let isValid = true;
  checkPaths(mended, route.name, () => {
    isValid = false;
  });
  if (!isValid) return false;
  const whole: Factory = {
    ...factory,
    aliases: [...factory.aliases, ...repair.bases.map(parseSite)],
  };
  const read = isMatched(factory, route)
    ? matcherOf(whole, [...(rival ? [rival] : []), mended])
    : readerAlone(sitesOf(whole), mended);
  return firstBroken(linksOf(recorded), mended, read) === undefined;
}

/** `rival` is another route of the factory that takes a link now. */
export function findRepair(
  recorded: Recorded,
  heir: Current,
  rival: Route | undefined,
): Repair | undefined {
  const now = baseTexts(heir.factory);
  const bases = baseTexts(recorded.factory).filter(
    (text) => !now.includes(text) && hasSameVariables(now[0] as string, text),
  );
  const all = {
    templates: lostTemplates(recorded, heir.route),
    bases: bases.map((text) => text || "/"),
    keys: lostKeys(recorded, heir.route),
  };
  const isSomething = ({ templates, bases, keys }: Repair) =>
    templates.length + bases.length + keys.size > 0;
  return [{ ...all, bases: [] }, { ...all, templates: [] }, all].find(
    (repair) => isSomething(repair) && isEnough(recorded, heir, repair, rival),
  );
}

/** As a tag's argument, which must not end its comment. */
const quoted = (text: string | undefined) => JSON.stringify(text).replaceAll("*/", "*\\/");
const list = (texts: string[]) => `[${texts.map(quoted).join(", ")}]`;

/** The tags as they should be. */
export function describeRepair(
  { factory, route }: Current,
  { templates, bases, keys }: Repair,
): string {
  const own = [route.template, ...(route.aliases ?? [])].map((each) =>
    templateText({ ...each, segments: each.segments.slice(route.start ?? 0) }),
  );
  const verb = route.method ? `, method = "${route.method}"` : "";
  const main =
    route.template.segments.length === (route.start ?? 0) && !route.template.trailingSlash
      ? ""
      : own[0];
  const steps = [
    ...(templates.length > 0
      ? [
          `Keep the old path: @UriBuilder(${quoted(main)}${verb}, aliases = ${list([...own.slice(1), ...templates])})`,
        ]
      : []),
    ...(bases.length > 0
      ? [
          `Keep the old base: give @UriFactory aliases = ${list([...baseTexts(factory).slice(1), ...bases])}`,
        ]
      : []),
    ...Array.from(keys, ([field, lost]) => {
      const tag = field.location === "query" ? "Param" : "Fragment";
      const more = field.separator
        ? `, separator = ${JSON.stringify(field.separator)}`
        : field.codec.kind === "deep"
          ? ', style = "deep"'
          : "";
      return `Keep the old key of "${field.name}": @${tag}(${JSON.stringify(field.key)}${more}, aliases = ${list([...(field.aliases ?? []), ...lost])})`;
    }),
  ];
  return steps.join(". ");
}

/** Only where old paths are all that is missing. */
export function fixOf({ route }: Current, { templates, bases, keys }: Repair): Fix | undefined {
  if (!route.aliasSlot || bases.length + keys.size > 0) return undefined;
  const { at, was, before, after } = route.aliasSlot;
  const text = before + list(templates).slice(1, -1) + after;
  return { title: "Keep the old path as an alias", at, was, text };
}
