/**
 * Finds a path that two routes both fit. Candidates are tried on the real matcher, so an overlap
 * that is reported is real, and comes with an example.
 */
import { fitsSegment } from "../runtime/fit.js";
import { encode } from "../runtime/percent.js";
import { UriReader } from "../runtime/reader.js";
import { findIn, NOT_FOUND, routeTrie } from "../runtime/route-trie.js";
import { lowerCase } from "../runtime/spelling.js";
import type * as runtime from "../runtime/template.js";
import { pathField, RANK, rankOf } from "./codecs.js";
import { interpret, segmentOf } from "./interpret.js";
import type { Codec, Route, Segment, Variable } from "./model.js";
import { planOf, type Step, stepOf } from "./plan.js";
import { samplesOf, textsOf } from "./samples.js";
import { isRest } from "./template.js";

const MAX_CANDIDATES = 4096;
const MAX_CUTS = 32;
const NUMERIC = /^-?[\d.]+$/;

/** What is asked of a segment for every pair that its route is in, worked out once. */
interface Outline {
  /** Without and with earlier splits. */
  patterns: [runtime.Segment, runtime.Segment];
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

/** Escaped texts that a variable reads, among them those that `other` calls for. */
function samples(codec: Codec, other?: Outline): string[] {
  return samplesOf(codec, rankOf(codec) === RANK.text ? other?.hints : other?.numericHints);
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

function outlineOf(route: Route, segment: Segment, step: Step): Outline {
  const fold = route.ignoreCase ? lowerCase : String;
  const written =
    segment.kind === "mixed"
      ? segment.parts
      : ["name" in segment ? segment : "text" in segment ? segment.text : "1"];
  const parts = written.map((part) =>
    typeof part === "string" ? fold(part) : pathField(route, part.name).codec,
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
    patterns: [segmentOf(route, step, false), segmentOf(route, step)],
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

interface RouteOutline {
  /** One for each segment of the template. */
  segments: Outline[];
  required: number;
  hasRest: boolean;
}

const outlines = new WeakMap<Route, RouteOutline>();

function outlinesOf(route: Route): RouteOutline {
  const { segments } = route.template;
  const { path, optional, rest, tail, beforeTail } = planOf(route);
  // A rest before more is taken for one segment, as routes of one rank then line up.
  const steps = [...[...path, ...optional, ...(rest ? [rest] : [])].slice(0, beforeTail), ...tail];
  const known = outlines.get(route) ?? {
    segments: steps.map((step, index) => outlineOf(route, segments[index] as Segment, step)),
    required: tail.length > 0 ? steps.length : path.length,
    hasRest: rest !== undefined && tail.length === 0,
  };
  outlines.set(route, known);
  return known;
}

function outlineAt({ segments, hasRest }: RouteOutline, index: number): Outline | undefined {
  return segments[index] ?? (hasRest ? segments.at(-1) : undefined);
}

/** Rules most pairs out without a search: their lists, or their leading or closing texts, disagree. */
function canOverlap(a: Outline, b: Outline): boolean {
  const [[one], [other]] = [a.patterns, b.patterns];
  if (typeof one === "string" && typeof other === "string") return one === other;
  if (a.only && b.only) {
    for (const text of a.only) if (b.only.has(text)) return true;
    return false;
  }
  return (
    (a.head.startsWith(b.head) || b.head.startsWith(a.head)) &&
    (a.tail.endsWith(b.tail) || b.tail.endsWith(a.tail))
  );
}

function* commonTexts(a: Outline, b: Outline, retries: boolean): Generator<string> {
  for (const text of new Set([...instances(a.parts, b), ...instances(b.parts, a)])) {
    const reader = new UriReader(`/${text}`);
    const fits = ({ patterns }: Outline) => fitsSegment(reader, 0, patterns[retries ? 1 : 0]);
    if (reader.advanceTo(0) && fits(a) && fits(b)) yield text;
  }
}

function fitsRoute(route: Route, texts: string[], retries: boolean): boolean {
  return (
    findIn(routeTrie([interpret(route, retries)]), new UriReader(`/${texts.join("/")}`), 0) !==
    NOT_FOUND
  );
}

/** A path that `a` fits, and that `b` fits once the escaped segments of `head` are taken off. */
export function commonPath(
  a: Route,
  b: Route,
  head: string[],
  retries: boolean,
): string | undefined {
  const ours = outlinesOf(a);
  const theirs = outlinesOf(b);
  const pairs: [Outline, Outline][] = [];
  // No more segments than are required: without the others, a path fits both all the more.
  for (let index = 0; index < Math.max(ours.required - head.length, theirs.required); index++) {
    const one = outlineAt(ours, head.length + index);
    const other = outlineAt(theirs, index);
    if (!one || !other || !canOverlap(one, other)) return undefined;
    pairs.push([one, other]);
  }
  const texts: string[] = [];
  for (const [one, other] of pairs) {
    const [text] = commonTexts(one, other, retries);
    if (text === undefined) return undefined;
    texts.push(text);
  }
  const whole = [...head, ...texts];
  return fitsRoute(a, whole, retries) && fitsRoute(b, texts, retries)
    ? `/${whole.join("/")}`
    : undefined;
}

/** Whether a path of the route may start with the escaped segments of `head`. */
export function canStartWith(route: Route, head: string[]): boolean {
  const reader = new UriReader(`/${head.join("/")}`);
  return head.every((_, index) => {
    const outline = outlineAt(outlinesOf(route), index);
    return outline && reader.advanceTo(index) && fitsSegment(reader, index, outline.patterns[1]);
  });
}

/** The outline of each segment of a path of that length; undefined if the route has no such path. */
function outlinesAt(route: Route, length: number): Outline[] | undefined {
  const { segments, required } = outlinesOf(route);
  const restAt = route.template.segments.findIndex(isRest);
  if (length < required || (restAt < 0 && length > segments.length)) return undefined;
  if (length <= segments.length) return segments.slice(0, length);
  const written = route.template.segments[restAt] as Segment;
  // Before the text that ends it, a rest has whole segments.
  const rest =
    written.kind === "mixed"
      ? ({ kind: "rest", ...(written.parts[0] as Variable) } as const)
      : written;
  const more = Array(length - segments.length).fill(outlineOf(route, rest, stepOf(route, rest)));
  return segments.toSpliced(restAt, 0, ...more);
}

/** With a real date or URL in place of each. Any text fits those, but no builder writes it. */
function asBuilt(outline: Outline): Outline {
  const parts = outline.parts.map((part) =>
    typeof part !== "string" && (part.kind === "date" || part.kind === "url")
      ? encode(textsOf(part)[0][0] as string)
      : part,
  );
  return { ...outline, parts };
}

/** Paths whose segments both routes fit: for each length a first one, and then each other text of each segment. */
export function* commonPaths(a: Route, b: Route): Generator<string> {
  const most = Math.max(a.template.segments.length, b.template.segments.length) + 1;
  for (let length = 0; length <= most; length++) {
    const [ours, theirs] = [outlinesAt(a, length), outlinesAt(b, length)];
    if (!theirs || !ours?.every((one, index) => canOverlap(one, theirs[index] as Outline)))
      continue;
    const choices = ours.map((one, index) => [
      ...commonTexts(asBuilt(one), theirs[index] as Outline, true),
    ]);
    if (choices.some((texts) => texts.length === 0)) continue;
    const first = choices.map(([text]) => text as string);
    yield `/${first.join("/")}`;
    for (const [index, texts] of choices.entries())
      for (const text of texts.slice(1)) yield `/${first.with(index, text).join("/")}`;
  }
}
