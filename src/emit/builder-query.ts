/** The statements of a builder that write the query and the fragment. */
import { readsEmptyText } from "../model/codecs.js";
import type { Field } from "../model/model.js";
import { encode } from "../runtime/percent.js";
import {
  append,
  type Builder,
  escapedDefaults,
  forEachElement,
  orDefault,
} from "./builder-path.js";
import { declaredKeysCode, writerCode } from "./codecs.js";
import { literal, type Piece, under } from "./syntax.js";

/** Something that a query may hold. `put` gives the statements that append one `key=value`. */
interface Pair {
  times: "once" | "at-most-once" | "any";
  statements(put: (pair: Piece[]) => string[]): string[];
}

function valueCode(builder: Builder, field: Field, value: string): string {
  return `${writerCode(builder, field)}(${value}, ${literal(field.name)})`;
}

/** An entry for text that is worked out first, and is left out if it is empty. */
function unlessEmpty(builder: Builder, field: Field, prefix: string, code: string): Pair {
  const text = builder.local(`${field.name}Text`);
  return {
    times: "at-most-once",
    statements: (put) => [
      `const ${text} = ${code};`,
      ...under(`if (${text} !== "")`, put([prefix, { code: text }])),
    ],
  };
}

function singlePair(builder: Builder, field: Field, prefix: string): Pair {
  const name = builder.nameOf(field);
  const pair = [prefix, { code: orDefault(builder, field, valueCode(builder, field, name)) }];
  if (field.absent === "required" || field.fallback)
    return { times: "once", statements: (put) => put(pair) };
  return { times: "at-most-once", statements: (put) => under(`if (${name} != null)`, put(pair)) };
}

function fieldPair(builder: Builder, field: Field): Pair {
  const { scope } = builder;
  const name = builder.nameOf(field);
  const orEmpty = (empty: string) =>
    field.absent === "required" || field.fallback ? name : `${name} ?? ${empty}`;
  if (field.location === "map") {
    const keys = declaredKeysCode(builder, builder.route);
    return unlessEmpty(
      builder,
      field,
      "",
      `${scope.write("map")}(${orEmpty("{}")}, ${literal(field.name)}, ${keys})`,
    );
  }
  const prefix = `${encode(field.key)}=`;
  if (!field.array) return singlePair(builder, field, prefix);

  const defaults = escapedDefaults(field);
  if (field.separator) {
    const given = [
      orEmpty("[]"),
      literal(field.name),
      literal(field.separator),
      writerCode(builder, field),
    ];
    const joined = `${scope.write("joined")}(${given.join(", ")})`;
    if (!field.fallback) return unlessEmpty(builder, field, prefix, joined);
    const code = `${name} == null ? ${literal(defaults.join(field.separator))} : ${joined}`;
    return { times: "once", statements: (put) => put([prefix, { code }]) };
  }
  return {
    times: "any",
    statements: (put) =>
      forEachElement(
        builder,
        field,
        (element) => put([prefix, { code: valueCode(builder, field, element) }]),
        field.fallback ? put([defaults.map((text) => prefix + text).join("&")]) : [],
        // Where "" is an element, only a key without "=" can say that there is none.
        field.fallback ? put([readsEmptyText(field.codec) ? encode(field.key) : prefix]) : [],
      ),
  };
}

/** A first pair that is always there is added to `start` if that is given, which saves a step. */
export function queryStatements(builder: Builder, start: Piece[] | undefined): string[] {
  const { fields, constants } = builder.route;
  const entries = fields
    .filter(({ location }) => location === "query" || location === "map")
    .map((field) => fieldPair(builder, field));
  const constant = constants.map(({ key, text }) => `${encode(key)}=${encode(text)}`).join("&");
  if (constant) entries.push({ times: "once", statements: (put) => put([constant]) });

  // Until a pair is sure to have been written, a local knows whether "?" or "&" comes next.
  const firstSure = entries.findIndex(({ times }) => times === "once");
  const needsMark = firstSure !== 0 && (entries.length > 1 || entries[0]?.times === "any");
  const mark = needsMark ? builder.local("mark") : "";
  const statements = entries.flatMap((entry, index) =>
    entry.statements((pair) => {
      if (start && index === 0 && firstSure === 0) {
        start.push("?", ...pair);
        return [];
      }
      if (firstSure >= 0 && index > firstSure) return append(builder, ["&", ...pair]);
      const isFirst = index === 0 && entry.times !== "any";
      const isReadLater =
        needsMark && (entry.times === "any" || (index !== firstSure && index < entries.length - 1));
      return [
        ...append(builder, [isFirst ? "?" : { code: mark }, ...pair]),
        ...(isReadLater ? [`${mark} = "&";`] : []),
      ];
    }),
  );
  return needsMark ? [`let ${mark} = "?";`, ...statements] : statements;
}

export function fragmentStatements(builder: Builder): string[] {
  const field = builder.route.fields.find(({ location }) => location === "fragment");
  return field ? singlePair(builder, field, "#").statements((pair) => append(builder, pair)) : [];
}
