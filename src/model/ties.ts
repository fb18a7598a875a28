/**
 * Finds a path that two equally ranked routes both fit. Candidates are tried on the real matcher,
 * so a tie that is reported is real, and comes with an example.
 */
import { bases } from "../runtime/bases.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import { fits, NOT_FOUND, RouteTrie } from "../runtime/route-trie.js";
import { pathField } from "./codecs.js";
import type { Route, Segment, Variable } from "./model.js";
import { patternOf, segmentPattern } from "./pattern.js";
import { isTrailing } from "./template.js";

const ROOT = bases("")(undefined).main;
const MAX_CANDIDATES = 4096;

function readerAt(path: string): UriReader {
  const reader = new UriReader(path);
  reader.enter(ROOT, true);
  return reader;
}

/** Escaped texts that the variable reads. `hints` are texts that the other route calls for. */
function samples(route: Route, { name }: Variable, hints: string[]): string[] {
  const { codec } = pathField(route, name);
  if (codec.kind === "listed") return codec.values.map((value) => encode(String(value)));
  return codec.kind === "boolean" ? ["true", "false", "1", "0", "on", "off"] : ["1", ...hints];
}

function partsOf(segment: Segment): (string | Variable)[] {
  if (segment.kind === "mixed") return segment.parts;
  return "name" in segment ? [segment] : [segment.kind === "constant" ? segment.text : "1"];
}

function instances(route: Route, segment: Segment, hints: string[]): string[] {
  return partsOf(segment).reduce<string[]>(
    (heads, part) => {
      const tails = typeof part === "string" ? [part] : samples(route, part, hints);
      return heads.flatMap((head) => tails.map((tail) => head + tail)).slice(0, MAX_CANDIDATES);
    },
    [""],
  );
}

/** Texts that, put into one segment's variables, may make it fit `segment` too. */
function hintsFrom(route: Route, segment: Segment): string[] {
  const [whole = ""] = instances(route, segment, []);
  const pieces = partsOf(segment).flatMap((part) =>
    typeof part === "string" ? [] : samples(route, part, []),
  );
  const cuts = Array.from({ length: Math.min(whole.length, 32) }, (_, at) => [
    whole.slice(at),
    whole.slice(0, -at - 1),
  ]);
  return [...new Set([...pieces, ...cuts.flat()])].filter(Boolean);
}

/** Rules most pairs out without a search: their leading or their closing texts disagree. */
function canOverlap(a: Segment, b: Segment): boolean {
  if (a.kind !== "mixed" || b.kind !== "mixed") return true;
  const text = (part: string | Variable | undefined) => (typeof part === "string" ? part : "");
  const [headA, headB, tailA, tailB] = [
    text(a.parts[0]),
    text(b.parts[0]),
    text(a.parts.at(-1)),
    text(b.parts.at(-1)),
  ];
  return (
    (headA.startsWith(headB) || headB.startsWith(headA)) &&
    (tailA.endsWith(tailB) || tailB.endsWith(tailA))
  );
}

function commonText(a: Route, ofA: Segment, b: Route, ofB: Segment): string | undefined {
  const patterns = [segmentPattern(a, ofA), segmentPattern(b, ofB)];
  const candidates = [
    ...instances(a, ofA, hintsFrom(b, ofB)),
    ...instances(b, ofB, hintsFrom(a, ofA)),
  ];
  return candidates.find((text) => {
    const reader = readerAt(`/${text}`);
    return reader.has(0) && patterns.every((pattern) => fits(reader, 0, pattern));
  });
}

export function commonPath(a: Route, b: Route): string | undefined {
  const other = (index: number) => b.template.segments[index] as Segment;
  if (!a.template.segments.every((segment, index) => canOverlap(segment, other(index))))
    return undefined;
  const texts: string[] = [];
  for (const [index, segment] of a.template.segments.entries()) {
    if (isTrailing(segment)) break;
    const text = commonText(a, segment, b, other(index));
    if (text === undefined) return undefined;
    texts.push(text);
  }
  const path = `/${texts.join("/")}`;
  const fitsBoth = [a, b].every(
    (route) => new RouteTrie([patternOf(route)]).find(readerAt(path), 0) !== NOT_FOUND,
  );
  return fitsBoth ? path : undefined;
}
