/** What to offer at a cursor, from the table of tags. */
import { type CompletionItem, CompletionItemKind as Kind } from "vscode-languageserver";
import type { Cursor } from "../analyze/inspect/cursor.js";
import { ARGUMENTS, type Position, TAGS, type TagName } from "../model/tags.js";
import type { Text } from "./texts.js";

type Offer = Pick<CompletionItem, "label" | "kind" | "detail" | "insertText">;

function tagOffers({ positions, present }: Cursor & { kind: "tag" }): Offer[] {
  return Object.entries(TAGS)
    .filter(
      ([name, { on }]) =>
        on.some((each) => positions.includes(each)) && !present.includes(name as TagName),
    )
    .map(([label, { help }]) => ({ label, kind: Kind.Keyword, detail: help }));
}

function argumentOffers(cursor: Cursor & { kind: "argument" }): Offer[] {
  const { tag, given, isObject, mayBeName, argument = "", stringStart } = cursor;
  const { takes } = TAGS[tag];
  const kind = Object.hasOwn(takes, argument) ? takes[argument] : undefined;
  const isInString = stringStart !== undefined;
  const texts = (kind && ARGUMENTS[argument]?.values) ?? [];
  const values = [
    ...texts.map((text) => (isInString ? text : JSON.stringify(text))),
    ...(!isInString && (kind === "boolean" || kind === "flag") ? ["true", "false"] : []),
  ];
  const names = Object.keys(takes).filter(
    (name) => mayBeName && !given.includes(name) && (name !== "value" || argument !== "value"),
  );
  return [
    ...values.map((label) => ({ label, kind: Kind.Value })),
    ...names.map((label) => ({
      label,
      kind: Kind.Property,
      detail: ARGUMENTS[label]?.help ?? "",
      insertText: label + (isObject ? ": " : " = "),
    })),
  ];
}

function offersAt(cursor: Cursor): Offer[] {
  if (cursor.kind === "tag") return tagOffers(cursor);
  if (cursor.kind === "argument") return argumentOffers(cursor);
  return cursor.fields.map(({ placeholder, type }) => ({
    label: placeholder,
    kind: Kind.Field,
    detail: type,
  }));
}

export function completions(
  cursor: Cursor | undefined,
  text: Text,
  offset: number,
): CompletionItem[] {
  if (!cursor) return [];
  const range = text.between(cursor.start, offset);
  return offersAt(cursor).map(({ insertText, ...offer }, nth) => ({
    ...offer,
    sortText: String(nth).padStart(3, "0"),
    textEdit: { range, newText: insertText ?? offer.label },
  }));
}

const DECLARATION =
  /^\*\/\s*(?:(?:export|default|declare|abstract|const)\s+)*(interface|type|class|enum)\s/;

/** A file's first tag goes on a declaration at its top level. A glance finds that, where no compiler may be loaded. */
export function firstTagAt(content: string, offset: number): Cursor | undefined {
  const opening = content.lastIndexOf("/**", offset);
  const closing = content.indexOf("*/", opening + 2);
  const isAtTop = opening === 0 || content[opening - 1] === "\n";
  if (!isAtTop || (closing >= 0 && closing < offset)) return undefined;
  const [, word] =
    /^(?:[^`]|`[^`]*`)*?[\s*]@(\w*)$/.exec(
      content.slice(Math.max(opening, offset - 2000), offset),
    ) ?? [];
  if (word === undefined) return undefined;
  const rest = closing < 0 ? "" : content.slice(closing, closing + 200);
  const keyword = /^(?:\*\/)?\s*$/.test(rest) ? "type" : DECLARATION.exec(rest)?.[1];
  if (!keyword) return undefined;
  const positions: Position[] =
    keyword === "class" || keyword === "enum" ? ["type"] : ["interface", "type"];
  return { kind: "tag", start: offset - word.length, positions, present: [] };
}
