/**
 * Finds a path that two equally ranked routes both fit. Candidates are tried on the real matcher,
 * so a tie that is reported is real, and comes with an example.
 */
import { bases } from "../runtime/bases.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import { findIn, NOT_FOUND, routeTrie } from "../runtime/route-trie.js";
import type * as runtime from "../runtime/template.js";
import { pathField, RANK, rankOf } from "./codecs.js";
import type { Codec, Route, Segment } from "./model.js";
import { fits, patternOf, segmentPattern } from "./pattern.js";
import { isTrailing } from "./template.js";

const ROOT = bases([], [])().main;
const MAX_CANDIDATES = 4096;
const MAX_CUTS = 32;
const NUMERIC = /^-?[\d.]+$/;

/** What is asked of a segment for every pair that its route is in, worked out once. */
interface Outline {
  pattern: runtime.Segment;
  /** Escaped constant text, or a variable's codec. */
  parts: (string | Codec)[];
  head: string;
  tail: string;
  /** All texts that it fits, if they can be listed. */
  only: Set<string> | undefined;
  /** Texts that, put into another segment's variables, may make that fit this one too. */
  hints: string[];
  numericHints: string[];
}

function readerAt(path: string): UriReader {
  const reader = new UriReader(path);
  reader.enter(ROOT, true);
  return reader;
}

/** Escaped texts that a variable reads, among them those that `other` calls for. */
function samples(codec: Codec, other?: Outline): string[] {
  if (codec.kind === "listed") return codec.values.map((value) => encode(String(value)));
  if (codec.kind === "boolean") return ["true", "false", "1", "0", "on", "off"];
  return ["1", ...((rankOf(codec) === RANK.text ? other?.hints : other?.numericHints) ?? [])];
}

function instances(parts: Outline["parts"], other?: Outline): string[] {
  return parts.reduce<string[]>(
    (heads, part) => {
      const tails = typeof part === "string" ? [part] : samples(part, other);
      return heads.flatMap((head) => tails.map((tail) => head + tail)).slice(0, MAX_CANDIDATES);
    },
    [""],
  );
}

function outlineOf(route: Route, segment: Segment): Outline {
  const written =
    segment.kind === "mixed"
      ? segment.parts
      : ["name" in segment ? segment : "text" in segment ? segment.text : "1"];
  const parts = written.map((part) =>
    typeof part === "string" ? part : pathField(route, part.name).codec,
  );
  const [whole = ""] = instances(parts);
  const pieces = parts.flatMap((part) => (typeof part === "string" ? [] : samples(part)));
  const cuts = Array.from({ length: Math.min(whole.length, MAX_CUTS) }, (_, at) => [
    whole.slice(at),
    whole.slice(0, -at - 1),
  ]);
  const hints = [...new Set([...pieces, ...cuts.flat()])].filter(Boolean);
  const [first] = parts;
  const text = (part: string | Codec | undefined) =>
    segment.kind === "mixed" && typeof part === "string" ? part : "";
  return {
    pattern: segmentPattern(route, segment),
    parts,
    head: text(first),
    tail: text(parts.at(-1)),
    only:
      parts.length === 1 && typeof first === "object" && first.kind === "listed"
        ? new Set(pieces)
        : undefined,
    hints,
    numericHints: hints.filter((hint) => hint !== "1" && NUMERIC.test(hint)),
  };
}

const outlines = new WeakMap<Route, Outline[]>();

/** Only the required segments: without the others, a path fits both routes all the more. */
function outlinesOf(route: Route): Outline[] {
  let known = outlines.get(route);
  if (known) return known;
  known = route.template.segments
    .filter((segment) => !isTrailing(segment))
    .map((segment) => outlineOf(route, segment));
  outlines.set(route, known);
  return known;
}

/** Rules most pairs out without a search: their lists, or their leading or closing texts, disagree. */
function canOverlap(a: Outline, b: Outline): boolean {
  if (a.only && b.only) {
    for (const text of a.only) if (b.only.has(text)) return true;
    return false;
  }
  return (
    (a.head.startsWith(b.head) || b.head.startsWith(a.head)) &&
    (a.tail.endsWith(b.tail) || b.tail.endsWith(a.tail))
  );
}

function commonText(a: Outline, b: Outline): string | undefined {
  return [...instances(a.parts, b), ...instances(b.parts, a)].find((text) => {
    const reader = readerAt(`/${text}`);
    return reader.has(0) && fits(reader, 0, a.pattern) && fits(reader, 0, b.pattern);
  });
}

export function commonPath(a: Route, b: Route): string | undefined {
  const ours = outlinesOf(a);
  const theirs = outlinesOf(b);
  if (!ours.every((outline, index) => canOverlap(outline, theirs[index] as Outline)))
    return undefined;
  const texts = ours.map((outline, index) => commonText(outline, theirs[index] as Outline));
  if (texts.includes(undefined)) return undefined;
  const path = `/${texts.join("/")}`;
  const fitsBoth = [a, b].every(
    (route) => findIn(routeTrie([patternOf(route)]), readerAt(path), 0) !== NOT_FOUND,
  );
  return fitsBoth ? path : undefined;
}
