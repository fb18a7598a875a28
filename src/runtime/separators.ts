/** The text between the variables of a segment, such as the dot in `{name}.{ext}`. */
import { byteAt, encodeLoosely } from "./percent.js";

/** What builders escape in values, and leave as it is in a template's text. */
export const RESERVED: RegExp = /%(?:2[46BC]|3[ABD]|40)/gi;

/** Where `separator` last occurs in undecoded text, not counting the digits of an escape. */
export function lastSeparator(text: string, separator: string, from: number = text.length): number {
  let at = text.lastIndexOf(separator, from);
  while (at > 0 && (byteAt(text, at - 1) >= 0 || byteAt(text, at - 2) >= 0)) {
    at = text.lastIndexOf(separator, at - 1);
  }
  return at;
}

/** Whether undecoded text is `head`, something more, and `tail`. */
export function isFramed(text: string, head: string, tail: string): boolean {
  const end = text.length - tail.length;
  return (
    end > head.length && text.startsWith(head) && (!tail || lastSeparator(text, tail, end) === end)
  );
}

/** Spells escapes as builders do, so that `é`, `%c3%a9` and `%C3%A9` are the same text. */
export function normalizeEscapes(text: string): string {
  return encodeLoosely(text).replace(/%../g, (sequence) => sequence.toUpperCase());
}

/** Escapes `separator` in the value that follows it, as far as it has another spelling. */
export function escapeSeparator(separator: string, text: string): string {
  if (lastSeparator(separator + text, separator) === 0) return text;
  const last = separator.slice(-1);
  return text.replace(/%..|./g, (unit) =>
    unit === last ? `%${unit.charCodeAt(0).toString(16).toUpperCase()}` : unit,
  );
}
