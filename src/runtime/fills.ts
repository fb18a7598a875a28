/** Fills the templates that `fillPlain` cannot. Each kind has its own export, for a bundle to take no other. */
import { escapeSeparator, RESERVED } from "./separators.js";
import { type Fill, own, type PathParams } from "./split-params.js";
import { isValue } from "./template.js";

type Value = NonNullable<PathParams[string]>;
type Escaped = Parameters<Fill>[2];

/** A placeholder's name as React Router can spell it. */
export function routerName(name: string): string {
  return name.replace(/\W/g, (character) => `_${character.charCodeAt(0)}`);
}

/** The name under which a pattern takes a whole segment that its syntax cannot describe. */
export function wholeName(firstName: string, template: string): string {
  let name = `${routerName(firstName)}Segment`;
  while (template.includes(name)) name += "_";
  return name;
}

function joined(value: Value, escaped: Escaped): string {
  return (typeof value === "string" ? value.split("/") : value)
    .filter(Boolean)
    .map(escaped)
    .join("/");
}

/** The text of a variable that has its segment to itself. */
function alone(segment: string, value: Value | undefined, escaped: Escaped): string | undefined {
  if (value == null) return undefined;
  if (segment.startsWith("{...")) return joined(value, escaped);
  return [value].flat().length > 1 ? "." : escaped(`${value}`);
}

/**
 * `textOf` is given each segment that has variables, with the first one's name, and gives undefined
 * if that is absent. A pattern ends in * at a rest, or with `mayBeEncoded` at a value that holds slashes.
 */
function fillBy(
  template: string,
  path: PathParams,
  escaped: Escaped,
  textOf: (segment: string, name: string) => string | undefined,
  mayBeEncoded?: boolean,
): string {
  const star = own(path, "*");
  const segments: string[] = [];
  let absent = "";
  for (const segment of template.split("/")) {
    const [, dots, name, mark] = /\{(\.\.\.)?([^}?]+)(\?)?/.exec(segment) ?? [];
    const text = name ? textOf(segment, name) : segment;
    if (text === undefined && (dots || (mayBeEncoded && !mark)) && star !== undefined)
      return [...segments, joined(star, escaped)].join("/");
    segments.push(text ?? absent);
    // A rest would give its last segments to what is absent after it.
    if (dots) absent = ".";
  }
  return segments.join("/");
}

/** For templates whose variables are whole segments with plain names, one of them a rest. */
export const fillRest: Fill = (template, path, escaped) =>
  fillBy(template, path, escaped, (segment, name) => alone(segment, own(path, name), escaped));

function given(path: PathParams, name: string): Value | undefined {
  return own(path, name) ?? own(path, routerName(name));
}

/** For any template: with mixed segments, and values that a pattern takes under another name. */
export const fillAny: Fill = (template, path, escaped) => {
  function fillMixed(segment: string): string {
    let isWhole = true;
    const filled = segment.replace(
      /([^{}]*)\{([^}]+)\}/g,
      (_, before: string, name: string, at: number) => {
        const isRest = name.startsWith("...");
        const value = isRest
          ? joined(given(path, name.slice(3)) ?? [], escaped)
          : given(path, name);
        isWhole &&= typeof value === "string" && isValue(value);
        const text = isRest ? `${value}` : escaped(`${value}`);
        return before + (at > 0 ? escapeSeparator(before, text) : text);
      },
    );
    return isWhole ? filled : ".";
  }

  function textOf(segment: string, name: string): string | undefined {
    const whole = own(path, wholeName(name, template));
    if (whole) return joined([whole].flat(), escaped).replace(RESERVED, decodeURIComponent);
    if (/^\{[^}]*\}$/.test(segment)) return alone(segment, given(path, name), escaped);
    return given(path, name) === undefined && own(path, "*") !== undefined
      ? undefined
      : fillMixed(segment);
  }

  return fillBy(template, path, escaped, textOf, true);
};

/** For a template whose optional segments of these names may be absent before others. */
export function fillWithout(...names: string[]): Fill {
  return (template, path, escaped) => {
    const absent = names.filter((name) => !given(path, name));
    const shorter = absent.reduce((text, name) => text.replace(`/{${name}?}`, ""), template);
    return fillAny(shorter || "/", path, escaped);
  };
}

/** Refuses a path without these placeholders, whose place an optional segment or a "*" would take. */
export function requiring(names: readonly string[], fill: Fill): Fill {
  return (template, path, escaped) =>
    names.every((name) => `${given(path, name) ?? own(path, wholeName(name, template)) ?? ""}`)
      ? fill(template, path, escaped)
      : "/.";
}
