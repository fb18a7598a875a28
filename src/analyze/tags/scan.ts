/** The tags in one comment. */
import type { Fix, Problem } from "../../model/diagnostic.js";
import { misspeltTag, notADocComment, tagSyntax } from "../../model/problems/tags.js";
import { recognize, SYNONYMS, TAGS, type TagName } from "../../model/tags.js";
import { type Argument, ArgumentError, ArgumentParser, type Span } from "./arguments.js";

export interface WrittenTag extends Span {
  name: TagName;
  misspelt: boolean;
  arguments: Argument[];
  /** Why it cannot be used, and where. */
  fault?: Span & { problem: Problem; fix?: (Fix & { start: number }) | undefined };
  /** Whether its arguments stand in braces. */
  isObject?: boolean;
}

/** What another tool calls one of our tags. */
export interface Synonym extends Span {
  word: string;
  meant: TagName;
}

/** What looks like a tag, but by the rules is prose. */
export interface Unseen extends Span {
  name: TagName;
  reason: "attached" | "fenced";
}

/** Code fences and spans, which are prose. */
const CODE = /(```|~~~)[\s\S]*?(?:\1|$)|``.*?``|`[^`\r\n]*`/g;
const WORD = /@([A-Za-z]\w*)(?![\w/-]|\.\w)/.source;
/** Code, or else a word that may be a tag. */
export const TOKEN: RegExp = new RegExp(`${CODE.source}|(?<=^|[\\s*),;])${WORD}`, "g");

/** Whether the "@" of a tag may stand there. Code that is still being typed counts as code. */
export function startsTag(body: string, at: number): boolean {
  const before = body
    .slice(0, at)
    .replace(CODE, (code) => (/^(?:`[^`]+`|``.+``|(```|~~~).*\1)$/s.test(code) ? "c" : "`"));
  return body[at] === "@" && /(?:^|[\s*),;])$/.test(before.slice(-1)) && !/`[^\r\n]*$/.test(before);
}

/** A comment without its markers. Blanks stand in for them, so offsets stay. */
export function bodyOf(comment: string): string {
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

type Edit = NonNullable<WrittenTag["fault"]>["fix"];

/** Single quotes change only if they must, as one may be an apostrophe in a text. */
function straightening(tag: WrittenTag, body: string, origin: number, comment: string): Edit {
  const doubles = (text: string) => text.replace(/[\u201C-\u201E]/g, '"');
  const all = (text: string) => doubles(text).replace(/[\u2018\u2019]/g, "'");
  const from = tag.end - origin;
  for (const straighten of [doubles, all]) {
    const parser = new ArgumentParser(tag.name, straighten(body), origin, from);
    if (parser.attempt() instanceof ArgumentError) continue;
    const was = comment.slice(from, parser.position);
    return { title: "Use straight quotes", was, text: straighten(was), start: tag.end };
  }
  return undefined;
}

function asDocComment(was: string, start: number): Edit {
  const title = "Make it a doc comment";
  if (was.startsWith("/*")) return { title, was: "/*", text: "/**", start };
  const text = `/** ${was.replace(/^\/+/, "").trim()} */`;
  return was.includes("*/") ? undefined : { title, was, text, start };
}

function parseArguments(tag: WrittenTag, body: string, origin: number, comment: string): void {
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
  const parsed = parser.attempt();
  if (parsed instanceof ArgumentError) {
    const { offset, problem } = parsed;
    const fix = problem.code === "BU1005" ? straightening(tag, body, origin, comment) : undefined;
    // A tag that goes on in the next // comment is not mended by changing this one.
    if (tag.fault) tag.fault.fix = undefined;
    tag.fault ??= { start: offset, end: offset + 1, problem, fix };
    return;
  }
  tag.arguments = parsed;
  tag.end = origin + parser.position;
  tag.isObject = parser.isObject;
  if (LATE_ARGUMENT.test(rest())) refuse('all of them before the ")"');
}

function startsLine(text: string, offset: number): boolean {
  let at = offset - 1;
  while (text[at] === " " || text[at] === "\t") at--;
  return at < 0 || text[at] === "\n" || text[at] === "\r";
}

/** Not in an address or in quotes. */
const ATTACHED = new RegExp(`(?<![\\s*),;"'\\\\{@‘“])(?:(?<!\\w)|(?=@\\w+\\())${WORD}(\\(?)`, "g");
const ANYWHERE = new RegExp(`${WORD}(\\(?)`, "g");
/** Closed, and not by what is likelier a rule or a heading's underline. */
const SURE_CODE = /^(?:`[\s\S]*`|~~~[^~][\s\S]*~~~)$/;

/** Looks outside the arguments of `tags`. */
export function unseenIn(comment: string, origin: number, tags: readonly WrittenTag[]): Unseen[] {
  if (!comment.startsWith("/**") || comment.split("@").length - 1 === tags.length) return [];
  const blank = (text: string) => " ".repeat(text.length);
  let body = bodyOf(comment);
  for (const { start, end } of tags)
    body = body.slice(0, start - origin) + " ".repeat(end - start) + body.slice(end - origin);
  const find = (text: string, offset: number, pattern: RegExp, reason: Unseen["reason"]) =>
    Array.from(text.matchAll(pattern)).flatMap(({ 1: word = "", 2: parenthesis, index }) => {
      const found = recognize(word, parenthesis === "(");
      const start = origin + offset + index;
      return found && !found.misspelt
        ? [{ name: found.name, reason, start, end: start + word.length + 1 }]
        : [];
    });
  const fenced = Array.from(body.matchAll(CODE)).flatMap(({ 0: code, index }) =>
    SURE_CODE.test(code) ? [] : find(code, index, ANYWHERE, "fenced"),
  );
  return [...find(body.replace(CODE, blank), 0, ATTACHED, "attached"), ...fenced];
}

export function scan(comment: string, origin: number): { tags: WrittenTag[]; synonyms: Synonym[] } {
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
    if (!found || (found.misspelt && TAGS[found.name].forgiving)) {
      const meant = found?.name ?? SYNONYMS.get(word);
      if (meant && isDoc) synonyms.push({ word, meant, ...span });
      continue;
    }
    const tag: WrittenTag = { ...found, ...span, arguments: [] };
    if (!isDoc) {
      // Further along a line it is prose about a tag, or code that was commented out.
      if (found.misspelt || !startsLine(body, match.index)) continue;
      tag.fault = {
        ...span,
        problem: notADocComment(found.name),
        fix: asDocComment(comment, origin),
      };
    }
    if (found.misspelt) tag.fault = { ...span, problem: misspeltTag(word, found.name) };
    parseArguments(tag, body, origin, comment);
    tokens.lastIndex = tag.end - origin;
    tags.push(tag);
  }
  return { tags, synonyms };
}
