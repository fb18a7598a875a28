/** The tags of a file as written, before anything is known about what they mean. */
import { mentionsTags, TAGS } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { isLibrary } from "../program/trees.js";
import type { Reference, Span, Value } from "./arguments.js";
import { type Comment, commentsBefore, findComments } from "./comments.js";
import {
  bodyOf,
  type Synonym,
  scan,
  TOKEN,
  type Unseen,
  unseenIn,
  type WrittenTag,
} from "./scan.js";

export interface FileTags {
  unseen: (Unseen & Pick<Comment, "owner">)[];
  all: (WrittenTag & Pick<Comment, "owner" | "parent">)[];
  byOwner: Map<TS.Node, WrittenTag[]>;
}

const known = new WeakMap<TS.SourceFile, FileTags>();

export function tagsOf(file: TS.SourceFile): FileTags {
  let tags = known.get(file);
  if (tags) return tags;
  tags = { all: [], unseen: [], byOwner: new Map() };
  const mayHaveTags = !isLibrary(file) && mentionsTags(file.text) !== "none";
  for (const { start, end, owner, parent } of mayHaveTags ? findComments(file) : []) {
    const comment = file.text.slice(start, end);
    const found = scan(comment, start).tags;
    tags.unseen.push(...unseenIn(comment, start, found).map((each) => ({ ...each, owner })));
    tags.all.push(...found.map((tag) => ({ ...tag, owner, parent })));
    if (owner && found.length > 0)
      tags.byOwner.set(owner, [...(tags.byOwner.get(owner) ?? []), ...found]);
  }
  for (const { name, owner, fault } of tags.all) {
    if (fault?.problem.code !== "BU1004") continue;
    // One that stands nowhere, or beside its like, has been commented out on purpose.
    const beside = owner && tags.byOwner.get(owner);
    if (!beside || beside.some((tag) => tag.name === name && !tag.fault)) fault.fix = undefined;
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
  const hasOtherWord = (comment: string) =>
    comment.match(/@\w+/g)?.some((word) => !Object.hasOwn(TAGS, word.slice(1)));
  return commentsBefore(node)
    .filter(hasOtherWord)
    .flatMap((comment) => scan(comment, text.indexOf(comment, node.pos)).synonyms);
}

/** JSDoc's and TSDoc's own tags for a default, which only document it. */
export function foreignDefaultOn(node: TS.Node): (Span & { word: string }) | undefined {
  const { text } = node.getSourceFile();
  for (const comment of commentsBefore(node).filter((each) => each.startsWith("/**"))) {
    for (const { 0: token, 2: word, index } of bodyOf(comment).matchAll(TOKEN)) {
      const start = text.indexOf(comment, node.pos) + index;
      if (word && /^default(?:[vV]alue)?$/.test(word))
        return { word, start, end: start + token.length };
    }
  }
  return undefined;
}

/** The prose of a node's doc comment, without our tags and up to anyone else's. */
export function proseOf(node: TS.Node): string {
  const comment = commentsBefore(node).findLast((text) => text.startsWith("/**"));
  if (!comment) return "";
  const file = node.getSourceFile();
  const origin = file.text.lastIndexOf(comment, node.getStart(file) - comment.length);
  const isInComment = ({ start }: Span) => start >= origin && start < origin + comment.length;
  const scanned = tagsOf(file).byOwner.get(node)?.filter(isInComment);
  let body = bodyOf(comment);
  for (const { start, end } of (scanned?.length ? scanned : scan(comment, origin).tags).reverse())
    body = body.slice(0, start - origin) + body.slice(end - origin);
  const lines = body.split(/\r\n?|\n/).map((line) => line.trim());
  const otherTag = lines.findIndex((line) => line.startsWith("@"));
  return lines
    .slice(0, otherTag < 0 ? undefined : otherTag)
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}
