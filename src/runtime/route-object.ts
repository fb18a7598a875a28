/** One route as an object of its own, which a bundler can keep without the others. */
import { resolveBase } from "./base-uri.js";
import type { Base } from "./bases.js";
import { basesOf, locate, parse, raise, readBy, safeParse } from "./parse.js";
import { encode } from "./percent.js";
import { UriReader } from "./reader.js";
import { type KeySet, otherPairs, pathEnd, queryEnd } from "./split.js";
import {
  type Fill,
  fillPlain,
  joinQuery,
  own,
  type PathParams,
  type QueryParams,
} from "./split-params.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";
import { finish, refuse } from "./write.js";

/** `undefined` or `null` clears a field. */
type Changes<Input> = { readonly [Key in keyof Input]?: Input[Key] | null | undefined };

export type RouteObject<Input, Params, Known, Result = string> = Known &
  Members<Input, Params, Result>;

interface Members<Input, Params, Result> {
  /** The URI for these values. */
  readonly build: Partial<Input> extends Input
    ? (params?: Input, options?: UriOptions) => Result
    : (params: Input, options?: UriOptions) => Result;
  /** The fields of a URI. It throws a `UriParseError` if they do not read. */
  readonly parse: (uri: UriInput, options?: UriOptions) => Params;
  readonly safeParse: (uri: UriInput, options?: UriOptions) => SafeParseResult<Params>;
  /** The same URI with some fields changed. Its origin, and all that is not declared, stay. */
  readonly update: (
    uri: UriInput,
    changes: Changes<Input>,
    options?: UriOptions,
  ) => Result extends string ? Result : string;
  /** Reads what a framework has already split. `encoded` says that path values are still escaped. */
  readonly safeParseParams: (
    path: PathParams,
    query?: QueryParams,
    options?: { readonly encoded?: boolean | undefined },
  ) => SafeParseResult<Params>;
}

/** What routers are told of a route. */
export interface Patterns<Name, Pattern, ExpressPattern = Pattern, Method = undefined> {
  /** The name of the factory's method. */
  readonly name: Name;
  /** The path in React Router's syntax. */
  readonly pattern: Pattern;
  /** The path for Express 5 and path-to-regexp 8. */
  readonly expressPattern: ExpressPattern;
  /** Its HTTP verb. */
  readonly method: Method;
}

export interface Definition<Input, Params, Result, Name, Pattern, ExpressPattern, Method> {
  readonly name: Name;
  readonly pattern: Pattern;
  /** Only where it differs from `pattern`. */
  readonly expressPattern?: ExpressPattern;
  readonly method?: Method;
  readonly template: Template<Params>;
  readonly build: (base: string, params: Input) => string;
  /** Turns the text into what the method returns. */
  readonly returns?: (uri: string) => Result;
  /** The query keys that it declares, and its fields for all others and for the fragment. */
  readonly keys?: KeySet;
  readonly map?: keyof Input;
  readonly fragment?: keyof Input;
  /** Only for a template that `fillPlain` cannot fill. */
  readonly fill?: Fill;
  /** What a required field is when it is cleared, if that can be empty. */
  readonly cleared?: Partial<Input>;
}

export function routeObject<
  Input,
  Params,
  const Name,
  const Pattern,
  const ExpressPattern = Pattern,
  const Method = undefined,
  Result = string,
>(
  definition: Definition<Input, Params, Result, Name, Pattern, ExpressPattern, Method>,
): RouteObject<Input, Params, Patterns<Name, Pattern, ExpressPattern, Method>, Result> {
  const { name, pattern, expressPattern = pattern, method, template, build } = definition;
  const {
    returns = (uri) => uri,
    keys = [],
    map,
    fragment,
    cleared,
    fill = fillPlain,
  } = definition;
  const usual = resolveBase(undefined, template.bases?.[0] ?? "");

  function update(uri: UriInput, changes: Changes<Input>, options?: UriOptions): string {
    const reader = new UriReader(uri);
    const base = locate(reader, template, basesOf(template, options)) as Base;
    const values = (reader.issue ?? template.read(reader)) as Record<PropertyKey, unknown>;
    raise(reader);
    const { href } = reader;
    base.enter(reader, true);
    // The URI's own text for the base. A deep link's host is its first segment.
    const typed = href.slice(0, reader.position).replace(/^[^/]+:$/, base.isDeep ? "$&/" : "$&");
    // What is not changed of the other pairs and of the fragment stays as it is typed.
    if (map) values[map] = {};
    for (const key in changes) values[key] = changes[key] ?? cleared?.[key];
    const built = build(typed, values as Input);
    const others =
      (map as string) in changes
        ? ""
        : otherPairs(href.slice(pathEnd(href) + 1, queryEnd(href)), keys);
    const end = queryEnd(built);
    const query = others && (pathEnd(built) < end ? "&" : "?") + others;
    const hash = (fragment as string) in changes ? built.slice(end) : href.slice(queryEnd(href));
    return finish(built.slice(0, end) + query + hash);
  }

  return {
    name,
    pattern,
    expressPattern,
    method,
    build: (params?: Input, options?: UriOptions) =>
      returns(
        build(
          options?.baseUri === undefined ? usual : resolveBase(options, ""),
          params ?? ({} as Input),
        ),
      ),
    parse: (uri: UriInput, options?: UriOptions) => parse(template, uri, options),
    safeParse: (uri: UriInput, options?: UriOptions) => safeParse(template, uri, options),
    update,
    safeParseParams(path: PathParams, query?: QueryParams, options?: { encoded?: boolean }) {
      const escaped = options?.encoded ? (text: string) => text.replace(/[/?#]/g, encode) : encode;
      // An absent segment must not let a later one take its place.
      const filled = fill(template.text as string, path, escaped).replace(/\/\/+(?=[^/])/, "/./");
      const uri = `${filled}?${joinQuery(query ?? {})}`;
      const { main } = basesOf(template, { baseUri: "" });
      return readBy(new UriReader(uri), template, { main, all: [main] });
    },
  } as never;
}

type AnyRoute = { readonly build: (params: never) => unknown };

/** A route's name with the values for it, as a matcher's `resolve` gives them. */
export type Target<Routes extends Record<keyof Routes, AnyRoute>> = {
  [Name in keyof Routes]: Routes[Name]["build"] extends () => unknown
    ? { readonly route: Name; readonly params?: Parameters<Routes[Name]["build"]>[0] }
    : { readonly route: Name; readonly params: Parameters<Routes[Name]["build"]>[0] };
}[keyof Routes];

export function buildTarget<Result>(
  routes: Readonly<
    Record<string, { readonly build: (params: never, options?: UriOptions) => Result }>
  >,
  { route, params }: { readonly route: string; readonly params?: unknown },
  options: UriOptions | undefined,
): Result {
  const found = own(routes, route);
  return found ? found.build(params as never, options) : refuse(route, "route", "a route's name");
}
