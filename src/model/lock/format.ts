/**
 * The lock's text. Users store it, so this is the only place that knows its keys, and they keep their
 * meaning for good. The model, which may change, is converted to and from it.
 */
import { BUILT_IN } from "../codecs.js";
import type { Problem } from "../diagnostic.js";
import type { BuiltIn, Field, Literal } from "../model.js";
import { badLock, newerLock } from "../problems/lock.js";

const VERSION = 1;

export type StoredType =
  | BuiltIn
  | "adapter"
  | { values: Literal[]; or?: BuiltIn[] }
  | { pattern: string; of: StoredType }
  | { array: StoredType }
  | { record: StoredType }
  | { object: { key: string; type: StoredType; optional?: true }[] }
  | { either: [StoredType, StoredType] };

export interface StoredField {
  name: string;
  in: Field["location"];
  /** Only where it differs from the name. */
  key?: string;
  aliases?: string[];
  type: StoredType;
  deep?: true;
  list?: true;
  separator?: string;
  optional?: true;
  default?: string[];
  encoded?: true;
}

export const OPTIONS = ["ignoreCase", "lenient", "omitDefaults", "readable"] as const;

/** One form in which a route was published. */
export interface Entry {
  /** Its source, from the lock's folder. */
  file: string;
  factory: string;
  route: string;
  method?: string;
  /** The main one first, in both. */
  bases: string[];
  templates: string[];
  /** How many segments of each template were the base's. */
  start?: number;
  options?: (typeof OPTIONS)[number][];
  /** Whether a matcher held it. Otherwise only a data class or a route object read it. */
  matched: boolean;
  /** Where order decides among routes of one rank: its place among them, and whether they share a code. */
  place?: number;
  tied?: true;
  constants?: [key: string, text: string][];
  fields: StoredField[];
}

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === "string";
const count: Check = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const among =
  (...values: unknown[]): Check =>
  (value) =>
    values.includes(value);
const flag = among(true);
const list =
  (check: Check, least = 0, most = Infinity): Check =>
  (value) =>
    Array.isArray(value) && value.length >= least && value.length <= most && value.every(check);

function shape(required: Record<string, Check>, optional: Record<string, Check> = {}): Check {
  const checks = new Map(Object.entries({ ...required, ...optional }));
  return (value) =>
    typeof value === "object" &&
    value !== null &&
    Object.keys(required).every((key) => key in value) &&
    Object.entries(value).every(([key, each]) => checks.get(key)?.(each));
}

const builtIn = among(...Object.keys(BUILT_IN));
const literal: Check = (value) => ["string", "number", "boolean"].includes(typeof value);
const type: Check = (value) => TYPES.some((check) => check(value));
const TYPES: Check[] = [
  builtIn,
  among("adapter"),
  shape({ values: list(literal) }, { or: list(builtIn, 1) }),
  shape({ pattern: text, of: type }),
  shape({ array: type }),
  shape({ record: type }),
  shape({ object: list(shape({ key: text, type }, { optional: flag })) }),
  shape({ either: list(type, 2, 2) }),
];
const field = shape(
  { name: text, in: among("host", "path", "query", "map", "fragment", "fragmentKey"), type },
  {
    key: text,
    aliases: list(text),
    deep: flag,
    list: flag,
    separator: text,
    optional: flag,
    default: list(text, 1),
    encoded: flag,
  },
);
const entry = shape(
  {
    file: text,
    factory: text,
    route: text,
    bases: list(text, 1),
    templates: list(text, 1),
    matched: among(true, false),
    fields: list(field),
  },
  {
    method: text,
    start: count,
    options: list(among(...OPTIONS)),
    place: count,
    tied: flag,
    constants: list(list(text, 2, 2)),
  },
);

export function parseLock(source: string): Entry[] | Problem {
  if (/^(?:<{7}|={7}|>{7})/m.test(source))
    return badLock("it holds the markers of a merge conflict");
  let file: { version?: unknown; routes?: unknown[] } | null;
  try {
    file = JSON.parse(source);
  } catch {
    return badLock("it is not valid JSON");
  }
  if (count(file?.version) && (file?.version as number) > VERSION)
    return newerLock(file?.version as number);
  if (!shape({ version: among(VERSION), routes: list(() => true) })(file))
    return badLock('it must hold just a "version" and a list of "routes"');
  const damaged = file?.routes?.findIndex((each) => !entry(each)) ?? -1;
  return damaged < 0
    ? (file?.routes as Entry[])
    : badLock(`its route number ${damaged + 1} is damaged`);
}

/** JSON on one line, with the spaces that a person would write. */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  return `{ ${Object.entries(value as object)
    .map(([key, each]) => `"${key}": ${inline(each)}`)
    .join(", ")} }`;
}

function block(items: string[], indentation: string): string {
  return items.length > 0
    ? `[\n${items.map((item) => `${indentation}  ${item}`).join(",\n")}\n${indentation}]`
    : "[]";
}

/** Sorted, with a line for each field, so that a diff shows what changed. */
export function printLock(entries: readonly Entry[]): string {
  const texts = entries.map(({ fields, ...others }) => {
    const lines = Object.entries(others).map(
      ([key, value]) => `      "${key}": ${inline(value)},\n`,
    );
    return `{\n${lines.join("")}      "fields": ${block(fields.map(inline), "      ")}\n    }`;
  });
  return `{\n  "version": ${VERSION},\n  "routes": ${block([...new Set(texts)].sort(), "  ")}\n}\n`;
}
