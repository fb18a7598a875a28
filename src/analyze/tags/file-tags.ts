/** The tags of a file as written, before anything is known about what they mean. */
import type { Problem } from "../../model/diagnostic.js";
import { misspeltTag, notADocComment, tagSyntax } from "../../model/problems/tags.js";
import { mentionsTags, recognize, SYNONYMS, TAGS, type TagName } from "../../model/tags.js";
import type { TS } from "../compiler.js";
import { type Argument, ArgumentError, ArgumentParser, type Span } from "./arguments.js";
import { type Comment, commentsBefore, findComments } from "./comments.js";

export interface WrittenTag extends Span {
  name: TagName;
  misspelt: boolean;
  arguments: Argument[];
  /** Why it cannot be used, and where. */
  fault?: Span & { problem: Problem };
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

function tagsIn(comment: string, origin: number): WrittenTag[] {
  const body = bodyOf(comment);
  const isDoc = comment.startsWith("/**");
  const tags: WrittenTag[] = [];
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(body); match; match = tokens.exec(body)) {
    const word = match[2];
    const found = word && recognize(word, body[tokens.lastIndex] === "(");
    if (!found) continue;
    const span = { start: origin + match.index, end: origin + tokens.lastIndex };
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
  return tags;
}

const known = new WeakMap<TS.SourceFile, FileTags>();

export function tagsOf(file: TS.SourceFile): FileTags {
  let tags = known.get(file);
  if (tags) return tags;
  tags = { all: [], byOwner: new Map() };
  for (const { start, end, owner, parent } of mentionsTags(file.text) === "none"
    ? []
    : findComments(file)) {
    const found = tagsIn(file.text.slice(start, end), start);
    tags.all.push(...found.map((tag) => ({ ...tag, owner, parent })));
    if (owner && found.length > 0)
      tags.byOwner.set(owner, [...(tags.byOwner.get(owner) ?? []), ...found]);
  }
  known.set(file, tags);
  return tags;
}

/** The words in a node's doc comments that are what other tools call one of our tags. */
export function synonymsOn(node: TS.Node): (Span & { word: string; meant: TagName })[] {
  const { text } = node.getSourceFile();
  return commentsBefore(node)
    .filter((comment) => comment.startsWith("/**"))
    .flatMap((comment) => {
      const origin = text.indexOf(comment, node.pos);
      const tags = tagsIn(comment, origin);
      return [...bodyOf(comment).matchAll(TOKEN)].flatMap(({ 0: token, 2: word = "", index }) => {
        const meant = SYNONYMS.get(word);
        const start = origin + index;
        const isInTag = tags.some((tag) => tag.start <= start && start < tag.end);
        return meant && !isInTag ? [{ word, meant, start, end: start + token.length }] : [];
      });
    });
}

/** The prose of a node's doc comment, without our tags and up to anyone else's. */
export function proseOf(node: TS.Node): string {
  const comment = commentsBefore(node).findLast((text) => text.startsWith("/**"));
  if (!comment) return "";
  let body = bodyOf(comment);
  for (const { start, end } of tagsIn(comment, 0).reverse())
    body = body.slice(0, start) + body.slice(end);
  const lines = body.split(/\r\n?|\n/).map((line) => line.trim());
  const otherTag = lines.findIndex((line) => line.startsWith("@"));
  return lines
    .slice(0, otherTag < 0 ? undefined : otherTag)
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
