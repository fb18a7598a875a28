/** One row for each built-in type, which the checks, the ranking and the emitter all read. */
import { adapted } from "../runtime/adapted.js";
import { anyOf, asIsoDate, matching } from "../runtime/checked-codecs.js";
import * as runtime from "../runtime/codecs.js";
import type { QueryKey } from "../runtime/query.js";
import type { JoinOptions } from "../runtime/query-lists.js";
import type { BuiltIn, Codec, DeepNode, Field, Shape, ValueRef } from "./model.js";

/** How specific a path variable is; lower wins. */
export const RANK = { listed: 5, integer: 7, number: 9, pattern: 10, text: 11 } as const;

interface Row {
  /** Reads text at generation, for defaults, ties and `--explain`. */
  reader: runtime.Codec<unknown>;
  rank: number;
  /** Its names in `boring-uri/v2/read` and `boring-uri/v2/write`. */
  read: string;
  write: string;
  type: string;
  /** Whether its text can be empty or a dot segment. */
  freeText?: boolean;
  /** The characters that its text can hold, unless that is any. */
  holds?: RegExp;
  /** The `typeof` of its values, if it can be a member of a union. */
  inUnion?: "number" | "bigint" | "string" | "object";
}

const notRun = adapted(() => ({ serialize: String, deserialize: String }));
const asUrl = runtime.urlOf((text) => new URL(text));

export const BUILT_IN: Readonly<Record<BuiltIn, Row>> = {
  text: {
    reader: runtime.asText,
    rank: RANK.text,
    read: "text",
    write: "text",
    type: "string",
    freeText: true,
  },
  int: {
    reader: runtime.asInt,
    rank: RANK.integer,
    read: "int",
    write: "int",
    type: "Int",
    holds: /[-\d]/,
    inUnion: "number",
  },
  number: {
    reader: runtime.asNumber,
    rank: RANK.number,
    read: "number",
    write: "number",
    type: "number",
    holds: /[-+.\de]/i,
    inUnion: "number",
  },
  bigint: {
    reader: runtime.asBigInt,
    rank: RANK.integer,
    read: "bigint",
    write: "bigint",
    type: "bigint",
    holds: /[-\d]/,
    inUnion: "bigint",
  },
  boolean: {
    reader: runtime.asBoolean,
    rank: RANK.listed,
    read: "boolean",
    write: "boolean",
    type: "boolean",
    holds: /[a-z]/,
  },
  date: {
    reader: runtime.asDate,
    rank: RANK.text,
    read: "date",
    write: "date",
    type: "Date",
    holds: /[-+:,.\w]/,
    inUnion: "object",
  },
  isoDate: {
    reader: asIsoDate,
    rank: RANK.pattern,
    read: "isoDate",
    write: "isoDate",
    type: "IsoDate",
    holds: /[-\d]/,
    inUnion: "string",
  },
  uri: {
    reader: runtime.asUri,
    rank: RANK.text,
    read: "uri",
    write: "href",
    type: "Uri",
    freeText: true,
  },
  url: { reader: asUrl, rank: RANK.text, read: "urlOf", write: "href", type: "URL" },
};

export function isBuiltIn(codec: Codec): codec is Extract<Codec, { kind: BuiltIn }> {
  return codec.kind in BUILT_IN;
}

export function rankOf(codec: Codec): number {
  switch (codec.kind) {
    case "adapter":
    case "deep":
      return RANK.text;
    case "listed":
      return RANK.listed;
    // A union's text is always checked, a date's too.
    case "union":
      return Math.min(RANK.pattern, Math.max(...codec.kinds.map((kind) => BUILT_IN[kind].rank)));
    // A pattern narrows its type, and so goes before it.
    case "pattern":
      return rankOf(codec.of) < RANK.pattern ? rankOf(codec.of) - 1 : RANK.pattern;
    default:
      return BUILT_IN[codec.kind].rank;
  }
}

/** The codec as the generator can run it. It runs no user code, so an adapter reads any text. */
export function readerOf(codec: Codec): runtime.Codec<unknown> {
  switch (codec.kind) {
    case "adapter":
    case "deep":
      return notRun;
    case "listed":
      return runtime.oneOf(codec.values);
    case "union":
      return anyOf(
        codec.values,
        Object.fromEntries(codec.kinds.map((kind) => [kind, [BUILT_IN[kind].reader, String]])),
      );
    case "pattern":
      return matching(codec.pattern, readerOf(codec.of), String);
    default:
      return BUILT_IN[codec.kind].reader;
  }
}

/** Equal for codecs that read alike, whatever their types are called. */
export function typeKey(codec: Codec): string {
  return JSON.stringify(codec, (key, value) =>
    key === "type" || key === "alias" ? undefined : value,
  );
}

/** The codec without its pattern. */
export function unchecked(codec: Codec): Codec {
  return codec.kind === "pattern" ? codec.of : codec;
}

function codecsOf(node: DeepNode): Codec[] {
  if (node.kind === "scalar") return [node.codec];
  if (node.kind === "either") return [node.one, node.many].flatMap(codecsOf);
  return node.kind === "object"
    ? node.properties.flatMap((each) => codecsOf(each.node))
    : codecsOf(node.of);
}

/** The adapters that a field's values go through. */
export function adaptersOf({ codec }: Field): ValueRef[] {
  const all = codec.kind === "deep" ? codecsOf(codec.node) : [unchecked(codec)];
  return all.flatMap((each) => (each.kind === "adapter" ? each.adapter : []));
}

/** The field behind a placeholder. The checks have made sure that there is one. */
export function pathField(shape: Shape, placeholder: string): Field {
  const field = shape.fields.find(
    ({ location, key }) => location === "path" && key === placeholder,
  );
  if (!field) throw new Error(`${shape.name} has no field for {${placeholder}}`);
  return field;
}

/** Whether "" is a value, and not how a form says that there is none. */
export function readsEmptyText(codec: Codec): boolean {
  return codec.kind === "listed"
    ? codec.values.includes("")
    : readerOf(codec).read("") !== undefined;
}

/** Whether an empty array must be told from an absent one, as that stands for the default. */
export function keepsEmpty({ array, fallback, location }: Field): boolean {
  return array !== undefined && fallback !== undefined && location !== "path";
}

export function canHold(codec: Codec, character: string): boolean {
  const own = unchecked(codec);
  const holds = (kind: BuiltIn) => BUILT_IN[kind].holds?.test(character) ?? true;
  if (!("values" in own)) return !isBuiltIn(own) || holds(own.kind);
  const isListed = own.values.some((value) => String(value).includes(character));
  return isListed || (own.kind === "union" && own.kinds.some(holds));
}

/** The keys that readers accept for a field, the main one first. */
export function keysOf({ key, aliases = [] }: Field): string[] {
  return [key, ...aliases];
}

/** How readers ask for a query field, with only what differs from the usual. */
export interface KeyPlan extends Pick<QueryKey, "key" | "many" | "bare">, JoinOptions {
  separator?: string;
}

export function keyPlanOf(field: Field, key: string): KeyPlan {
  const { array, separator, codec } = field;
  const values = "values" in codec ? codec.values : [];
  const isFlag = codec.kind === "boolean" || (values.includes(true) && !values.includes(""));
  return {
    key,
    ...(array && { many: true }),
    ...(isFlag && { bare: "true" }),
    ...(separator && { separator }),
    ...(separator && (separator === " " || !canHold(codec, separator)) && { decodesFirst: true }),
    ...(keepsEmpty(field) && { keepsEmpty: true }),
  };
}
