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

function isRest(segment: string): boolean {
  return segment.startsWith("{...");
}

/** The text of a variable that has its segment to itself. */
function alone(segment: string, value: Value | undefined, escaped: Escaped): string {
  if (isRest(segment)) return joined(value ?? [], escaped);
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
  textOf: (segment: string, name: string) => string | undefined,
): string {
  const segments: string[] = [];
  let absent = "";
  for (const segment of template.split("/")) {
    const [, name] = /\{(?:\.\.\.)?([^}?]+)/.exec(segment) ?? [];
    const text = name ? textOf(segment, name) : segment;
    if (text === undefined) return [...segments, joined(own(path, "*") ?? [], escaped)].join("/");
    segments.push(name ? text || absent : text);
    // A rest would give its last segments to what is absent after it.
    if (isRest(segment)) absent = ".";
  }
  return segments.join("/");
}

/** For templates whose variables are whole segments with plain names, one of them a rest. */
export const fillRest: Fill = (template, path, escaped) =>
  fillBy(template, path, escaped, (segment, name) => {
    const value = own(path, name);
    const isInStar = value === undefined && isRest(segment) && own(path, "*") !== undefined;
    return isInStar ? undefined : alone(segment, value, escaped);
  });

function given(path: PathParams, name: string): Value | undefined {
  return own(path, name) ?? own(path, routerName(name));
}

function fillMixed(segment: string, path: PathParams, escaped: Escaped): string {
  let isWhole = true;
  const filled = segment.replace(
    /([^{}]*)\{([^}]+)\}/g,
    (_, before: string, name: string, at: number) => {
      const isMany = name.startsWith("...");
      const value = isMany ? joined(given(path, name.slice(3)) ?? [], escaped) : given(path, name);
      isWhole &&= typeof value === "string" && isValue(value);
      const text = isMany ? `${value}` : escaped(`${value}`);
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
    function textOf(segment: string, name: string): string | undefined {
      const whole = own(path, wholeName(name, template));
      if (whole) return joined([whole].flat(), escaped).replace(RESERVED, decodeURIComponent);
      const value = given(path, name);
      const startsStar = star === true ? !segment.endsWith("?}") : name === star;
      if (value === undefined && startsStar && own(path, "*") !== undefined) return undefined;
      if (!/^\{[^}]*\}$/.test(segment)) return fillMixed(segment, path, escaped);
      return alone(segment, value, escaped) || (needed.includes(name) ? "." : "");
    }

    const shorter = skippable
      .filter((name) => !given(path, name))
      .reduce((text, name) => text.replace(`/{${name}?}`, ""), template);
    return fillBy(shorter || "/", path, escaped, textOf);
  };
}

/** For the siblings of releases 0.2 and 0.3, which do not say where a `*` starts. */
export function fillWithout(...skippable: string[]): Fill {
  return filling({ skippable, star: true });
}

export const fillAny: Fill = /* @__PURE__ */ fillWithout();
