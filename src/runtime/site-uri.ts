/** Sites: bases that may also have host variables, route by the hash, or be opaque. */
import { isBase, joinPath, resolveBase } from "./base-uri.js";
import { pathStart, splitOrigin } from "./split.js";
import type { UriOptions } from "./types.js";
import { refuse } from "./write.js";

/** What a host variable can be. No such text changes the domain, the port or the user. */
export const LABEL: RegExp = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/;
export const LABEL_RULE = "at most 63 lower-case letters, digits and inner hyphens";
/** A variable, with its name, or a wildcard. */
export const HOST_PLACEHOLDER: RegExp = /\{([\w$]+)\}|\{\*\}|\*/g;

/** Schemes that `URL` always gives a host or a path cannot be opaque. */
export function isOpaque(site: string): boolean {
  return /^(?!(?:https?|wss?|ftp|file):)[a-z][a-z\d+.-]*:$/i.test(site);
}

/** The host with its port. */
export function hostOf(uri: string): string {
  const authority = splitOrigin(uri).authority ?? "";
  return authority.slice(authority.lastIndexOf("@") + 1);
}

/** The URI with another host and port. */
export function withHost(uri: string, host: string): string {
  const end = pathStart(uri);
  return end < 0 ? uri : uri.slice(0, end - hostOf(uri).length) + host + uri.slice(end);
}

/** The names of the host's variables in their order, with "*" for each wildcard. */
export function hostVariables(site: string): string[] {
  return Array.from(hostOf(site).matchAll(HOST_PLACEHOLDER), ([, name]) => name ?? "*");
}

/** A plain base that the site stands for. */
export function filled(site: string): string {
  return withHost(site, hostOf(site).replace(HOST_PLACEHOLDER, "a"));
}

function hasSafeHost(site: string): boolean {
  const names = hostVariables(site);
  const labels = hostOf(site)
    .replace(HOST_PLACEHOLDER, "*")
    .replace(/\.*(?::\d*)?$/, "")
    .split(".");
  return (
    names.length === 0 ||
    (names.every((name, nth) => name === "*" || names.indexOf(name) === nth) &&
      !labels.some((label) => /\*.*\*/.test(label)) &&
      // A host that ends in a number is an IP address.
      !/\*|^(?:\d*|0x[\da-f]*)$/i.test(labels[labels.length - 1] as string))
  );
}

export function isSite(text: string): boolean {
  const [outer = "", inner = "", more] = text.split("#");
  const isOuterBase = outer === "" || (hasSafeHost(outer) && isBase(filled(outer)));
  return (
    isOpaque(text) || (isOuterBase && more === undefined && isBase(inner.replace(/^\/?/, "/")))
  );
}

/** Whether `other` can hold the host's values too. Without an origin, it need not. */
export function hasSameVariables(site: string, other: string): boolean {
  const namesOf = (text: string) =>
    `${hostVariables(text)
      .filter((name) => name !== "*")
      .sort()}`;
  return splitOrigin(other).scheme === null || namesOf(site) === namesOf(other);
}

/** Throws unless `baseUri` can stand in for the declared site. */
export function checkSite(baseUri: string, declared: string): string {
  const isFit =
    typeof baseUri === "string" &&
    isSite(baseUri) &&
    hasSameVariables(declared, baseUri) &&
    !hostVariables(baseUri).includes("*") &&
    (isOpaque(declared) || !isOpaque(baseUri));
  if (isFit) return baseUri;
  throw new TypeError(
    `baseUri must be a base like "${declared || "/path"}", with the same host variables.`,
  );
}

export function resolveSite(options: UriOptions | undefined, declared: string): string {
  const baseUri = options?.baseUri;
  return resolveBase(undefined, baseUri === undefined ? declared : checkSite(baseUri, declared));
}

/** Appends a path that may be empty. */
export function joinSite(site: string, path: string): string {
  if (isOpaque(site)) return site + path.slice(1);
  return /#!?$/.test(site) ? site + (path || "/") : joinPath(site, path);
}

/** Puts a value's text in the place of a host variable. A base without an origin has none. */
export function withLabel(
  site: string,
  name: string,
  text: string | undefined,
  field: string,
): string {
  const host = hostOf(site);
  const isNeeded = text !== undefined || host.includes(`{${name}}`);
  if (isNeeded && !LABEL.test(text ?? "")) refuse(text, field, LABEL_RULE);
  return withHost(site, host.replace(`{${name}}`, text as string));
}
