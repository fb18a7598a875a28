/** How specific a template is. The runtime knows nothing of this: it takes the first that fits in a table. */
import { decode } from "../runtime/percent.js";
import { pathField, rankOf } from "./codecs.js";
import type { Segment, Shape, Variable } from "./model.js";
import { isRest } from "./template.js";

const END = 0;
const CONSTANT = 1;
const MIXED = 2;
/** Added to a variable's rank: an optional one loses to a required one of its type only. */
const OPTIONAL = 0.5;
const REST = 20;

function segmentRank(shape: Shape, segment: Segment): number {
  if (segment.kind === "constant" || segment.kind === "any") return CONSTANT;
  if (segment.kind === "mixed") {
    const text = segment.parts.filter((part) => typeof part === "string").join("");
    return MIXED + 1 / decode(text).length;
  }
  const rank = rankOf(pathField(shape, segment.name).codec);
  return rank + { variable: 0, optional: OPTIONAL, rest: REST }[segment.kind];
}

/** Lower wins, from the left. */
export function ranksOf(shape: Shape): number[] {
  const { segments } = shape.template;
  return segments.flatMap((segment, index) => {
    if (!isRest(segment)) return segmentRank(shape, segment);
    // Anything beats a rest, so of two the one that ends sooner wins: that with more after it.
    const later = segments.length - index - 1;
    if (segment.kind !== "mixed") return [segmentRank(shape, segment), -later];
    const rest = { kind: "rest", ...(segment.parts[0] as Variable) } as const;
    return [segmentRank(shape, rest), -later - 1, segmentRank(shape, segment)];
  });
}

export function compareRanks(a: number[], b: number[]): number {
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? END) - (b[index] ?? END);
    if (difference !== 0) return difference;
  }
  return 0;
}
