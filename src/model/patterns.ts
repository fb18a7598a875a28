/** A route's path in the syntax of other routers. A pattern takes every path that the builder writes. */
import { routerName, wholeName } from "../runtime/fills.js";
import { canHold, pathField } from "./codecs.js";
import type { Factory, Route, Segment, Variable } from "./model.js";
import { isRest, requiredLength, templateText } from "./template.js";

/** The base's path as it is written, and then the template. */
function segmentsOf({ base }: Factory, route: Route): Segment[] {
  const typed = base.text.split(/[/#]/).filter(Boolean);
  const constants = typed.slice(typed.length - base.segments.length);
  return [
    ...constants.map((text): Segment => ({ kind: "constant", text })),
    ...route.template.segments,
  ];
}

function variablesOf(segment: Segment): Variable[] {
  if (segment.kind === "mixed") return segment.parts.filter((part) => typeof part !== "string");
  return "name" in segment ? [segment] : [];
}

/** An `encoded` value may bring slashes of its own. */
function spansSegments(route: Route, segment: Segment): boolean {
  return isRest(segment) || variablesOf(segment).some(({ name }) => pathField(route, name).encoded);
}

const nameOf = (segment: Segment) => variablesOf(segment)[0]?.name ?? "";

/** The first variable of the segment at which React Router's pattern ends in `*`. */
export function starName(route: Route): string | undefined {
  const segment = route.template.segments.find((each) => spansSegments(route, each));
  return segment && nameOf(segment);
}

function ending(route: Route, pattern: string): string {
  const { template } = route;
  const isFixed = requiredLength(template) === template.segments.length;
  const keepsSlash = template.trailingSlash && isFixed && !pattern.endsWith("*");
  return keepsSlash || pattern === "" ? `${pattern}/` : pattern;
}

export function reactRouterPattern(factory: Factory, route: Route): string {
  let pattern = "";
  for (const [index, segment] of segmentsOf(factory, route).entries()) {
    if (spansSegments(route, segment)) return `${pattern}/*`;
    if (segment.kind === "constant") {
      // Its routes are matched with a decoded path, and `matchPath` with the path as it is.
      pattern += /^:|[%*]/.test(segment.text) ? `/:segment${index + 1}` : `/${segment.text}`;
    } else if (segment.kind === "mixed") {
      pattern += `/:${wholeName(nameOf(segment), templateText(route.template))}`;
    } else {
      pattern += `/:${routerName(nameOf(segment))}${segment.kind === "optional" ? "?" : ""}`;
    }
  }
  return ending(route, pattern);
}

const expressText = (text: string) => text.replace(/[()[\]{}?+!:*\\]/g, "\\$&");

/** A name needs quotes if it is no identifier, or would run into the text after it. */
function expressName(name: string, next = ""): string {
  return /^[A-Za-z_]\w*$/.test(name) && !/^[\w$]/.test(next) ? name : `"${name}"`;
}

/** Whether Express splits it where we do. Its versions differ on a value that holds the separator. */
function isSplitAlike(route: Route, { parts }: Extract<Segment, { kind: "mixed" }>): boolean {
  return parts.every((part, index) => {
    const [before, after] = [parts[index - 1], parts[index + 1]];
    if (typeof part !== "string" || typeof before !== "object" || !after) return true;
    return /^\W$|^_$/.test(part) && !canHold(pathField(route, before.name).codec, part);
  });
}

function expressSegment(route: Route, segment: Segment): string {
  if (segment.kind === "constant") return expressText(segment.text);
  const sign = spansSegments(route, segment) ? "*" : ":";
  if (segment.kind !== "mixed") return sign + expressName(nameOf(segment));
  const [, text, more] = segment.parts;
  if (segment.hasRest && !more)
    return `*${expressName(nameOf(segment), text as string)}${expressText(text as string)}`;
  if (sign === "*" || !isSplitAlike(route, segment))
    return sign + expressName(wholeName(nameOf(segment), templateText(route.template)));
  return segment.parts
    .map((part, index) =>
      typeof part === "string"
        ? expressText(part)
        : `:${expressName(part.name, segment.parts[index + 1] as string)}`,
    )
    .join("");
}

export function expressPattern(factory: Factory, route: Route): string {
  const segments = segmentsOf(factory, route);
  const required = requiredLength({ ...route.template, segments });
  const texts = segments.map((segment, index) => {
    const text = `/${expressSegment(route, segment)}`;
    if (index >= required) return `{${text}`;
    return segment.kind === "optional" ? `{${text}}` : text;
  });
  return ending(route, texts.join("") + "}".repeat(segments.length - required));
}
