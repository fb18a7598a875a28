/** A `@UriFactory` interface. */

import { opaqueSchemeOf } from "../../model/foreign-syntax.js";
import type { Factory } from "../../model/model.js";
import { badBase, opaqueScheme } from "../../model/problems/declarations.js";
import { codeWithoutMatcher, emptyMatcher } from "../../model/problems/matchers.js";
import { missingArgument, repeated } from "../../model/problems/tags.js";
import { isBase } from "../../runtime/base.js";
import type { Context } from "./context.js";
import { readRoute } from "./routes.js";
import type { TaggedInterface } from "./tagged-interface.js";
import type { Tag } from "./tags.js";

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

export function readFactory(
  context: Context,
  tagged: TaggedInterface,
  tag: Tag,
  matcherTag: Tag | undefined,
): Factory {
  const { node, name, doc, at, self, members, path } = tagged;
  const base = readBase(context, tag) ?? "";
  const aliases = (tag.constant("aliases") ?? []) as string[];
  for (const alias of aliases)
    if (!isBase(alias)) context.report(tag.placeOf("aliases"), badBase(alias));

  const scheme = opaqueSchemeOf(base);
  if (scheme)
    context.report(
      tag.placeOf(tag.arguments.has("scheme") ? "scheme" : "value"),
      opaqueScheme(scheme),
    );

  const errorsBefore = context.errorCount;
  const owner = { node, path, name, base, all: matcherTag?.constant("all") === true };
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
  return { name, doc, at, self, base, aliases, routes, ...(matcher && { matcher }) };
}
