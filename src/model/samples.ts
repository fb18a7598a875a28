/** Texts that a type reads, from which checks make their examples. */
import { isRefusal } from "../runtime/codecs.js";
import { encode } from "../runtime/percent.js";
import { readerOf } from "./codecs.js";
import type { Codec } from "./model.js";

const DATE = "2024-02-29";
/** Short, as a pattern may take exponential time over a text that it refuses. */
const RUNS = ["a", "1", "A"].flatMap((unit) =>
  Array.from({ length: 16 }, (_, n) => unit.repeat(n + 1)),
);
const COMMON = [
  "a-a",
  "a1",
  "v1",
  "1.1",
  "1.1.1",
  "aa-AA",
  "A-1",
  DATE,
  "aaaaaaaa-aaaa-4aaa-aaaa-aaaaaaaaaaaa",
];

/** Escaped. For a pattern they are guesses that fit it, so there may be none. */
export function samplesOf(codec: Codec, hints: readonly string[] = []): string[] {
  switch (codec.kind) {
    case "listed":
      return codec.values.map((value) => encode(String(value)));
    case "union":
      return [
        ...codec.kinds.flatMap((kind) => (/date/i.test(kind) ? DATE : samplesOf({ kind }, hints))),
        ...samplesOf({ ...codec, kind: "listed" }),
      ];
    case "pattern": {
      const { read } = readerOf(codec);
      const words = codec.pattern.match(/[\w-]+/g) ?? [];
      const fitting = (texts: string[]) => texts.find((text) => !isRefusal(read(text))) ?? [];
      return [fitting(samplesOf(codec.of)), fitting([...RUNS, ...COMMON, ...words])]
        .flat()
        .map(encode);
    }
    case "boolean":
      return ["true", "false", "1", "0", "on", "off"];
    case "isoDate":
      return [DATE];
    default:
      return ["1", ...hints];
  }
}
