/** The text of whatever readers are given. */
import { MAX_URI_LENGTH } from "./limits.js";
import type { UriInput, UriIssue } from "./types.js";

const SPACE = 32;

/** Strips blanks and control characters from both ends, as `URL` does. */
function trim(text: string): string {
  // A regular expression for the end would go through each inner run of blanks once for each blank.
  let end = text.length;
  while (text.charCodeAt(end - 1) <= SPACE) end--;
  return text.slice(text.search(/[^\0- ]/), end);
}

function textIn(holder: Record<string, unknown> | undefined): unknown {
  const { href, originalUrl, url, pathname, search, hash } = holder ?? {};
  const marked = (mark: string, part: unknown) =>
    part ? `${mark}${part}`.replace(/^(.)\1/, "$1") : "";
  // These two start with the path, so a "//" there is no host.
  const fromRoot = (path: unknown) => (typeof path === "string" ? path.replace(/^\/+/, "/") : null);
  return (
    href ??
    fromRoot(originalUrl) ??
    url ??
    (typeof pathname === "string" && fromRoot(pathname + marked("?", search) + marked("#", hash)))
  );
}

/** The text to read, or why there is none. */
export function textOf(uri: UriInput): string | UriIssue {
  const text = typeof uri === "string" ? uri : textIn(uri);
  if (typeof text !== "string")
    return { reason: "no-match", message: "The URI is neither text nor has an href." };
  return text.length > MAX_URI_LENGTH
    ? { reason: "too-long", message: "The URI is longer than 2 MiB." }
    : trim(text);
}
