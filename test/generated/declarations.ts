/** Random route declarations with values for them, and a naive matcher to compare with. */
import fc from "fast-check";
import { Uri } from "../../dist/runtime/index.js";

const awkward = fc.constantFrom(..."ab1.-_~/?#&=+%,;:|@ \\'\"é😀\0\n", "%2F", "..", "--", "2E");
const text = fc.oneof(
  fc.string({ unit: awkward, maxLength: 5 }),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const anyText = () => true;
const listed = (type, ...values) => ({
  type,
  rank: 3,
  values: fc.constantFrom(...values),
  usual: [String(values[0]), values[0]],
  reads: (raw) => values.map(String).includes(raw),
});

export const PRELUDE = `
import type { Int, TypeAdapter, Uri } from "boring-uri";
export enum Level { Low = -1, High = 2.5 }
export type Id = string & { readonly brand: "id" };
/** @TypeAdapter(boxAdapter) */
export interface Box { content: string }
export const boxAdapter: TypeAdapter<Box> = { serialize: (box) => box.content, deserialize: (content) => ({ content }) };
export type All = [Int, Uri];
`;

/** `rank` and `reads` restate the documented ranking, for the naive matcher. `usual` is a default. */
export const TYPES = [
  { type: "string", usual: ["d e", "d e"], rank: 6, values: text, reads: anyText },
  { type: "Id", usual: ["d", "d"], rank: 6, values: text, reads: anyText },
  {
    type: "Box",
    usual: ["d", { content: "d" }],
    rank: 6,
    values: text.map((content) => ({ content })),
    reads: anyText,
  },
  {
    type: "Date",
    usual: ["1970-01-01", new Date(0)],
    rank: 6,
    values: fc.date({ noInvalidDate: true }),
    reads: anyText,
  },
  {
    type: "Uri",
    usual: ["a/b", Uri.parse("a/b")],
    rank: 6,
    values: text.map(Uri.parse),
    reads: anyText,
  },
  {
    type: "URL",
    usual: ["https://d.example/", new URL("https://d.example/")],
    rank: 6,
    values: text.map((part) => new URL(`https://a.example/?${part}`)),
    reads: anyText,
  },
  {
    type: "number",
    usual: ["1.5", 1.5],
    rank: 5,
    values: fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    reads: (raw) => /^[-+.\de]+$/.test(raw) && Number.isFinite(Number(raw)),
  },
  {
    type: "Int",
    usual: ["7", 7],
    rank: 4,
    values: fc.maxSafeInteger(),
    reads: (raw) => /^-?\d+$/.test(raw) && Number.isSafeInteger(Number(raw)),
  },
  {
    type: "bigint",
    usual: ["7", 7n],
    rank: 4,
    values: fc.bigInt(),
    reads: (raw) => /^-?\d+$/.test(raw),
  },
  {
    type: "boolean",
    usual: ["true", true],
    rank: 3,
    values: fc.boolean(),
    reads: (raw) => /^(true|false|1|0|on|off)$/i.test(raw),
  },
  listed('("a" | "b c" | "x.y")', "a", "b c", "x.y"),
  listed('("a" | 1 | "")', "a", 1, ""),
  listed("Level", -1, 2.5),
];

const type = fc.constantFrom(...TYPES);
const absence = fc.constantFrom("", " | undefined", " | null");
const glue = fc.constantFrom(".", "-", "--", "@", "v", "2", "E", ":");

const segment = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("a", "b", "1", "v1").map((constant) => [constant]) },
  { weight: 3, arbitrary: fc.tuple(type) },
  fc.tuple(glue, type),
  fc.tuple(type, glue),
  fc.tuple(type, glue, type),
);

const queryField = fc.record({
  type,
  absence,
  key: fc.constantFrom("", "a b", "é&="),
  shape: fc.constantFrom("one", "one", "array", ",", "|"),
  hasDefault: fc.constantFrom(false, false, true),
});

export const declaration = fc.record({
  segments: fc.array(segment, { maxLength: 3 }),
  optional: fc
    .array(type, { maxLength: 2, size: "xsmall" })
    .chain((types) => fc.constantFrom([], types)),
  rest: fc.option(type, { nil: undefined, freq: 2 }),
  query: fc.array(queryField, { maxLength: 3 }),
  fragment: fc.option(fc.record({ type, absence }), { nil: undefined, freq: 2 }),
  map: fc.boolean(),
  spread: fc.boolean(),
  constant: fc.option(fc.constantFrom("x", "a b&c=", ""), { nil: undefined, freq: 2 }),
  returns: fc.constantFrom("string", "string", "Uri", "URL"),
  trailingSlash: fc.constantFrom(false, false, true),
});

const orAbsent = (values, absence) =>
  absence ? fc.option(values, { nil: absence === " | null" ? null : undefined }) : values;

