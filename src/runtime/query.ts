/** Reads the declared keys of a query, in one pass over it. */
import { decode, encode } from "./percent.js";
import { keyEnd } from "./split.js";

const HASH = 35;
const AMPERSAND = 38;
const PLUS = 43;
const QUESTION_MARK = 63;
/** Long lists are gathered in batches, as a large array takes fresh memory each time that it grows. */
const BATCH = 4096;

export interface QueryKey {
  readonly key: string;
  /** Whether all of its values are wanted, and not just the first. */
  readonly many?: boolean | undefined;
  /** Adds to its list in a way of its own. It is given the text as typed, or undefined without a `=`. */
  readonly add?:
    | ((list: string[] | undefined, typed: string | undefined) => string[] | undefined)
    | undefined;
  /** Its value where it has no `=`. */
  readonly bare?: string | undefined;
}

/** The decoded text of each key, in their order; undefined for those that are absent. */
export type QueryTexts<Keys> = {
  [Index in keyof Keys]: (Keys[Index] extends { many: true } ? string[] : string) | undefined;
};

type Texts = (string | string[] | undefined)[];

interface Key extends Omit<QueryKey, "key"> {
  /** `key=`, as builders write it. An array is read in half the time that a string is. */
  readonly codes: readonly number[];
}

function joinBatches(texts: Texts, batches: string[][][]): Texts {
  return texts.map((last, index) =>
    batches[index] ? ([] as string[]).concat(...batches[index], last as string[]) : last,
  );
}

// One function, as its loops are too hot for calls that V8 may not inline.
export function readQuery(href: string, from: number, names: Keys<unknown>): Texts {
  const { length } = href;
  const keys = names.each;
  const texts: Texts = new Array(keys.length);
  let batches: string[][][] | undefined;
  let at = from;
  for (let code = 0; at < length && code !== QUESTION_MARK; ) {
    code = href.charCodeAt(at++);
    if (code === HASH) return texts;
  }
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
    let end = start;
    if (start < 0) {
      end = keyEnd(href, at);
      start = end + 1;
      index = names.indexOf(decode(href, true, at, end));
    }

    let isEscaped = false;
    for (at = length; end < length; end++) {
      const code = href.charCodeAt(end);
      if (code > PLUS) continue;
      if (code === AMPERSAND) at = end + 1;
      if (code === AMPERSAND || code === HASH) break;
      isEscaped = true;
    }
    if (index < 0) continue;

    const { many, add, bare } = keys[index] as Key;
    const earlier = texts[index] as string[] | undefined;
    expected = many ? index : index + 1;
    let text = isEscaped && !add ? decode(href, true, start, end) : href.slice(start, end);
    if (end < start) text = bare ?? "";
    if (add) {
      texts[index] = add(earlier, end < start ? bare : text);
    } else if (earlier === undefined) {
      texts[index] = many ? [text] : text;
    } else if (many && earlier.length === 1) {
      // A literal has just the room that it needs, whereas the first push reserves 17 places.
      texts[index] = [earlier[0] as string, text];
    } else if (many && earlier.push(text) === BATCH) {
      batches ??= [];
      batches[index] ??= [];
      batches[index]?.push(earlier);
      texts[index] = [];
    }
  }
  return batches ? joinBatches(texts, batches) : texts;
}

/** The names of keys that are ready to be read. `Declared` only carries their types. */
export type Keys<Declared> = readonly string[] & {
  readonly each: readonly Key[];
  readonly declared?: Declared;
};

/** The keys must all differ. Text alone stands for `{ key }`. */
export function keys<const Declared extends readonly (string | QueryKey)[]>(
  ...declared: Declared
): Keys<Declared> {
  const names: string[] = [];
  // One shape for all keeps property access fast.
  const each = declared.map((item): Key => {
    const { key = item as string, many, add, bare } = item as Partial<QueryKey>;
    names.push(key);
    const codes = Array.from(`${encode(key)}=`, (character) => character.charCodeAt(0));
    return { many, add, bare, codes };
  });
  return Object.assign(names, { each });
}
