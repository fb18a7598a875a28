import type { Uri } from "./uri.js";

interface Node {
  code: number;
  /** In order of insertion, which decides between patterns that both fit. */
  readonly children: Map<string | null, Node>;
}

const NO_MATCH = -1;

function fits(token: string | null, text: string | null): boolean {
  if (token === "#") return text !== null && /^\d*$/.test(text);
  return token === "*" || token === text;
}

/**
 * Android's hand-filled matcher: at each level the first pattern added that fits wins, with no
 * backtracking. Generated matchers rank by specificity instead.
 */
export class UriMatcher {
  static readonly NO_MATCH = -1;

  readonly #root: Node;

  /** `rootCode` answers a URI that has neither an authority nor segments. */
  constructor(rootCode: number = NO_MATCH) {
    this.#root = { code: rootCode, children: new Map() };
  }

  /** In `authority` and `path`, `*` stands for any one segment and `#` for digits. */
  addURI(authority: string, path: string | null, code: number): void {
    if (code < 0) throw new RangeError(`A matcher code cannot be negative, but is ${code}.`);
    const tokens = path === null ? [] : path.replace(/^\/(?!$)/, "").split("/");
    while (path !== "" && tokens[tokens.length - 1] === "") tokens.pop();

    let node = this.#root;
    for (const token of [authority, ...tokens]) {
      const child = node.children.get(token) ?? { code: NO_MATCH, children: new Map() };
      node.children.set(token, child);
      node = child;
    }
    node.code = code;
  }

  match(uri: Uri): number {
    const { authority, pathSegments } = uri;
    let node = this.#root;
    if (authority === null && pathSegments.length === 0) return node.code;
    for (const text of [authority, ...pathSegments]) {
      const child = Array.from(node.children).find(([token]) => fits(token, text));
      if (!child) return NO_MATCH;
      node = child[1];
    }
    return node.code;
  }
}
