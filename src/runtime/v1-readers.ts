/** The shapes that siblings on `boring-uri/v1` read with, over today's readers. */
import type { Codec } from "./codecs.js";
import { UriParseError } from "./errors.js";
import { mixed } from "./mixed.js";
import { template } from "./origins.js";
import { otherParam, otherParams } from "./other-params.js";
import { open as openBy, parse, safeParse as safeParseBy } from "./parse.js";
import { keys, type QueryKey, type QueryTexts } from "./query.js";
import { joined } from "./query-lists.js";
import type { UriReader as Inner, Reader } from "./reader.js";
import { Router as InnerRouter, type Route as Row, route, type Unresolved } from "./router.js";
import type { Declared, Mixed, Segment, Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

type Parts = readonly (string | Codec<unknown>)[];

interface Shape {
  readonly path: readonly (string | Codec<unknown> | Parts)[];
  readonly optional?: readonly Codec<unknown>[];
  readonly rest?: Codec<unknown> | undefined;
  readonly when?: ((reader: UriReader) => unknown) | undefined;
}

const mixedSegments = /* @__PURE__ */ new WeakMap<Parts, Mixed>();

/** Their tables do not say which routes rank equally, so an earlier split could take another's URI. */
function mixedOf(parts: Parts): Mixed {
  if (!mixedSegments.has(parts)) mixedSegments.set(parts, mixed(parts, false));
  return mixedSegments.get(parts) as Mixed;
}

export class UriReader {
  readonly inner: Inner;

  constructor(inner: Reader) {
    this.inner = inner as Inner;
  }

  raw(index: number): string {
    return this.inner.raw(index);
  }

  segment(index: number): string {
    return this.inner.segment(index);
  }

  int(field: string, index: number): number {
    return this.inner.int(field, index);
  }

  part(index: number, parts: Parts, nth: number, encoded?: boolean): string {
    return this.inner.part(index, mixedOf(parts), nth, encoded);
  }

  trailing(index: number, encoded?: boolean): string | undefined {
    return this.inner.trailing(index, encoded);
  }

  rest(index: number, encoded?: boolean): string[] {
    return this.inner.rest(index, encoded);
  }

  otherParams(declaredKeys: readonly string[]): Record<string, string[]> | undefined {
    return otherParams(this.inner, declaredKeys);
  }

  otherParam(declaredKeys: readonly string[]): Record<string, string> | undefined {
    return otherParam(this.inner, declaredKeys);
  }

  fragment(): string | undefined {
    return this.inner.fragment();
  }

  optional<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T | undefined {
    return this.inner.optional(field, codec, text);
  }

  required<T, Text>(field: string, codec: Codec<T, Text>, text: Text | undefined): T {
    return this.inner.required(field, codec, text);
  }

  missing<T, Text>(field: string, codec: Codec<T, Text>): T {
    return this.inner.missing(field, codec);
  }

  defaulted<T, Text>(
    field: string,
    codec: Codec<T, Text>,
    text: Text | undefined,
    fallback: Text,
  ): T {
    return this.inner.defaulted(field, codec, text, fallback);
  }
}

export function queryReader<
  const Keys extends readonly (string | (QueryKey & { readonly separator?: string | undefined }))[],
>(...declared: Keys): (reader: UriReader) => QueryTexts<Keys> {
  const prepared = keys(
    ...declared.map((key) =>
      typeof key === "object" && key.separator ? { ...key, add: joined(key.separator) } : key,
    ),
  );
  return ({ inner }) => inner.query(prepared) as QueryTexts<Keys>;
}

function declare<T>(
  { path, optional, rest, when }: Shape,
  read: (reader: UriReader) => T,
): Declared<T> {
  return {
    path: path.map((part) => (Array.isArray(part) ? mixedOf(part) : (part as Segment))),
    optional,
    rest,
    when: when && ((inner) => when(new UriReader(inner))),
    read: (inner) => read(new UriReader(inner)),
  };
}

/** These classes read their fields themselves, so what their template reads is the reader. */
type DataTemplate = Template<UriReader>;

export function dataTemplate(
  declared: Shape & Pick<Declared<unknown>, "bases" | "text" | "prefix">,
): DataTemplate {
  const { bases, text, prefix } = declared;
  return template({ bases, text, prefix, ...declare(declared, (reader) => reader) });
}

export function open(by: DataTemplate, uri: UriInput, options: UriOptions | undefined): UriReader {
  return uri instanceof UriReader ? uri : parse(by, openBy(by, uri, options));
}

/** Ends a constructor: gives the URI's text, or throws what went wrong unless `safeParse` asked. */
export function close(reader: UriReader, uri?: UriInput): string {
  const { issue, href } = reader.inner;
  if (issue && (uri as unknown) !== reader) throw new UriParseError(issue);
  return href;
}

/** Hands the constructor its reader in place of the URI, to be spared an exception. */
export function safeParse<T>(
  Class: new (uri: UriInput) => T,
  by: DataTemplate,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const opened = safeParseBy(by, openBy(by, uri, options));
  if (!opened.success) return opened;
  const data = new Class(opened.data as unknown as UriInput);
  const error = opened.data.inner.issue;
  return error ? { success: false, error } : { success: true, data };
}

/** A base class that declares the properties `T` and defines none. */
export type Fields<T> = new () => T;

export function fields<T>(): Fields<T> {
  return class {} as Fields<T>;
}

export function writable<T>(instance: T): { -readonly [Key in keyof T]: T[Key] } {
  return instance;
}

export interface Route extends Shape {
  readonly route: string;
  readonly code: number;
  readonly read: (reader: UriReader) => object;
  readonly mimeType?: string;
  readonly tie?: number;
}

const tables = /* @__PURE__ */ new WeakMap<readonly Route[], () => Row[]>();

export class Router<Resolved> extends InnerRouter<Resolved | Unresolved> {
  constructor(
    declared: readonly string[],
    routes: readonly Route[],
    options: UriOptions | undefined,
  ) {
    const table =
      tables.get(routes) ??
      (() => routes.map((row) => route(row.route, row.code, declare(row, row.read), row)));
    tables.set(routes, table);
    super(declared, table, options);
  }
}
