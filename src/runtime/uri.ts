import { decode, encode } from "./percent.js";
import {
  fragmentOf,
  literally,
  pathEnd,
  pathStart,
  queryEnd,
  splitOrigin,
  splitPath,
  splitQuery,
} from "./split.js";

const PORT = /:(\d*)$/;
const MAX_PORT = 2 ** 31 - 1;

function decodePart(part: string | null): string | null {
  return part === null ? null : decode(part);
}

function encodePart(part: string | null, allow?: string): string | null {
  return part === null ? null : Uri.encode(part, allow);
}

/** Builds or changes a {@link Uri}. The `encoded…` methods escape nothing; null clears a part. */
class Builder {
  #scheme: string | null = null;
  #opaquePart: string | null = null;
  #authority: string | null = null;
  #path: string | null = null;
  #query: string | null = null;
  #fragment: string | null = null;

  scheme(scheme: string | null): this {
    this.#scheme = scheme?.replace(/:\/\//g, "") ?? null;
    return this;
  }

  opaquePart(part: string | null): this {
    return this.encodedOpaquePart(encodePart(part));
  }

  encodedOpaquePart(part: string | null): this {
    this.#opaquePart = part;
    return this;
  }

  authority(authority: string | null): this {
    return this.encodedAuthority(encodePart(authority));
  }

  encodedAuthority(authority: string | null): this {
    this.#authority = authority;
    return this.encodedOpaquePart(null);
  }

  path(path: string | null): this {
    return this.encodedPath(encodePart(path, "/"));
  }

  encodedPath(path: string | null): this {
    this.#path = path;
    return this.encodedOpaquePart(null);
  }

  appendPath(segment: string): this {
    return this.appendEncodedPath(encode(segment));
  }

  appendEncodedPath(segment: string): this {
    const path = this.#path ?? "";
    return this.encodedPath(path.endsWith("/") ? path + segment : `${path}/${segment}`);
  }

  query(query: string | null): this {
    return this.encodedQuery(encodePart(query));
  }

  encodedQuery(query: string | null): this {
    this.#query = query;
    return this.encodedOpaquePart(null);
  }

