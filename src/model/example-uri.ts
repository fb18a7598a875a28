/** The URI that a builder would write, worked out from the model, for checks that need an example. */

import { plainParts } from "../runtime/mixed-spelling.js";
import { encode, encodeLoosely } from "../runtime/percent.js";
import { escapeSeparator } from "../runtime/separators.js";
import { filled, hostOf, joinSite, LABEL, resolveSite, withHost } from "../runtime/site-uri.js";
import { escapeAnyCase, PLAIN_IN_KEYS, plain, plainPairs } from "../runtime/spelling.js";
import { isValue, type Mixed } from "../runtime/template.js";
import { keysOf, pathField, readsEmptyText } from "./codecs.js";
import { formOf, skippableIn } from "./forms.js";
import { segmentOf } from "./interpret.js";
import type { Factory, Field, Route, Segment } from "./model.js";
import { stepOf } from "./plan.js";
import { firstOccurrence, isRest, requiredLength } from "./template.js";
import { plainCharacters, plainSeparators } from "./unescaped.js";

/**
 * Each field's texts before escaping: one, or one for each element. For a map or a nested value they
 * are keys and texts in turn, and a nested key is what follows the field's own.
 */
export type Values = ReadonlyMap<Field, readonly string[] | undefined>;

export interface Example {
  factory: Factory;
  form: Route;
  base: string;
  values: Values;
  /** A key that stands in for its field's main one. */
  alias?: string;
}

/** With the default where that is written, and without it where it is not. */
function written({ factory, values }: Example, field: Field): readonly string[] | undefined {
  const given = values.get(field);
  if (!factory.omitDefaults) return given ?? field.fallback;
  return JSON.stringify(given) === JSON.stringify(field.fallback) ? undefined : given;
}

function escapedValue({ factory, form }: Example, field: Field, text: string): string {
  return plain(encode(text), plainCharacters(factory, formOf(form).of, field));
}

/** Undefined where a builder would throw. */
function segmentText(example: Example, segment: Segment, isNeeded: boolean): string | undefined {
  if (segment.kind === "constant" || segment.kind === "any")
    return "text" in segment ? segment.text : "1";
  const { factory, form } = example;
  const parts = segment.kind === "mixed" ? segment.parts : [segment];
  const texts = parts.map((part, nth) => {
    if (typeof part === "string") return part;
    const field = pathField(form, part.name);
    const given = written(example, field) ?? (isNeeded ? field.fallback : []) ?? [""];
    const list =
      nth === 0 && isRest(segment) && !field.array
        ? given.flatMap((text) => (text ? text.split("/") : []))
        : given;
    if (!list.every(isValue) || (list.length === 0 && segment.kind === "mixed")) return undefined;
    const text = list
      .map((each) => (field.encoded ? encodeLoosely(each) : escapedValue(example, field, each)))
      .join("/");
    const escapeIn = form.ignoreCase ? escapeAnyCase : escapeSeparator;
    return nth > 1 ? escapeIn(parts[nth - 1] as string, text) : text;
  });
  if (texts.includes(undefined)) return undefined;
  const characters = segment.kind === "mixed" && plainSeparators(factory, formOf(form).of, segment);
  if (!characters) return texts.join("");
  return plainParts(texts.join(""), characters, segmentOf(form, stepOf(form, segment)) as Mixed);
}

function pathOf(example: Example): string | undefined {
  const { segments, trailingSlash } = example.form.template;
  let path = "";
  // From the right, as a segment is needed once a later one is there.
  for (const segment of segments.toReversed()) {
    const mayLack = path === "" && (segment.kind === "optional" || segment.kind === "rest");
    const text = segmentText(example, segment, !mayLack);
    if (text === undefined || (text === "" && !mayLack)) return undefined;
    path = text && `/${text}${path}`;
  }
  return path + (trailingSlash ? "/" : "");
}

/** Whether the path ends before that optional segment, which every form of the route allows. */
function endsBefore(example: Example, name: string): boolean {
  const { template } = example.form;
  const index = firstOccurrence(template, name)?.index ?? 0;
  return (
    index >= requiredLength(template) &&
    template.segments.slice(index).every((segment) => segmentText(example, segment, false) === "")
  );
}

function pairsOf(example: Example, field: Field): (string | undefined)[] {
  const { readable } = example.factory;
  const texts = written(example, field);
  if (!texts) return [];
  const own = keysOf(field).find((key) => key === example.alias) ?? field.key;
  const spelt = readable ? plainPairs : String;
  if (field.location === "map" || field.codec.kind === "deep") {
    const start = field.location === "map" ? "" : own;
    return texts.flatMap((key, at) =>
      at % 2 ? [] : spelt(`${encode(start + key)}=${encode(texts[at + 1] as string)}`),
    );
  }
  const { separator, fallback } = field;
  const key = plain(encode(own), readable ? PLAIN_IN_KEYS : "");
  const escaped = texts.map((text) => escapedValue(example, field, text));
  if (texts.length === 0)
    return fallback ? [separator || !readsEmptyText(field.codec) ? `${key}=` : key] : [];
  if (!separator) return escaped.map((text) => `${key}=${text}`);
  const isRefused = texts.some((text) => text === "" || (separator === " " && text.includes(" ")));
  return [isRefused ? undefined : `${key}=${escaped.join(separator.replace(" ", "%20"))}`];
}

function fragmentOf(example: Example): string {
  const field = example.form.fields.find(({ location }) => location === "fragment");
  const [text] = (field && written(example, field)) ?? [];
  return text === undefined ? "" : `#${(field?.encoded ? encodeLoosely : encode)(text)}`;
}

/** Undefined if no builder writes these values by this form. `path` stands in for the path's. */
export function exampleUri(
  example: Example,
  path: string | undefined = pathOf(example),
): string | undefined {
  const { form, base, values } = example;
  const { of, lacks, isAlias } = formOf(form);
  if (
    path === undefined ||
    (!isAlias && lacks.some((name) => written(example, pathField(form, name))))
  )
    return undefined;
  if (
    !isAlias &&
    skippableIn(of, of.template).some(
      (name) =>
        !lacks.includes(name) &&
        !written(example, pathField(form, name)) &&
        !endsBefore(example, name),
    )
  )
    return undefined;
  let host = hostOf(base);
  for (const field of form.fields.filter(({ location }) => location === "host")) {
    const [text = ""] = values.get(field) ?? field.fallback ?? [];
    if (!LABEL.test(text)) return undefined;
    host = host.replace(`{${field.key}}`, text);
  }
  const pairsIn = (...locations: Field["location"][]) =>
    form.fields
      .filter(({ location }) => locations.includes(location))
      .flatMap((field) => pairsOf(example, field));
  const constants = form.constants.map(({ key, text }) => `${encode(key)}=${encode(text)}`);
  const query = [
    ...pairsIn("query", "map"),
    ...constants.map(example.factory.readable ? plainPairs : String),
  ];
  const keyed = pairsIn("fragmentKey");
  if (query.includes(undefined) || keyed.includes(undefined)) return undefined;
  const start = joinSite(resolveSite(undefined, filled(withHost(base, host))), path);
  return `${start}${query.length > 0 ? "?" : ""}${query.join("&")}${keyed.length > 0 ? `#${keyed.join("&")}` : fragmentOf(example)}`;
}
