/**
 * The parts of a value in the deep style, as in `filter[created][gt]=1`. Each reads the pairs that
 * lead to it and hands them on, so the declared type bounds the depth, and no key makes anything.
 */
import { type Both, writerOf } from "./checked-codecs.js";
import { type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { encode } from "./percent.js";
import type { UriIssue } from "./types.js";
import { elements, properties, refuse } from "./write.js";

export interface Pair {
  readonly key: string;
  /** How much of the key has been followed. */
  at: number;
  /** Undefined if it has no `=`. */
  readonly text: string | undefined;
}

/** Why a value does not read. Its path holds only declared names, as a URI's own text may be a secret. */
export class Refusal {
  readonly reason: UriIssue["reason"];
  readonly expected: string;
  path = "";

  constructor(reason: UriIssue["reason"], expected: string) {
    this.reason = reason;
    this.expected = expected;
  }

  under(name: string): Refusal {
    this.path = `[${name}]${this.path}`;
    return this;
  }
}

export interface Node {
  /** A value or a `Refusal`; undefined if the pairs hold nothing. */
  read(pairs: readonly Pair[], isLenient: boolean): unknown;
  /** What a required value is without any pair. */
  blank(): unknown;
  /** Gives `&key=value` for each pair. The key is escaped. */
  write(value: unknown, key: string, field: string): string;
}

const isAtEnd = ({ key, at }: Pair) => at === key.length;

/** Moves past the next name in brackets and gives it; undefined if none follows. */
function nextName(pair: Pair): string | undefined {
  const { key, at } = pair;
  const end = key[at] === "[" ? key.indexOf("]", at) : -1;
  if (end < 0 || key.lastIndexOf("[", end) !== at) return undefined;
  pair.at = end + 1;
  return key.slice(at + 1, end);
}

function addTo(groups: Map<string, Pair[]>, name: string, pair: Pair): void {
  const group = groups.get(name);
  if (group) group.push(pair);
  else groups.set(name, [pair]);
}

/** The pairs by their next names; undefined if one gives a value for the object itself. */
function byName(pairs: readonly Pair[], isLenient: boolean): Map<string, Pair[]> | undefined {
  const groups = new Map<string, Pair[]>();
  for (const pair of pairs) {
    if (isAtEnd(pair) && !pair.text) continue;
    const name = nextName(pair);
    if (name) addTo(groups, name, pair);
    else if (!isLenient) return undefined;
  }
  return groups;
}

/** Reads a value that may be absent, as an unreadable one then is for a lenient reader. */
export function readOptional(node: Node, pairs: readonly Pair[], isLenient: boolean): unknown {
  const value = node.read(pairs, isLenient);
  return isLenient && value instanceof Refusal && value.reason !== "too-long" ? undefined : value;
}

function set(target: Record<string, unknown>, name: string, value: unknown): void {
  // Assigning would call the setter of "__proto__", or fail where prototypes are frozen.
  const property = { value, enumerable: true, writable: true, configurable: true };
  if (name in target) Object.defineProperty(target, name, property);
  else target[name] = value;
}

/** A key without `=` is true wherever that is a value. */
function readBare(codec: Codec<unknown>): unknown {
  return codec.read("") ?? (codec.read("true") === true || undefined);
}

export function scalar(...both: Both): Node {
  const [codec] = both;
  const write = writerOf(both);
  return {
    read(pairs) {
      if (!pairs.every(isAtEnd)) return new Refusal("invalid", codec.expected);
      const { text } = pairs[0] as Pair;
      const value = text === undefined ? readBare(codec) : codec.read(text);
      if (value === TOO_LONG) return new Refusal("too-long", "at most 4,096 characters");
      return isRefusal(value) ? new Refusal("invalid", codec.expected) : value;
    },
    blank: () => new Refusal("missing", codec.expected),
    write: (value, key, field) => `&${key}=${write(value, field)}`,
  };
}

export interface Property extends Node {
  /** Set if it may be absent: what readers then give. Without `value`, there is no key. */
  readonly absent?: { readonly value?: null | undefined };
}

/** A property `x?: T`; or, with a second argument, one that is `T | null` or `T | undefined`. */
export function optional(node: Node, ...absent: [] | [null | undefined]): Property {
  return { ...node, absent: absent.length > 0 ? { value: absent[0] } : {} };
}

/** `keys` holds the properties that go by other names in the URI. */
export function object(
  declared: Readonly<Record<string, Property>>,
  keys: Readonly<Record<string, string>> = {},
): Node {
  const renamed = new Map(Object.entries(keys));
  const all = Object.entries(declared).map(([name, node]) => {
    const key = renamed.get(name) ?? name;
    return { name, node, key, written: `%5B${encode(key)}%5D`, isCommon: name in {} };
  });

  function assemble(values: readonly unknown[]): unknown {
    const result: Record<string, unknown> = {};
    for (const [nth, { name, node, key }] of all.entries()) {
      const value = values[nth] ?? (node.absent ? node.absent.value : node.blank());
      if (value instanceof Refusal) return value.under(key);
      if (value !== undefined || (node.absent && "value" in node.absent)) set(result, name, value);
    }
    return result;
  }

  return {
    read(pairs, isLenient) {
      const groups = byName(pairs, isLenient);
      if (!groups) return new Refusal("invalid", "an object, with its keys in brackets");
      const values = all.map(({ node, key }) => {
        const group = groups.get(key);
        return (
          group &&
          (node.absent ? readOptional(node, group, isLenient) : node.read(group, isLenient))
        );
      });
      return values.some((value) => value !== undefined) ? assemble(values) : undefined;
    },
    blank: () => assemble([]),
    write(value, key, field) {
      const given = properties(value as Record<string, unknown>, field);
      let text = "";
      for (const { name, node, written, isCommon } of all) {
        // Every object inherits a "constructor", which is no value of the user's.
        const each =
          isCommon && !Object.getOwnPropertyDescriptor(given, name) ? undefined : given[name];
        if (each != null || !node.absent) text += node.write(each, key + written, field);
      }
      return text;
    },
  };
}

export function record(node: Node): Node {
  return {
    read(pairs, isLenient) {
      const groups = byName(pairs, isLenient);
      if (!groups) return new Refusal("invalid", "an object, with its keys in brackets");
      let result: Record<string, unknown> | undefined;
      for (const [name, group] of groups) {
        const value = readOptional(node, group, isLenient);
        if (value instanceof Refusal) return value.under("…");
        if (value === undefined) continue;
        result ??= {};
        set(result, name, value);
      }
      return result;
    },
    blank: () => ({}),
    write(value, key, field) {
      let text = "";
      for (const [name, each] of Object.entries(properties(value as object, field))) {
        if (/^$|[[\]]/.test(name))
          refuse(value, field, "free of empty keys and of keys with brackets");
        if (each != null) text += node.write(each, `${key}%5B${encode(name)}%5D`, field);
      }
      return text;
    },
  };
}

/** The pairs of each element: those with an index in its order, and then the others as they come. */
function byElement(pairs: readonly Pair[], isLenient: boolean): Pair[][] | undefined {
  const indexed = new Map<string, Pair[]>();
  const others: Pair[][] = [];
  const seen = new Set<string>();
  for (const pair of pairs) {
    const name = isAtEnd(pair) ? "" : nextName(pair);
    if (name === "") {
      // As in Rails, `a[][x]=1&a[][y]=2&a[][x]=3` starts a new object where a key comes again.
      const inner = pair.key.slice(pair.at);
      const isNew = inner === "" || seen.size === 0 || (seen.has(inner) && !inner.includes("[]"));
      if (isNew && seen.size > 0) seen.clear();
      if (inner !== "") seen.add(inner);
      if (isNew) others.push([pair]);
      else others[others.length - 1]?.push(pair);
    } else if (name !== undefined && /^\d+$/.test(name)) {
      addTo(indexed, name.replace(/^0+/, ""), pair);
    } else if (!isLenient) return undefined;
  }
  // Indexes stay text, as they may be longer than any number.
  const order = [...indexed.keys()].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return order.map((index) => indexed.get(index) as Pair[]).concat(others);
}

export function array(node: Node): Node {
  return {
    read(pairs, isLenient) {
      const groups = byElement(pairs, isLenient);
      if (!groups)
        return new Refusal("invalid", "an array, with digits or nothing in its brackets");
      const values: unknown[] = [];
      for (const group of groups) {
        const value = readOptional(node, group, isLenient);
        if (value instanceof Refusal) return value.under("");
        if (value !== undefined) values.push(value);
      }
      return values.length > 0 ? values : undefined;
    },
    blank: () => [],
    write(value, key, field) {
      let text = "";
      let index = 0;
      for (const each of elements(value as unknown[], field)) {
        if (each == null) continue;
        text +=
          node.write(each, `${key}%5B${index++}%5D`, field) ||
          refuse(value, field, "free of empty objects and arrays within arrays");
      }
      return text;
    },
  };
}

/** A value that is a scalar or an object. The first pair decides. */
export function either(one: Node, many: Node): Node {
  return {
    read(pairs, isLenient) {
      const whole = pairs.filter(isAtEnd);
      const value = whole[0] === pairs[0] ? one.read(whole, isLenient) : undefined;
      return (
        value ??
        many.read(
          pairs.filter((pair) => !isAtEnd(pair)),
          isLenient,
        )
      );
    },
    blank: many.blank,
    write(value, key, field) {
      const isObject = typeof value === "object" && typeof (value as Date)?.getTime !== "function";
      return (isObject ? many : one).write(value, key, field);
    },
  };
}
