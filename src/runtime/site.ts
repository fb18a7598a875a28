/** Reads URIs under sites. Entering one shows the reader a plain path, so nothing else knows of them. */
import { type Base, type Bases, remembering } from "./bases.js";
import {
  atOrigin,
  deepPrefixes,
  longerFirst,
  NEVER,
  type OriginList,
  originList,
  originText,
  type ParsedBase,
  parseBase,
} from "./origins.js";
import type { Reader, UriReader } from "./reader.js";
import {
  checkSite,
  filled,
  HOST_PLACEHOLDER,
  hostOf,
  hostVariables,
  isOpaque,
  LABEL,
  withHost,
} from "./site-uri.js";
import { lowerCase } from "./spelling.js";
import { fragmentOf, literally, pathStart, queryEnd, splitPath } from "./split.js";

/** How a reader sees a URI under a site. */
export interface View {
  /** What comes before the reader's own `href`: the text up to a "#", or an opaque scheme. */
  before: string;
  /** The texts of the host's variables, and the host with their placeholders. */
  labels: ReadonlyMap<string, string>;
  host: string;
  /** Spells a segment as constants are held, if their case does not count. */
  readonly fold: ((text: string) => string) | undefined;
}

/** The main base and the aliases, where some are sites or case is ignored. */
export interface Sites {
  readonly texts: readonly string[];
  readonly bases: Bases<OriginList>;
  readonly fold: View["fold"];
}

type Enter = (reader: UriReader, view: View, anyOrigin: boolean | undefined) => boolean;

const NO_LABELS: View["labels"] = /* @__PURE__ */ new Map();

/** Its segments are those that come straight before a template. */
export function parseSite(text: string): ParsedBase {
  const [outer = "", inner] = text.split("#");
  const parsed = parseBase(isOpaque(text) ? "" : filled(outer));
  return inner === undefined
    ? { ...parsed, text }
    : { ...parsed, text, isDeep: false, segments: splitPath(inner.replace(/^!/, "")) };
}

function skip(reader: UriReader, { fold = String }: View, segments: readonly string[]): boolean {
  return segments.every(
    (segment) =>
      reader.advanceTo(0) &&
      fold(reader.segment(0)) === fold(segment) &&
      reader.restart(reader.position),
  );
}

/** Has the reader take `path` for the whole URI. */
function show(reader: UriReader, view: View, before: string, path: string): true {
  view.before = before;
  reader.href = path.replace(/^\/*/, "/");
  return reader.restart(0);
}

function enterOpaque(scheme: string): Enter {
  return (reader, view) => {
    const [before, rest] = [
      reader.typed.slice(0, scheme.length),
      reader.typed.slice(scheme.length),
    ];
    if (lowerCase(before) !== scheme || rest[0] === "/") return false;
    // RFC 6068, section 5: a "+" is never a space.
    const keepPlus = (query: string) => query.replace(/\+/g, "%2B");
    return show(
      reader,
      view,
      before,
      scheme === "mailto:" ? rest.replace(/\?[^#]*/, keepPlus) : rest,
    );
  };
}

