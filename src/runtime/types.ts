/** A number that is written and read as a safe integer. Any `number` is assignable to it. */
export type Int = number & { readonly __boringUriInt?: true };

/** A calendar date as text, such as `2024-02-29`. Any `string` is assignable to it. */
export type IsoDate = string & { readonly __boringUriIsoDate?: true };

/** Converts a type of yours to and from text. boring-uri does the escaping. */
export interface TypeAdapter<T> {
  serialize(value: T): string;
  /** Throws if the text is not a `T`. */
  deserialize(text: string): T;
}

export interface UriOptions {
  /** Replaces the declared scheme, authority and base path, as in `"http://localhost:3000/api"`. */
  readonly baseUri?: string | undefined;
}

/** Why a URI could not be read. The message never holds the URI, which may carry tokens. */
export interface UriIssue {
  reason: "no-match" | "missing" | "invalid" | "too-long";
  field?: string;
  message: string;
}

/**
 * What readers take: text; a `Uri`, a `URL` or `location`; a request of Express's; a `Request` or a
 * link event; or a router's location.
 */
export type UriInput =
  | string
  | { readonly href: string }
  | { readonly originalUrl: string }
  | { readonly url?: string | undefined }
  | {
      readonly pathname: string;
      readonly search?: string | null | undefined;
      readonly hash?: string | null | undefined;
    };

export type SafeParseResult<T> = { success: true; data: T } | { success: false; error: UriIssue };

/** The union of what a matcher resolves to, less the miss. It takes the class or an instance. */
export type RouteOf<Matcher> = Matcher extends { resolve(uri: string): infer Result }
  ? Exclude<Result, { route: null }>
  : Matcher extends new () => infer Instance
    ? RouteOf<Instance>
    : never;

/** The fields of one of a matcher's routes. */
export type ParamsOf<
  Matcher,
  Name extends (RouteOf<Matcher> & { route: unknown })["route"],
> = Extract<RouteOf<Matcher>, { route: Name; params: unknown }>["params"];
