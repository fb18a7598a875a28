/** Reads the declared keys of a query, in one pass over it. */
import { decode, encode } from "./percent.js";
import type { UriReader } from "./reader.js";
import { charCodes, keyEnd, pathEnd } from "./split.js";

const HASH = 35;
const AMPERSAND = 38;
const PLUS = 43;

export interface QueryKey {
  readonly key: string;
  /** Whether all of its values are wanted, and not just the first. */
  readonly many?: boolean;
  /** Cuts each of many values into its non-empty pieces. */
  readonly separator?: string | undefined;
  /** Its value where it has no `=`. */
  readonly bare?: string;
}

/** The decoded text of each key, in their order; undefined for those that are absent. */
export type QueryTexts<Keys> = {
  [Index in keyof Keys]: (Keys[Index] extends { many: true } ? string[] : string) | undefined;
};

type Texts = (string | string[] | undefined)[];

interface Key extends Required<QueryKey> {
  /** `key=`, as builders write it. */
  readonly codes: readonly number[];
}

function withPieces(
  earlier: string[] | undefined,
  text: string,
  separator: string,
): string[] | undefined {
  const pieces = earlier ?? [];
  for (const piece of text.split(separator)) if (piece !== "") pieces.push(decode(piece, true));
  return pieces.length > 0 ? pieces : undefined;
}

// One function, as its loops are too hot for calls that V8 may not inline.
function readQuery(reader: UriReader, keys: Key[], names: string[]): Texts {
  const { href } = reader;
  const { length } = href;
  const texts: Texts = new Array(keys.length);
  let at = reader.pathEnd < 0 ? pathEnd(href) : reader.pathEnd;
  if (at < length && href.charCodeAt(at++) === HASH) return texts;
  for (let expected = 0; at < length; ) {
    // Keys mostly come in the builder's order and spelling, and then need not be cut out.
    let index = expected;
    let start = -1;
    for (; index < keys.length; index++) {
      const { codes } = keys[index] as Key;
      if (at + codes.length > length) continue;
      let same = 0;
      while (same < codes.length && href.charCodeAt(at + same) === codes[same]) same++;
      if (same < codes.length) continue;
      start = at + same;
      break;
    }
    let isBare = false;
    if (start < 0) {
      start = keyEnd(href, at);
      index = names.indexOf(decode(href, true, at, start));
      isBare = href[start] !== "=";
      if (!isBare) start++;
    }

    let isEscaped = false;
    let end = start;
    for (at = length; end < length; end++) {
      const code = href.charCodeAt(end);
      if (code > PLUS) continue;
      if (code === AMPERSAND) at = end + 1;
      if (code === AMPERSAND || code === HASH) break;
      isEscaped = true;
    }
    if (index < 0) continue;

    const { many, separator, bare } = keys[index] as Key;
    const earlier = texts[index] as string[] | undefined;
    expected = many ? index : index + 1;
    if (separator !== undefined) {
      texts[index] = withPieces(earlier, href.slice(start, end), separator);
      continue;
    }
    let text = isEscaped ? decode(href, true, start, end) : href.slice(start, end);
    if (isBare) text = bare;
    if (earlier === undefined) texts[index] = many ? [text] : text;
    // A literal has just the room that it needs, whereas the first push reserves 17 places.
    else if (many && earlier.length === 1) texts[index] = [earlier[0] as string, text];
    else if (many) earlier.push(text);
  }
  return texts;
}

/** Makes the reader of the given keys, which must all differ. Text alone stands for `{ key }`. */
export function queryReader<const Keys extends readonly (string | QueryKey)[]>(
  ...declared: Keys
): (reader: UriReader) => QueryTexts<Keys> {
  const keys = declared.map((item): Key => {
    const given: QueryKey = typeof item === "string" ? { key: item } : item;
    const { key, many = false, separator, bare = "" } = given;
    return { key, many, separator, bare, codes: charCodes(`${encode(key)}=`) };
  });
  const names = keys.map(({ key }) => key);
  return (reader) => readQuery(reader, keys, names) as QueryTexts<Keys>;
}
