/** Finds the first of a list of templates that fits a path, without trying each in turn. */
import { asText, type Codec, INVALID, TOO_LONG } from "./codecs.js";
import { splitMixed } from "./mixed.js";
import { hashText, isValue } from "./path-scanner.js";
import { decode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { isMixed, type Segment, type Template } from "./template.js";

export const NOT_FOUND = 0x3fffffff;

interface Node {
  /** What leads here. */
  readonly segment: Segment;
  /** The first template that passes through, so that a search can skip what cannot win. */
  readonly first: number;
  /** Another constant with the same parent and hash. */
  readonly collision: Node | undefined;
  constants: Map<number, Node> | undefined;
  readonly variables: Node[];
  /** The templates that can end here, and those whose rest variable starts here. */
  readonly ends: number[];
  readonly rests: number[];
}

function createNode(segment: Segment, first: number, collision?: Node): Node {
  return { segment, first, collision, constants: undefined, variables: [], ends: [], rests: [] };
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
  const hash = hashText(segment);
  const head = parent.constants.get(hash);
  for (let child = head; child; child = child.collision)
    if (child.segment === segment) return child;
  const child = createNode(segment, index, head);
  parent.constants.set(hash, child);
  return child;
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
  if (segment === asText) return reader.isValue(index);
  if (typeof segment === "string") return reader.equals(index, segment);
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
  readonly #templates: readonly Template[];
  readonly #root = createNode("", 0);

  constructor(templates: readonly Template[]) {
    this.#templates = templates;
    templates.forEach((template, index) => {
      let node = this.#root;
      for (const segment of template.path) node = childOf(node, segment, index);
      for (const segment of template.optional ?? []) {
        node.ends.push(index);
        node = childOf(node, segment, index);
      }
      (template.rest ? node.rests : node.ends).push(index);
    });
  }

  /** The index of the first template from `from` on that fits, or `NOT_FOUND`. */
  find(reader: UriReader, from: number): number {
    return this.#search(this.#root, reader, 0, from, NOT_FOUND);
  }

  #search(node: Node, reader: UriReader, depth: number, from: number, bound: number): number {
    let best = bound;
    if (reader.has(depth)) {
      let constant = node.constants?.get(reader.hash(depth));
      while (constant && !reader.equals(depth, constant.segment as string))
        constant = constant.collision;
      if (constant && constant.first < best)
        best = this.#search(constant, reader, depth + 1, from, best);
      for (const child of node.variables) {
        if (child.first >= best) break;
        if (fits(reader, depth, child.segment))
          best = this.#search(child, reader, depth + 1, from, best);
      }
    } else {
      best = this.#choose(node.ends, reader, depth, from, best);
    }
    return node.rests.length > 0 ? this.#choose(node.rests, reader, depth, from, best) : best;
  }

  #choose(
    candidates: number[],
    reader: UriReader,
    depth: number,
    from: number,
    best: number,
  ): number {
    for (const index of candidates) {
      if (index >= best) break;
      if (index < from) continue;
      const { rest, when } = this.#templates[index] as Template;
      let at = depth;
      while (rest && reader.has(at) && fits(reader, at, rest)) at++;
      if (rest && reader.has(at)) continue;
      if (!when || when(reader)) return index;
    }
    return best;
  }
}
