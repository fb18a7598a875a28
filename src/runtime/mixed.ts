/** Segments that mix variables with text, such as `{name}.{ext}`. */
import { asText, type Codec, isRefusal } from "./codecs.js";
import { decode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { isFramed, lastSeparator, normalizeEscapes, RESERVED } from "./separators.js";
import { isValue, MAX_DOTS_LENGTH, type Mixed } from "./template.js";

/** In an earlier split, the limits of a value that is not free text. They keep reading quick. */
const MAX_SEPARATORS = 16;
const MAX_LENGTH = 128;

/** Where the separator occurs, from the right. */
function occurrences(text: string, separator: string, wantsAll: boolean): number[] {
  const found: number[] = [];
  for (let at = text.length; at > 0; ) {
    at = lastSeparator(text, separator, at - 1);
    if (at > 0) found.push(at);
    if (!wantsAll) break;
  }
  return found;
}

/** The index of the first in a falling list that is at most `limit`. */
function firstUpTo(list: readonly number[], limit: number): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((list[middle] as number) > limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Cuts text into values that the codecs read, trying the last separators first. It looks for those in `searched`. */
function cut(
  text: string,
  searched: string,
  codecs: readonly Codec<unknown>[],
  separators: readonly string[],
  retries: boolean,
): string[] | undefined {
  const places = separators.map((separator) =>
    occurrences(searched, separator, retries || separators.length > 1),
  );
  // What lies before a separator fails whatever follows it, so no place is tried twice.
  const failed = separators.map(() => new Set<number>());
  const untried = places.map(({ length }) => length);

  function reads(codec: Codec<unknown>, start: number, end: number): boolean {
    if (end - start > (codec === asText ? MAX_DOTS_LENGTH : retries ? MAX_LENGTH : Infinity))
      return codec === asText;
    const value = decode(text.slice(start, end));
    return isValue(value) && !isRefusal(codec.read(value));
  }

  function cutUpTo(nth: number, end: number): string[] | undefined {
    const codec = codecs[nth] as Codec<unknown>;
    if (nth === 0) return reads(codec, 0, end) ? [text.slice(0, end)] : undefined;
    const { length } = separators[nth - 1] as string;
    const list = places[nth - 1] as number[];
    const first = firstUpTo(list, end - length);
    const most = retries ? (codec === asText ? Infinity : MAX_SEPARATORS) : 0;
    for (
      let index = first;
      index - first <= most && index < (untried[nth - 1] as number);
      index++
    ) {
      const at = list[index] as number;
      if (failed[nth - 1]?.has(at) || !reads(codec, at + length, end)) continue;
      const values = cutUpTo(nth - 1, at);
      if (values) return [...values, text.slice(at + length, end)];
      failed[nth - 1]?.add(at);
    }
    // Free text has tried every place, but for the few that left it only dots.
    if (most === Infinity)
      untried[nth - 1] = Math.min(untried[nth - 1] as number, first + MAX_DOTS_LENGTH + 1);
    return undefined;
  }
  return cutUpTo(codecs.length - 1, text.length);
}

/**
 * In `parts`, strings are the escaped constant text. Without `retries`, it takes only what
 * builders write: each value free of the text before it. `fold` spells a segment as those strings are.
 */
export function mixed(
  parts: readonly (string | Codec<unknown>)[],
  retries = true,
  fold: (text: string) => string = String,
): Mixed {
  const textAt = (index: number) =>
    typeof parts[index] === "string" ? (parts[index] as string) : "";
  const [head, tail] = [textAt(0), textAt(parts.length - 1)];
  const codecs = parts.filter((part) => typeof part !== "string") as Codec<unknown>[];
  const separators = parts.slice(1, -1).filter((part) => typeof part === "string") as string[];
  const hasEscapes = [head, tail, ...separators].join().includes("%");

  function splitText(segment: string, mayRetry: boolean): string[] | undefined {
    const text = hasEscapes ? normalizeEscapes(segment) : segment;
    const end = text.length - tail.length;
    const folded = fold(text);
    if (!isFramed(folded, head, tail)) return undefined;
    const cutBy = (types: readonly Codec<unknown>[], isRetry: boolean) =>
      cut(text.slice(head.length, end), folded.slice(head.length, end), types, separators, isRetry);
    // Where the types do not fit, the last separators decide, and the fields say what is wrong.
    return (
      cutBy(codecs, false) ??
      (mayRetry ? cutBy(codecs, true) : undefined) ??
      cutBy(
        codecs.map(() => asText),
        false,
      )
    );
  }

  function split(reader: UriReader, index: number): string[] | undefined {
    const typed = reader.raw(index);
    const mayRetry = retries && reader.splits !== "exact";
    const values = splitText(typed, mayRetry);
    const unescaped = values ? typed : typed.replace(RESERVED, (sequence) => decode(sequence));
    if (unescaped === typed) return values;
    reader.retry ??= () => {
      const isFirst = !reader.splits;
      reader.splits ??= "escaped";
      return isFirst;
    };
    return reader.splits === "escaped" ? splitText(unescaped, mayRetry) : undefined;
  }
  return { codecs, split };
}
