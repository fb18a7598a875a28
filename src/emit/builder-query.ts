/** The statements of a builder that write the query and the fragment. */
import { readsEmptyText } from "../model/codecs.js";
import type { Field } from "../model/model.js";
import { encode } from "../runtime/percent.js";
import { PLAIN_IN_KEYS, plain, plainPairs } from "../runtime/spelling.js";
import {
  append,
  type Builder,
  escapedDefaults,
  forEachElement,
  givenText,
  isGivenCode,
  omitsDefault,
  orDefault,
  plainCode,
} from "./builder-values.js";
import { declaredKeysCode, writerCode } from "./codecs.js";
import { literal, type Piece, under } from "./syntax.js";

/** Something that a query may hold. `put` gives the statements that append one `key=value`. */
interface Pair {
  times: "once" | "at-most-once" | "any";
  statements(put: (pair: Piece[]) => string[]): string[];
}

function valueCode(builder: Builder, field: Field, value: string): string {
  const name = literal(field.name);
  return field.encoded
    ? `${builder.scope.write("rawFragment")}(${givenText(builder, field, value)}, ${name})`
    : plainCode(builder, field, `${writerCode(builder, field)}(${value}, ${name})`);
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

/** A pair that is written if the field is given. */
function ifGiven(builder: Builder, field: Field, pair: Piece[]): Pair {
  return {
    times: "at-most-once",
    statements: (put) => under(`if (${isGivenCode(builder, field)})`, put(pair)),
  };
}

function singlePair(builder: Builder, field: Field, prefix: string): Pair {
  const code = valueCode(builder, field, builder.nameOf(field));
  if (omitsDefault(builder, field) || (field.absent !== "required" && !field.fallback))
    return ifGiven(builder, field, [prefix, { code }]);
  return {
    times: "once",
    statements: (put) => put([prefix, { code: orDefault(builder, field, code) }]),
  };
}

/** A map, or a value in the deep style, which write keys of their own. */
function manyPairs(builder: Builder, field: Field): Pair {
  const { scope, factory } = builder;
  const [name, label] = [builder.nameOf(field), literal(field.name)];
  const isRequired = field.absent === "required";
  const spelt = (code: string) =>
    factory.readable ? `${scope.write("plainPairs")}(${code})` : code;
  if (field.location === "map") {
    const given = [
      isRequired ? name : `${name} ?? {}`,
      label,
      declaredKeysCode(builder, builder.route),
    ];
    return unlessEmpty(builder, field, "", spelt(`${scope.write("map")}(${given.join(", ")})`));
  }
  const code = spelt(`${writerCode(builder, field)}(${name}, ${label})`);
  return unlessEmpty(builder, field, "", isRequired ? code : `${name} == null ? "" : ${code}`);
}

function joinedPair(builder: Builder, field: Field, prefix: string, separator: string): Pair {
  const { scope } = builder;
  const name = builder.nameOf(field);
  const values = field.absent === "required" || field.fallback ? name : `${name} ?? []`;
  const element = builder.plainIn(field) && builder.local("element");
  const write = element
    ? `(${element}) => ${valueCode(builder, field, element)}`
    : writerCode(builder, field);
  const joined =
    separator === " "
      ? `${scope.write("spaced")}(${values}, ${literal(field.name)}, ${write})`
      : `${scope.write("joined")}(${values}, ${literal(field.name)}, ${literal(separator)}, ${write})`;
  if (!field.fallback) return unlessEmpty(builder, field, prefix, joined);
  if (omitsDefault(builder, field)) return ifGiven(builder, field, [prefix, { code: joined }]);
  const defaults = escapedDefaults(builder, field).join(separator.replace(" ", "%20"));
  const code = `${name} == null ? ${literal(defaults)} : ${joined}`;
  return { times: "once", statements: (put) => put([prefix, { code }]) };
}

function fieldPair(builder: Builder, field: Field): Pair {
  if (field.location === "map" || field.codec.kind === "deep") return manyPairs(builder, field);
  const key = plain(encode(field.key), builder.factory.readable ? PLAIN_IN_KEYS : "");
  const prefix = `${key}=`;
  if (!field.array) return singlePair(builder, field, prefix);
  if (field.separator) return joinedPair(builder, field, prefix, field.separator);
  const isOmitted = omitsDefault(builder, field);
  const defaults = escapedDefaults(builder, field).map((text) => prefix + text);
  return {
    times: "any",
    statements(put) {
      const lines = forEachElement(builder, field, {
        body: (element) => put([prefix, { code: valueCode(builder, field, element) }]),
        ...(field.fallback && !isOmitted && { absent: put([defaults.join("&")]) }),
        // Where "" is an element, only a key without "=" can say that there is none.
        ...(field.fallback && { empty: put([readsEmptyText(field.codec) ? key : prefix]) }),
      });
      return isOmitted ? under(`if (${isGivenCode(builder, field)})`, lines) : lines;
    },
  };
}

/** `opening` goes before the first pair. One that is always there is added to `start` if that is given, which saves a step. */
function pairStatements(
  builder: Builder,
  entries: Pair[],
  opening: string,
  start?: Piece[],
): string[] {
  // Until a pair is sure to have been written, a local knows whether the opening or "&" comes next.
  const firstSure = entries.findIndex(({ times }) => times === "once");
  const needsMark = firstSure !== 0 && (entries.length > 1 || entries[0]?.times === "any");
  const mark = needsMark ? builder.local("mark") : "";
  const statements = entries.flatMap((entry, index) =>
    entry.statements((pair) => {
      if (start && index === 0 && firstSure === 0) {
        // In one piece with the key, so that no line break parts them.
        const [key, ...value] = pair;
        start.push(...(typeof key === "string" ? [opening + key, ...value] : [opening, ...pair]));
        return [];
      }
      if (firstSure >= 0 && index > firstSure) return append(builder, ["&", ...pair]);
      const isFirst = index === 0 && entry.times !== "any";
      const isReadLater =
        needsMark && (entry.times === "any" || (index !== firstSure && index < entries.length - 1));
      return [
        ...append(builder, [isFirst ? opening : { code: mark }, ...pair]),
        ...(isReadLater ? [`${mark} = "&";`] : []),
      ];
    }),
  );
  return needsMark ? [`let ${mark} = "${opening}";`, ...statements] : statements;
}

function pairsIn(builder: Builder, ...locations: Field["location"][]): Pair[] {
  return builder.route.fields
    .filter(({ location }) => locations.includes(location))
    .map((field) => fieldPair(builder, field));
}

export function queryStatements(builder: Builder, start: Piece[] | undefined): string[] {
  const entries = pairsIn(builder, "query", "map");
  const pairs = builder.route.constants
    .map(({ key, text }) => `${encode(key)}=${encode(text)}`)
    .join("&");
  const constant = builder.factory.readable ? plainPairs(pairs) : pairs;
  if (constant) entries.push({ times: "once", statements: (put) => put([constant]) });
  return pairStatements(builder, entries, "?", start);
}

export function fragmentStatements(builder: Builder): string[] {
  const whole = builder.route.fields.find(({ location }) => location === "fragment");
  const entries = whole ? [singlePair(builder, whole, "")] : pairsIn(builder, "fragmentKey");
  return pairStatements(builder, entries, "#");
}
