const HASH = 35;
const SLASH = 47;
const QUESTION_MARK = 63;

/** A tree of texts, searched where they stand in a URI. A `Map` would need them cut out and hashed. */
export interface Radix<T> {
  codes: readonly number[];
  /** By the character that follows `codes`. */
  next: (Radix<T> | undefined)[];
  value: T | undefined;
}

/** Gives the tree with a text added, which comes as its character codes. */
export function withText<T>(tree: Radix<T> | undefined, codes: number[], value: T): Radix<T> {
  if (!tree) return { codes, next: [], value };
  let shared = 0;
  while (shared < codes.length && tree.codes[shared] === codes[shared]) shared++;
  let fork = tree;
  if (shared < tree.codes.length) {
    fork = { codes: codes.slice(0, shared), next: [], value: undefined };
    fork.next[tree.codes[shared] as number] = tree;
    tree.codes = tree.codes.slice(shared + 1);
  }
  const code = codes[shared];
  if (code === undefined) fork.value = value;
  else fork.next[code] = withText(fork.next[code], codes.slice(shared + 1), value);
  return fork;
}

/** Whether a character ends the path. */
export function endsPath(code: number): boolean {
  return code === QUESTION_MARK || code === HASH;
}

/** The value whose text is the path segment at `start`, as typed. */
export function segmentIn<T>(root: Radix<T>, href: string, start: number): T | undefined {
  let at = start;
  let tree: Radix<T> | undefined = root;
  do {
    const { codes }: Radix<T> = tree;
    if (at + codes.length > href.length) return undefined;
    for (let index = 0; index < codes.length; index++) {
      if (href.charCodeAt(at++) !== codes[index]) return undefined;
    }
    const code = at < href.length ? href.charCodeAt(at++) : HASH;
    if (code === SLASH || endsPath(code)) return tree.value;
    tree = tree.next[code];
  } while (tree !== undefined);
  return undefined;
}