/** A declaration as a method's source, with an arbitrary of its fields' values. */
export function realize(
  {
    segments,
    optional,
    rest,
    query,
    fragment,
    map,
    spread,
    constant,
    returns = "string",
    trailingSlash,
  },
  name,
  tags = "",
) {
  const fields = [];
  const defaults = {};
  const add = (tag, annotation, values) => {
    const field = `f${fields.length}`;
    fields.push({ field, source: `${tag && `/** ${tag} */ `}${field}: ${annotation}`, values });
    return field;
  };
  const path = [
    ...segments.map((parts) =>
      parts.map((part) => (part.type ? `{${add("", part.type, part.values)}}` : part)).join(""),
    ),
    ...optional.map(
      (part) => `{${add("", `${part.type} | undefined`, orAbsent(part.values, " | undefined"))}?}`,
    ),
    ...(rest ? [`{...${add("", `${rest.type}[]`, fc.array(rest.values, { maxLength: 3 }))}}`] : []),
  ];
  for (const { type, absence, key, shape, hasDefault } of query) {
    const [usualText, usual] = type.usual;
    if (hasDefault) defaults[`f${fields.length}`] = shape === "one" ? usual : [usual];
    const fallback = hasDefault
      ? ` @DefaultValue(${shape === "one" ? `"${usualText}"` : `["${usualText}"]`})`
      : "";
    const tag = `@Param("${key}${fields.length}"${shape.length === 1 ? `, separator = "${shape}"` : ""})`;
    const values =
      shape === "one"
        ? type.values
        : fc.array(type.values, { minLength: absence && !hasDefault ? 1 : 0, maxLength: 3 });
    add(
      tag + fallback,
      `${type.type}${shape === "one" ? "" : "[]"}${absence}`,
      orAbsent(values, absence),
    );
  }
  if (map)
    add(
      "@ParamMap",
      "Record<string, string>",
      fc.dictionary(text, text, { maxKeys: 2, noNullPrototype: true }),
    );
  if (fragment)
    add(
      "@Fragment",
      fragment.type.type + fragment.absence,
      orAbsent(fragment.type.values, fragment.absence),
    );

  const isSpread = spread && fields.length > 0;
  const list = fields.map(({ source }) => source).join(", ");
  const template = `/${path.join("/")}${trailingSlash && path.length > 0 ? "/" : ""}`;
  const constantTag =
    constant === undefined ? "" : `@StringParam(name = "constant", value = "${constant}")`;
  return {
    source: `/** @UriBuilder("${template}") ${tags} ${constantTag} */\n${name}(${isSpread ? `args: { ${list} }` : list}): ${returns};`,
    /** What readers give for those values. */
    expected: (values) =>
      Object.fromEntries(
        Object.entries(values).map(([key, value]) => [
          key,
          value ?? (key in defaults ? defaults[key] : value),
        ]),
      ),
    values: fc.record(Object.fromEntries(fields.map(({ field, values }) => [field, values])), {
      noNullPrototype: true,
    }),
    call: (builders, values) => builders[name](...(isSpread ? [values] : Object.values(values))),
  };
}

const isValue = (raw) => !["", ".", ".."].includes(raw);

/** For paths without escapes. */
function fitsSegment(parts, raw) {
  const [first, second, third] = parts;
  const reads = (part, value) => isValue(value) && part.reads(value);
  if (parts.length === 1) return first.type ? reads(first, raw) : first === raw;
  if (!first.type) return raw.startsWith(first) && reads(second, raw.slice(first.length));
  if (!third) return raw.endsWith(second) && reads(first, raw.slice(0, -second.length));
  return [...raw].some(
    (_, at) =>
      raw.startsWith(second, at) &&
      reads(first, raw.slice(0, at)) &&
      reads(third, raw.slice(at + second.length)),
  );
}

function fitsPath({ segments, optional, rest }, texts) {
  const expected = [...segments, ...optional.map((part) => [part])];
  if (texts.length < segments.length) return false;
  return texts.every((raw, index) =>
    index < expected.length ? fitsSegment(expected[index], raw) : rest && fitsSegment([rest], raw),
  );
}

/** Sorts as text, the most specific first. */
export function rankOf({ segments, optional, rest }) {
  const ofSegment = (parts) => {
    if (parts.length > 1) return `2${9 - parts.filter((part) => !part.type).join("").length}`;
    return parts[0].type ? `${parts[0].rank}0` : "10";
  };
  return [
    ...segments.map(ofSegment),
    ...optional.map(({ rank }) => `${rank}1`),
    ...(rest ? [`9${rest.rank}`] : []),
  ].join("");
}

/** Tries every route, and gives the indexes of those that fit and rank best. */
export function naiveMatch(declarations, texts) {
  const fitting = declarations.flatMap((candidate, index) =>
    fitsPath(candidate, texts) ? [index] : [],
  );
  const [best] = fitting.map((index) => rankOf(declarations[index])).sort();
  return fitting.filter((index) => rankOf(declarations[index]) === best);
}
