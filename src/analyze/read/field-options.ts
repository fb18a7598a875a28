/** The arguments of a field's tag, and which of them go together. */
import type { Field } from "../../model/model.js";
import {
  badPattern,
  cannotCombine,
  conflictingTags,
  wrongArgument,
} from "../../model/problems/tags.js";
import { SEPARATORS } from "../../model/tags.js";
import { MAX_PATTERN_LENGTH } from "../../runtime/limits.js";
import type { Context } from "./context.js";
import type { Tag, Tags } from "./tags.js";

export interface FieldOptions {
  separator: string | undefined;
  pattern: string | undefined;
  aliases: string[];
  isEncoded: boolean;
  isDeep: boolean;
}

function patternFault(pattern: string): string | undefined {
  if (pattern === "") return "it is empty";
  if (pattern.length > MAX_PATTERN_LENGTH) return "it is longer than 4,096 characters";
  if (/^\/.+\/[a-z]*$/.test(pattern))
    return "it has the slashes of a literal, and no value starts with one";
  try {
    new RegExp(pattern, "u");
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^.*: /s, "").toLowerCase();
  }
}

/** Each row: two things, whether the field has both, and why it cannot. */
function combinations(
  { separator, pattern, aliases, isEncoded, isDeep }: FieldOptions,
  location: Field["location"],
  tags: Tags,
): [one: string, other: string, isThere: unknown, reason: string][] {
  const deep = 'style = "deep"';
  const encoded = "encoded = true";
  const whole = "a whole fragment";
  return [
    [deep, "a separator", isDeep && separator, "each element has a key of its own"],
    [
      deep,
      "@TypeAdapter",
      isDeep && tags.get("TypeAdapter"),
      "an adapter makes one text of the value",
    ],
    [deep, "@DefaultValue", isDeep && tags.get("DefaultValue"), "a default is one text"],
    [encoded, "a pattern", isEncoded && pattern, "a pattern is for decoded text"],
    [encoded, "a host variable", isEncoded && location === "host", "a host has no escapes"],
    [
      encoded,
      "a key",
      isEncoded && location === "fragmentKey",
      "only a whole fragment stays as typed",
    ],
    [
      "A separator",
      whole,
      separator && location === "fragment",
      'it needs a key, as in @Fragment("scope")',
    ],
    ["An alias", whole, aliases.length > 0 && location === "fragment", "that has no key"],
  ];
}

/** Gives undefined after reporting a fault. */
export function readFieldOptions(
  context: Context,
  tags: Tags,
  tag: Tag | undefined,
  location: Field["location"],
): FieldOptions | undefined {
  const style = tag?.string("style");
  const options = {
    separator: tag?.string("separator"),
    pattern: tag?.string("pattern"),
    aliases: tag?.strings("aliases") ?? [],
    isEncoded: tag?.constant("encoded") === true,
    isDeep: style === "deep",
  };
  if (!tag) return options;
  const refuse = (name: string, expected: string) =>
    context.report(tag.placeOf(name), wrongArgument(tag.name, name, expected));
  if (tag.string() === "") return refuse("value", "a name");
  if (options.aliases.includes("")) return refuse("aliases", "names");
  if (style !== undefined && !options.isDeep) return refuse("style", '"deep"');
  if (!SEPARATORS.includes(options.separator ?? ","))
    return refuse("separator", 'one of ",", ";", ":", "|" and " "');
  const fault = options.pattern === undefined ? undefined : patternFault(options.pattern);
  if (fault) return context.report(tag.placeOf("pattern"), badPattern(fault));

  const misfit = location === "map" && (tags.get("TypeAdapter") ?? tags.get("DefaultValue"));
  if (misfit) return context.report(misfit.at, conflictingTags(misfit.name, "ParamMap"));
  const clash = combinations(options, location, tags).find(([, , isThere]) => isThere);
  return clash ? context.report(tag.at, cannotCombine(clash[0], clash[1], clash[3])) : options;
}
