/** A `@UriFactory` interface. */
import type { Factory, Route } from "../../model/model.js";
import { markWithoutOrigin } from "../../model/problems/app-links.js";
import { keyUnderHash, typedUnderHash } from "../../model/problems/declarations.js";
import { codeWithoutMatcher, emptyMatcher } from "../../model/problems/matchers.js";
import type { ParsedBase } from "../../runtime/origins.js";
import { hostVariables, isOpaque } from "../../runtime/site-uri.js";
import { readBases } from "./bases.js";
import type { Context } from "./context.js";
import { readRoute } from "./routes.js";
import type { TaggedInterface } from "./tagged-interface.js";
import type { Tag, Tags } from "./tags.js";

/** Under hash routing, the fragment is taken. */
function checkHashes(context: Context, bases: ParsedBase[], routes: Route[]): void {
  const hash = bases.find(({ text }) => text.includes("#"));
  if (!hash) return;
  for (const { name, at, location, encoded } of routes.flatMap(({ fields }) => fields)) {
    if (location === "fragmentKey") context.report(at, keyUnderHash(name, hash.text));
    if (location === "fragment" && encoded && hash !== bases[0])
      context.report(at, typedUnderHash(name, hash.text));
  }
}

export function readFactory(
  context: Context,
  tagged: TaggedInterface,
  tag: Tag,
  tags: Tags,
): Factory {
  const { node, name, doc, at, self, members, path } = tagged;
  const [matcherTag, routesTag] = [tags.get("WithUriMatcher"), tags.get("WithRoutes")];
  const errorsAtStart = context.errorCount;
  const { declared, start, base, aliases } = readBases(context, tag);
  const isOn = (option: string) => tag.constant(option) === true;

  const errorsBefore = context.errorCount;
  const owner = {
    node,
    path,
    name,
    base: declared,
    start,
    host: hostVariables(base.text),
    lenient: isOn("lenient"),
    ignoreCase: isOn("ignoreCase"),
    all: matcherTag?.constant("all") === true,
    hasObjects: routesTag !== undefined,
    appLink: tags.get("AppLink"),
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
  const mark = routes.find(({ appLink }) => appLink)?.appLink;
  if (
    mark &&
    context.errorCount === errorsAtStart &&
    ![base, ...aliases].some(({ text }) => text.includes(":/") || isOpaque(text))
  )
    context.report(mark, markWithoutOrigin(name));
  checkHashes(context, [base, ...aliases], routes);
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
    base,
    aliases,
    routes,
    ...(isOn("ignoreCase") && { ignoreCase: true }),
    ...(isOn("omitDefaults") && { omitDefaults: true }),
    ...(isOn("readable") && { readable: true }),
    ...(matcher && { matcher }),
    ...(routeObjects && { routeObjects }),
  };
}
