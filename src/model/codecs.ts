/** One row for each built-in type, which the checks, the ranking and the emitter all read. */
import { adapted } from "../runtime/adapted.js";
import * as runtime from "../runtime/codecs.js";
import type { QueryKey } from "../runtime/query.js";
import type { JoinOptions } from "../runtime/query-lists.js";
import type { BuiltIn, Codec, Field, Shape } from "./model.js";

/** How specific a path variable is; lower wins. */
export const RANK = { listed: 4, integer: 5, number: 6, text: 7 } as const;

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
  int: { reader: runtime.asInt, rank: RANK.integer, read: "int", write: "int", type: "Int" },
  number: {
    reader: runtime.asNumber,
    rank: RANK.number,
    read: "number",
    write: "number",
    type: "number",
  },
  bigint: {
    reader: runtime.asBigInt,
    rank: RANK.integer,
    read: "bigint",
    write: "bigint",
    type: "bigint",
  },
  boolean: {
    reader: runtime.asBoolean,
    rank: RANK.listed,
    read: "boolean",
    write: "boolean",
    type: "boolean",
  },
  date: {
    reader: runtime.asDate,
    rank: RANK.text,
    read: "date",
    write: "date",
    type: "Date",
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

export function rankOf(codec: Codec): number {
  if (codec.kind === "adapter") return RANK.text;
  return codec.kind === "listed" ? RANK.listed : BUILT_IN[codec.kind].rank;
}

/** The codec as the generator can run it. It runs no user code, so an adapter reads any text. */
export function readerOf(codec: Codec): runtime.Codec<unknown> {
  if (codec.kind === "adapter") return notRun;
  return codec.kind === "listed" ? runtime.oneOf(codec.values) : BUILT_IN[codec.kind].reader;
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
  return array !== undefined && fallback !== undefined && location === "query";
}

export function canHold(codec: Codec, separator: string): boolean {
  if (codec.kind === "listed")
    return codec.values.some((value) => String(value).includes(separator));
  if (rankOf(codec) === RANK.integer) return /[-\d]/.test(separator);
  if (codec.kind === "number") return /[-+.\de]/i.test(separator);
  return codec.kind === "date" ? /[-+:,.\w]/.test(separator) : rankOf(codec) === RANK.text;
}

/** How readers ask for a query field, with only what differs from the usual. */
export interface KeyPlan extends Pick<QueryKey, "key" | "many" | "bare">, JoinOptions {
  separator?: string;
}

export function keyPlanOf(field: Field): KeyPlan {
  const { key, array, separator, codec } = field;
  const values = codec.kind === "listed" ? codec.values : [];
  const isFlag = codec.kind === "boolean" || (values.includes(true) && !values.includes(""));
  return {
    key,
    ...(array && { many: true }),
    ...(isFlag && { bare: "true" }),
    ...(separator && { separator }),
    ...(separator && !canHold(codec, separator) && { decodesFirst: true }),
    ...(keepsEmpty(field) && { keepsEmpty: true }),
  };
}
