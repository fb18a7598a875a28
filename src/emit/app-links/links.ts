/** A route's links in the terms of platforms: where each is, and the segments of its path. */
import { canHold, pathField, unchecked } from "../../model/codecs.js";
import { type Example, exampleUri } from "../../model/example-uri.js";
import { plainValues } from "../../model/example-values.js";
import { formsOf } from "../../model/forms.js";
import type { Factory, Field, Route, Segment } from "../../model/model.js";
import { baseTexts } from "../../model/sites.js";
import { isRest, requiredLength } from "../../model/template.js";
import { originText } from "../../runtime/origins.js";
import { encode, encodeLoosely } from "../../runtime/percent.js";
import { parseSite } from "../../runtime/site.js";
import { HOST_PLACEHOLDER, hostOf, isOpaque, LABEL, withHost } from "../../runtime/site-uri.js";
import { pathStart, splitOrigin } from "../../runtime/split.js";
import { isValue } from "../../runtime/template.js";

/** Escaped constant text, or a field where anything may stand. A field that `spans` may write slashes. */
export type Part = string | { field: Field; spans: boolean };

export interface Link {
  factory: Factory;
  /** One form of a route. */
  form: Route;
  base: string;
  scheme: string;
  /** Absent for a deep-link prefix or an opaque base. It may start with "*.". */
  host: string | undefined;
  port: string | undefined;
  /** Each segment's parts; under hash routing, `hash` has the route's. */
  path: Part[][];
  hash: Part[][] | undefined;
}

/** More combinations of listed values than this stand as variables, to keep the files small. */
const MAX_SPELT_OUT = 16;

export const isWeb = ({ scheme }: Link): boolean => scheme === "https" || scheme === "http";

function listedTexts(field: Field): string[] | undefined {
  const codec = unchecked(field.codec);
  // A default is written as it is declared, such as "on".
  if (codec.kind === "boolean") return [...new Set(["true", "false", ...(field.fallback ?? [])])];
  return codec.kind === "listed" ? codec.values.map(String) : undefined;
}

function product<T>(choices: T[][]): T[][] {
  return choices.reduce<T[][]>(
    (heads, tails) => heads.flatMap((head) => tails.map((tail) => [...head, tail])),
    [[]],
  );
}

/** The ways to write each segment: one, or one for each listed value that has only one spelling. */
function choicesOf(form: Route, segments: Segment[]): Part[][][] {
  let count = 1;
  return segments.map((segment) => {
    if (segment.kind === "constant" || segment.kind === "any")
      return [["text" in segment ? segment.text : ""]];
    const parts = (segment.kind === "mixed" ? segment.parts : [segment]).map((part, nth): Part => {
      if (typeof part === "string") return part;
      const field = pathField(form, part.name);
      return { field, spans: field.encoded === true || (nth === 0 && isRest(segment)) };
    });
    const isWhole = segment.kind === "variable" || segment.kind === "optional";
    const texts = isWhole ? listedTexts(pathField(form, segment.name))?.filter(isValue) : undefined;
    if (!texts || count * texts.length > MAX_SPELT_OUT || texts.some((text) => /[@:,+]/.test(text)))
      return [parts];
    count *= texts.length;
    return texts.map((text) => [encode(text)]);
  });
}

function pathsOf(form: Route): Part[][][] {
  const { segments } = form.template;
  const least = requiredLength(form.template);
  const lengths = Array.from({ length: segments.length - least + 1 }, (_, more) => least + more);
  return lengths.flatMap((length) => product(choicesOf(form, segments.slice(0, length))));
}

/** Platforms have a wildcard only for the start of a host. */
function hostsOf(form: Route, host: string): string[] {
  const names = Array.from(host.matchAll(HOST_PLACEHOLDER), ([, name]) => name);
  const choices = names.map((name) => {
    const field = form.fields.find(({ location, key }) => location === "host" && key === name);
    return (field && listedTexts(field)?.filter((text) => LABEL.test(text))) ?? ["*"];
  });
  const count = choices.reduce((all, { length }) => all * length, 1);
  const spelt = product(count > MAX_SPELT_OUT ? names.map(() => ["*"]) : choices).map((texts) =>
    host.replace(HOST_PLACEHOLDER, () => texts.shift() as string),
  );
  return [...new Set(spelt.map((text) => text.replace(/^.*\*[^.]*/, "*").toLowerCase()))];
}

const constantsOf = (path: string): Part[][] =>
  path
    .split("/")
    .filter(Boolean)
    .map((text) => [encodeLoosely(text)]);

function linksUnder(factory: Factory, form: Route, base: string): Link[] {
  const [outer = "", inner] = base.split("#");
  const origin = splitOrigin(outer);
  const scheme = origin.scheme?.toLowerCase();
  if (!scheme) return [];
  const common = { factory, form, base, scheme };
  // Without a host, Android ignores paths.
  if (isOpaque(base) || !origin.authority)
    return [{ ...common, host: undefined, port: undefined, path: [], hash: undefined }];
  const [, port] = /:(\d+)$/.exec(originText(outer)) ?? [];
  const start = constantsOf(outer.slice(pathStart(outer)));
  return hostsOf(form, hostOf(outer).replace(/:\d+$/, "")).flatMap((host) =>
    pathsOf(form).map((path) =>
      inner === undefined
        ? { ...common, host, port, path: [...start, ...path], hash: undefined }
        : { ...common, host, port, path: start, hash: [...constantsOf(inner), ...path] },
    ),
  );
}

/** Under each base and alias. */
export function linksOf(factory: Factory, route: Route): Link[] {
  return baseTexts(factory).flatMap((base) =>
    formsOf(route).flatMap((form) => linksUnder(factory, form, base)),
  );
}

/** Whether a part may be written with a slash, once that is decoded. */
export function mayHoldSlash(part: Part): boolean {
  return typeof part === "string"
    ? /%2f/i.test(part)
    : part.spans || canHold(part.field.codec, "/");
}

/** One of the link's URIs. */
export function exampleOf({ factory, form, base, host, path, hash }: Link): string | undefined {
  const values = plainValues(form, false);
  const full = plainValues(form, true);
  const textOf = (part: Part) =>
    typeof part === "string" ? part : encode(full.get(part.field)?.[0] ?? "1");
  const own = (hash ?? path).slice(parseSite(base).segments.length + Number(base.includes("#!")));
  const example: Example = { factory, form, base, values };
  const uri = exampleUri(
    example,
    own.map((parts) => `/${parts.map(textOf).join("")}`).join("") || "/",
  );
  return uri && host && !host.startsWith("*")
    ? withHost(uri, hostOf(uri).replace(/^[^:]+/, host))
    : uri;
}
