/** The statements of a builder that write the query and the fragment. */
import type { Field } from "../model/model.js";
import { encode } from "../runtime/percent.js";
import { append, escapedDefaults, forEachElement, type Method, orDefault } from "./builder-path.js";
import { declaredKeysCode, writerCode } from "./codecs.js";
import { literal, type Piece, under } from "./syntax.js";

/** Something that a query may hold. `put` gives the statements that append one `key=value`. */
interface Entry {
  times: "once" | "at-most-once" | "any";
  statements(put: (pair: Piece[]) => string[]): string[];
}

function valueCode(method: Method, field: Field, value: string): string {
  return `${writerCode(method, field)}(${value}, ${literal(field.name)})`;
}

/** An entry for text that is worked out first, and is left out if it is empty. */
function unlessEmpty(method: Method, field: Field, prefix: string, code: string): Entry {
  const text = method.local(`${field.name}Text`);
  return {
    times: "at-most-once",
    statements: (put) => [
      `const ${text} = ${code};`,
      ...under(`if (${text} !== "")`, put([prefix, { code: text }])),
    ],
  };
}

function singleEntry(method: Method, field: Field, prefix: string): Entry {
  const name = method.nameOf(field);
  const pair = [prefix, { code: orDefault(method, field, valueCode(method, field, name)) }];
  if (field.absent === "required" || field.fallback)
    return { times: "once", statements: (put) => put(pair) };
  return { times: "at-most-once", statements: (put) => under(`if (${name} != null)`, put(pair)) };
}

function fieldEntry(method: Method, field: Field): Entry {
  const { scope } = method;
  const name = method.nameOf(field);
  const orEmpty = (empty: string) =>
    field.absent === "required" || field.fallback ? name : `${name} ?? ${empty}`;
  if (field.location === "map") {
    const keys = declaredKeysCode(method, method.route);
    return unlessEmpty(
      method,
      field,
      "",
      `${scope.helper("writeMap")}(${orEmpty("{}")}, ${literal(field.name)}, ${keys})`,
    );
  }
  const prefix = `${encode(field.key)}=`;
  if (!field.array) return singleEntry(method, field, prefix);

  const defaults = escapedDefaults(field);
  if (field.separator) {
    const given = [
      orEmpty("[]"),
      literal(field.name),
      literal(field.separator),
      writerCode(method, field),
    ];
    const joined = `${scope.helper("writeJoined")}(${given.join(", ")})`;
    const code = field.fallback
      ? `${name} == null ? ${literal(defaults.join(field.separator))} : ${joined}`
      : joined;
    return unlessEmpty(method, field, prefix, code);
  }
  return {
    times: "any",
    statements: (put) =>
      forEachElement(
        method,
        field,
        (element) => put([prefix, { code: valueCode(method, field, element) }]),
        field.fallback ? put([defaults.map((text) => prefix + text).join("&")]) : [],
      ),
  };
}

/** A first pair that is always there is added to `start` if that is given, which saves a step. */
export function queryStatements(method: Method, start: Piece[] | undefined): string[] {
  const { fields, constants } = method.route;
  const entries = fields
    .filter(({ location }) => location === "query" || location === "map")
    .map((field) => fieldEntry(method, field));
  const constant = constants.map(({ key, text }) => `${encode(key)}=${encode(text)}`).join("&");
  if (constant) entries.push({ times: "once", statements: (put) => put([constant]) });

  // Until a pair is sure to have been written, a local knows whether "?" or "&" comes next.
  const firstSure = entries.findIndex(({ times }) => times === "once");
  const needsMark = firstSure !== 0 && (entries.length > 1 || entries[0]?.times === "any");
  const mark = needsMark ? method.local("mark") : "";
  const statements = entries.flatMap((entry, index) =>
    entry.statements((pair) => {
      if (start && index === 0 && firstSure === 0) {
        start.push("?", ...pair);
        return [];
      }
      if (firstSure >= 0 && index > firstSure) return [append(method, ["&", ...pair])];
      const isFirst = index === 0 && entry.times !== "any";
      const isReadLater =
        needsMark && (entry.times === "any" || (index !== firstSure && index < entries.length - 1));
      return [
        append(method, [isFirst ? "?" : { code: mark }, ...pair]),
        ...(isReadLater ? [`${mark} = "&";`] : []),
      ];
    }),
  );
  return needsMark ? [`let ${mark} = "?";`, ...statements] : statements;
}

export function fragmentStatements(method: Method): string[] {
  const field = method.route.fields.find(({ location }) => location === "fragment");
  return field ? singleEntry(method, field, "#").statements((pair) => [append(method, pair)]) : [];
}
