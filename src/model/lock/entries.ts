/** Routes as the lock's entries, and back. */

import { parseSite } from "../../runtime/site.js";
import { isSite } from "../../runtime/site-uri.js";
import { checkPaths } from "../check-path.js";
import { readerOf } from "../codecs.js";
import { isError } from "../diagnostic.js";
import { formOf } from "../forms.js";
import type { Codec, DeepNode, Factory, Field, Place, Route, Template } from "../model.js";
import { isMatched, isReadAlone } from "../reading.js";
import { baseTexts } from "../sites.js";
import { codedRoutes, rankedGroups } from "../table.js";
import { parseTemplate, templateText } from "../template.js";
import { type Entry, OPTIONS, type StoredField, type StoredType } from "./format.js";

function storeNode(node: DeepNode): StoredType {
  if (node.kind === "scalar") return storeCodec(node.codec);
  if (node.kind === "either") return { either: [storeNode(node.one), storeNode(node.many)] };
  if (node.kind !== "object")
    return node.kind === "array" ? { array: storeNode(node.of) } : { record: storeNode(node.of) };
  return {
    object: node.properties.map(({ key, absent, node: inner }) => ({
      key,
      type: storeNode(inner),
      ...(absent !== "required" && { optional: true as const }),
    })),
  };
}

function storeCodec(codec: Codec): StoredType {
  if (codec.kind === "deep") return storeNode(codec.node);
  if (codec.kind === "pattern") return { pattern: codec.pattern, of: storeCodec(codec.of) };
  if (codec.kind === "listed") return { values: codec.values };
  return codec.kind === "union" ? { values: codec.values, or: codec.kinds } : codec.kind;
}

function storeField({
  name,
  location,
  key,
  aliases,
  codec,
  array,
  separator,
  absent,
  fallback,
  encoded,
}: Field): StoredField {
  return {
    name,
    in: location,
    ...(key !== name && { key }),
    ...(aliases && { aliases }),
    type: storeCodec(codec),
    ...(codec.kind === "deep" && { deep: true }),
    ...(array && { list: true }),
    ...(separator && { separator }),
    ...(absent !== "required" && !fallback && { optional: true }),
    ...(fallback && { default: fallback }),
    ...(encoded && { encoded }),
  };
}

/** The lock is sorted, so it must note the order of declaration where that decides. */
function placesIn(factory: Factory): Map<Route, Pick<Entry, "place" | "tied">> {
  const places = new Map<Route, Pick<Entry, "place" | "tied">>();
  for (const group of rankedGroups(codedRoutes(factory))) {
    const routes = [...new Set(group.map((form) => formOf(form).of))];
    const sharing = new Map<number, number>();
    for (const { code } of routes) sharing.set(code.value, (sharing.get(code.value) ?? 0) + 1);
    const mayOverlap = (route: Route) =>
      route.fields.some(({ codec }) => codec.kind === "pattern" || codec.kind === "isoDate");
    const rivals = routes.filter(
      (route) => mayOverlap(route) || sharing.get(route.code.value) !== 1,
    );
    for (const [place, route] of rivals.length > 1 ? rivals.entries() : [])
      if (!places.has(route))
        places.set(route, { place, ...(sharing.get(route.code.value) !== 1 && { tied: true }) });
  }
  return places;
}

/** An entry for each route that something reads. */
export function entriesOf(file: string, factory: Factory): Map<Route, Entry> {
  const places = factory.matcher ? placesIn(factory) : undefined;
  const read = factory.routes.filter(
    (route) => isMatched(factory, route) || isReadAlone(factory, route),
  );
  return new Map(
    read.map((route) => {
      const { name, method, template, aliases = [], start, constants, fields } = route;
      const options = OPTIONS.filter((option) =>
        option === "lenient" ? fields.some(({ lenient }) => lenient) : factory[option],
      );
      const entry: Entry = {
        file,
        factory: factory.name,
        route: name,
        ...(method && { method }),
        bases: baseTexts(factory),
        templates: [template, ...aliases].map(templateText),
        ...(start && { start }),
        ...(options.length > 0 && { options }),
        matched: isMatched(factory, route),
        ...places?.get(route),
        ...(constants.length > 0 && { constants: constants.map(({ key, text }) => [key, text]) }),
        fields: fields.map(storeField),
      };
      return [route, entry];
    }),
  );
}

