/** A `@UriFactory` interface. */

import { opaqueSchemeOf } from "../../model/foreign-syntax.js";
import type { Factory, Place, Segment } from "../../model/model.js";
import { badBase, badTemplate, opaqueScheme } from "../../model/problems/declarations.js";
import { codeWithoutMatcher, emptyMatcher } from "../../model/problems/matchers.js";
import { missingArgument, repeated } from "../../model/problems/tags.js";
import { isTrailing, parseTemplate } from "../../model/template.js";
import { isBase } from "../../runtime/base-uri.js";
import { parseBase } from "../../runtime/bases.js";
import type { Context } from "./context.js";
import { readRoute } from "./routes.js";
import type { TaggedInterface } from "./tagged-interface.js";
import type { Tag, Tags } from "./tags.js";

function readBase(context: Context, tag: Tag): string | undefined {
  const [whole, scheme, authority] = [tag.string(), tag.string("scheme"), tag.string("authority")];
  if (whole !== undefined && (scheme ?? authority) !== undefined)
    return context.report(tag.at, repeated("The base"));
  if (authority !== undefined && scheme === undefined)
    return context.report(tag.at, missingArgument(tag.name, "scheme"));
  // An authority that is there but empty differs from a deep-link prefix by its slash: file:///
  const base =
    scheme === undefined
      ? (whole ?? "")
      : `${scheme}://${authority === "" ? "/" : (authority ?? "")}`;
  if (base === "" || isBase(base)) return base;
  const opaque = opaqueSchemeOf(base);
  return context.report(tag.placeOf(), {
    ...badBase(base),
    ...(opaque && { remedy: opaqueScheme(opaque).remedy }),
  });
}

/** A base up to the segment of its first placeholder, and from there on. */
function splitBase(base: string): [fixed: string, variable: string] {
  const at = base.search(/\/[^/]*[{}]/);
  if (at < 0) return [base, ""];
  const fixed = base.slice(0, at);
  // In file:///{path}, the third slash is what says that there is no host.
  return [fixed.endsWith("://") ? `${fixed}/` : fixed, base.slice(at).replace(/\/$/, "")];
}

/** The segments with which every template starts. */
function readStart(context: Context, text: string, at: Place): Segment[] {
  const source = { text, encoded: true, wildcards: false, place: () => at };
  const { segments = [] } = parseTemplate(source, context.report) ?? {};
  if (!segments.some(isTrailing)) return segments;
  const remedy = "Make it required, with a @DefaultValue on its field if callers may leave it out.";
  return (
    context.report(at, badTemplate("a base cannot hold an optional segment or a rest", remedy)) ??
    segments.slice(0, 0)
  );
}

export function readFactory(
  context: Context,
  tagged: TaggedInterface,
  tag: Tag,
  tags: Tags,
): Factory {
  const { node, name, doc, at, self, members, path } = tagged;
  const [matcherTag, routesTag] = [tags.get("WithUriMatcher"), tags.get("WithRoutes")];
  const base = readBase(context, tag) ?? "";
  const [fixed, variable] = splitBase(base);
  const start = readStart(context, variable, tag.placeOf());
  const aliases = (tag.constant("aliases") ?? []) as string[];
  for (const alias of aliases)
    if (!isBase(alias) || !["", variable].includes(splitBase(alias)[1]))
      context.report(tag.placeOf("aliases"), badBase(alias));

  const scheme = opaqueSchemeOf(base);
  if (scheme)
    context.report(
      tag.placeOf(tag.arguments.has("scheme") ? "scheme" : "value"),
      opaqueScheme(scheme),
    );

  const errorsBefore = context.errorCount;
  const owner = {
    node,
    path,
    name,
    base,
    start,
    all: matcherTag?.constant("all") === true,
    hasObjects: routesTag !== undefined,
  };
  const routes = members.flatMap((member) => {
    const route = readRoute(context, member, owner);
    // An inherited code may be there for another factory's matcher.
    const isOwn =
      member.declaration &&
      member.declaration.pos >= node.pos &&
      member.declaration.end <= node.end;
    if (
      route?.code &&
      !matcherTag &&
      isOwn &&
      member.declaration?.getSourceFile() === context.source
    ) {
      context.report(route.code.at, codeWithoutMatcher(name));
    }
    return route ?? [];
  });
  if (matcherTag && context.errorCount === errorsBefore && !routes.some(({ code }) => code))
    context.report(matcherTag.at, emptyMatcher(name, routes.length > 0));
  const matcher = matcherTag && {
    name: matcherTag.string() ?? `${name}Matcher`,
    at: matcherTag.placeOf(),
  };
  const routeObjects = routesTag && {
    name: routesTag.string() ?? "Route",
    at: routesTag.placeOf(),
  };
  return {
    name,
    doc,
    at,
    self,
    base: parseBase(fixed),
    aliases: aliases.map((alias) => parseBase(splitBase(alias)[0])),
    routes,
    ...(matcher && { matcher }),
    ...(routeObjects && { routeObjects }),
  };
}
