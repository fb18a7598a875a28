/** What the tags on a method or an interface say: templates, constants and matcher codes. */

import { checkForeignSyntax } from "../../model/foreign-syntax.js";
import type { Code, Constant, Place, Route, Template } from "../../model/model.js";
import { generatedCode, upperSnakeCase } from "../../model/names.js";
import { badCode, badCodeName, mimeTypeWithoutCode } from "../../model/problems/matchers.js";
import { unknownVerb, wrongArgument } from "../../model/problems/tags.js";
import { VERBS } from "../../model/tags.js";
import { parseTemplate, type TemplateSource } from "../../model/template.js";
import type { Context } from "./context.js";
import { type FieldSource, looseFields } from "./fields.js";
import { oneOf, type Tag, type Tags } from "./tags.js";

function templateSource(tag: Tag): TemplateSource {
  const at = tag.placeOf();
  const isVerbatim = tag.arguments.get("value")?.isVerbatim;
  return {
    text: tag.string() ?? "",
    encoded: tag.constant("encoded") !== false,
    wildcards: tag.name === "UriData",
    place: (offset, length) =>
      isVerbatim ? { ...at, column: at.column + 1 + offset, length } : at,
  };
}

export function readTemplate(context: Context, tag: Tag): Template | undefined {
  return parseTemplate(templateSource(tag), context.report);
}

/** The further templates of a `@UriBuilder`, less those with faults. */
export function readAliases(context: Context, tag: Tag): Template[] {
  const place = () => tag.placeOf("aliases");
  return tag
    .strings("aliases")
    .flatMap(
      (text) => parseTemplate({ ...templateSource(tag), text, place }, context.report) ?? [],
    );
}

export function aliasSlotOf(tag: Tag): Pick<Route, "aliasSlot"> {
  const [template, aliases] = [tag.arguments.get("value"), tag.arguments.get("aliases")];
  // The lock holds escaped text, which this tag would escape again.
  if (tag.constant("encoded") === false) return {};
  if (aliases) {
    const after = tag.strings("aliases").length > 0 ? ", " : "";
    return { aliasSlot: { at: aliases.at, was: "[", before: "[", after } };
  }
  if (!template) return {};
  const at = { ...template.at, column: template.at.column + template.at.length };
  return {
    aliasSlot: { at, was: "", before: `, aliases${tag.isObject ? ":" : " ="} [`, after: "]" },
  };
}

export function readVerb(context: Context, tag: Tag): string | undefined {
  const verb = tag.string("method")?.toUpperCase();
  if (verb === undefined || VERBS.includes(verb)) return verb;
  const at = tag.placeOf("method");
  if (!/^[A-Z][A-Z-]*$/.test(verb))
    return context.report(at, wrongArgument(tag.name, "method", 'one HTTP verb, such as "POST"'));
  context.report(at, unknownVerb(verb));
  return verb;
}

export function checkSpelling(
  context: Context,
  tag: Tag,
  template: Template,
  sources: readonly FieldSource[],
  host: readonly string[] = [],
): void {
  checkForeignSyntax(templateSource(tag), looseFields(sources, template, host), context.report);
}

const CONSTANTS = {
  StringParam: { kind: "string", expected: "a string", accepts: () => true },
  BooleanParam: { kind: "boolean", expected: "true or false", accepts: () => true },
  LongParam: {
    kind: "long",
    expected: "a whole number",
    accepts: (value: unknown) => typeof value === "bigint" || Number.isSafeInteger(value),
  },
  DoubleParam: {
    kind: "double",
    expected: "a finite number",
    accepts: (value: unknown) => typeof value === "bigint" || Number.isFinite(value),
  },
} as const;

export function readConstants(context: Context, tags: Tags): Constant[] {
  return tags.all.flatMap((tag) => {
    if (!Object.hasOwn(CONSTANTS, tag.name)) return [];
    const { kind, expected, accepts } = CONSTANTS[tag.name as keyof typeof CONSTANTS];
    const key = tag.string("name") ?? "";
    const value = tag.constant();
    if (key === "") context.report(tag.placeOf("name"), wrongArgument(tag.name, "name", "a name"));
    if (!accepts(value)) context.report(tag.placeOf(), wrongArgument(tag.name, "value", expected));
    return [{ kind, key, text: String(kind === "double" ? Number(value) : value), at: tag.at }];
  });
}

export interface CodeOwner {
  name: string;
  base: string;
  /** Whether a method with no code gets one. */
  all: boolean;
}

export function readCode(
  context: Context,
  tags: Tags,
  factory: CodeOwner,
  method: string,
  methodAt: Place,
): Code | undefined {
  const tag = oneOf(context, tags, ["MatchesTo", "MatcherCode"]);
  const mimeTag = tags.get("MimeType");
  if (!tag && !factory.all)
    return mimeTag && context.report(mimeTag.at, mimeTypeWithoutCode(method));

  const mimeType = mimeTag?.string();
  const enabled = tag?.arguments.get("enabled")?.imported ?? tag?.constant("enabled") !== false;
  const common = { enabled, at: tag?.at ?? methodAt, ...(mimeType !== undefined && { mimeType }) };
  if (tag?.name === "MatcherCode") {
    const value = tag.constant();
    if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0)
      return { value: Math.abs(value), ...common };
    return context.report(tag.placeOf(), badCode(tag.arguments.get("value")?.text ?? ""));
  }
  const written = tag?.string() ?? upperSnakeCase(method);
  if (!/^[A-Za-z_]\w*$/.test(written))
    return context.report(tag?.placeOf() ?? methodAt, badCodeName(written));
  const name = written.toUpperCase();
  return { value: generatedCode(factory.name, factory.base, name), name, ...common };
}
