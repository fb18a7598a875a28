/** Whether a path's segments are those of a template. */
import { type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { decode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { isMixed, type Segment } from "./template.js";

function reads(reader: UriReader, codec: Codec<unknown>, text: string): boolean {
  const value = codec.read(text);
  if (value === TOO_LONG) {
    reader.issue = { reason: "too-long", message: "A number is longer than 4,096 characters." };
  }
  return !isRefusal(value);
}

/** The segment at `index`, spelt as constants are held. */
export function constantAt(reader: UriReader, index: number): string {
  const text = reader.segment(index);
  return reader.view?.fold?.(text) ?? text;
}

/** Whether the segment at `index` fits, types included. */
export function fitsSegment(reader: UriReader, index: number, segment: Segment): boolean {
  if (typeof segment === "string") return constantAt(reader, index) === segment;
  if (!isMixed(segment))
    return index < reader.firstUnfit && reads(reader, segment, reader.segment(index));
  const texts = segment.split(reader, index);
  return (
    texts !== undefined &&
    segment.codecs.every((codec, nth) => reads(reader, codec, decode(texts[nth] as string)))
  );
}