  appendQueryParameter(key: string, value: string): this {
    const pair = `${encode(key)}=${encode(value)}`;
    return this.encodedQuery(this.#query ? `${this.#query}&${pair}` : pair);
  }

  clearQuery(): this {
    return this.encodedQuery(null);
  }

  fragment(fragment: string | null): this {
    return this.encodedFragment(encodePart(fragment));
  }

  encodedFragment(fragment: string | null): this {
    this.#fragment = fragment;
    return this;
  }

  /** Throws if there is an opaque part but no scheme. */
  build(): Uri {
    let href = this.#scheme === null ? "" : `${this.#scheme}:`;
    if (this.#opaquePart !== null) {
      if (href === "") throw new TypeError("An opaque URI must have a scheme.");
      href += this.#opaquePart;
    } else {
      const path = this.#path ?? "";
      if (this.#authority !== null) href += `//${this.#authority}`;
      if (href !== "" && path !== "" && path[0] !== "/") href += "/";
      href += this.#query ? `${path}?${this.#query}` : path;
    }
    return Uri.parse(this.#fragment ? `${href}#${this.#fragment}` : href);
  }

  toString(): string {
    return this.build().href;
  }
}

/**
 * An immutable URI that behaves as Android's does. Parsing never validates or normalises.
 * A part that is absent is null. Parts are decoded, except for the `encoded…` ones.
 */
export class Uri {
  static readonly Builder: typeof Builder = Builder;
  static readonly EMPTY: Uri = /* @__PURE__ */ new Uri("");

  /** The text, and the only state: deep equality compares it, and two copies of this class agree. */
  readonly href: string;

  private constructor(href: string) {
    this.href = href;
    Object.freeze(this);
  }

  static parse(text: string): Uri {
    if (typeof text !== "string") throw new TypeError("Uri.parse takes a string.");
    return new Uri(text);
  }

  /** An opaque URI; the scheme-specific part and the fragment are escaped. */
  static fromParts(scheme: string, part: string, fragment: string | null = null): Uri {
    return new Uri(`${scheme}:${encode(part)}${fragment ? `#${encode(fragment)}` : ""}`);
  }

  /** A `file:` URI for an absolute path with forward slashes. */
  static fromFile(path: string): Uri {
    return new Uri(`file:///${path.split("/").filter(Boolean).map(encode).join("/")}`);
  }

  /** Appends a segment that is already escaped. */
  static withAppendedPath(base: Uri, segment: string): Uri {
    return base.buildUpon().appendEncodedPath(segment).build();
  }

  /** Escapes all but `A-Za-z0-9_-!.~'()*` and the code units in `allow`. */
  static encode(text: string, allow?: string | null): string {
    return allow ? text.replace(new RegExp(`[^${literally(allow)}]+`, "g"), encode) : encode(text);
  }

  /** Never throws, and leaves `+` and malformed escapes alone. */
  static decode(text: string): string {
    return decode(text);
  }

  get scheme(): string | null {
    return splitOrigin(this.href).scheme;
  }

  get encodedSchemeSpecificPart(): string {
    return this.href.slice((this.scheme?.length ?? -1) + 1, queryEnd(this.href));
  }

  get schemeSpecificPart(): string {
    return decode(this.encodedSchemeSpecificPart);
  }

  get encodedAuthority(): string | null {
    return splitOrigin(this.href).authority;
  }

  get authority(): string | null {
    return decodePart(this.encodedAuthority);
  }

  get encodedUserInfo(): string | null {
    const authority = this.encodedAuthority ?? "";
    const end = authority.lastIndexOf("@");
    return end < 0 ? null : authority.slice(0, end);
  }

  get userInfo(): string | null {
    return decodePart(this.encodedUserInfo);
  }

  get host(): string | null {
    const authority = this.encodedAuthority;
    return authority && decode(authority.slice(authority.lastIndexOf("@") + 1).replace(PORT, ""));
  }

  /** -1 if there is none. */
  get port(): number {
    const port = Number(PORT.exec(this.encodedAuthority ?? "")?.[1] || -1);
    return port > MAX_PORT ? -1 : port;
  }

  get encodedPath(): string | null {
    const start = pathStart(this.href);
    return start < 0 ? null : this.href.slice(start, pathEnd(this.href));
  }

  get path(): string | null {
    return decodePart(this.encodedPath);
  }

  /** Split before decoding, without empty segments. */
  get pathSegments(): string[] {
    return splitPath(this.encodedPath ?? "");
  }

  get lastPathSegment(): string | null {
    return this.pathSegments.pop() ?? null;
  }

  get encodedQuery(): string | null {
    const start = pathEnd(this.href);
    const end = queryEnd(this.href);
    return start < end ? this.href.slice(start + 1, end) : null;
  }

  get query(): string | null {
    return decodePart(this.encodedQuery);
  }

  get encodedFragment(): string | null {
    return fragmentOf(this.href);
  }

  get fragment(): string | null {
    return decodePart(this.encodedFragment);
  }

  /** Whether it has a scheme that no `/` follows, as `mailto:ada@example.com` does. */
  get isOpaque(): boolean {
    return pathStart(this.href) < 0;
  }

  get isHierarchical(): boolean {
    return !this.isOpaque;
  }

  get isRelative(): boolean {
    return this.scheme === null;
  }

  get isAbsolute(): boolean {
    return !this.isRelative;
  }

  getQueryParameter(key: string): string | null {
    return this.getQueryParameters(key)[0] ?? null;
  }

  getQueryParameters(key: string): string[] {
    return splitQuery(this.href).get(key) ?? [];
  }

  /** Each key once, in order of first appearance. */
  getQueryParameterNames(): string[] {
    return Array.from(splitQuery(this.href).keys());
  }

  /** Only `false` (in any case) and `0` are false. */
  getBooleanQueryParameter(key: string, defaultValue: boolean): boolean {
    const value = this.getQueryParameter(key);
    return value === null ? defaultValue : !/^(false|0)$/i.test(value);
  }

  /** The same URI with its scheme in lower case. */
  normalizeScheme(): Uri {
    const scheme = this.scheme?.toLowerCase() ?? null;
    return scheme === this.scheme ? this : this.buildUpon().scheme(scheme).build();
  }

  buildUpon(): Builder {
    const builder = new Builder().scheme(this.scheme).encodedFragment(this.encodedFragment);
    if (this.isOpaque) return builder.encodedOpaquePart(this.encodedSchemeSpecificPart);
    return builder
      .encodedAuthority(this.encodedAuthority)
      .encodedPath(this.encodedPath)
      .encodedQuery(this.encodedQuery);
  }

  equals(other: unknown): boolean {
    return other instanceof Uri && other.href === this.href;
  }

  /** Compares the text in UTF-16 order, giving -1, 0 or 1. */
  compareTo(other: Uri): number {
    return Number(this.href > other.href) - Number(this.href < other.href);
  }

  toString(): string {
    return this.href;
  }

  toJSON(): string {
    return this.href;
  }
}

type UriBuilder = Builder;

export declare namespace Uri {
  type Builder = UriBuilder;
}
