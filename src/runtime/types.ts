/** A number that is written and read as a safe integer. Any `number` is assignable to it. */
export type Int = number & { readonly __boringUriInt?: true };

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

/** What readers take: text, a `Uri`, a `URL` or `location`. */
export type UriInput = string | { readonly href: string };

export type SafeParseResult<T> = { success: true; data: T } | { success: false; error: UriIssue };
