/** A base is what precedes a template: an origin with a path, a deep-link prefix, or only a path. */
import type { UriOptions } from "./types.js";

const BASE =
  /^(?:[a-z][a-z\d+.-]*:\/\/(?:(?:[\w.~%:!$&'()*+,;=-]*@)?(?:[\w.~-]+|\[[\da-f:.]+\])(?::(\d+))?)?|(?=\/))(?:\/[^/?#\\\s]+)*\/?$/i;
// Without a host, a web base would let the first path variable choose one.
const UNSAFE = /^(?:https?|wss?|ftp):\/\/(?:\/|$)|\/(?:\.|%2e){1,2}(?:\/|$)/i;

export function isBase(text: string): boolean {
  const match = BASE.exec(text);
  return match !== null && !UNSAFE.test(text) && Number(match[1] ?? 0) <= 65535;
}

/** Throws unless `baseUri` is a base, or "" for none. The message leaves it out, as it may hold a password. */
export function checkBase(baseUri: string): string {
  if (baseUri === "" || (typeof baseUri === "string" && isBase(baseUri))) return baseUri;
  throw new TypeError('baseUri must look like "https://host/path", "myapp://" or "/path".');
}

/** The text that a path starting with `/` is appended to; for `myapp://` that is `myapp:/`. */
export function resolveBase(options: UriOptions | undefined, declared: string): string {
  const base = options?.baseUri === undefined ? declared : checkBase(options.baseUri);
  return base.replace(/\/$/, "");
}

/** Appends a path that may be empty, or whose first segment would not survive as a deep link's host. */
export function joinPath(base: string, path: string): string {
  if (base.endsWith(":/") && /^$|^\/[^/]*[:@]/.test(path)) return `${base}/${path}`;
  return base + path || "/";
}
