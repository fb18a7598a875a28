/** Finds the first of a list of templates that fits a path, without trying each in turn. */
import { asText, type Codec, INVALID, TOO_LONG } from "./codecs.js";
import { splitMixed } from "./mixed.js";
import { decode } from "./percent.js";
import { endsPath, type Radix, segmentIn, withText } from "./radix.js";
import type { UriReader } from "./reader.js";
import { isMixed, isValue, type Segment, type Template } from "./template.js";

export const NOT_FOUND = 0x3fffffff;
const SLASH = 47;

interface Node {
  /** What leads here. */
  readonly segment: Segment;
  /** The first template that passes through, so that a search can skip what cannot win. */
  readonly first: number;
  constants: Map<string, Node> | undefined;
  /** Those of the constants that can stand in a path unescaped. */
  plain: Radix<Node> | undefined;
  readonly variables: Node[];
  /** The templates that can end here, and those whose rest variable starts here. */
  readonly ends: number[];
  readonly rests: number[];
  /** The first of `ends` if it has no condition, or else -1. */
  sure: number;
}

function createNode(segment: Segment, first: number): Node {
  return {
    segment,
    first,
    constants: undefined,
    plain: undefined,
    variables: [],
    ends: [],
    rests: [],
    sure: -1,
  };
}

function isSame(a: Segment, b: Segment): boolean {
  if (!isMixed(a) || !isMixed(b)) return a === b;
  return a.length === b.length && a.every((part, index) => part === b[index]);
}

function childOf(parent: Node, segment: Segment, index: number): Node {
  if (typeof segment !== "string") {
    const known = parent.variables.find((child) => isSame(child.segment, segment));
    const child = known ?? createNode(segment, index);
    if (!known) parent.variables.push(child);
    return child;
  }
  parent.constants ??= new Map();
  const child = parent.constants.get(segment) ?? createNode(segment, index);
  parent.constants.set(segment, child);
  if (!/[%/?#]/.test(segment)) parent.plain = withText(parent.plain, segment, child);
  return child;
}

function addEnd(node: Node, template: Template, index: number): void {
  if (node.ends.push(index) === 1 && !template.when) node.sure = index;
}

function reads(reader: UriReader, codec: Codec<unknown>, text: string): boolean {
  const value = codec.read(text);
  if (value === TOO_LONG) {
    reader.issue = { reason: "too-long", message: "A number is longer than 4,096 characters." };
  }
  return value !== INVALID && value !== TOO_LONG;
}

/** Whether the segment at `index` fits, types included. */
export function fits(reader: UriReader, index: number, segment: Segment): boolean {
  if (typeof segment === "string") return reader.segment(index) === segment;
  if (!isMixed(segment))
    return reader.isValue(index) && reads(reader, segment, reader.segment(index));
  const values = splitMixed(reader.raw(index), segment);
  return (
    values !== undefined &&
    segment.every((part) => {
      if (typeof part === "string") return true;
      const text = decode(values.shift() ?? "");
      return isValue(text) && reads(reader, part, text);
    })
  );
}

export class RouteTrie {
  private readonly templates: readonly Template[];
  private readonly root = createNode("", 0);

  constructor(templates: readonly Template[]) {
    // One shape for all, however the table spells them, keeps property access fast.
    this.templates = templates.map(({ path, rest, when }) => ({ path, rest, when }));
    templates.forEach((template, index) => {
      let node = this.root;
      for (const segment of template.path) node = childOf(node, segment, index);
      for (const segment of template.optional ?? []) {
        addEnd(node, template, index);
        node = childOf(node, segment, index);
      }
      if (template.rest) node.rests.push(index);
      else addEnd(node, template, index);
    });
  }

  /** The index of the first template from `from` on that fits, or `NOT_FOUND`. */
  find(reader: UriReader, from: number): number {
    return this.search(this.root, reader, 0, reader.position, from, NOT_FOUND);
  }

  private search(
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
    // The last way on from a node is taken by the loop, so most paths need no recursion.
    for (
      let node: Node | undefined = start, depth = level;
      node !== undefined && node.first < best;
      depth++
    ) {
      let code = SLASH;
      for (at--; code === SLASH; ) code = ++at < href.length ? href.charCodeAt(at) : -1;
      const { plain, constants, variables, rests }: Node = node;
      const constant: Node | undefined =
        plain === undefined || endsPath(code) ? undefined : segmentIn(plain, href, at);
      if (constant === undefined || rests.length > 0) {
        reader.found = depth;
        reader.position = at;
        if (rests.length > 0) best = this.choose(rests, reader, depth, from, best);
        if (endsPath(code))
          return node.sure >= from
            ? Math.min(node.sure, best)
            : this.choose(node.ends, reader, depth, from, best);
      }
      node = constant;
      if (node !== undefined) {
        const end: number = at + (node.segment as string).length;
        reader.mark(depth, at, end);
        at = end;
      } else {
        if (variables.length === 0 && !href.includes("%", at)) break;
        reader.has(depth);
        at = reader.end(depth);
        if (constants && reader.isEscaped(depth)) node = constants.get(reader.segment(depth));
      }
      for (let index = 0; index < variables.length; index++) {
        if (node !== undefined) best = this.search(node, reader, depth + 1, at, from, best);
        const child = variables[index] as Node;
        const isFit =
          child.first < best &&
          (child.segment === asText ? reader.isValue(depth) : fits(reader, depth, child.segment));
        node = isFit ? child : undefined;
      }
    }
    return best;
  }

  private choose(
    candidates: number[],
    reader: UriReader,
    depth: number,
    from: number,
    best: number,
  ): number {
    for (let nth = 0; nth < candidates.length; nth++) {
      const index = candidates[nth] as number;
      if (index >= best) break;
      if (index < from) continue;
      const { rest, when } = this.templates[index] as Template;
      let at = depth;
      while (rest && reader.has(at) && fits(reader, at, rest)) at++;
      if (rest && reader.has(at)) continue;
      if (!when || when(reader)) return index;
    }
    return best;
  }
}