/** Gives what notes the variables of a host that fits. At any origin, its scheme and port need not. */
function hostMatcher(site: string): Enter {
  const names = hostVariables(site);
  const declared = hostOf(site).split(".");
  const origin = originText(withHost(site, hostOf(site).replace(HOST_PLACEHOLDER, "*")));
  const source = (text: string) => text.split("*").map(literally).join("([\\w-]{1,63})");
  const whole = new RegExp(`^${source(origin)}$`);
  const hostOnly = new RegExp(`^[^/]*//${source(hostOf(origin).replace(/:\d+$/, ""))}(?::\\d*)?$`);
  return ({ typed }, view, anyOrigin) => {
    const pattern = anyOrigin ? hostOnly : whole;
    const texts = pattern.exec(originText(typed))?.slice(1);
    if (!texts?.every((text, nth) => names[nth] === "*" || LABEL.test(text))) return false;
    view.labels = new Map(texts.map((text, nth) => [names[nth] as string, text]));
    view.host = hostOf(typed)
      .split(".")
      .map((label, nth) => (/\{[^*]/.test(declared[nth] ?? "") ? declared[nth] : label))
      .join(".");
    return true;
  };
}

function enterPath(site: string, others: readonly string[]): Enter {
  const parsed = parseBase(filled(site));
  // Its segments are left to `skip`. The "/" keeps "file:///" from being a deep-link prefix.
  const text = parsed.text.slice(0, pathStart(parsed.text) + 1);
  const { enter } = atOrigin({ ...parsed, text }, others, []);
  const fitsHost = hostVariables(site).length > 0 ? hostMatcher(site) : undefined;
  return (reader, view, anyOrigin) =>
    (fitsHost?.(reader, view, anyOrigin)
      ? reader.restart(pathStart(reader.typed))
      : enter(reader, anyOrigin)) && skip(reader, view, parsed.segments);
}

/** With `isStrict`, the hash must start as a route's does. */
function enterHash(site: string, others: readonly string[], isStrict: boolean): Enter {
  const [outer = "", inner = ""] = site.split("#");
  const enterOuter = enterPath(outer, others);
  const { segments } = parseSite(site);
  const bang = inner[0] === "!" ? "!" : "";
  return (reader, view, anyOrigin) => {
    const { typed } = reader;
    const hash = fragmentOf(typed) ?? "";
    if (isStrict ? hash[0] !== (bang || "/") : hash !== "" && !hash.startsWith(bang)) return false;
    // A hash alone, as `location.hash` is, belongs to whatever page it is on.
    const isOnPage =
      outer === "" ||
      typed[0] === "#" ||
      (enterOuter(reader, view, anyOrigin) && !reader.advanceTo(0));
    return (
      isOnPage &&
      show(reader, view, `${typed.slice(0, queryEnd(typed))}#${bang}`, hash.slice(bang.length)) &&
      skip(reader, view, segments)
    );
  };
}

/** Takes the main base followed by the aliases. */
export function sites(
  texts: readonly string[],
  { ignoreCase }: { readonly ignoreCase?: boolean } = {},
): Sites {
  const [declared = "", ...aliases] = texts;
  const fold = ignoreCase ? lowerCase : undefined;

  function baseOf(parsed: ParsedBase, enter: Enter): Base & ParsedBase {
    return {
      ...parsed,
      written: NEVER,
      commonStart: 0,
      enter(reader, anyOrigin) {
        reader.view = { before: "", labels: NO_LABELS, host: "", fold };
        reader.href = reader.typed;
        return enter(reader, reader.view, anyOrigin);
      },
    };
  }

  function list(baseUri: string): OriginList {
    const parsed = [checkSite(baseUri, declared), ...aliases].map(parseSite);
    const deep = deepPrefixes(parsed);
    const isHash = ({ text }: ParsedBase) => text.includes("#");
    const all = parsed.map((site) => {
      const { text } = site;
      if (isOpaque(text)) return baseOf(site, enterOpaque(text.toLowerCase()));
      return baseOf(site, isHash(site) ? enterHash(text, deep, false) : enterPath(text, deep));
    });
    const main = all[0] as Base;
    const hashes = all.sort(longerFirst).filter(isHash);
    // Beside a plain base, "/#/about" is the route in the hash, and "/?q=a" the plain one.
    const strict = hashes.map((site) => baseOf(site, enterHash(site.text, deep, true)));
    return originList(main, [...strict, ...all.filter((site) => !isHash(site)), ...hashes]);
  }

  return { texts, bases: remembering(list, declared), fold };
}

/** The text of a host variable; undefined if the URI is not at such a host. */
export function label(reader: Reader, name: string): string | undefined {
  return (reader as UriReader).view?.labels.get(name);
}
