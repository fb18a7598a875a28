/** The parser of what stands between a tag's parentheses. */
import type { Problem } from "../../model/diagnostic.js";
import { MAX_ARGUMENT_DEPTH } from "../../model/limits.js";
import type { Literal } from "../../model/model.js";
import {
  commentEndedEarly,
  curlyQuotes,
  nestedTooDeeply,
  tagSyntax,
} from "../../model/problems/tags.js";

export interface Span {
  start: number;
  end: number;
}

export interface Reference extends Span {
  kind: "reference";
  /** From `import("…")`. */
  specifier: string | undefined;
  path: string[];
  text: string;
}

export type Value =
  | Reference
  | (Span & { kind: "literal"; value: Literal; text: string })
  | (Span & { kind: "array"; items: Value[] });

export interface Argument extends Span {
  name: string;
  value: Value;
}

export interface Pending {
  mayBeName: boolean;
  /** The argument whose value may come. */
  argument: string | undefined;
  /** Where the text of a string starts that is still open. */
  stringStart?: number;
}

export class ArgumentError extends Error {
  readonly problem: Problem;
  readonly offset: number;

  constructor(problem: Problem, offset: number) {
    super(problem.message);
    this.problem = problem;
    this.offset = offset;
  }
}

const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const KEY = /(?:([\p{ID_Start}_$][\p{ID_Continue}$]*)|"(\w+)"|'(\w+)')\s*[=:]/uy;
const NUMBER = /[+-]?(?:0x[\da-f_]+|(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:e[+-]?\d+)?)n?/iy;
const ESCAPE = /\\(?:u\{(10[\da-f]{4}|[\da-f]{1,5})\}|u([\da-f]{4})|x([\da-f]{2})|(.))/gi;
const CURLY_QUOTE = /[\u2018\u2019\u201C\u201D\u201E]/;
const CONTROLS: Record<string, string> = {
  n: "\n",
  r: "\r",
  t: "\t",
  b: "\b",
  f: "\f",
  v: "\v",
  0: "\0",
};

function unescapeString(text: string): string {
  return text.replace(ESCAPE, (_, braced?: string, long?: string, short?: string, other = "") => {
    const hex = braced ?? long ?? short;
    return hex ? String.fromCodePoint(Number.parseInt(hex, 16)) : (CONTROLS[other] ?? other);
  });
}

/** Reads `text`, a comment's body that starts at `origin` in its file. Spans are the file's. */
export class ArgumentParser {
  readonly #tag: string;
  readonly #text: string;
  readonly #origin: number;
  position: number;
  isObject = false;
  /** The names of the arguments that have been read. */
  readonly names: string[] = [];
  /** What was being read when it failed, for one who is still typing. */
  pending: Pending | undefined;

  constructor(tag: string, text: string, origin: number, position: number) {
    this.#tag = tag;
    this.#text = text;
    this.#origin = origin;
    this.position = position;
  }

  /** Reads from the "(" to the ")". */
  attempt(): Argument[] | ArgumentError {
    try {
      return this.#parse();
    } catch (error) {
      if (error instanceof ArgumentError) return error;
      throw error;
    }
  }

