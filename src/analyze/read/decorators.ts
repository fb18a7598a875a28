/** Tags that stand in the code, as Boring YURI's annotations do. */
import { tagAsDecorator } from "../../model/problems/tags.js";
import { TAGS, type TagName } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { findComments } from "../tags/comments.js";
import type { Context } from "./context.js";

/** Comments apart, where "@" is text. */
function isInLiteral(node: TS.Node, offset: number): boolean {
  if (ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node))
    return true;
  const isIn = (child: TS.Node) =>
    child.getStart() <= offset && offset < child.end && isInLiteral(child, offset);
  return ts.forEachChild(node, isIn) ?? false;
}

/** Goes by the text, as the parser drops a decorator on a member of an interface. */
export function checkDecorators(context: Context, interfaces: readonly TS.Node[]): void {
  const { source, checker } = context;
  const comments = findComments(source);
  let next = 0;
  for (const { 1: word = "", index } of source.text.matchAll(/@(\w+)/g)) {
    while ((comments[next]?.end ?? Infinity) <= index) next++;
    if (!Object.hasOwn(TAGS, word) || (comments[next]?.start ?? Infinity) <= index) continue;
    const isInOurs = interfaces.some(({ pos, end }) => pos <= index && index < end);
    // Elsewhere it may be a real decorator of that name.
    const isTheirs =
      !isInOurs &&
      (TAGS[word as TagName].common ||
        checker.resolveName(word, source, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false));
    if (isTheirs || isInLiteral(source, index)) continue;
    const span = { start: index, end: index + word.length + 1 };
    context.report(context.placeIn(source, span), tagAsDecorator(word));
  }
}
