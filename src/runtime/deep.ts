/** A query field in the deep style. */
import { type Pair, pairsUnder } from "./deep-keys.js";
import { type Node, Refusal, readOptional } from "./deep-nodes.js";
import { encode } from "./percent.js";
import type { Reader, UriReader } from "./reader.js";
import type { KeySet } from "./split.js";
import type { QueryParams } from "./split-params.js";

function isUnder(name: string, key: string): boolean {
  return name.startsWith(key) && (name.length === key.length || name[key.length] === "[");
}

/** The pairs of the first of the keys that the query has. */
function pairsOf(reader: Reader, keys: readonly string[]): Pair[] {
  for (const key of keys) {
    const pairs = pairsUnder(reader as UriReader, key);
    if (pairs.length > 0) return pairs;
  }
  return [];
}

export interface DeepField<T> {
  readonly required: (reader: Reader, field: string) => T;
  readonly optional: (reader: Reader, field: string) => T | undefined;
  /** Gives pairs joined by `&`; "" if there are none. */
  readonly write: (value: T, field: string) => string;
}

/** Takes the main key and then its aliases. The parts come in a function, so that a bundler can drop them. */
export function field<T>(
  keys: readonly [string, ...string[]],
  declare: () => Node,
  { lenient = false }: { readonly lenient?: boolean } = {},
): DeepField<T> {
  const node = declare();
  const key = encode(keys[0]);

  function read(reader: Reader, field: string, isRequired: boolean): T | undefined {
    const pairs = pairsOf(reader, keys);
    let value: unknown;
    if (pairs.length > 0)
      value = isRequired ? node.read(pairs, lenient) : readOptional(node, pairs, lenient);
    if (isRequired) value ??= node.blank();
    if (!(value instanceof Refusal)) return value as T | undefined;
    const { reason, path, expected } = value;
    const message = `"${field}${path}" ${reason === "missing" ? "is missing; it " : ""}must be ${expected}.`;
    (reader as UriReader).issue ??= { reason, field, message };
    return undefined;
  }

  return {
    required: (reader, field) => read(reader, field, true) as T,
    optional: (reader, field) => read(reader, field, false),
    write: (value, field) => node.write(value, key, field).slice(1),
  };
}

/** A route's keys, of which the deep ones include all that go on from them. */
export function declaredKeys(plain: readonly string[], deep: readonly string[]): KeySet {
  return { includes: (name) => plain.includes(name) || deep.some((key) => isUnder(name, key)) };
}

/** More than any declared type has, and a stop for objects that hold themselves. */
const MAX_DEPTH = 40;

/** Gives what takes apart the values of these keys, which a framework may have nested already, as `qs` does. */
export function flattening(...keys: string[]): (query: QueryParams) => QueryParams {
  function add(pairs: [string, unknown][], key: string, value: unknown, depth: number): void {
    if (typeof value !== "object") pairs.push([key, value]);
    else if (value !== null && depth < MAX_DEPTH)
      for (const [name, each] of Object.entries(value))
        add(pairs, `${key}[${name}]`, each, depth + 1);
  }
  return (query) => {
    if (Symbol.iterator in query) return query;
    const pairs: [string, unknown][] = [];
    for (const [key, value] of Object.entries(query))
      if (keys.includes(key)) add(pairs, key, value, 0);
      else pairs.push([key, value]);
    return pairs as QueryParams;
  };
}
