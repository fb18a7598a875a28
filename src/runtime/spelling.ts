/** Other spellings of the same text: in any letter case, or with fewer escapes. */
import { decode } from "./percent.js";
import { lastSeparator } from "./separators.js";
import { refuse } from "./write.js";

/** Changes only ASCII letters, and so keeps the length. */
export function lowerCase(text: string): string {
  return /[A-Z]/.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text;
}

function isFreeOf(separator: string, text: string): boolean {
  return lastSeparator(lowerCase(separator + text), lowerCase(separator)) === 0;
}

/** Escapes `separator`, in any letter case, in the value that follows it in a mixed segment. */
export function escapeAnyCase(separator: string, text: string): string {
  if (isFreeOf(separator, text)) return text;
  const last = lowerCase(separator.slice(-1));
  return text.replace(/%..|./g, (unit) =>
    lowerCase(unit) === last ? `%${unit.charCodeAt(0).toString(16).toUpperCase()}` : unit,
  );
}

export function afterAnyCase(separator: string, text: string, field: string): string {
  const escaped = escapeAnyCase(separator, text);
  return isFreeOf(separator, escaped)
    ? escaped
    : refuse(text, field, `free of "${decode(separator)}"`);
}

/** Escaped text with the given characters as themselves. */
export function plain(text: string, characters: string): string {
  return text.replace(/%[2-7]./g, (sequence) => {
    const character = decode(sequence);
    return characters.includes(character) ? character : sequence;
  });
}

/** What `readable` leaves unescaped in the keys and the values of a query. */
export const PLAIN_IN_KEYS = "$[]";
export const PLAIN_IN_VALUES = "@:,/";

export function plainPairs(pairs: string): string {
  return pairs.replace(
    /([^&=]*)([^&]*)/g,
    (_, key: string, value: string) => plain(key, PLAIN_IN_KEYS) + plain(value, PLAIN_IN_VALUES),
  );
}
