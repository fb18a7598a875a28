/**
 * Finds comments in the text between a file's nodes. TypeScript's own JSDoc is of no use: it starts
 * a tag at " @" inside a string, and drops comments that stand in the wrong place.
 */
import { type TS, ts } from "../compiler.js";
import type { Span } from "./arguments.js";

export interface Comment extends Span {
  /** The declaration or other node that it introduces. */
  owner: TS.Node | undefined;
  /** The innermost node around it. */
  parent: TS.Node;
}

const COMMENT = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*/g;

/** Whether a comment ends the line of the previous member, so that it is not about the next. */
function trails(
  text: string,
  { start, end }: Span,
  previousEnd: number,
  nextStart: number,
): boolean {
  return (
    /^[\t ,;]*$/.test(text.slice(previousEnd, start)) && /[\r\n]/.test(text.slice(end, nextStart))
  );
}

/** The comments before `node`, on its own line too. */
export function commentsBefore(node: TS.Node): string[] {
  const file = node.getSourceFile();
  const start = node.getStart(file);
  return (start - node.pos > 3 && file.text.slice(node.pos, start).match(COMMENT)) || [];
}

const known = new WeakMap<TS.SourceFile, Comment[]>();

/** All comments of the parts of a file that hold an "@". */
export function findComments(file: TS.SourceFile): Comment[] {
  if (known.has(file)) return known.get(file) as Comment[];
  const { text } = file;
  const comments: Comment[] = [];
  known.set(file, comments);
  const pending: TS.Node[] = [file];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    let cursor = parent === file ? 0 : parent.getStart(file);
    let isFirst = true;
    const scanUpTo = (limit: number, next?: TS.Node) => {
      for (const { 0: found, index } of text.slice(cursor, limit).matchAll(COMMENT)) {
        const span = { start: cursor + index, end: cursor + index + found.length };
        const introduces =
          next && span.start >= next.pos && (isFirst || !trails(text, span, cursor, limit));
        comments.push({ ...span, owner: introduces ? next : undefined, parent: parent as TS.Node });
      }
    };
    ts.forEachChild(parent, (child) => {
      const start = child.getStart(file);
      scanUpTo(start, child);
      cursor = child.end;
      isFirst = false;
      if (!ts.isToken(child) && text.slice(start, child.end).includes("@")) pending.push(child);
    });
    scanUpTo(parent.end);
  }
  return comments.sort((a, b) => a.start - b.start);
}
