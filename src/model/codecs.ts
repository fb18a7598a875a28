/** One row for each built-in type, which the checks, the ranking and the emitter all read. */
import * as runtime from "../runtime/codecs.js";
import type { QueryKey } from "../runtime/query.js";
import type { BuiltIn, Codec, Field, Shape } from "./model.js";

/** How specific a path variable is; lower wins. */
export const RANK = { listed: 4, integer: 5, number: 6, text: 7 } as const;

interface Row {
  /** Reads text at generation, for defaults, ties and `--explain`. */
  reader: runtime.Codec<unknown>;
  rank: number;
  /** The names in `boring-uri/v1` that read and write it. */
  read: string;
  write: string;
  type: string;
  /** Whether its text can be empty or a dot segment. */
  freeText?: boolean;
}

const asUrl = runtime.urlOf((text) => new URL(text));

export const BUILT_IN: Readonly<Record<BuiltIn, Row>> = {
  text: {
    reader: runtime.asText,
    rank: RANK.text,
    read: "asText",
    write: "writeText",
    type: "string",
    freeText: true,
  },
  int: { reader: runtime.asInt, rank: RANK.integer, read: "asInt", write: "writeInt", type: "Int" },
  number: {
    reader: runtime.asNumber,
    rank: RANK.number,
    read: "asNumber",
    write: "writeNumber",
    type: "number",
  },
  bigint: {
    reader: runtime.asBigInt,
    rank: RANK.integer,
    read: "asBigInt",
    write: "writeBigInt",
    type: "bigint",
  },
  boolean: {
    reader: runtime.asBoolean,
    rank: RANK.listed,
    read: "asBoolean",
    write: "writeBoolean",
    type: "boolean",
  },
  date: {
    reader: runtime.asDate,
    rank: RANK.text,
    read: "asDate",
    write: "writeDate",
    type: "Date",
  },
  uri: {
    reader: runtime.asUri,
    rank: RANK.text,
    read: "asUri",
    write: "writeHref",
    type: "Uri",
    freeText: true,
  },
  url: { reader: asUrl, rank: RANK.text, read: "urlOf", write: "writeHref", type: "URL" },
};

export function rankOf(codec: Codec): number {
  if (codec.kind === "adapter") return RANK.text;
  return codec.kind === "listed" ? RANK.listed : BUILT_IN[codec.kind].rank;
}

/** The codec as the generator can run it. It runs no user code, so an adapter reads any text. */
export function readerOf(codec: Codec): runtime.Codec<unknown> {
  if (codec.kind === "adapter") return runtime.asText;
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

/** How readers ask for a query field, with only what differs from the usual. */
export function queryKeyOf({ key, array, separator, codec }: Field): QueryKey {
  const values = codec.kind === "listed" ? codec.values : [];
  const isFlag = codec.kind === "boolean" || (values.includes(true) && !values.includes(""));
  return {
    key,
    ...(array && { many: true }),
    ...(separator && { separator }),
    ...(isFlag && { bare: "true" }),
  };
}
