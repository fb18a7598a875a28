/** Path templates: from text to segments, and back. */

import { decode, encode, encodeLoosely } from "../runtime/percent.js";
import { normalizeEscapes } from "../runtime/separators.js";
import { isValue } from "../runtime/template.js";
import { type Problem, type Report, respelling, withFix } from "./diagnostic.js";
import { MAX_SEGMENTS } from "./limits.js";
import type { Field, Place, Segment, Shape, Template, Variable } from "./model.js";
import { badTemplate, tooManySegments } from "./problems/declarations.js";

export interface TemplateSource {
  text: string;
  /** Whether the constant text is already escaped. */
  encoded: boolean;
  wildcards: boolean;
  /** Where a stretch of the text stands in the source. */
  place(offset: number, length: number): Place;
}

const PLACEHOLDER = /^\{(\.\.\.)?([\p{ID_Continue}$][\p{ID_Continue}$.-]*)(\?)?\}$/u;

function queryInTemplate(segment: string): Problem {
  const [, optional] = /^:(\w+)\?$/.exec(segment) ?? [];
  if (optional)
    return withFix(
      badTemplate(`"${segment}" is no placeholder`, `Write {${optional}?}.`),
      respelling(segment, `{${optional}?}`),
    );
  return /^[^#]*\?/.test(segment)
    ? badTemplate(
        "it holds a query",
        "Delete the query: parameters that the path does not name go there by themselves. A constant one is a @StringParam, and a ? that is text is %3F.",
      )
    : badTemplate(
        "it holds a fragment",
        'Delete it, and tag a field @Fragment. For hash routing, end the base with it: @UriFactory("/#"). A # that is text is %23.',
      );
}

/** Knows what the forms of RFC 6570 and of other routers stand for. */
function badBraces(token: string): Problem {
  const refuse = (remedy: string) => badTemplate(`"${token}" is no placeholder`, remedy);
  const [, marked, starred] =
    /^\{(?:(?:\+|\*+)(\w+)|\/?(\w+)(?:[*+]|\.\.\.|=\*\*))\}$/.exec(token) ?? [];
  const rest = `{...${marked ?? starred}}`;
  if (marked ?? starred)
    return withFix(refuse(`Write ${rest} for all remaining segments.`), respelling(token, rest));
  const [, name, pattern] = /^\{(\w+):(.+)\}$/.exec(token) ?? [];
  if (name)
    return refuse(
      `Write {${name}}, and tag its field @Path({ pattern: ${JSON.stringify(pattern)} }).`,
    );
  return refuse(
    /^\{[?&]/.test(token)
      ? "Delete it: parameters that the path does not name go in the query by themselves."
      : "Write {name}, {name?} or {...name}. A brace that is text is %7B or %7D.",
  );
}

function parseSegment(text: string, offset: number, source: TemplateSource): Segment | Problem {
  if (text === "*" || text === "{*}") {
    return source.wildcards
      ? { kind: "any" }
      : badTemplate(
          "a builder cannot write a wildcard",
          "Name it: {name} is one segment, and {...name} all that remain.",
        );
  }
  const parts: (string | Variable)[] = [];
  let hasRest = false;
  for (const { 0: token, index } of text.matchAll(/\{[^{}]*\}|[^{}]+|[{}]/g)) {
    if (!/[{}]/.test(token)) {
      if (source.encoded && /[?#]/.test(token)) {
        return queryInTemplate(text);
      }
      parts.push(source.encoded ? encodeLoosely(token) : encode(token));
      continue;
    }
    const [, dots, name, mark] = PLACEHOLDER.exec(token) ?? [];
    if (name === undefined || (dots && mark)) {
      return badBraces(token);
    }
    const variable = { name, at: source.place(offset + index, token.length) };
    if (token === text)
      return { kind: dots ? "rest" : mark ? "optional" : "variable", ...variable };
    if (mark || (dots && index > 0))
      return badTemplate(
        `${token} is only part of a segment`,
        mark
          ? "Give it a segment of its own."
          : "Start a segment with it. Text may follow it there.",
      );
    hasRest ||= dots !== undefined;
    if (typeof parts.at(-1) === "object") {
      return badTemplate(
        "two variables have no text between them",
        "Separate them, as in {a}-{b}.",
      );
    }
    parts.push(variable);
  }
  const [first = ""] = parts;
  if (parts.length > 1 || typeof first !== "string") {
    return {
      kind: "mixed",
      parts: parts.map((part) => (typeof part === "string" ? normalizeEscapes(part) : part)),
      ...(hasRest && { hasRest }),
    };
  }
  if (isValue(decode(first))) return { kind: "constant", text: first };
  return badTemplate(
    'a segment is empty, "." or ".."',
    "Remove it. A scheme and a host go in @UriFactory.",
  );
}

/** Whether an optional segment can stand before others depends on its type, so that is checked later. */
function checkOrder(earlier: Segment[], segment: Segment): Problem | undefined {
  const rest = earlier.find(isRest);
  if (!rest || !(isRest(segment) || segment.kind === "optional")) return undefined;
  return badTemplate(
    `${segmentText(segment)} follows ${segmentText(rest)}, so nothing says where that ends`,
    "Only text and required segments can follow a rest.",
  );
}

/** Gives undefined after reporting the first fault. */
export function parseTemplate(source: TemplateSource, report: Report): Template | undefined {
  const { text } = source;
  const trailingSlash = text.endsWith("/");
  let offset = text.startsWith("/") ? 1 : 0;
  const texts =
    text.length > offset ? text.slice(offset, trailingSlash ? -1 : undefined).split("/") : [];
  if (texts.length > MAX_SEGMENTS) {
    report(source.place(0, text.length), tooManySegments());
    return undefined;
  }
  const segments: Segment[] = [];
  for (const segmentText of texts) {
    const segment = parseSegment(segmentText, offset, source);
    const problem = "code" in segment ? segment : checkOrder(segments, segment);
    if (problem) {
      report(source.place(offset, segmentText.length), problem);
      return undefined;
    }
    segments.push(segment as Segment);
    offset += segmentText.length + 1;
  }
  return { segments, trailingSlash };
}

/** The segment with another place for its variables. */
export function placedAt(segment: Segment, at: Place): Segment {
  if (segment.kind !== "mixed") return "at" in segment ? { ...segment, at } : segment;
  return {
    ...segment,
    parts: segment.parts.map((part) => (typeof part === "string" ? part : { ...part, at })),
  };
}

/** Whether the segment is a rest, or starts with one. */
export function isRest(segment: Segment): boolean {
  return segment.kind === "rest" || (segment.kind === "mixed" && segment.hasRest === true);
}

/** How many segments come before those that a path may end without. */
export function requiredLength({ segments }: Template): number {
  return segments.findLastIndex(({ kind }) => kind !== "optional" && kind !== "rest") + 1;
}

/** One appearance of a variable: in segment `index`, as the `nth` variable there. */
export interface Occurrence extends Variable {
  segment: Segment;
  index: number;
  nth: number;
  isRest: boolean;
}

const known = new WeakMap<Template, Occurrence[]>();

export function occurrences(template: Template): Occurrence[] {
  const found = known.get(template) ?? findOccurrences(template);
  known.set(template, found);
  return found;
}

function findOccurrences(template: Template): Occurrence[] {
  return template.segments.flatMap((segment, index) => {
    const parts = segment.kind === "mixed" ? segment.parts : "name" in segment ? [segment] : [];
    return parts
      .filter((part) => typeof part !== "string")
      .map(({ name, at }, nth) => ({
        name,
        at,
        segment,
        index,
        nth,
        isRest: nth === 0 && isRest(segment),
      }));
  });
}

/** Where a variable first appears, which is where it is read. */
export function firstOccurrence(template: Template, name: string): Occurrence | undefined {
  return occurrences(template).find((occurrence) => occurrence.name === name);
}

/** Each later appearance of a variable, with its first. */
export function repetitions(template: Template): [Occurrence, Occurrence][] {
  const all = occurrences(template);
  return all.flatMap((later) => {
    const first = all.find(({ name }) => name === later.name) ?? later;
    return first === later ? [] : [[first, later] as [Occurrence, Occurrence]];
  });
}

export function segmentText(segment: Segment): string {
  switch (segment.kind) {
    case "constant":
      return segment.text;
    case "mixed":
      return segment.parts
        .map((part, nth) =>
          typeof part === "string"
            ? part
            : `{${nth === 0 && segment.hasRest ? "..." : ""}${part.name}}`,
        )
        .join("");
    case "any":
      return "{*}";
    case "variable":
      return `{${segment.name}}`;
    case "optional":
      return `{${segment.name}?}`;
    case "rest":
      return `{...${segment.name}}`;
  }
}

export function templateText({ segments, trailingSlash }: Template): string {
  const text = segments.map((segment) => `/${segmentText(segment)}`).join("");
  return trailingSlash || text === "" ? `${text}/` : text;
}

/** The path with the query keys and the fragment, as in `/user/{id}?tab#section`. */
export function outline(shape: Shape & { constants?: { key: string; text: string }[] }): string {
  const keysIn = (...locations: Field["location"][]) =>
    shape.fields
      .filter(({ location }) => locations.includes(location))
      .map(({ location, key, name, codec }) => {
        if (location === "map") return "…";
        return location === "fragment" ? name : key + (codec.kind === "deep" ? "[…]" : "");
      });
  const constants = (shape.constants ?? []).map(({ key, text }) => `${key}=${text}`);
  const query = [...keysIn("query", "map"), ...constants].join("&");
  const fragment = keysIn("fragment", "fragmentKey").join("&");
  return `${templateText(shape.template)}${query && `?${query}`}${fragment && `#${fragment}`}`;
}

/** Puts the route's verb, if it has one, before a text about it. */
export function withVerb(shape: Shape & { method?: string }, text: string): string {
  return shape.method ? `${shape.method} ${text}` : text;
}
