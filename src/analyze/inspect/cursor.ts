/** What may be typed at a spot in a doc comment. */
import { type Position, TAGS, type TagName } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "../read/context.js";
import { isInterfaceNode } from "../read/tagged-interface.js";
import { ArgumentError, ArgumentParser, type Pending } from "../tags/arguments.js";
import { type Comment, findComments } from "../tags/comments.js";
import { tagsOf } from "../tags/file-tags.js";
import { bodyOf, startsTag, type WrittenTag } from "../tags/scan.js";
import { fieldsOf, holdsTemplates } from "./fields.js";

/** `start` is where the word that is being typed starts. */
export type Cursor = { start: number } & (
  | { kind: "tag"; positions: Position[]; present: TagName[] }
  | ({ kind: "argument"; tag: TagName; given: string[]; isObject: boolean } & Pending)
  | { kind: "placeholder"; fields: { placeholder: string; type: string }[] }
);

function positionsOfMember({ owner, parent }: Comment): Position[] {
  const holder = ts.isTypeLiteralNode(parent) ? parent.parent : parent;
  if (!isInterfaceNode(holder)) return ["field"];
  const names = tagsOf(holder.getSourceFile())
    .byOwner.get(holder)
    ?.map(({ name }) => name);
  if (names?.includes("UriFactory")) return ["method"];
  if (names?.includes("UriData")) return ["field"];
  // Either kind of interface may inherit it.
  if (!owner) return ["method", "field"];
  const type = ts.isPropertySignature(owner) ? owner.type : owner;
  if (!type || !ts.isFunctionLike(type)) return ["field"];
  return type.parameters.length > 0 ? ["method"] : ["method", "field"];
}

/** A node whose closing bracket is yet to be typed ends before the comments that are in it. */
function unclosedBefore(node: TS.Node, offset: number): TS.Node | undefined {
  let last: TS.Node | undefined;
  ts.forEachChild(node, (child) => {
    if (child.end <= offset) last = child;
  });
  if (!last) return undefined;
  const { text } = last.getSourceFile();
  const lacks = (bracket: string, from: number) => !text.slice(from, last?.end).includes(bracket);
  const isUnclosed =
    ((ts.isInterfaceDeclaration(last) || ts.isTypeLiteralNode(last)) &&
      lacks("}", last.members.end)) ||
    ((ts.isMethodSignature(last) || ts.isFunctionTypeNode(last)) &&
      lacks(")", last.parameters.end));
  return unclosedBefore(last, offset) ?? (isUnclosed ? last : undefined);
}

function positionsOf(found: Comment): Position[] {
  const unclosed = unclosedBefore(found.parent, found.start);
  const comment = unclosed ? { ...found, parent: unclosed, owner: undefined } : found;
  const { owner, parent } = comment;
  if (ts.isInterfaceDeclaration(parent) || ts.isTypeLiteralNode(parent))
    return positionsOfMember(comment);
  if (ts.isMethodSignature(parent) || ts.isFunctionTypeNode(parent))
    return !owner || ts.isParameter(owner) ? ["field"] : [];
  if (!ts.isSourceFile(parent)) return [];
  if (!owner || owner.kind === ts.SyntaxKind.EndOfFileToken || isInterfaceNode(owner))
    return ["interface", "type"];
  return ts.isClassDeclaration(owner) || ts.isEnumDeclaration(owner) ? ["type"] : [];
}

/** Parses a tag's arguments as if the comment ended at the cursor. Gives the parser if they go on from there. */
function openAt(tag: WrittenTag, body: string, origin: number): ArgumentParser | undefined {
  const from = tag.start - origin + tag.name.length + 1;
  if (tag.misspelt || !/^[ \t]*\(/.test(body.slice(from))) return undefined;
  const parser = new ArgumentParser(tag.name, body, origin, from);
  const result = parser.attempt();
  if (!(result instanceof ArgumentError)) return undefined;
  const { stringStart } = parser.pending ?? {};
  const isOpen =
    stringStart === undefined
      ? result.offset >= origin + body.length
      : !/[\r\n]/.test(body.slice(stringStart - origin));
  return isOpen ? parser : undefined;
}

function placeholderCursor(
  context: Context,
  tag: WrittenTag,
  owner: TS.Node | undefined,
  typed: string,
  start: number,
): Cursor {
  const fields = fieldsOf(context, tag, owner).flatMap(({ placeholder, type }) =>
    placeholder === undefined ||
    new RegExp(`[{.]${placeholder.replace(/\W/g, "\\$&")}\\??\\}`).test(typed)
      ? []
      : [[placeholder, { placeholder, type }] as const],
  );
  return { kind: "placeholder", start, fields: [...new Map(fields).values()] };
}

export function cursorAt(context: Context, offset: number): Cursor | undefined {
  const { source } = context;
  const comment = findComments(source).find(
    ({ start, end }) =>
      source.text.startsWith("/**", start) &&
      offset >= start + 3 &&
      offset <= end - (source.text.endsWith("*/", end) ? 2 : 0),
  );
  if (!comment) return undefined;
  const whole = bodyOf(source.text.slice(comment.start, comment.end));
  const body = whole.slice(0, offset - comment.start).replace(/[\p{ID_Continue}$]{1,200}$/u, "");
  const start = comment.start + body.length;
  const { all, byOwner } = tagsOf(source);

  for (const tag of all.filter((each) => each.start >= comment.start && each.start < start)) {
    const parser = openAt(tag, body, comment.start);
    if (!parser) continue;
    const { pending, names: given, isObject } = parser;
    if (!pending) return undefined;
    const typed = source.text.slice(pending.stringStart ?? start, start);
    if (holdsTemplates(tag, pending.argument) && /\{(?:\.\.\.)?$/.test(typed))
      return placeholderCursor(context, tag, comment.owner, typed, start);
    return {
      kind: "argument",
      start: pending.stringStart ?? start,
      tag: tag.name,
      given,
      isObject,
      ...pending,
    };
  }
  if (!startsTag(whole, body.length - 1)) return undefined;
  const others = (comment.owner && byOwner.get(comment.owner))?.filter(
    (tag) => tag.start !== start - 1,
  );
  const present = (others ?? []).flatMap(({ name }) => (TAGS[name].repeatable ? [] : name));
  return { kind: "tag", start, positions: positionsOf(comment), present };
}
