/** Renaming a path parameter together with its placeholders. All else is TypeScript's to rename. */
import { isIdentifierName } from "../../model/names.js";
import { literally } from "../../runtime/split.js";
import { type TS, ts } from "../compiler.js";
import { type Context, statementOf } from "../read/context.js";
import { readTags } from "../read/tags.js";
import type { Span } from "../tags/arguments.js";
import { findComments } from "../tags/comments.js";
import { type FileTags, tagsOf } from "../tags/file-tags.js";
import { fieldsOf, placeholdersOf } from "./fields.js";
import { holds } from "./spots.js";

export interface Renaming {
  /** Each place of the name, with the one that was asked about first. */
  spans: [Span, ...Span[]];
  /** Why a name cannot be taken, if it cannot. */
  faultOf(name: string): string | undefined;
}

type Tag = FileTags["all"][number] & { owner: TS.Node };

/** The parameter's own name, and uses such as `typeof id`. */
function usesOf({ checker }: Context, parameter: TS.ParameterDeclaration, name: string): Span[] {
  const spans: Span[] = [];
  const visit = (node: TS.Node): void => {
    if (
      ts.isIdentifier(node) &&
      node.text === name &&
      checker.getSymbolAtLocation(node)?.valueDeclaration === parameter
    )
      spans.push({ start: node.getStart(), end: node.end });
    ts.forEachChild(node, visit);
  };
  visit(parameter.parent);
  return spans;
}

const MENTION =
  /(?:@param[ \t]+(?:\{.*?\}[ \t]*)?\[?|\{@link(?:code|plain)?[ \t]+)([\p{ID_Continue}$]+)/gu;

function mentionsOf({ source }: Context, method: TS.Node, name: string): Span[] {
  const comments = findComments(source).filter(({ owner }) => owner === method);
  return comments.flatMap(({ start, end }) =>
    Array.from(source.text.slice(start, end).matchAll(MENTION))
      .filter(([, word]) => word === name)
      .map(({ 0: text, index }) => start + index + text.length)
      // In a tag's arguments, a link names a constant.
      .filter(
        (last) =>
          !tagsOf(source)
            .byOwner.get(method)
            ?.some((tag) => holds(tag, last)),
      )
      .map((last) => ({ start: last - name.length, end: last })),
  );
}

/** A variable of the base is every method's. */
function mayBeInBase(context: Context, method: TS.Node, name: string): boolean {
  const { source } = context;
  const base = tagsOf(source)
    .byOwner.get(statementOf(method))
    ?.find((tag) => tag.name === "UriFactory");
  const { found = [], isWhole = true } = base ? placeholdersOf(source, base) : {};
  if (found.some((each) => each.name === name)) return true;
  // Behind a reference, only its value tells.
  const tag = isWhole
    ? undefined
    : readTags(context, statementOf(method), "interface").get("UriFactory");
  return new RegExp(`\\{${literally(name)}\\??\\}`).test(tag?.string() ?? "");
}

function isParameterName(name: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, false, undefined, name);
  const kind = scanner.scan();
  const isReserved =
    kind >= ts.SyntaxKind.FirstReservedWord && kind <= ts.SyntaxKind.LastFutureReservedWord;
  return isIdentifierName(name) && !isReserved && !["await", "arguments", "eval"].includes(name);
}

export function renamingAt(context: Context, offset: number): Renaming | undefined {
  const tag = tagsOf(context.source).all.find(
    (each): each is Tag =>
      each.name === "UriBuilder" &&
      each.owner !== undefined &&
      each.owner.pos <= offset &&
      offset < each.owner.end,
  );
  const { found = [], isWhole } = tag ? placeholdersOf(context.source, tag) : {};
  if (!tag || !isWhole) return undefined;
  const fields = fieldsOf(context, tag, tag.owner);
  for (const { name, placeholder, isRenamed, declaration } of fields) {
    const own = found.filter((each) => each.name === placeholder);
    const isOwnParameter =
      declaration &&
      ts.isParameter(declaration) &&
      holds({ start: tag.owner.pos, end: tag.owner.end }, declaration.pos) &&
      declaration.getSourceFile() === context.source;
    if (own.length === 0 || isRenamed || !isOwnParameter || mayBeInBase(context, tag.owner, name))
      continue;
    const spans = [
      ...own,
      ...usesOf(context, declaration, name),
      ...mentionsOf(context, tag.owner, name),
    ];
    const asked = spans.find((span) => holds(span, offset));
    if (!asked) continue;
    const taken = [
      ...declaration.parent.parameters.map((each) => each.name.getText()),
      ...fields.flatMap((field) => [field.name, field.placeholder]),
      ...found.map((each) => each.name),
    ];
    return {
      spans: [asked, ...spans.filter((span) => span !== asked)],
      faultOf(other) {
        if (!isParameterName(other)) return `"${other}" cannot be the name of a parameter.`;
        return other !== name && taken.includes(other)
          ? `This route has a field "${other}" already.`
          : undefined;
      },
    };
  }
  return undefined;
}
