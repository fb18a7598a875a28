/** One route as an object of its own, which a bundler can keep without the others. */
import { resolveBase } from "./base-uri.js";
import type { Base } from "./bases.js";
import { locate, open, parse, safeParse } from "./parse.js";
import { encode } from "./percent.js";
import { UriReader } from "./reader.js";
import { joinPairs, type KeySet, splitParts } from "./split.js";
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
  const {
    name,
    pattern,
    expressPattern = pattern,
    method,
    template,
    build,
    returns = (uri) => uri,
    keys = [],
    map,
    fragment,
    cleared,
    fill = fillPlain,
  } = definition;
  const [base = ""] = template.bases;
  const usual = resolveBase(undefined, base);

  function update(uri: UriInput, changes: Changes<Input>, options?: UriOptions): string {
    const reader = new UriReader(uri);
    const found = locate(reader, template, options) as Base;
    const values = parse(template, reader) as Record<PropertyKey, unknown>;
    found.enter(reader, true);
    const typedBase = reader.href.slice(0, reader.position);
    // What is not changed of the other pairs and of the fragment stays as it is typed.
    if (map) values[map] = {};
    for (const key in changes) values[key] = changes[key] ?? cleared?.[key];
    const [, , oldQuery, oldHash] = splitParts(reader.href);
    const [, path, declared, hash] = splitParts(build(typedBase, values as Input));
    const query = joinPairs(declared, (map as string) in changes ? "" : oldQuery, keys);
    return finish(
      path + (query && `?${query}`) + ((fragment as string) in changes ? hash : oldHash),
    );
  }

  return {
    name,
    pattern,
    expressPattern,
    method,
    build: (params?: Input, options?: UriOptions) =>
      returns(build(options ? resolveBase(options, base) : usual, params ?? ({} as Input))),
    parse: (uri: UriInput, options?: UriOptions) => parse(template, open(template, uri, options)),
    safeParse: (uri: UriInput, options?: UriOptions) =>
      safeParse(template, open(template, uri, options)),
    update,
    safeParseParams(path: PathParams, query?: QueryParams, options?: { encoded?: boolean }) {
      const escaped = options?.encoded ? (text: string) => text.replace(/[/?#]/g, encode) : encode;
      // An absent segment must not let a later one take its place.
      const filled = fill(template.text as string, path, escaped).replace(/\/\/+(?=[^/])/, "/./");
      const reader = new UriReader(`${filled}?${joinQuery(query ?? {})}`);
      const { main } = template.basesFor({ baseUri: "" });
      locate(reader, template, undefined, { main, all: [main] });
      return safeParse(template, reader);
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
