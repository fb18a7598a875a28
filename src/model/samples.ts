/** Texts that a type reads, from which checks make their examples. */
import { isRefusal } from "../runtime/codecs.js";
import { encode } from "../runtime/percent.js";
import { readerOf, typeKey } from "./codecs.js";
import type { BuiltIn, Codec } from "./model.js";
import { patternTexts } from "./pattern-samples.js";

const DATE = "2024-02-29";
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const COUNTS = LETTERS.map((_, index) => `${index + 1}`);

/** For each type: plain texts, and those at its edges, which a narrower type would refuse. */
const TEXTS: Record<BuiltIn, [plain: string[], edges: string[]]> = {
  text: [LETTERS, ["1", "A", "a b", "", "a-b.c_d~e", "@a,b;c:d|e/f+é", "a\nb", "a".repeat(301)]],
  int: [COUNTS, ["0", "-1", `${Number.MAX_SAFE_INTEGER}`]],
  number: [COUNTS, ["0", "1.5", "-1", "-0.5", "1e+21"]],
  bigint: [COUNTS, ["0", "-1", `${2n ** 64n + 1n}`]],
  boolean: [["true", "false"], []],
  date: [[`${DATE}T00:00:00.000Z`, "2025-01-02T03:04:05.678Z"], []],
  isoDate: [[DATE, "2025-01-02"], []],
  uri: [LETTERS, ["https://example.com/a?b=c", ""]],
  url: [["https://example.com/", "https://example.com/a?b=c"], []],
};

/** A value's text as builders write it, before escaping. */
export function textOfValue(value: unknown): string {
  return value instanceof Date ? value.toISOString() : `${value}`;
}

function findTexts(codec: Codec): [plain: string[], edges: string[]] {
  switch (codec.kind) {
    case "listed":
      return [codec.values.map(String), []];
    case "union": {
      const members = codec.kinds.map((kind) => TEXTS[kind]);
      const others = members.flatMap(([plain, edges]) => [...plain.slice(0, 1), ...edges]);
      return [members[0]?.[0] ?? [], [...codec.values.map(String), ...others]];
    }
    case "pattern": {
      const { read } = readerOf(codec);
      const isWritten = (text: string) =>
        !isRefusal(read(text)) && textOfValue(read(text)) === text;
      // Long texts are left to the pattern's own, as one that it refuses may take exponential time.
      const ofType = textsOf(codec.of)
        .flat()
        .filter(({ length }) => length < 25);
      const fitting = [...new Set([...patternTexts(codec.pattern), ...ofType])].filter(isWritten);
      return [fitting.slice(0, 1), fitting.slice(1)];
    }
    // What an adapter writes is not known, so it may be any text.
    case "adapter":
    case "deep":
      return [COUNTS, ["a", ...TEXTS.text[1]]];
    default:
      return TEXTS[codec.kind];
  }
}

const MAX_KNOWN = 1000;
const known = new Map<string, [string[], string[]]>();

/** What builders can write, before escaping. For a pattern, there may be none that is known. */
export function textsOf(codec: Codec): [plain: string[], edges: string[]] {
  if (codec.kind !== "pattern") return findTexts(codec);
  if (known.size > MAX_KNOWN) known.clear();
  const key = typeKey(codec);
  if (!known.has(key)) known.set(key, findTexts(codec));
  return known.get(key) as [string[], string[]];
}

/** A few escaped texts that a variable reads. It may read `hints` too. */
export function samplesOf(codec: Codec, hints: readonly string[] = []): string[] {
  if (codec.kind === "boolean") return ["true", "false", "1", "0", "on", "off"];
  if (!["listed", "union", "pattern", "isoDate"].includes(codec.kind)) return ["1", ...hints];
  const [plain, edges] = textsOf(codec);
  const own = codec.kind === "listed" ? plain : [...plain.slice(0, 1), ...edges];
  return [...own.map(encode), ...(codec.kind === "union" ? hints : [])];
}
