/** Finds the first of a list of templates that fits a path, without trying each in turn. */
import { asText, type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { decode } from "./percent.js";
import { endsPath, type Radix, segmentIn, withText } from "./radix.js";
import type { UriReader } from "./reader.js";
import { charCodes } from "./split.js";
import { isMixed, isValue, type PathShape, type Segment } from "./template.js";

/** Above every index, so that any template that fits beats it. */
export const NOT_FOUND = 1e9;
const HASH = 35;
const PERCENT = 37;
const DOT = 46;
const SLASH = 47;
const QUESTION_MARK = 63;

/** A template at a node where it can end, or where its rest variable starts. */
interface End extends Pick<PathShape, "rest" | "when"> {
  readonly index: number;
}

interface Node {
  /** What leads here. */
  readonly segment: Segment;
  /** The first template that passes through, so that a search can skip what cannot win. */
  readonly first: number;
  constants: Map<Segment, Node> | undefined;
  /** Those of the constants that can stand in a path unescaped. */
  plain: Radix<Node> | undefined;
  variables: Node[];
  readonly ends: End[];
  rests: End[];
  /** The first of `ends` if it has no condition, or else -1. It spares large tables three cache misses. */
  plainEnd: number;
}

/** The root, and the nodes of the first template's segments: a search starts after the common start. */
export type RouteTrie = readonly Node[];

/** Shared, as looking into an empty list of its own would cost each node a cache miss. */
const NONE: never[] = [];

function createNode(segment: Segment, first: number): Node {
  return {
    segment,
    first,
    constants: undefined,
    plain: undefined,
    variables: NONE,
    ends: [],
    rests: NONE,
    plainEnd: -1,
  };
}

function childOf(parent: Node, segment: Segment, index: number): Node {
  // A sibling declares each codec and each mixed segment once, so they are found by identity.
  const known =
    parent.constants?.get(segment) ?? parent.variables.find((child) => child.segment === segment);
  if (known) return known;
  const child = createNode(segment, index);
  if (typeof segment !== "string") {
    if (parent.variables === NONE) parent.variables = [];
    parent.variables.push(child);
    return child;
  }
  parent.constants = (parent.constants ?? new Map()).set(segment, child);
  if (!/[/?#]|%[\da-f]{2}/i.test(segment)) {
    parent.plain = withText(parent.plain, charCodes(segment), child);
  }
  return child;
}

export function routeTrie(templates: readonly PathShape[]): RouteTrie {
  const starts = [createNode("", 0)];
  templates.forEach(({ path, optional = [], rest, when }, index) => {
    const end = { index, rest, when };
    let node = starts[0] as Node;
    for (const segment of path) {
      node = childOf(node, segment, index);
      if (index === 0) starts.push(node);
    }
    for (const segment of optional) {
      node.ends.push(end);
      node = childOf(node, segment, index);
    }
    if (rest) node.rests = [...node.rests, end];
    else if (node.ends.push(end) === 1 && !when) node.plainEnd = index;
  });
  return starts;
}

function reads(reader: UriReader, codec: Codec<unknown>, text: string): boolean {
  const value = codec.read(text);
  if (value === TOO_LONG) {
    reader.issue = { reason: "too-long", message: "A number is longer than 4,096 characters." };
  }
  return !isRefusal(value);
}

/** Whether the segment at `index` fits, types included. */
export function fitsSegment(reader: UriReader, index: number, segment: Segment): boolean {
  if (typeof segment === "string") return reader.segment(index) === segment;
  if (!isMixed(segment))
    return index < reader.firstUnfit && reads(reader, segment, reader.segment(index));
  const texts = segment.split(reader, index);
  return (
    texts?.every((text, nth) =>
      reads(reader, segment.codecs[nth] as Codec<unknown>, decode(text)),
    ) ?? false
  );
}

function choose(
  ends: End[],
  reader: UriReader,
  depth: number,
  position: number,
  from: number,
  best: number,
): number {
  reader.found = depth;
  reader.position = position;
  for (let nth = 0; nth < ends.length; nth++) {
    const { index, rest, when } = ends[nth] as End;
    if (index >= best) break;
    if (index < from) continue;
    let at = depth;
    while (rest && reader.advanceTo(at) && fitsSegment(reader, at, rest)) at++;
    if (!(rest && reader.advanceTo(at)) && (!when || when(reader))) return index;
  }
  return best;
}

/** Does what `advanceTo` does, for one segment and in less time. Gives its end, negated if it has escapes. */
function mark(reader: UriReader, index: number, start: number, first: number): number {
  reader.marks ??= new Array(12);
  const { href, marks } = reader;
  let isEscaped = first === PERCENT;
  let at = start + 1;
  for (; at < href.length; at++) {
    const code = href.charCodeAt(at);
    if (code > QUESTION_MARK) continue;
    if (code === SLASH || code === QUESTION_MARK || code === HASH) break;
    if (code === PERCENT) isEscaped = true;
  }
  const end = isEscaped ? -at : at;
  marks[index * 2] = start;
  marks[index * 2 + 1] = end;
  if (
    first <= DOT &&
    at - start <= 6 &&
    index < reader.firstUnfit &&
    !isValue(reader.segment(index))
  )
    reader.firstUnfit = index;
  return end;
}

function search(
  start: Node,
  reader: UriReader,
  level: number,
  position: number,
  from: number,
  bound: number,
): number {
  const { href } = reader;
  let best = bound;
  let at = position;
  let node: Node | undefined = start;
  // The last way on from a node is taken by the loop, so most paths need no recursion.
  for (let depth = level; node !== undefined && node.first < best; depth++) {
    let code = SLASH;
    for (at--; code === SLASH; ) code = ++at < href.length ? href.charCodeAt(at) : HASH;
    const { plain, constants, variables, rests }: Node = node;
    if (rests.length > 0) best = choose(rests, reader, depth, at, from, best);
    if (endsPath(code)) {
      reader.found = depth;
      reader.position = at;
      reader.pathEnd = at;
      return node.plainEnd >= from && node.plainEnd < best
        ? node.plainEnd
        : choose(node.ends, reader, depth, at, from, best);
    }

    node = plain && segmentIn(plain, href, at);
    if (variables.length === 0 && node !== undefined) {
      // No route wants this segment's text, so it is not cut out.
      at += (node.segment as string).length;
      continue;
    }
    if (variables.length === 0 && (constants === undefined || href.indexOf("%", at) < 0)) break;
    const end = mark(reader, depth, at, code);
    at = Math.abs(end);
    if (constants !== undefined && end < 0) node = constants.get(reader.segment(depth));
    for (let index = 0; index < variables.length; index++) {
      if (node !== undefined) best = search(node, reader, depth + 1, at, from, best);
      const child = variables[index] as Node;
      const isFit =
        child.first < best &&
        (child.segment === asText
          ? depth < reader.firstUnfit
          : fitsSegment(reader, depth, child.segment));
      node = isFit ? child : undefined;
    }
  }
  return best;
}

/** The index of the first template from `from` on that fits the rest of the path, or `NOT_FOUND`. */
export function findIn(trie: RouteTrie, reader: UriReader, from: number): number {
  const { found, position } = reader;
  return search(trie[found] as Node, reader, found, position, from, NOT_FOUND);
}
