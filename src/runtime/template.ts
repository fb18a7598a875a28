import { type Base, type Bases, oneBase } from "./bases.js";
import type { Codec } from "./codecs.js";
import { MAX_URI_LENGTH } from "./limits.js";
import type { Reader, UriReader } from "./reader.js";

/** A segment with variables among text. */
export interface Mixed {
  /** The variables' types. It may be empty if all are free text. */
  readonly codecs: readonly Codec<unknown>[];
  /** The variables' texts as typed; undefined if the constant text does not fit. */
  split(reader: UriReader, index: number): string[] | undefined;
}

export type Variable = Codec<unknown> | Mixed;

/** Decoded constant text, or what varies. */
export type Segment = string | Variable;

/** The shape of a path. */
export interface PathShape {
  readonly path: readonly Segment[];
  /** Variables that may follow `path`. */
  readonly optional?: readonly Segment[] | undefined;
  /** A variable that takes all remaining segments. */
  readonly rest?: Codec<unknown> | undefined;
  /**
   * A further condition, such as that a repeated variable agrees with itself. Without `isTyped`,
   * types are left to the fields.
   */
  readonly when?: ((reader: Reader, isTyped?: boolean) => unknown) | undefined;
}

/** How one route is read, as generated code states it. */
export interface Declared<Params> extends PathShape {
  /** A data class gives itself to be filled. */
  read(reader: Reader, into?: Params): Params;
  /** The main base, and then the aliases. Only a matcher does without these and the rest. */
  readonly bases?: readonly string[] | undefined;
  /** The template as written. */
  readonly text?: string | undefined;
  /** How many segments there must be, if defaults stand in for the others of `path`. */
  readonly least?: number | undefined;
  /** Whether more segments may follow. */
  readonly prefix?: boolean | undefined;
}

export interface Template<Params> extends Declared<Params> {
  readonly bases: readonly string[];
  readonly least: number;
  /** How many segments it accounts for. */
  readonly most: number;
  readonly basesFor: Bases;
  /** The base to try first, from when it is first used on its own. */
  first: Base | undefined;
}

/** The fields of a route that has none. */
export type NoFields = Record<never, never>;

/** Reads a route without fields. Hundreds of functions of their own would each stay unoptimized. */
export function nothing(): NoFields {
  return {};
}

/** One shape for all templates, however they are spelt, keeps property access fast. */
export function templateUnder<Params>(
  prepare: typeof oneBase,
  {
    path,
    optional = [],
    rest,
    when,
    read,
    bases = [],
    text,
    least = path.length,
    prefix,
  }: Declared<Params>,
): Template<Params> {
  const most = rest ? MAX_URI_LENGTH : path.length + optional.length;
  return {
    path,
    optional,
    rest,
    when,
    read,
    bases,
    text,
    least,
    most,
    prefix,
    basesFor: prepare(bases, path),
    first: undefined,
  };
}

/** A template without aliases, whose bundle does without the code that tells origins apart. */
export function plainTemplate<Params>(declared: Declared<Params>): Template<Params> {
  return templateUnder(oneBase, declared);
}

export function isMixed(segment: Variable): segment is Mixed {
  return "split" in segment;
}

/** The length of `..` when both dots are escaped. */
export const MAX_DOTS_LENGTH = 6;

/** Whether decoded text can be a path variable's value. */
export function isValue(text: string): boolean {
  return text.length > 2 || (text !== "" && text !== "." && text !== "..");
}
