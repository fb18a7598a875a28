/** Finds the first of a list of templates that fits a path, without trying each in turn. */
import { asText } from "./codecs.js";
import { constantAt, fitsSegment } from "./fit.js";
import { addTree, ESCAPED, segmentIn } from "./radix.js";
import type { UriReader } from "./reader.js";
import { isValue, type PathShape, type Segment } from "./template.js";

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

/** What a search mostly needs comes first, and is there without a further object to look into. */
interface Node {
  /** The first template that passes through, so that a search can skip what cannot win. */
  readonly first: number;
  /** The first of `ends` if it has no condition, or else -1. */
  plainEnd: number;
  /** The length of the constant that leads here. */
  readonly length: number;
  /** Where the tree of `constants` is; 0 if there are none, or `ESCAPED` if no tree can hold them. */
  tree: number;
  /** The first of the variables that follow, and the one that is tried after this one. */
  variable: Node | undefined;
  other: Node | undefined;
  rests: End[] | undefined;
  /** What leads here. */
  readonly segment: Segment;
  /** Their indexes among the trie's nodes. */
  constants: Map<string, number> | undefined;
  readonly ends: End[];
}

export interface RouteTrie {
  /** The root, and then the first template's nodes: a search starts after the common start. */
  readonly nodes: readonly Node[];
  readonly cells: Int32Array;
}

function addNode(nodes: Node[], segment: Segment, first: number): Node {
  const node = {
    first,
    plainEnd: -1,
    length: typeof segment === "string" ? segment.length : 0,
    tree: 0,
    variable: undefined,
    other: undefined,
    rests: undefined,
    segment,
    constants: undefined,
    ends: [],
  };
  nodes.push(node);
  return node;
}

function childOf(nodes: Node[], parent: Node, segment: Segment, index: number): Node {
  if (typeof segment === "string") {
    parent.constants ??= new Map();
    if (!parent.constants.has(segment)) parent.constants.set(segment, nodes.length);
    return nodes[parent.constants.get(segment) as number] ?? addNode(nodes, segment, index);
  }
  // A sibling declares each codec and each mixed segment once, so they are found by identity.
  parent.variable ??= addNode(nodes, segment, index);
  let child = parent.variable;
  for (; child.segment !== segment; child = child.other)
    child.other ??= addNode(nodes, segment, index);
  return child;
}

export function routeTrie(templates: readonly PathShape[], ignoresCase = false): RouteTrie {
  const nodes: Node[] = [];
  const root = addNode(nodes, "", 0);
  templates.forEach(({ path, optional = [], rest, when }, index) => {
    const end = { index, rest, when };
    let node = root;
    for (const segment of path) node = childOf(nodes, node, segment, index);
    for (const segment of optional) {
      node.ends.push(end);
      node = childOf(nodes, node, segment, index);
    }
    if (rest) node.rests = [...(node.rests ?? []), end];
    else if (node.ends.push(end) === 1 && !when) node.plainEnd = index;
  });
  const cells = [0];
  for (const node of nodes) {
    if (!node.constants) continue;
    const entries = [...node.constants].sort(([a], [b]) => (a < b ? -1 : 1));
    const isPlain = !ignoresCase && entries.every(([text]) => !/[^ -~]|[/?#%]/.test(text));
    node.tree = isPlain ? addTree(cells, entries) : ESCAPED;
  }
  return { nodes, cells: Int32Array.from(cells) };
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
    if (!(rest && reader.advanceTo(at)) && (!when || when(reader, true))) return index;
  }
  return best;
}

/** Does what `advanceTo` does, for one segment and in less time. Gives its end. */
function mark(reader: UriReader, index: number, start: number, first: number): number {
  reader.marks ??= new Array(15);
  const { href, marks } = reader;
  let isEscaped = first === PERCENT;
  let at = start + 1;
  for (; at < href.length; at++) {
    const code = href.charCodeAt(at);
    if (code > SLASH && code !== QUESTION_MARK) continue;
    if (code === SLASH || code === QUESTION_MARK || code === HASH) break;
    if (code === PERCENT) isEscaped = true;
  }
  // Constants are not marked, and V8 is ten times as slow to write past a gap.
  while (marks.length < index * 3) marks.push(0);
  marks[index * 3] = isEscaped;
  marks[index * 3 + 1] = start;
  marks[index * 3 + 2] = at;
  if (
    first <= DOT &&
    at - start <= 6 &&
    index < reader.firstUnfit &&
    !isValue(reader.segment(index))
  )
    reader.firstUnfit = index;
  return at;
}

function search(
  trie: RouteTrie,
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
    const parent: Node = node;
    const { tree, variable, rests } = parent;
    if (rests !== undefined) best = choose(rests, reader, depth, at, from, best);
    if (code === QUESTION_MARK || code === HASH) {
      reader.found = depth;
      reader.position = at;
      return node.plainEnd >= from && node.plainEnd < best
        ? node.plainEnd
        : choose(node.ends, reader, depth, at, from, best);
    }

    const constant = tree > 0 ? segmentIn(trie.cells, tree, href, at) : tree;
    node = constant > 0 ? trie.nodes[constant] : undefined;
    if (variable === undefined && constant >= 0) {
      // No route wants this segment's text, so it is not cut out.
      if (node !== undefined) at += node.length;
      continue;
    }
    at = mark(reader, depth, at, code);
    if (constant < 0)
      node = trie.nodes[parent.constants?.get(constantAt(reader, depth)) ?? NOT_FOUND];
    for (let child = variable; child !== undefined; child = child.other) {
      if (node !== undefined) best = search(trie, node, reader, depth + 1, at, from, best);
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
  return search(trie, trie.nodes[found] as Node, reader, found, position, from, NOT_FOUND);
}
