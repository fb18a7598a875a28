import type { Codec } from "./codecs.js";
import type { UriReader } from "./reader.js";

/** A segment with variables among escaped text, such as `[asText, ".", asText]`. */
export type Mixed = readonly (string | Codec<unknown>)[];

export type Variable = Codec<unknown> | Mixed;

/** Decoded constant text, or what varies. */
export type Segment = string | Variable;

/** The shape of a path, as generated code states it. */
export interface Template {
  readonly path: readonly Segment[];
  /** Variables that may follow `path`. */
  readonly optional?: readonly Segment[];
  /** A variable that takes all remaining segments. */
  readonly rest?: Codec<unknown> | undefined;
  /** A further condition: that a repeated variable agrees with itself, or that a route is enabled. */
  readonly when?: ((reader: UriReader) => unknown) | undefined;
}

export const isMixed = Array.isArray as (segment: Segment) => segment is Mixed;

/** Whether decoded text can be a path variable's value. */
export function isValue(text: string): boolean {
  return text.length > 2 || (text !== "" && text !== "." && text !== "..");
}
