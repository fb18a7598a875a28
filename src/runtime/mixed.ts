/** Segments that mix variables with text, such as `{name}.{ext}`. */
import { byteAt, encodeLoosely } from "./percent.js";

/** Where `separator` last occurs in undecoded text, not counting the digits of an escape. */
export function lastSeparator(text: string, separator: string): number {
  let at = text.lastIndexOf(separator);
  while (at > 0 && (byteAt(text, at - 1) >= 0 || byteAt(text, at - 2) >= 0)) {
    at = text.lastIndexOf(separator, at - 1);
  }
  return at;
}

/** Spells escapes as builders do, so that `é`, `%c3%a9` and `%C3%A9` are the same text. */
export function normalizeEscapes(text: string): string {
  return encodeLoosely(text).replace(/%../g, (sequence) => sequence.toUpperCase());
}

/**
 * Cuts an undecoded segment into its variables' values, from the right. In `parts`, strings are
 * the escaped constant text and anything else is a variable.
 */
export function splitMixed(segment: string, parts: readonly unknown[]): string[] | undefined {
  const hasEscapes = parts.some((part) => typeof part === "string" && part.includes("%"));
  let rest = hasEscapes ? normalizeEscapes(segment) : segment;
  const values: string[] = [];
  for (let index = parts.length - 1; index >= 0; index--) {
    const part = parts[index];
    if (typeof part !== "string") {
      if (index === 0) values.unshift(rest);
      continue;
    }
    const isSuffix = index === parts.length - 1;
    const at = index === 0 ? 0 : lastSeparator(rest, part);
    if (at < 0 || !rest.startsWith(part, at)) return undefined;
    const value = rest.slice(at + part.length);
    if (!isSuffix) values.unshift(value);
    else if (value !== "") return undefined;
    rest = rest.slice(0, at);
  }
  return values;
}
