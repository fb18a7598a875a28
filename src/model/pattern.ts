/** A route as the runtime matches it, built without generating code: for ties and `--explain`. */
import { asText, type Codec } from "../runtime/codecs.js";
import { decode } from "../runtime/percent.js";
import type { UriReader } from "../runtime/reader.js";
import { fitsVariable } from "../runtime/route-trie.js";
import type * as runtime from "../runtime/template.js";
import { pathField, RANK, rankOf, readerOf } from "./codecs.js";
import type { Segment, Shape } from "./model.js";
import { isTrailing, type Occurrence, repetitions } from "./template.js";

function variablePattern(shape: Shape, name: string): Codec<unknown> {
  const { codec } = pathField(shape, name);
  return rankOf(codec) === RANK.text ? asText : readerOf(codec);
}

export function segmentPattern(shape: Shape, segment: Segment): runtime.Segment {
  if (segment.kind === "constant") return decode(segment.text);
  if (segment.kind === "any") return asText;
  if (segment.kind !== "mixed") return variablePattern(shape, segment.name);
  return segment.parts.map((part) =>
    typeof part === "string" ? part : variablePattern(shape, part.name),
  );
}

/** Whether the segment at `index`, which must have been found, fits. */
export function fits(reader: UriReader, index: number, pattern: runtime.Segment): boolean {
  if (typeof pattern === "string") return reader.segment(index) === pattern;
  return fitsVariable(reader, index, pattern);
}

/** The decoded text at an occurrence, in a path that fits. */
export function textAt(
  reader: UriReader,
  { segment, index, nth }: Occurrence,
  encoded = false,
): string | undefined {
  if (segment.kind !== "mixed") return reader.trailing(index, encoded);
  return reader.part(
    index,
    segment.parts.map((part) => (typeof part === "string" ? part : asText)),
    nth,
    encoded,
  );
}

export function patternOf(shape: Shape): runtime.Template {
  const { segments } = shape.template;
  const patterns = (list: Segment[]) => list.map((segment) => segmentPattern(shape, segment));
  const last = segments.at(-1);
  const repeated = repetitions(shape.template);
  return {
    path: patterns(segments.filter((segment) => !isTrailing(segment))),
    optional: patterns(segments.filter((segment) => segment.kind === "optional")),
    ...(last?.kind === "rest" && { rest: variablePattern(shape, last.name) }),
    when: (reader) =>
      repeated.every(([first, later]) => textAt(reader, first) === textAt(reader, later)),
  };
}
