/** The text of whatever readers are given. */
import { MAX_URI_LENGTH } from "./limits.js";
import type { UriInput, UriIssue } from "./types.js";

const SPACE = 32;

/** Strips blanks and control characters from both ends, as `URL` does. */
function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= SPACE) start++;
  while (start < end && text.charCodeAt(end - 1) <= SPACE) end--;
  return text.slice(start, end);
}

function textIn(holder: Record<string, unknown> | undefined): unknown {
  const { href, originalUrl, url, pathname, search, hash } = holder ?? {};
  const marked = (mark: string, part: unknown) =>
    !part || (part as string)[0] === mark ? (part ?? "") : mark + part;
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