const NOWHERE: Place = { file: "", line: 1, column: 1, length: 0 };
const NO_IMPORT = { from: "", name: "", local: "" };
const NO_TYPE = { import: NO_IMPORT };

function loadCodec(type: StoredType): Codec {
  if (type === "adapter")
    return { kind: "adapter", adapter: { import: NO_IMPORT, members: [] }, type: NO_TYPE };
  if (typeof type === "string") return { kind: type };
  if ("values" in type)
    return type.or
      ? { kind: "union", values: type.values, kinds: type.or }
      : { kind: "listed", values: type.values };
  if ("pattern" in type) return { kind: "pattern", pattern: type.pattern, of: loadCodec(type.of) };
  throw new Error("a nested type is not in the deep style");
}

function loadNode(type: StoredType): DeepNode {
  if (typeof type === "string" || "values" in type || "pattern" in type)
    return { kind: "scalar", codec: loadCodec(type) };
  if ("either" in type)
    return { kind: "either", one: loadNode(type.either[0]), many: loadNode(type.either[1]) };
  if ("array" in type) return { kind: "array", of: loadNode(type.array) };
  if ("record" in type) return { kind: "record", of: loadNode(type.record) };
  return {
    kind: "object",
    properties: type.object.map(({ key, type: inner, optional }) => ({
      name: key,
      key,
      absent: optional ? "no-key" : "required",
      node: loadNode(inner),
    })),
  };
}

function loadField(stored: StoredField, isLenient: boolean): Field {
  const { name, key = name, aliases, type, list, separator, optional, encoded } = stored;
  const codec: Codec = stored.deep
    ? { kind: "deep", node: loadNode(type), type: NO_TYPE }
    : loadCodec(type);
  // A pattern that is not valid throws now, and not in the middle of a check.
  readerOf(codec);
  return {
    name,
    doc: "",
    at: NOWHERE,
    location: stored.in,
    key,
    codec,
    absent: optional ? "no-key" : "required",
    ...(aliases && { aliases }),
    ...(list && { array: "mutable" }),
    ...(separator && { separator }),
    ...(stored.default && { fallback: stored.default }),
    ...(encoded && { encoded }),
    ...(isLenient && !["host", "path", "map"].includes(stored.in) && { lenient: true }),
  };
}

/** Throws if the text is no template. */
export function loadTemplate(text: string): Template {
  const source = { text, encoded: true, wildcards: false, place: () => NOWHERE };
  return parseTemplate(source, (_, { message }) => {
    throw new Error(message);
  }) as Template;
}

/** The route as it was, as the only one of its factory. It throws if the entry makes no sense. */
export function loadEntry(entry: Entry, code: number): Factory & { routes: [Route] } {
  const { options = [], constants = [], method, start } = entry;
  const [template, ...aliases] = entry.templates.map(loadTemplate) as [Template, ...Template[]];
  const [base, ...others] = entry.bases.map(parseSite);
  if (!base || !entry.bases.every(isSite)) throw new Error("a base is not valid");
  const flags = Object.fromEntries(options.map((option) => [option, true]));
  const route: Route = {
    name: entry.route,
    doc: "",
    at: NOWHERE,
    template,
    aliases,
    fields: entry.fields.map((field) => loadField(field, options.includes("lenient"))),
    parameters: [],
    constants: constants.map(([key, text]) => ({ kind: "string", key, text, at: NOWHERE })),
    returns: "string",
    code: { value: entry.tied ? 0 : code + 1, enabled: true, at: NOWHERE },
    ...(options.includes("ignoreCase") && { ignoreCase: true }),
    ...(method && { method }),
    ...(start && { start }),
  };
  checkPaths(route, route.name, (_, problem) => {
    if (isError(problem)) throw new Error(problem.message);
  });
  return {
    name: entry.factory,
    doc: "",
    at: NOWHERE,
    self: NO_IMPORT,
    base,
    aliases: others,
    routes: [route],
    ...flags,
  };
}

/** Equal for entries whose links are the same, and read the same. */
export function signatureOf({ file, factory, route, ...others }: Entry): string {
  return JSON.stringify(others);
}
