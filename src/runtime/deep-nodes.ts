/**
 * The parts of a value in the deep style, as in `filter[created][gt]=1`. Each reads the pairs that
 * lead to it and hands them on, so the declared type bounds the depth, and no key makes anything.
 */
import { type Both, writerOf } from "./checked-codecs.js";
import { type Codec, isRefusal, TOO_LONG } from "./codecs.js";
import { byElement, byName, isAtEnd, nameIn, type Pair, textOf } from "./deep-keys.js";
import { encode } from "./percent.js";
import type { UriIssue } from "./types.js";
import { elements, properties, refuse } from "./write.js";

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

/** Reads a value that may be absent, as an unreadable one then is for a lenient reader. */
export function readOptional(node: Node, pairs: readonly Pair[], isLenient: boolean): unknown {
  const value = node.read(pairs, isLenient);
  return isLenient && value instanceof Refusal && value.reason !== "too-long" ? undefined : value;
}

/** For a name that every object has. Assigning would call the setter of `__proto__`, or fail where prototypes are frozen. */
function define(target: object, name: string, value: unknown): void {
  Object.defineProperty(target, name, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

const NO_OBJECT = "an object, with its keys in brackets";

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
      const text = textOf(pairs[0] as Pair);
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

  const names = all.map(({ key }) => key);

  function assemble(values: readonly unknown[]): unknown {
    const result: Record<string, unknown> = {};
    let nth = 0;
    for (const { name, node, key, isCommon } of all) {
      const value = values[nth++] ?? (node.absent ? node.absent.value : node.blank());
      if (value instanceof Refusal) return value.under(key);
      if (value === undefined && !(node.absent && "value" in node.absent)) continue;
      if (isCommon) define(result, name, value);
      else result[name] = value;
    }
    return result;
  }

  return {
    read(pairs, isLenient) {
      // Each place holds a property's pairs, and then its value.
      const values: unknown[] = new Array(all.length);
      for (const pair of pairs) {
        const name = nameIn(pair);
        if (name === undefined && !isLenient) return new Refusal("invalid", NO_OBJECT);
        // Comparing with a few names is quicker than hashing one.
        const nth = names.indexOf(name as string);
        if (nth < 0) continue;
        if (values[nth]) (values[nth] as Pair[]).push(pair);
        else values[nth] = [pair];
      }
      let isThere = false;
      for (let nth = 0; nth < all.length; nth++) {
        const group = values[nth] as Pair[] | undefined;
        if (!group) continue;
        const { node } = all[nth] as (typeof all)[number];
        values[nth] = node.absent
          ? readOptional(node, group, isLenient)
          : node.read(group, isLenient);
        isThere ||= values[nth] !== undefined;
      }
      return isThere ? assemble(values) : undefined;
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
      if (!groups) return new Refusal("invalid", NO_OBJECT);
      let result: Record<string, unknown> | undefined;
      for (const [name, group] of groups) {
        const value = readOptional(node, group, isLenient);
        if (value instanceof Refusal) return value.under("…");
        if (value === undefined) continue;
        result ??= {};
        if (name in result) define(result, name, value);
        else result[name] = value;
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
      if (!pairs.some(isAtEnd)) return many.read(pairs, isLenient);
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
