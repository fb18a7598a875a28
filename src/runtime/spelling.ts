/** Other spellings of the same text: in any letter case, or with fewer escapes. */
import { decode } from "./percent.js";
import { lastSeparator } from "./separators.js";
import { refuse } from "./write.js";

/** Changes only ASCII letters, and so keeps the length. */
export function lowerCase(text: string): string {
  return /[A-Z]/.test(text) ? text.replace(/[A-Z]+/g, (run) => run.toLowerCase()) : text;
}

/** Escapes `separator`, in any letter case, in the value that follows it in a mixed segment. */
export function afterAnyCase(separator: string, text: string, field: string): string {
  const lower = lowerCase(separator);
  const isFree = (value: string) => lastSeparator(lower + lowerCase(value), lower) === 0;
  if (isFree(text)) return text;
  const escaped = text.replace(/%..|./g, (unit) =>
    lowerCase(unit) === lower.slice(-1)
      ? `%${unit.charCodeAt(0).toString(16).toUpperCase()}`
      : unit,
  );
  return isFree(escaped) ? escaped : refuse(text, field, `free of "${decode(separator)}"`);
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