  #parse(): Argument[] {
    this.#expect(/\(/y, '"("');
    const isObject = this.#take(/\{(?!@)/y) !== undefined;
    this.isObject = isObject;
    const list = this.#list(isObject ? "}" : ")", (index) =>
      this.#argument(index === 0 && !isObject),
    );
    if (isObject) this.#expect(/\)/y, '")"');
    return list;
  }

  #argument(mayBePositional: boolean): Argument {
    const start = this.#start();
    const key = this.#take(KEY);
    const name = key?.[1] ?? key?.[2] ?? key?.[3] ?? "value";
    this.pending = { mayBeName: !key, argument: key || mayBePositional ? name : undefined };
    if (!key && !mayBePositional)
      this.#fail("a name and = (only the first argument may go without)");
    const value = this.#value(1);
    this.pending = undefined;
    this.names.push(name);
    return { name, value, start, end: value.end };
  }

  #list<T>(closer: string, item: (index: number) => T): T[] {
    const items: T[] = [];
    const closing = new RegExp(`\\${closer}`, "y");
    while (!this.#take(closing)) {
      items.push(item(items.length));
      if (this.#take(/,/y)) continue;
      this.#expect(closing, `"," or "${closer}"`);
      break;
    }
    return items;
  }

  #value(depth: number): Value {
    const start = this.#start();
    if (depth > MAX_ARGUMENT_DEPTH) throw new ArgumentError(nestedTooDeeply(this.#tag), start);
    const span = () => ({ start, end: this.#origin + this.position });
    if (this.#take(/\[/y))
      return { kind: "array", items: this.#list("]", () => this.#value(depth + 1)), ...span() };

    const string = this.#string();
    if (string !== undefined) return { kind: "literal", value: string, text: string, ...span() };
    const number = this.#take(NUMBER)?.[0].replace(/[_+](?<![eE]\+)|n$/g, "");
    if (number !== undefined) {
      const value = number.startsWith("-") ? -Number(number.slice(1)) : Number(number);
      // Digits are kept as written, as they may be more than a number holds.
      return {
        kind: "literal",
        value,
        text: /^-?\d+$/.test(number) ? String(BigInt(number)) : String(value),
        ...span(),
      };
    }
    const boolean = this.#take(/(?:true|false)(?![\w$])/y)?.[0];
    if (boolean) return { kind: "literal", value: boolean === "true", text: boolean, ...span() };
    return { kind: "reference", ...this.#reference(), ...span() };
  }

  #reference(): Pick<Reference, "specifier" | "path" | "text"> {
    const isLink = this.#take(/\{@link(?:code|plain)?\s/y);
    let specifier: string | undefined;
    if (this.#take(/import\s*\(/y)) {
      specifier = this.#string() ?? this.#fail("a quoted path");
      this.#expect(/\)\s*\./y, '").Name"');
    }
    const path = [this.#expect(NAME, "a value")];
    while (this.#take(/\./y)) path.push(this.#expect(NAME, "a name"));
    if (isLink) this.#expect(/[^})\r\n]*\}/y, '"}"');
    return {
      specifier,
      path,
      text: (specifier === undefined ? "" : `import("${specifier}").`) + path.join("."),
    };
  }

  #string(): string | undefined {
    const start = this.#start();
    const quote = this.#text[this.position];
    if (quote !== '"' && quote !== "'") return undefined;
    const from = this.position + 1;
    const { pending } = this;
    this.pending = pending && { ...pending, mayBeName: false, stringStart: start + 1 };
    let at = from;
    for (; this.#text[at] !== quote; at += this.#text[at] === "\\" ? 2 : 1) {
      if (at < this.#text.length && !/[\r\n]/.test(this.#text.charAt(at))) continue;
      const rest = this.#text.slice(from, at);
      if (CURLY_QUOTE.test(rest)) throw new ArgumentError(curlyQuotes(this.#tag), start);
      if (at >= this.#text.length && /(?:^|\/)$/.test(rest)) {
        throw new ArgumentError(commentEndedEarly(this.#tag), this.#origin + this.#text.length);
      }
      this.#fail("the string to be closed on its line");
    }
    this.position = at + 1;
    this.pending = pending && { ...pending, mayBeName: false };
    return unescapeString(this.#text.slice(from, at));
  }

  /** Skips blanks, and gives the position in the file. */
  #start(): number {
    while (/\s/.test(this.#text.charAt(this.position))) this.position++;
    return this.#origin + this.position;
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    this.#start();
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.#text) ?? undefined;
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  #expect(pattern: RegExp, expected: string): string {
    return this.#take(pattern)?.[0] ?? this.#fail(expected);
  }

  #fail(expected: string): never {
    const offset = this.#start();
    const isCurly = CURLY_QUOTE.test(this.#text.charAt(this.position));
    throw new ArgumentError(
      isCurly ? curlyQuotes(this.#tag) : tagSyntax(this.#tag, expected),
      offset,
    );
  }
}
