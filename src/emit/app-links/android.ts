/** Android's intent filters. It matches the decoded path, in its letter case. */
import { decode } from "../../runtime/percent.js";
import { isWeb, type Link, mayHoldSlash, type Part } from "./links.js";

export type PathRule = { path: string } | { pathPattern: string };

/** Schemes, hosts and paths in one filter multiply, so each place has its own. */
export interface Filter extends Pick<Link, "scheme" | "host" | "port"> {
  autoVerify: boolean;
  /** With the first link that needs each. */
  rules: Map<string, [PathRule, Link]>;
}

/** What XML cannot hold, aapt2 takes for an escape, or Gradle for a placeholder. */
const AWKWARD = /[\\\p{Cc}\uFFFE\uFFFF]|\$(?=\{)/gu;

/** In a pattern, "." takes any character, so no escape is needed that each tool would treat in its own way. */
const inPattern = (text: string) => decode(text).replace(AWKWARD, ".").replaceAll("*", ".");

const isConstant = (parts: Part[]): parts is string[] =>
  parts.every((part) => typeof part === "string");

/** `.*` stops at the first of the character after it, and never tries again. So that must be a slash that no value holds. */
function rulesOf({ path }: Link): PathRule[] {
  const literal = path.every(isConstant)
    ? path.map((parts) => `/${decode(parts.join(""))}`).join("")
    : undefined;
  if (literal !== undefined && literal.search(AWKWARD) < 0)
    return [{ path: literal }, { path: `${literal}/` }];
  let pattern = "";
  for (const parts of path) {
    const [first] = parts;
    pattern += `/${typeof first === "string" ? inPattern(first) : ""}${isConstant(parts) ? "" : "..*"}`;
    const later = typeof first === "string" ? parts.slice(1) : parts;
    if (later.some(mayHoldSlash)) break;
  }
  return (pattern.endsWith("..*") ? [pattern] : [pattern, `${pattern}/`]).map((pathPattern) => ({
    pathPattern,
  }));
}

export function filtersOf(links: readonly Link[]): Filter[] {
  const filters = new Map<string, Filter>();
  for (const link of links) {
    const { scheme, host, port } = link;
    const key = `${scheme} ${host ?? ""} ${port ?? ""}`;
    const filter = filters.get(key) ?? {
      scheme,
      host,
      port,
      autoVerify: isWeb(link),
      rules: new Map(),
    };
    filters.set(key, filter);
    for (const rule of host ? rulesOf(link) : []) {
      const text = `${Object.values(rule)} ${Object.keys(rule)}`;
      if (!filter.rules.has(text)) filter.rules.set(text, [rule, link]);
    }
  }
  const sorted = <T>(map: Map<string, T>) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted(filters).map(([, filter]) => ({ ...filter, rules: new Map(sorted(filter.rules)) }));
}

/** The attributes of each `<data>` element. */
export function dataOf({ scheme, host, port, rules }: Filter): Record<string, string>[] {
  return [
    { scheme, ...(host && { host }), ...(port && { port }) },
    ...Array.from(rules.values(), ([rule]) => rule),
  ];
}

/** Whether a rule of ours takes a decoded path. */
export function takes(rule: PathRule, path: string): boolean {
  if ("path" in rule) return rule.path === path;
  const pieces = rule.pathPattern.split(".*");
  let at = 0;
  for (const [nth, piece] of pieces.entries()) {
    if (nth > 0 && piece === "") return true;
    if (nth > 0) at = path.indexOf("/", at);
    if (at < 0 || at + piece.length > path.length) return false;
    if (
      piece
        .split("")
        .some((character, index) => character !== "." && character !== path[at + index])
    )
      return false;
    at += piece.length;
  }
  return at === path.length;
}

/** Only ASCII, so that it suits a manifest in any encoding. */
function attribute(name: string, text: string): string {
  return `android:${name}="${text.replace(/[^ -~]|["&<>]/gu, (character) => `&#${character.codePointAt(0)};`)}"`;
}

/** `unit` is one level of indentation. */
export function manifestLines(filters: readonly Filter[], unit: string): string[] {
  return filters.flatMap((filter) => [
    `<intent-filter${filter.autoVerify ? ` ${attribute("autoVerify", "true")}` : ""}>`,
    ...[
      `<action ${attribute("name", "android.intent.action.VIEW")} />`,
      ...["DEFAULT", "BROWSABLE"].map(
        (name) => `<category ${attribute("name", `android.intent.category.${name}`)} />`,
      ),
      ...dataOf(filter).map(
        (data) =>
          `<data ${Object.entries(data)
            .map(([name, text]) => attribute(name, text))
            .join(" ")} />`,
      ),
    ].map((line) => unit + line),
    "</intent-filter>",
  ]);
}
