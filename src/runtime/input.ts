/** The text of whatever readers are given. */
import { MAX_URI_LENGTH } from "./limits.js";
import type { UriInput, UriIssue } from "./types.js";

/** Strips blanks and control characters from both ends, as `URL` does. */
function trim(text: string): string {
  // Looking for the blanks at the end would go through each inner run of them once for each blank.
  return /[^\0- ](?:.*[^\0- ])?/s.exec(text)?.[0] ?? "";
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
    fromRoot(pathname)?.concat(marked("?", search), marked("#", hash))
  );
}

/** The text to read. If there is none, it gives "" and tells the reader why. */
export function textOf(uri: UriInput, reader: { issue: UriIssue | undefined }): string {
  const text = typeof uri === "string" ? uri : textIn(uri);
  if (typeof text !== "string")
    reader.issue = { reason: "no-match", message: "The URI is neither text nor has an href." };
  else if (text.length > MAX_URI_LENGTH)
    reader.issue = { reason: "too-long", message: "The URI is longer than 2 MiB." };
  else return trim(text);
  return "";
}
