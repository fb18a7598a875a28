/**
 * Trees of ASCII texts, searched where they stand in a URI. A `Map` would need them cut out and
 * hashed, and trees of objects miss the cache at each step. So all lie in one array, a fork being:
 * the length of its text, that text, its value or 0, the lowest and the highest character that
 * can follow, and for each of those where its fork is, or 0.
 */
const HASH = 35;
const PERCENT = 37;
const SLASH = 47;
const QUESTION_MARK = 63;

/** What a search gives where it meets an escape. */
export const ESCAPED = -1;

/** Appends a tree and gives where it is. The texts are sorted, and the values positive. */
export function addTree(cells: number[], entries: [text: string, value: number][], at = 0): number {
  const root = cells.length;
  const [first, value] = entries[0] as [string, number];
  const [last] = entries[entries.length - 1] as [string, number];
  let end = at;
  for (cells.push(0); end < first.length && first[end] === last[end]; end++)
    cells.push(first.charCodeAt(end));
  cells[root] = end - at;
  const longer = entries.filter(([text]) => text.length > end);
  const lowest = longer[0]?.[0].charCodeAt(end) ?? 1;
  const highest = last.charCodeAt(end) || 0;
  const table = cells.push(first.length === end ? value : 0, lowest, highest) - lowest;
  for (let code = lowest; code <= highest; code++) cells.push(0);
  for (let code = lowest; code <= highest; code++) {
    const some = longer.filter(([text]) => text.charCodeAt(end) === code);
    if (some.length > 0) cells[table + code] = addTree(cells, some, end + 1);
  }
  return root;
}

/** The value whose text is the path segment at `start`, as typed; or else 0 or `ESCAPED`. */
export function segmentIn(cells: Int32Array, root: number, href: string, start: number): number {
  const { length } = href;
  let at = start;
  let code = HASH;
  search: for (let cell = root; cell !== 0; ) {
    for (const end = cell + (cells[cell++] as number); cell <= end; cell++) {
      code = at < length ? href.charCodeAt(at++) : HASH;
      if (code !== cells[cell]) break search;
    }
    code = at < length ? href.charCodeAt(at++) : HASH;
    if (code === SLASH || code === QUESTION_MARK || code === HASH) return cells[cell] as number;
    const lowest = cells[cell + 1] as number;
    if (code < lowest || code > (cells[cell + 2] as number)) break;
    cell = cells[cell + 3 + code - lowest] as number;
  }
  return code === PERCENT ? ESCAPED : 0;
}
