/** Checks that a route's templates and its path fields agree. */
import { unchecked } from "./codecs.js";
import { type Fix, type Problem, type Report, respelling, withFix } from "./diagnostic.js";
import { isRecognizable, skippableIn } from "./forms.js";
import { MAX_SKIPPABLE } from "./limits.js";
import type { Field, Shape, Template } from "./model.js";
import { slipFor } from "./names.js";
import * as problems from "./problems/declarations.js";
import { wrongFieldType } from "./problems/types.js";
import {
  firstOccurrence,
  type Occurrence,
  occurrences,
  repetitions,
  requiredLength,
} from "./template.js";

/** Readers take a value for an optional field from an alias too, which builders never write. */
function absenceFault(
  field: Field,
  { name, segment }: Occurrence,
  isAlias: boolean,
): Problem | undefined {
  // A default suits any kind of segment.
  if (field.fallback) return undefined;
  const isRequired = field.absent === "required";
  if (segment.kind === "optional")
    return isRequired ? problems.requiredOptionalSegment(field.name) : undefined;
  if (isRequired || (isAlias && segment.kind !== "rest")) return undefined;
  return problems.optionalPathField(field.name, name, segment.kind === "variable");
}

/** The main template has decided whether the field is an array. */
function restFault(field: Field, { name, isRest }: Occurrence): Problem | undefined {
  if (isRest === (field.array !== undefined)) return undefined;
  if (!isRest) return wrongFieldType(field.name, `as {${name}}`, "a single value");
  const isString = unchecked(field.codec).kind === "text";
  return isString
    ? undefined
    : wrongFieldType(field.name, `as {...${name}}`, "an array or a string");
}

/** Respells a placeholder that is one slip from a field which has none. */
function slipIn(
  { fields, template }: Shape,
  { name, isRest, segment }: Occurrence,
): Fix | undefined {
  const free = fields.filter(
    ({ location, key, name: own }) =>
      (location === "path" || (location === "query" && key === own)) &&
      !firstOccurrence(template, key),
  );
  const meant = slipFor(
    name,
    free.map(({ key }) => key),
  );
  const spell = (text: string) =>
    `{${isRest ? "..." : ""}${text}${segment.kind === "optional" ? "?" : ""}}`;
  return meant === undefined || meant === name ? undefined : respelling(spell(name), spell(meant));
}

/** Tells whether each placeholder has a field. */
function checkTemplate(shape: Shape, template: Template, owner: string, report: Report): boolean {
  const isAlias = template !== shape.template;
  const placeholders = occurrences(template);
  const pathFields = shape.fields.filter((field) => field.location === "path");
  const isPlaced = (field: Field) => placeholders.some(({ name }) => name === field.key);
  let isWhole = true;
  for (const place of placeholders) {
    const { name, at, segment, index } = place;
    const field = pathFields.find(({ key }) => key === name);
    if (!field) {
      const spare =
        shape.fields.find((other) => other.name === name && !pathFields.includes(other)) ??
        pathFields.find((other) => !isPlaced(other)) ??
        shape.fields.find((other) => other.location === "query");
      if (spare?.location === "host") report(at, problems.hostAndPath(name));
      else
        report(
          at,
          isAlias
            ? problems.aliasVariables(name, "has")
            : withFix(
                problems.placeholderWithoutField(name, owner, spare?.name),
                slipIn(shape, place),
              ),
        );
      isWhole = false;
      continue;
    }
    const fault = absenceFault(field, place, isAlias) ?? restFault(field, place);
    if (fault) report(field.at, fault);
    if (segment.kind === "optional" && index < requiredLength(template) && !isRecognizable(field))
      report(at, problems.optionalNotAtEnd(name));
  }
  for (const field of pathFields.filter((each) => !isPlaced(each)))
    report(
      field.at,
      isAlias
        ? problems.aliasVariables(field.key, "lacks")
        : problems.fieldWithoutPlaceholder(field.name, field.key),
    );
  for (const pair of repetitions(template)) {
    if (!pair.some(({ segment, isRest }) => isRest || segment.kind === "optional")) continue;
    const [, { name, at }] = pair;
    report(
      at,
      problems.badTemplate(`{${name}} is repeated where it may be absent`, "Use two variables."),
    );
  }
  return isWhole;
}

export function checkPaths(shape: Shape, owner: string, report: Report): void {
  for (const template of [shape.template, ...(shape.aliases ?? [])]) {
    // What is wrong with the main template would show in each alias again.
    if (!checkTemplate(shape, template, owner, report)) return;
    if (skippableIn(shape, template).length > MAX_SKIPPABLE)
      report(shape.at, problems.tooManyForms());
  }
}
