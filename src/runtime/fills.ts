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
function alone(value: Value | undefined, isRest: boolean, escaped: Escaped): string {
  if (isRest) return joined(value ?? [], escaped);
  return [value].flat().length > 1 ? "." : escaped(`${value ?? ""}`);
}

/**
 * `textOf` is given each segment that has variables, with the first one's name. It gives "" if that
 * is absent, or undefined to have the pattern's `*` hold the path from there on.
 */
function fillBy(
  template: string,
  path: PathParams,
  escaped: Escaped,
  textOf: (segment: string, name: string, isRest: boolean) => string | undefined,
): string {
  const segments: string[] = [];
  let absent = "";
  for (const segment of template.split("/")) {
    const [, dots, name] = /\{(\.\.\.)?([^}?]+)/.exec(segment) ?? [];
    const text = name ? textOf(segment, name, !!dots) : segment;
    if (text === undefined) return [...segments, joined(own(path, "*") ?? [], escaped)].join("/");
    segments.push(name ? text || absent : text);
    // A rest would give its last segments to what is absent after it.
    if (dots) absent = ".";
  }
  return segments.join("/");
}

/** For templates whose variables are whole segments with plain names, one of them a rest. */
export const fillRest: Fill = (template, path, escaped) =>
  fillBy(template, path, escaped, (_, name, isRest) => {
    const value = own(path, name);
    const isInStar = value === undefined && isRest && own(path, "*") !== undefined;
    return isInStar ? undefined : alone(value, isRest, escaped);
  });

function given(path: PathParams, name: string): Value | undefined {
  return own(path, name) ?? own(path, routerName(name));
}

function fillMixed(segment: string, path: PathParams, escaped: Escaped): string {
  let isWhole = true;
  const filled = segment.replace(
    /([^{}]*)\{(\.\.\.)?([^}]+)\}/g,
    (_, before: string, dots: string | undefined, name: string, at: number) => {
      const value = dots ? joined(given(path, name) ?? [], escaped) : given(path, name);
      isWhole &&= typeof value === "string" && isValue(value);
      const text = dots ? `${value}` : escaped(`${value}`);
      return before + (at > 0 ? escapeSeparator(before, text) : text);
    },
  );
  return isWhole ? filled : ".";
}

/** What a template's text does not tell. A segment goes by the name of its first variable. */
interface Filling {
  /** The optional segments that may be absent before others. */
  readonly skippable?: readonly string[];
  /** Those whose place a skippable one would take, were they absent. */
  readonly needed?: readonly string[];
  /** Where the pattern's `*` starts. `true` has it start at the first required segment that is absent. */
  readonly star?: string | true;
}

/** For any template: with mixed segments, and values that a pattern takes under another name. */
export function filling({ skippable = [], needed = [], star }: Filling = {}): Fill {
  return (template, path, escaped) => {
    function textOf(segment: string, name: string, isRest: boolean): string | undefined {
      const whole = own(path, wholeName(name, template));
      if (whole) return joined([whole].flat(), escaped).replace(RESERVED, decodeURIComponent);
      const value = given(path, name);
      const startsStar = star === true ? !segment.endsWith("?}") : name === star;
      if (value === undefined && startsStar && own(path, "*") !== undefined) return undefined;
      if (!/^\{[^}]+\}$/.test(segment)) return fillMixed(segment, path, escaped);
      return alone(value, isRest, escaped) || (needed.includes(name) ? "." : "");
    }

    let shorter = template;
    for (const name of skippable)
      if (!given(path, name)) shorter = shorter.replace(`/{${name}?}`, "");
    return fillBy(shorter || "/", path, escaped, textOf);
  };
}

/** For the siblings of releases 0.2 and 0.3, which do not say where a `*` starts. */
export function fillWithout(...skippable: string[]): Fill {
  return filling({ skippable, star: true });
}

export const fillAny: Fill = /* @__PURE__ */ fillWithout();
