/** The text of whatever readers are given. */
import type { UriInput } from "./types.js";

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
  const { originalUrl, url, pathname, search, hash } = holder ?? {};
  const marked = (mark: string, part: unknown) =>
    !part || (part as string)[0] === mark ? (part ?? "") : mark + part;
  // These two start with the path, so a "//" there is no host.
  const fromRoot = (path: unknown) => (typeof path === "string" ? path.replace(/^\/+/, "/") : null);
  return (
    fromRoot(originalUrl) ??
    url ??
    (typeof pathname === "string" && fromRoot(pathname + marked("?", search) + marked("#", hash)))
  );
}

/** Undefined if it holds no URI. */
export function textOf(uri: UriInput): string | undefined {
  const text = typeof uri === "string" ? uri : ((uri as { href?: unknown })?.href ?? textIn(uri));
  if (typeof text !== "string") return undefined;
  return text.charCodeAt(0) > SPACE && text.charCodeAt(text.length - 1) > SPACE ? text : trim(text);
}
