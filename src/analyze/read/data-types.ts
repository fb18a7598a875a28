/** A `@UriData` interface. */
import { checkDataType } from "../../model/check-shape.js";
import type { DataType, Segment, Template } from "../../model/model.js";
import { fieldNameOfMethod } from "../../model/names.js";
import { overloadedMethod, unsupportedMember } from "../../model/problems/declarations.js";
import { isRest, occurrences } from "../../model/template.js";
import { tagsOf } from "../tags/file-tags.js";
import type { Context } from "./context.js";
import { type FieldSource, readField } from "./fields.js";
import { type Member, whyUnreachable } from "./members.js";
import { checkSpelling, readTemplate } from "./route-tags.js";
import type { TaggedInterface } from "./tagged-interface.js";
import { readTags, type Tag } from "./tags.js";
import { annotationOf, writtenType } from "./written-type.js";

type MemberSource = FieldSource & { method?: string };

export function readMember(
  context: Context,
  member: Member,
  owner: TaggedInterface,
): MemberSource | undefined {
  const { name, type, declaration, isOptional } = member;
  const at = declaration ? context.place(declaration) : owner.at;
  const common = { at, declaration, tags: readTags(context, declaration, "field") };
  const reason = whyUnreachable(member);
  if (reason) return context.report(at, unsupportedMember(name, reason));

  const written = writtenType(context, type, annotationOf(declaration), owner.path.property(name));
  const [signature, overload] = written.type.getCallSignatures();
  if (!signature) return { ...common, name, written, isOptional };
  if (overload) return context.report(at, overloadedMethod(name));
  if (signature.parameters.length > 0 || signature.typeParameters) {
    return context.report(at, unsupportedMember(name, "a @UriData method takes no parameters"));
  }
  const returned = signature.getReturnType();
  // Every data class has this one.
  if (
    name === "toString" &&
    common.tags.all.length === 0 &&
    returned === context.checker.getStringType()
  )
    return undefined;
  const result = writtenType(
    context,
    returned,
    annotationOf(signature.declaration),
    written.path.result(),
  );
  return {
    ...common,
    name: fieldNameOfMethod(name),
    method: name,
    written: result,
    isOptional: false,
  };
}

/** The nearest parent's template, so that a parent's class goes on reading its children's URIs. */
function inheritedTag(context: Context, { ancestors }: TaggedInterface): Tag | undefined {
  const parent = ancestors.find((node) =>
    tagsOf(node.getSourceFile())
      .byOwner.get(node)
      ?.some((tag) => tag.name === "UriData" && tag.arguments.some(({ name }) => name === "value")),
  );
  return parent && readTags(context, parent, "interface").get("UriData");
}

/** With no template of its own, `@Path` members take the first segments that are still free. */
function impliedTemplate(inherited: Template | undefined, sources: MemberSource[]): Template {
  const placed = new Set(inherited ? occurrences(inherited).map(({ name }) => name) : []);
  const segments: Segment[] = [...(inherited?.segments ?? [])];
  const isOpen = segments.every((segment) => segment.kind !== "optional" && !isRest(segment));
  for (const { tags, name: own, at } of isOpen ? sources : []) {
    const tag = tags.get("Path");
    const name = tag?.string() ?? own;
    if (tag && !placed.has(name)) segments.push({ kind: "variable", name, at });
    if (tag) placed.add(name);
  }
  return { segments, trailingSlash: false };
}

export function readDataType(
  context: Context,
  tagged: TaggedInterface,
  tag: Tag,
): DataType | undefined {
  const errorsBefore = context.errorCount;
  const sources = tagged.members.flatMap((member) => readMember(context, member, tagged) ?? []);
  const isOwn = tag.string() !== undefined;
  const templateTag = isOwn ? tag : inheritedTag(context, tagged);
  const written = templateTag && readTemplate(context, templateTag);
  const template = isOwn ? written : impliedTemplate(written, sources);
  // An option goes with the template that is inherited.
  const isOn = (option: string) => (tag.constant(option) ?? templateTag?.constant(option)) === true;
  const fields = sources.flatMap((source) => {
    const field = readField(context, source, { template, host: [], lenient: isOn("lenient") });
    return field ? [{ ...field, ...(source.method && { method: source.method }) }] : [];
  });
  if (isOwn && template) checkSpelling(context, tag, template, sources);
  if (!template || context.errorCount > errorsBefore) return undefined;
  const { name, doc, at, self } = tagged;
  const dataType = {
    name,
    doc,
    at,
    self,
    template,
    fields,
    ...(isOn("ignoreCase") && { ignoreCase: true }),
  };
  checkDataType(dataType, context.report);
  return dataType;
}
