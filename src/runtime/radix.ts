/** A tree of texts, searched where they stand in a URI. A `Map` would need them cut out and hashed. */
export interface Radix<T> {
  text: string;
  /** By the character that follows `text`. */
  next: (Radix<T> | undefined)[];
  value: T | undefined;
}

/** Gives the tree with `text` added. */
export function withText<T>(tree: Radix<T> | undefined, text: string, value: T): Radix<T> {
  if (!tree) return { text, next: [], value };
  let shared = 0;
  while (shared < tree.text.length && tree.text[shared] === text[shared]) shared++;
  if (shared < tree.text.length) {
    const next: Radix<T>[] = [];
    next[tree.text.charCodeAt(shared)] = {
      text: tree.text.slice(shared + 1),
      next: tree.next,
      value: tree.value,
    };
    Object.assign(tree, { text: text.slice(0, shared), next, value: undefined });
  }
  if (shared === text.length) tree.value = value;
  else
    tree.next[text.charCodeAt(shared)] = withText(
      tree.next[text.charCodeAt(shared)],
      text.slice(shared + 1),
      value,
    );
  return tree;
}

/** Whether a character ends the path; `-1` stands for the end of the text. */
export function endsPath(code: number): boolean {
  return code === 63 || code === 35 || code < 0; // "?" and "#"
}

/** The value whose text is the path segment at `start`, as typed. */
export function segmentIn<T>(root: Radix<T>, href: string, start: number): T | undefined {
  let at = start;
  let tree: Radix<T> | undefined = root;
  do {
    const text: string = tree.text;
    if (at + text.length > href.length) return undefined;
    for (let index = 0; index < text.length; index++) {
      if (href.charCodeAt(at++) !== text.charCodeAt(index)) return undefined;
    }
    const code = at < href.length ? href.charCodeAt(at++) : -1;
    if (code === 47 || endsPath(code)) return tree.value; // "/"
    tree = tree.next[code];
  } while (tree !== undefined);
  return undefined;
}
