/** The components of Apple's association file. It compares escaped text, and the first that matches decides. */
import { readerOf } from "../../model/codecs.js";
import { compareRanks, ranksOf } from "../../model/rank.js";
import { isRefusal } from "../../runtime/codecs.js";
import { decode } from "../../runtime/percent.js";
import type { Link, Part } from "./links.js";

export interface Component {
  "/": string;
  "#"?: string;
  caseSensitive?: false;
  exclude?: true;
}

function globOf(path: Part[][]): string {
  return path
    .map((parts) => `/${parts.map((part) => (typeof part === "string" ? part : "?*")).join("")}`)
    .join("");
}

function componentsOf({ path, hash, form }: Link): Component[] {
  const glob = globOf(path);
  // The route's query follows it in the hash.
  const fragment = hash && `${globOf(hash).replace(/^\/!/, "!").replace(/\*$/, "")}*`;
  const globs = glob.endsWith("?*") ? [glob] : [glob, `${glob}/`];
  return globs.filter(Boolean).map((text) => ({
    "/": text,
    ...(fragment && { "#": fragment }),
    ...(form.ignoreCase && { caseSensitive: false as const }),
  }));
}

const constantOf = (parts: Part[]) =>
  parts.every((part) => typeof part === "string") ? parts.join("") : undefined;

/** Whether a link may write the escaped text as this segment. */
function mayWrite(parts: Part[], text: string, ignoresCase: boolean): boolean {
  const [only, other] = parts;
  const constant = constantOf(parts);
  if (constant !== undefined)
    return ignoresCase ? constant.toLowerCase() === text.toLowerCase() : constant === text;
  return (
    other !== undefined ||
    ignoresCase ||
    !isRefusal(readerOf((only as Exclude<Part, string>).field.codec).read(decode(text)))
  );
}

/** Whether the glob of one path may take what is written for another. A variable of the glob takes one segment or more. */
function mayTake(glob: Part[][], written: Part[][], ignoresCase: boolean): boolean {
  let places = new Set([0]);
  for (const parts of glob) {
    const constant = constantOf(parts);
    const next = new Set<number>();
    for (const at of places) {
      const segment = written[at];
      if (!segment) continue;
      if (segment.some((part) => typeof part !== "string" && part.spans)) return true;
      const isWild = constant === undefined || constant.includes("*");
      for (let end = at + 1; isWild && end <= written.length; end++) next.add(end);
      if (
        isWild &&
        written
          .slice(at)
          .flat()
          .some((part) => typeof part !== "string" && part.spans)
      )
        return true;
      if (!isWild && mayWrite(segment, constant, ignoresCase)) next.add(at + 1);
    }
    places = next;
  }
  return places.has(written.length);
}

/** One page, such as `/user/me` beside `/user/{name}`, is not the marked route's, whatever that may write. */
function isMoreSpecific(unmarked: Link, marked: Link): boolean {
  const { fields, code, method = "GET" } = unmarked.form;
  const isSureToRead =
    method === "GET" &&
    (!code || (code.enabled === true && code.value !== marked.form.code?.value)) &&
    fields.every(
      ({ location, absent, fallback }) =>
        ["host", "path"].includes(location) || absent !== "required" || fallback,
    );
  return (
    isSureToRead &&
    unmarked.factory === marked.factory &&
    unmarked.base === marked.base &&
    unmarked.path.every((parts) => constantOf(parts)?.includes("*") === false) &&
    compareRanks(ranksOf(unmarked.form), ranksOf(marked.form)) < 0
  );
}

function unique(components: Component[]): Component[] {
  const byText = new Map(components.map((component) => [JSON.stringify(component), component]));
  return [...byText].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, component]) => component);
}

/** An unmarked link is excluded if a marked one would take it, unless that would exclude a marked one too. */
export function componentsFor(marked: readonly Link[], unmarked: readonly Link[]): Component[] {
  const excluded = unmarked.filter((link) => {
    const ignoresCase = (other: Link) =>
      link.form.ignoreCase === true || other.form.ignoreCase === true;
    return (
      !link.hash &&
      marked.some((other) => !other.hash && mayTake(other.path, link.path, ignoresCase(other))) &&
      marked.every(
        (other) =>
          !mayTake(link.path, other.path, ignoresCase(other)) || isMoreSpecific(link, other),
      )
    );
  });
  const exclusions = excluded
    .flatMap(componentsOf)
    .map((component) => ({ ...component, exclude: true as const }));
  return [...unique(exclusions), ...unique(marked.flatMap(componentsOf))];
}
