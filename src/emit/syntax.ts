/** Pieces of TypeScript text. All text of the user's passes through here, so that it stays text. */
import { isIdentifierName } from "../model/names.js";
import { WIDTH } from "./wrap.js";

export const PURE = "/* @__PURE__ */";
/** How long a template literal may be, to fit a line beside its statement. */
const MAX_CHUNK = WIDTH - 18;

export function literal(value: string | number | boolean): string {
  if (typeof value === "string" && /^[\w/:]*$/.test(value)) return `"${value}"`;
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

export function array(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
}

export function object(items: readonly string[]): string {
  return items.length > 0 ? `{ ${items.join(", ")} }` : "{}";
}

export function propertyKey(name: string): string {
  return isIdentifierName(name) ? name : literal(name);
}

export function member(object: string, name: string): string {
  return isIdentifierName(name) ? `${object}.${name}` : `${object}[${literal(name)}]`;
}

/** Part of a string: constant text, or the code of an expression. */
export type Piece = string | { code: string };

export function concatenation(pieces: readonly Piece[]): string {
  const [only] = pieces;
  if (pieces.length === 1 && typeof only === "object") return only.code;
  if (pieces.every((piece) => typeof piece === "string")) return literal(pieces.join(""));
  const text = pieces.map((piece) =>
    typeof piece === "string" ? piece.replace(/[`\\]|\$(?=\{)/g, "\\$&") : `\${${piece.code}}`,
  );
  return `\`${text.join("")}\``;
}

/** Cuts pieces into runs that each fit a line, as a template literal cannot be broken. */
export function chunks(pieces: readonly Piece[]): Piece[][] {
  const sizeOf = (piece: Piece) =>
    typeof piece === "string" ? piece.length : piece.code.length + 3;
  const runs: Piece[][] = [];
  let length = Infinity;
  for (const [index, piece] of pieces.entries()) {
    const size = sizeOf(piece);
    // Text stays with the value that it leads to, a slash with its segment, and a mark with its key.
    const next = pieces[index + 1];
    const together = typeof piece === "string" && next !== undefined ? size + sizeOf(next) : size;
    if (
      length + together > MAX_CHUNK &&
      length > sizeOf({ code: "mark" }) &&
      pieces[index - 1] !== "/"
    ) {
      runs.push([]);
      length = 0;
    }
    runs.at(-1)?.push(piece);
    length += size;
  }
  return runs;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function block(opening: string, body: readonly string[], closing = "}"): string[] {
  return body.length > 0 ? [opening, ...indent(body), closing] : [opening + closing];
}

/** A statement under `if (…)` or `for (…)`, with braces only where it needs them. */
export function under(head: string, body: readonly string[]): string[] {
  const line = `${head} ${body[0]}`;
  const simple =
    body.length === 1 && !/^(?:if|for) /.test(body[0] ?? "") && line.length <= WIDTH - 4;
  return simple ? [line] : block(`${head} {`, body);
}

/** Groups of lines, with a blank line between them. */
export function paragraphs(groups: readonly (readonly string[])[]): string[] {
  const all: string[] = [];
  for (const lines of groups) {
    if (all.length > 0 && lines.length > 0) all.push("");
    for (const line of lines) all.push(line);
  }
  return all;
}

function harmless(text: string): string {
  // Compilers and bundlers act on these wherever they stand in a comment.
  return text.replace(/@(?=ts-|internal|jsx|license|preserve|__)/g, "@ ");
}

/** A route's outline, with only as many keys as leave room for a comment's marks. */
export function abridged(outline: string): string {
  const room = WIDTH - "/** Reads ``. */".length;
  if (outline.length <= room) return outline;
  const first = outline.indexOf("&", outline.search(/[?#]|$/));
  return first < 0
    ? outline
    : `${outline.slice(0, Math.max(first, outline.lastIndexOf("&", room - 4)))}&...`;
}

export function lineComment(text: string): string {
  return `// ${harmless(text).replace(/[\r\n\u2028\u2029]/g, " ")}`;
}

export function docComment(...texts: string[]): string[] {
  const text = harmless(texts.filter(Boolean).join("\n\n").replaceAll("*/", "*\\/"));
  if (text === "") return [];
  const lines = text.split(/\r\n|[\n\r\u2028\u2029]/);
  if (lines.length === 1) return [`/** ${text} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}
