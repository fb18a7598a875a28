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
import type { Int, IsoDate, TypeAdapter, Uri } from "boring-uri";
export enum Level { Low = -1, High = 2.5 }
export type Id = string & { readonly brand: "id" };
/** @TypeAdapter(boxAdapter) */
export interface Box { content: string }
export const boxAdapter: TypeAdapter<Box> = { serialize: (box) => box.content, deserialize: (content) => ({ content }) };
export type All = [Int, IsoDate, Uri];
export interface Deep<T> { one?: T; list?: T[]; items?: { value: T }[]; named?: Record<string, T>; either?: Int | { value: T } }
`;

/** `rank` and `reads` restate the documented ranking, for the naive matcher. `usual` is a default. */
export const TYPES = [
  { type: "string", usual: ["d:é", "d:é"], rank: 7, values: text, reads: anyText },
  { type: "Id", usual: ["d", "d"], rank: 7, values: text, reads: anyText },
  {
    type: "Box",
    usual: ["d", { content: "d" }],
    rank: 7,
    values: text.map((content) => ({ content })),
    reads: anyText,
  },
  {
    type: "Date",
    usual: ["1970-01-01", new Date(0)],
    rank: 7,
    values: fc.date({ noInvalidDate: true }),
    reads: anyText,
  },
  {
    type: "Uri",
    usual: ["a/b", Uri.parse("a/b")],
    rank: 7,
    values: text.map(Uri.parse),
    reads: anyText,
  },
  {
    type: "URL",
    usual: ["https://d.example/", new URL("https://d.example/")],
    rank: 7,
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
  {
    type: '(Int | "b" | "x.y")',
    usual: ["b", "b"],
    rank: 4,
    values: fc.oneof(fc.integer(), fc.constantFrom("b", "x.y")),
    reads: (raw) =>
      ["b", "x.y"].includes(raw) || (/^-?\d+$/.test(raw) && Number.isSafeInteger(Number(raw))),
  },
  {
    type: "IsoDate",
    usual: ["2024-02-29", "2024-02-29"],
    rank: 6,
    values: fc
      .integer({ min: -9e4, max: 9e4 })
      .map((days) => new Date(days * 864e5).toISOString().slice(0, 10)),
    reads: (raw) => raw === "2024-02-29",
  },
];

/** Only a path field can have it. */
const patterned = {
  type: "string",
  tag: '@Path(pattern = "[av][-@:.a-z\\d ]?")',
  usual: ["a", "a"],
  rank: 6,
  values: fc.constantFrom("a", "v1", "a-", "a@", "v:", "a.", "a "),
  reads: (raw) => /^[av][-@:.a-z\d ]?$/.test(raw),
};

const type = fc.constantFrom(...TYPES);
const pathType = fc.oneof({ weight: 8, arbitrary: type }, fc.constant(patterned));
const recognizable = fc.constantFrom(patterned, ...TYPES.filter(({ rank }) => rank === 3));
const seldom = (arbitrary) => fc.oneof({ weight: 2, arbitrary: fc.constant(undefined) }, arbitrary);
const absence = fc.constantFrom("", " | undefined", " | null");
const glue = fc.constantFrom(".", "-", "--", "@", "v", "2", "E", ":", ".json");

const segment = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("a", "b", "1", "v1").map((constant) => [constant]) },
  { weight: 3, arbitrary: fc.tuple(pathType) },
  fc.tuple(glue, pathType),
  fc.tuple(type, glue),
  fc.tuple(pathType, glue, type),
);

const queryField = fc.record({
  type,
  absence,
  key: fc.constantFrom("", "a b", "é&="),
  shape: fc.constantFrom("one", "one", "array", ",", "|", " ", "deep"),
  hasAlias: fc.boolean(),
  hasDefault: fc.constantFrom(false, false, true),
});

/** A rest that is one string. */
const JOINED = { ...TYPES[0], isJoined: true };

export const declaration = fc.record({
  segments: fc.array(segment, { maxLength: 3 }),
  /** Optional segments before the others. */
  leading: seldom(
    fc.array(fc.record({ type: recognizable, hasDefault: fc.boolean() }), {
      minLength: 1,
      maxLength: 2,
    }),
  ),
  optional: fc
    .array(type, { maxLength: 2, size: "xsmall" })
    .chain((types) => fc.constantFrom([], types)),
  optionalHasDefault: fc.constantFrom(false, false, true),
  rest: fc.option(fc.oneof(type, fc.constant(JOINED)), { nil: undefined, freq: 2 }),
  /** What follows the rest, in place of optional segments before it. */
  tail: seldom(
    fc.record({
      text: fc.constantFrom("", ":", ".a"),
      segments: fc.array(segment, { minLength: 1, maxLength: 2 }),
    }),
  ),
  query: fc.array(queryField, { maxLength: 3 }),
  fragment: fc.option(fc.record({ type, absence }), { nil: undefined, freq: 2 }),
  /** In place of the whole fragment. */
  fragmentKeys: seldom(
    fc.array(
      queryField.filter(({ shape }) => shape !== "deep"),
      { minLength: 1, maxLength: 2 },
    ),
  ),
  isFragmentEncoded: fc.constantFrom(false, false, false, true),
  map: fc.boolean(),
  spread: fc.boolean(),
  constant: fc.option(fc.constantFrom("x", "a b&c=", ""), { nil: undefined, freq: 2 }),
  returns: fc.constantFrom("string", "string", "Uri", "URL"),
  trailingSlash: fc.constantFrom(false, false, true),
  verb: fc.constantFrom(undefined, undefined, "GET", "POST"),
  hasAlias: fc.constantFrom(false, false, true),
  options: fc.subarray(["omitDefaults", "lenient", "ignoreCase", "readable"]),
});

/** A rest has either optional segments before it, or a tail. */
export function settled(drawn) {
  const tail = drawn.rest ? drawn.tail : undefined;
  const hasMore = drawn.segments.length > 0 || drawn.rest;
  return {
    ...drawn,
    tail,
    optional: tail ? [] : drawn.optional,
    leading: hasMore ? drawn.leading : undefined,
  };
}

export const NOTHING = { segments: [], optional: [], query: [] };

/** What of a declaration a base allows, and adds. */
export function under(base, drawn) {
  const isRelative = !base.includes(":");
  return {
    ...settled({ ...NOTHING, ...drawn }),
    ...(isRelative && drawn.returns === "URL" && { returns: "Uri" }),
    ...(base.includes("#") && { fragmentKeys: undefined }),
    ...(base.includes("{") && { inBase: base.includes("?") ? "path" : "host" }),
  };
}

function deepValues(values) {
  const plain = { noNullPrototype: true };
  const some = (element) => fc.array(element, { minLength: 1, maxLength: 2 });
  const holder = fc.record({ value: values }, plain);
  const model = {
    one: values,
    list: some(values),
    items: some(holder),
    named: fc.dictionary(
      text.filter((key) => !/^$|[[\]]/.test(key)),
      values,
      { minKeys: 1, maxKeys: 2, ...plain },
    ),
    either: fc.oneof(fc.integer(), holder),
  };
  return fc
    .record(model, { requiredKeys: [], ...plain })
    .filter((value) => Object.keys(value).length > 0);
}

const orAbsent = (values, absence) =>
  absence ? fc.option(values, { nil: absence === " | null" ? null : undefined }) : values;

/** The first field, where a base has a variable for it. */
const OF_BASE = {
  host: ["", "string", fc.stringMatching(/^[a-w\d]([a-z\d-]{0,4}[a-z\d])?$/)],
  path: ["", '"de" | "a" | undefined', fc.constantFrom("de", "a", undefined)],
};

/** A declaration as a method's source, with an arbitrary of its fields' values. */
export function realize(declared, name, tags = "") {
  const {
    segments,
    leading = [],
    optional,
    rest,
    tail,
    query,
    fragment,
    fragmentKeys,
    map,
    spread,
  } = declared;
  const { constant, returns = "string", trailingSlash, verb, inBase } = declared;
  const fields = [];
  const defaults = {};
  const add = (tag, annotation, values) => {
    const field = `f${fields.length}`;
    fields.push({
      field,
      source: `${tag.trim() && `/** ${tag} */ `}${field}: ${annotation}`,
      values,
    });
    return field;
  };
  const withDefault = (type, isList) => {
    const [usualText, usual] = type.usual;
    defaults[`f${fields.length}`] = isList ? [usual] : usual;
    return ` @DefaultValue(${isList ? `["${usualText}"]` : `"${usualText}"`})`;
  };
  const orUsual = (values, hasDefault) =>
    hasDefault ? fc.oneof(values, fc.constant(defaults[`f${fields.length}`])) : values;
  const required = (parts) =>
    parts
      .map((part) => (part.type ? `{${add(part.tag ?? "", part.type, part.values)}}` : part))
      .join("");
  const omissible = (type, hasDefault) => {
    const tag = (type.tag ?? "") + (hasDefault ? withDefault(type) : "");
    return `{${add(tag, `${type.type} | undefined`, orAbsent(orUsual(type.values, hasDefault), " | undefined"))}?}`;
  };
  function restText() {
    const list = fc.array(rest.values, { minLength: tail ? 1 : 0, maxLength: 3 });
    const field = rest.isJoined
      ? add(
          "",
          "string",
          list.map((texts) => texts.join("/")),
        )
      : add("", `${rest.type}[]`, list);
    return `{...${field}}${tail?.text ?? ""}`;
  }
  function keyed(tagName, { type, absence, key, shape, hasDefault, hasAlias }) {
    const given = [
      `"${key}${fields.length}"`,
      ...(shape.length === 1 ? [`separator = "${shape}"`] : []),
      ...(shape === "deep" ? ['style = "deep"'] : []),
      ...(hasAlias ? [`aliases = ["was${fields.length}"]`] : []),
    ];
    const tag = `@${tagName}(${given.join(", ")})`;
    if (shape === "deep")
      return add(tag, `Deep<${type.type}>${absence}`, orAbsent(deepValues(type.values), absence));
    const isList = shape !== "one";
    const values = isList
      ? fc.array(type.values, { minLength: absence && !hasDefault ? 1 : 0, maxLength: 3 })
      : type.values;
    return add(
      tag + (hasDefault ? withDefault(type, isList) : ""),
      `${type.type}${isList ? "[]" : ""}${absence}`,
      orAbsent(orUsual(values, hasDefault), absence),
    );
  }

  if (inBase) add(...OF_BASE[inBase]);
  const path = [
    ...leading.map(({ type, hasDefault }) => omissible(type, hasDefault)),
    ...segments.map(required),
    ...optional.map((type, nth) =>
      omissible(
        type,
        declared.optionalHasDefault && nth === optional.length - 1 && type.type !== "Uri",
      ),
    ),
    ...(rest ? [restText()] : []),
    ...(tail?.segments.map(required) ?? []),
  ];
  for (const field of query) keyed("Param", field);
  if (map)
    add(
      "@ParamMap",
      "Record<string, string>",
      fc.dictionary(text, text, { maxKeys: 2, noNullPrototype: true }),
    );
  if (fragmentKeys) for (const field of fragmentKeys) keyed("Fragment", field);
  else if (declared.isFragmentEncoded)
    add("@Fragment(encoded = true)", "string", fc.constantFrom(":~:text=a%2Cb,c", "", "%25"));
  else if (fragment)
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
  const more = `${verb ? `, method = "${verb}"` : ""}${declared.hasAlias ? `, aliases = ["/was${template}"]` : ""}`;
  return {
    source: `/** @UriBuilder("${template}"${more}) ${tags} ${constantTag} */\n${name}(${isSpread ? `args: { ${list} }` : list}): ${returns};`,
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

function fitsPath({ segments, optional, rest, tail }, texts) {
  if (tail) {
    const end = texts.length - tail.segments.length;
    const lastOfRest = tail.text ? [rest, tail.text] : [rest];
    return (
      end > segments.length &&
      fitsPath({ segments, optional, rest }, texts.slice(0, end - 1)) &&
      [lastOfRest, ...tail.segments].every((parts, nth) => fitsSegment(parts, texts[end - 1 + nth]))
    );
  }
  const expected = [...segments, ...optional.map((part) => [part])];
  if (texts.length < segments.length) return false;
  return texts.every((raw, index) =>
    index < expected.length ? fitsSegment(expected[index], raw) : rest && fitsSegment([rest], raw),
  );
}

/** Sorts as text, the most specific first. */
function rankOf({ segments, optional, rest, tail }) {
  const ofSegment = (parts) => {
    if (parts.length > 1) return `2${9 - parts.filter((part) => !part.type).join("").length}`;
    return parts[0].type ? `${parts[0].rank}0` : "10";
  };
  const after = tail ? [...(tail.text ? [[rest, tail.text]] : []), ...tail.segments] : [];
  return [
    ...segments.map(ofSegment),
    ...optional.map(({ rank }) => `${rank}1`),
    ...(rest ? [`9${rest.rank}${9 - after.length}`] : []),
    ...after.map(ofSegment),
  ].join("");
}

/** Each way to take the leading segments, and those before a rest, or to leave them out. */
function formsOf({ leading = [], ...form }) {
  const [first, ...later] = leading;
  if (!first) {
    const choices = form.optional.reduce(
      (lists, type) =>
        lists.flatMap((list) =>
          form.rest && type.rank === 3 ? [[...list, type], list] : [[...list, type]],
        ),
      [[]],
    );
    return choices.map((optional) => ({ ...form, optional }));
  }
  const isRequired = form.segments.length > 0 || form.tail;
  return formsOf({ ...form, leading: later }).flatMap((each) => [
    each,
    isRequired
      ? { ...each, segments: [[first.type], ...each.segments] }
      : { ...each, optional: [first.type, ...each.optional] },
  ]);
}

/** Tries every form of every route, and gives the indexes of the routes that fit and rank best. */
export function naiveMatch(declarations, texts) {
  const fitting = declarations.flatMap((candidate, index) =>
    formsOf(candidate).flatMap((form) => (fitsPath(form, texts) ? [[rankOf(form), index]] : [])),
  );
  const [best] = fitting.map(([rank]) => rank).sort();
  return fitting.flatMap(([rank, index]) => (rank === best ? index : []));
}
