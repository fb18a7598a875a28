/** Pieces of TypeScript text. All text of the user's passes through here, so that it stays text. */
import { isIdentifierName } from "../model/names.js";

export const PURE = "/* @__PURE__ */";
const WIDTH = 100;

export function literal(value: string | number | boolean): string {
  return JSON.stringify(value).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  );
}

export function array(items: readonly string[]): string {
  return `[${items.join(", ")}]`;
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
    body.length === 1 && !/^(?:if|for) /.test(body[0] ?? "") && line.length < WIDTH - 4;
  return simple ? [line] : block(`${head} {`, body);
}

function onePerLine(opening: string, items: readonly string[], closing: string): string[] {
  return block(
    opening,
    items.map((item) => `${item},`),
    closing,
  );
}

/** Items in braces: on one line if they fit, and otherwise on one line each. */
export function braces(before: string, items: readonly string[], after: string): string[] {
  const line = `${before}{${items.length > 0 ? ` ${items.join(", ")} ` : ""}}${after}`;
  return line.length < WIDTH - 2 ? [line] : onePerLine(`${before}{`, items, `}${after}`);
}

/** The same for a call's arguments, with room left for the name of a constant. */
export function call(callee: string, items: readonly string[]): string[] {
  const line = `${callee}(${items.join(", ")})`;
  return line.length < WIDTH - 20 ? [line] : onePerLine(`${callee}(`, items, ")");
}

/** Groups of lines, with a blank line between them. */
export function paragraphs(groups: readonly (readonly string[])[]): string[] {
  return groups
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index > 0 ? ["", ...lines] : lines));
}

export function docComment(...texts: string[]): string[] {
  const text = texts
    .filter(Boolean)
    .join("\n\n")
    .replaceAll("*/", "*\\/")
    // Compilers and bundlers act on these wherever they stand in a comment.
    .replace(/@(?=ts-|internal|jsx|license|preserve|__)/g, "@ ");
  if (text === "") return [];
  const lines = text.split(/\r\n|[\n\r\u2028\u2029]/);
  if (lines.length === 1) return [`/** ${text} */`];
  return ["/**", ...lines.map((line) => ` * ${line}`.trimEnd()), " */"];
}
