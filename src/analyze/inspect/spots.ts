/** What stands at a spot of a tag: for hover and definition. */
import type { Place } from "../../model/model.js";
import type { TagName } from "../../model/tags.js";
import type { Context } from "../read/context.js";
import { resolveReference } from "../read/references.js";
import type { Span } from "../tags/arguments.js";
import { type FileTags, tagsOf } from "../tags/file-tags.js";
import { fieldsOf, holdsTemplates, leavesOf, placeholdersOf } from "./fields.js";

export const holds = ({ start, end }: Span, offset: number): boolean =>
  start <= offset && offset <= end;

function tagAt({ source }: Context, offset: number): FileTags["all"][number] | undefined {
  return tagsOf(source).all.find((tag) => !tag.misspelt && holds(tag, offset));
}

export type Spot = { at: Place } & (
  | { kind: "tag"; tag: TagName }
  | { kind: "argument"; name: string }
  /** `of` is the place of the method or the interface, and `types` are by the names of its fields. */
  | { kind: "template"; tag: TagName; of: Place; types: Map<string, string> }
);

export function spotAt(context: Context, offset: number): Spot | undefined {
  const tag = tagAt(context, offset);
  if (!tag) return undefined;
  const placeOf = (span: Span) => context.placeIn(context.source, span);
  const word = { start: tag.start, end: tag.start + tag.name.length + 1 };
  if (holds(word, offset)) return { kind: "tag", tag: tag.name, at: placeOf(word) };
  const argument = tag.arguments.find((each) => holds(each, offset));
  if (!argument) return undefined;
  const { name, value } = argument;
  if (name !== "value") return { kind: "argument", name, at: placeOf(argument) };
  if (!tag.owner || tag.name === "UriFactory" || !holdsTemplates(tag, name))
    return { kind: "tag", tag: tag.name, at: placeOf(tag) };
  const types = new Map(fieldsOf(context, tag, tag.owner).map((field) => [field.name, field.type]));
  return {
    kind: "template",
    tag: tag.name,
    at: placeOf(value),
    of: context.place(tag.owner),
    types,
  };
}

/** From a placeholder to its field, and from a reference to its declaration. */
export function definitionsAt(context: Context, offset: number): Place[] {
  const tag = tagAt(context, offset);
  if (!tag?.owner) return [];
  const placeholder = placeholdersOf(context.source, tag).found.find((each) => holds(each, offset));
  if (placeholder)
    return fieldsOf(context, tag, tag.owner).flatMap((field) =>
      field.placeholder === placeholder.name ? field.at : [],
    );
  const value = tag.arguments
    .flatMap((each) => leavesOf(each.value))
    .find((each) => holds(each, offset));
  const referent =
    value?.kind === "reference" ? resolveReference(context, value, tag.owner) : undefined;
  return (referent?.symbol.declarations ?? []).map((node) => context.place(node));
}
