import { type Base, originText } from "./bases.js";
import { decode } from "./percent.js";
import { splitOrigin } from "./split.js";

const HASH = 35;
const PERCENT = 37;
const DOT = 46;
const SLASH = 47;
const QUESTION_MARK = 63;
/** Stands in for the hash of a segment that must be decoded first. */
const ESCAPED = -1;

function mix(hash: number, code: number): number {
  return (hash * 31 + code) & 0xffffff;
}

/** The hash under which the route trie keeps a constant segment. */
export function hashText(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
  return hash;
}

/** Whether decoded text can be a path variable's value. */
export function isValue(text: string): boolean {
  return text !== "" && text !== "." && text !== "..";
}

/**
 * Finds the non-empty segments that follow a base. It scans only as far as it is asked to and
 * makes no strings on the way, which is where matching gets its speed.
 */
export class PathScanner {
  readonly href: string;
  /** Start, end and hash of each segment found so far. */
  readonly #marks: number[] = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  #count = 0;
  #position = 0;

  constructor(href: string) {
    this.href = href;
  }

  /** Moves to just after `base`, if the URI starts with it. */
  enter(base: Base, anyOrigin: boolean): boolean {
    this.#position = this.#pathStart(base, anyOrigin);
    this.#count = 0;
    if (this.#position < 0) return false;
    for (const text of base.segments) {
      if (!this.has(0) || !this.equals(0, text)) return false;
      this.#count = 0;
    }
    return true;
  }

  #pathStart({ origin, deepScheme }: Base, anyOrigin: boolean): number {
    const href = this.href;
    // The two usual inputs need no splitting: one that a builder wrote, and a request's path.
    if (origin !== "" && href.slice(0, origin.length) === origin) {
      if (deepScheme !== undefined || href[origin.length] === "/") return origin.length;
    }
    if (href[0] === "/" && href[1] !== "/") return 0;

    const found = splitOrigin(href);
    if (found.pathStart < 0) return -1;
    if (deepScheme !== undefined && deepScheme === found.scheme?.toLowerCase()) {
      return deepScheme.length + 1;
    }
    const text = originText(found);
    return anyOrigin || origin === "" || text === "" || text === origin ? found.pathStart : -1;
  }

  /** Whether there is a segment at `index`. The other methods need this to have been true. */
  has(index: number): boolean {
    while (this.#count <= index) if (!this.#scan()) return false;
    return true;
  }

  #scan(): boolean {
    const href = this.href;
    let start = this.#position;
    let end = start;
    let hash = 0;
    let escaped = false;
    for (; end < href.length; end++) {
      const code = href.charCodeAt(end);
      if (code <= QUESTION_MARK) {
        if (code === SLASH) {
          if (end > start) break;
          start++;
          continue;
        }
        if (code === QUESTION_MARK || code === HASH) break;
        if (code === PERCENT) escaped = true;
      }
      hash = mix(hash, code);
    }
    this.#position = end;
    if (end === start) return false;
    const slot = this.#count++ * 3;
    this.#marks[slot] = start;
    this.#marks[slot + 1] = end;
    this.#marks[slot + 2] = escaped ? ESCAPED : hash;
    return true;
  }

  /** The segment as typed. */
  raw(index: number): string {
    return this.href.slice(this.#marks[index * 3], this.#marks[index * 3 + 1]);
  }

  /** The segment, decoded. */
  segment(index: number): string {
    return this.#marks[index * 3 + 2] === ESCAPED ? decode(this.raw(index)) : this.raw(index);
  }

  hash(index: number): number {
    const hash = this.#marks[index * 3 + 2] ?? 0;
    return hash === ESCAPED ? hashText(this.segment(index)) : hash;
  }

  equals(index: number, text: string): boolean {
    return this.segment(index) === text;
  }

  /** Whether the segment is anything but `.` or `..`, however escaped. */
  isValue(index: number): boolean {
    const first = this.href.charCodeAt(this.#marks[index * 3] ?? 0);
    return (first !== DOT && first !== PERCENT) || isValue(this.segment(index));
  }
}
