/** Route objects for sites, fragment keys and deep fields. Other routes do without this code. */
import { pairsInFragment } from "./fragments.js";
import { open } from "./parse.js";
import type { Reader, UriReader } from "./reader.js";
import { type Definition, type Patterns, type RouteObject, routeObject } from "./route-object.js";
import type { View } from "./site.js";
import {
  hostOf,
  hostVariables,
  isOpaque,
  LABEL,
  LABEL_RULE,
  resolveSite,
  withHost,
} from "./site-uri.js";
import { lowerCase } from "./spelling.js";
import { joinPairs, queryEnd } from "./split.js";
import { own, type PathParams, type QueryParams } from "./split-params.js";
import type { UriInput, UriOptions } from "./types.js";
import { finish, refuse } from "./write.js";

interface Extras {
  /** Whether its template has `sites`. */
  readonly hasSites?: boolean;
  /** Its fields in the host. */
  readonly host?: readonly string[];
  /** The keys that it declares in the fragment. */
  readonly fragmentKeys?: readonly string[];
  /** Prepares the query that `safeParseParams` is given. */
  readonly query?: (query: QueryParams) => QueryParams;
}

type Values = Record<string, unknown>;

/** Takes a host's variables from among the path's, where a framework that knows of them puts them. */
function giveLabels(reader: UriReader, names: readonly string[], path: PathParams): void {
  const labels = new Map<string, string>();
  for (const name of names) {
    const given = own(path, name);
    if (given === undefined) continue;
    labels.set(name, lowerCase(`${given}`));
    if (!LABEL.test(labels.get(name) as string))
      reader.issue ??= {
        reason: "invalid",
        field: name,
        message: `"${name}" must be ${LABEL_RULE}.`,
      };
  }
  (reader.view as View).labels = labels;
}

export function routeObjectWith<
  Input,
  Params,
  const Name,
  const Pattern,
  const ExpressPattern = Pattern,
  const Method = undefined,
  Result = string,
>(
  given: Definition<Input, Params, Result, Name, Pattern, ExpressPattern, Method> & Extras,
): RouteObject<Input, Params, Patterns<Name, Pattern, ExpressPattern, Method>, Result> {
  const definition = given as Definition<
    Values,
    Values,
    unknown,
    Name,
    Pattern,
    ExpressPattern,
    Method
  >;
  const { template, build, cleared, returns = String } = definition;
  const { hasSites, host = [], fragmentKeys, query: prepare } = given;
  const plain = routeObject({
    ...definition,
    // The "other:" that `update` finds in "other:/a" is no opaque base.
    build: (base, params) => (isOpaque(base) ? base + build("", params) : build(base, params)),
  });
  const [declared = ""] = template.bases;
  const variables = hostVariables(declared);

  function update(uri: UriInput, changes: Values, options?: UriOptions): string {
    let text = plain.update(uri, changes, options);
    const old = plain.parse(uri, options);
    const values = { ...old };
    for (const key in changes) values[key] = changes[key] ?? cleared?.[key];
    if (fragmentKeys) {
      const pairs = joinPairs(
        pairsInFragment(build("", values)),
        pairsInFragment(text),
        fragmentKeys,
      );
      // Readers pass over one leading "?", so a key that starts with one needs another.
      text = text.slice(0, queryEnd(text)) + (pairs && `#${pairs.replace(/^\?/, "??")}`);
    }
    const { view } = open(template, uri, options);
    if (!view) return finish(text);
    for (const name of view.host ? [] : host)
      if (`${changes[name] ?? old[name]}` !== `${old[name]}`)
        refuse(changes[name], name, "left as it is, since the URI is not at the base's host");
    // The reader was shown a path with a "/" that an opaque URI does not have.
    text = view.before + (isOpaque(view.before) ? text.slice(1) : text);
    return finish(view.host ? withHost(text, hostOf(build(`x://${view.host}`, values))) : text);
  }

  function safeParseParams(
    path: PathParams,
    query: QueryParams = {},
    options?: { encoded?: boolean },
  ) {
    const read = (reader: Reader) => {
      giveLabels(reader as UriReader, variables, path);
      return template.read(reader);
    };
    const route =
      variables.length > 0
        ? routeObject({ ...definition, template: { ...template, read } })
        : plain;
    return route.safeParseParams(path, prepare?.(query ?? {}) ?? query, options);
  }

  const buildOnSite = (params?: Values, options?: UriOptions) =>
    returns(build(resolveSite(options, declared), params ?? {}));
  return {
    ...plain,
    build: hasSites ? buildOnSite : plain.build,
    update,
    safeParseParams,
  } as never;
}
