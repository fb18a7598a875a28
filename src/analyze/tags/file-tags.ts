/** The tags of a file as written, before anything is known about what they mean. */
import type { Problem } from "../../model/diagnostic.js";
import { misspeltTag, notADocComment, tagSyntax } from "../../model/problems/tags.js";
import { mentionsTags, recognize, SYNONYMS, TAGS, type TagName } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { isLibrary } from "../program/trees.js";
import {
  type Argument,
  ArgumentError,
  ArgumentParser,
  type Reference,
  type Span,
  type Value,
} from "./arguments.js";
import { type Comment, commentsBefore, findComments } from "./comments.js";

export interface WrittenTag extends Span {
  name: TagName;
  misspelt: boolean;
  arguments: Argument[];
  /** Why it cannot be used, and where. */
  fault?: Span & { problem: Problem };
}

/** What another tool calls one of our tags. */
export interface Synonym extends Span {
  word: string;
  meant: TagName;
}

export interface FileTags {
  all: (WrittenTag & Pick<Comment, "owner" | "parent">)[];
  byOwner: Map<TS.Node, WrittenTag[]>;
}

/** Code fences and spans, which are prose; or else a word that may be a tag. */
const TOKEN =
  /(```|~~~)[\s\S]*?(?:\1|$)|``.*?``|`[^`\r\n]*`|(?<=^|[\s*),;])@([A-Za-z]\w*)(?![\w/-]|\.\w)/g;

/** A comment without its markers. Blanks stand in for them, so offsets stay. */
function bodyOf(comment: string): string {
  return comment
    .replace(/\*\/$/, "")
    .replace(/^\/[*/]+|^[ \t]*\*/gm, (marker) => " ".repeat(marker.length));
}

/** How far past a tag to look for arguments that lack their parentheses. */
const LOOKAHEAD = 200;
/** On a later line, a "(" may open a remark, unless a string or a named argument follows. */
const OPENING = /^(?:[ \t]*\(|\s*\(\s*(?:["'{]|\w+\s*=))/;
const BARE_ARGUMENT = /^[ \t:]*(?:["'/={\u2018\u201C]|\w+:\/\/)/;
/** One word is no sentence, so it was meant as the value. */
const BARE_WORD = /^[ \t:]+[^\s@]*[\w}][ \t]*(?:[\r\n]|$|[ \t]@)/;
const LATE_ARGUMENT = /^[ \t]*,[ \t]*\w+[ \t]*=/;

function parseArguments(tag: WrittenTag, body: string, origin: number): void {
  const rest = () => body.slice(tag.end - origin, tag.end - origin + LOOKAHEAD);
  const refuse = (expected: string) => {
    tag.fault ??= { start: tag.start, end: tag.end, problem: tagSyntax(tag.name, expected) };
  };
  if (!OPENING.test(rest())) {
    const takesValue = "value" in TAGS[tag.name].takes;
    if (BARE_ARGUMENT.test(rest()) || (takesValue && BARE_WORD.test(rest())))
      refuse("them in parentheses");
    return;
  }
  const parser = new ArgumentParser(tag.name, body, origin, tag.end - origin);
  try {
    tag.arguments = parser.parse();
    tag.end = origin + parser.position;
    if (LATE_ARGUMENT.test(rest())) refuse('all of them before the ")"');
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    tag.fault ??= { start: error.offset, end: error.offset + 1, problem: error.problem };
  }
}

function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (text[at] === " " || text[at] === "\t") at--;
  return at < 0 || text[at] === "\n" || text[at] === "\r";
}

function scan(comment: string, origin: number): { tags: WrittenTag[]; synonyms: Synonym[] } {
  const body = bodyOf(comment);
  const isDoc = comment.startsWith("/**");
  const tags: WrittenTag[] = [];
  const synonyms: Synonym[] = [];
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(body); match; match = tokens.exec(body)) {
    const word = match[2];
    if (!word) continue;
    const span = { start: origin + match.index, end: origin + tokens.lastIndex };
    const found = recognize(word, body[tokens.lastIndex] === "(");
    if (!found) {
      const meant = SYNONYMS.get(word);
      if (meant && isDoc) synonyms.push({ word, meant, ...span });
      continue;
    }
    const tag: WrittenTag = { ...found, ...span, arguments: [] };
    if (!isDoc) {
      // Further along a line it is prose about a tag, or code that was commented out.
      if (found.misspelt || !startsLine(body, match.index)) continue;
      tag.fault = { ...span, problem: notADocComment(found.name) };
    }
    if (found.misspelt) tag.fault = { ...span, problem: misspeltTag(word, found.name) };
    parseArguments(tag, body, origin);
    tokens.lastIndex = tag.end - origin;
    tags.push(tag);
  }
  return { tags, synonyms };
}

const known = new WeakMap<TS.SourceFile, FileTags>();

export function tagsOf(file: TS.SourceFile): FileTags {
  let tags = known.get(file);
  if (tags) return tags;
  tags = { all: [], byOwner: new Map() };
  const mayHaveTags = !isLibrary(file) && mentionsTags(file.text) !== "none";
  for (const { start, end, owner, parent } of mayHaveTags ? findComments(file) : []) {
    const found = scan(file.text.slice(start, end), start).tags;
    tags.all.push(...found.map((tag) => ({ ...tag, owner, parent })));
    if (owner && found.length > 0)
      tags.byOwner.set(owner, [...(tags.byOwner.get(owner) ?? []), ...found]);
  }
  known.set(file, tags);
  return tags;
}

function referencesIn(value: Value): Reference[] {
  if (value.kind === "array") return value.items.flatMap(referencesIn);
  return value.kind === "reference" ? [value] : [];
}

function referencesOf(tags: readonly WrittenTag[]): Reference[] {
  return tags.flatMap((tag) => tag.arguments.flatMap(({ value }) => referencesIn(value)));
}

export function referencesOn(node: TS.Node): Reference[] {
  return referencesOf(tagsOf(node.getSourceFile()).byOwner.get(node) ?? []);
}

/** The modules that a file's tags name with `import("…")`. */
export function importsInTags(file: TS.SourceFile): string[] {
  if (!file.text.includes("import")) return [];
  return referencesOf(tagsOf(file).all).flatMap(({ specifier }) => specifier ?? []);
}

type TypeDeclaration =
  TS.TypeAliasDeclaration | TS.InterfaceDeclaration | TS.ClassDeclaration | TS.EnumDeclaration;

function isAdaptedIn(file: TS.SourceFile, node: TS.Node): node is TypeDeclaration {
  const isType =
    ts.isTypeAliasDeclaration(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node);
  const tags = isType ? tagsOf(file).byOwner.get(node) : undefined;
  return tags?.some(({ name }) => name === "TypeAdapter") ?? false;
}

/** Whether the node declares a type, and has a `@TypeAdapter`. */
export function isAdapted(node: TS.Node): boolean {
  return isAdaptedIn(node.getSourceFile(), node);
}

export function adaptedDeclarationsOf(file: TS.SourceFile): TypeDeclaration[] {
  return [...tagsOf(file).byOwner.keys()].filter((node) => isAdaptedIn(file, node));
}

/** Not part of `tagsOf`, which passes over a file that has no tag of ours. */
export function synonymsOn(node: TS.Node): Synonym[] {
  const { text } = node.getSourceFile();
  return commentsBefore(node).flatMap(
    (comment) => scan(comment, text.indexOf(comment, node.pos)).synonyms,
  );
}

/** The prose of a node's doc comment, without our tags and up to anyone else's. */
export function proseOf(node: TS.Node): string {
  const comment = commentsBefore(node).findLast((text) => text.startsWith("/**"));
  if (!comment) return "";
  let body = bodyOf(comment);
  for (const { start, end } of scan(comment, 0).tags.reverse())
    body = body.slice(0, start) + body.slice(end);
  const lines = body.split(/\r\n?|\n/).map((line) => line.trim());
  const otherTag = lines.findIndex((line) => line.startsWith("@"));
  return lines
    .slice(0, otherTag < 0 ? undefined : otherTag)
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
