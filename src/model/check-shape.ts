/** Checks on one route or data type: that its template and its fields agree. */
import { isRefusal } from "../runtime/codecs.js";
import { decode } from "../runtime/percent.js";
import { isValue } from "../runtime/template.js";
import { readerOf } from "./codecs.js";
import type { Report } from "./diagnostic.js";
import type { Constant, DataType, Field, Place, Route, Shape } from "./model.js";
import { camelCase } from "./names.js";
import * as problems from "./problems/declarations.js";
import { badDefault } from "./problems/types.js";
import { isTrailing, occurrences, repetitions } from "./template.js";

function checkPath(shape: Shape, owner: string, report: Report): void {
  const placeholders = occurrences(shape.template);
  const pathFields = shape.fields.filter((field) => field.location === "path");
  const isPlaced = (field: Field) => placeholders.some(({ name }) => name === field.key);
  for (const { name, at, segment } of placeholders) {
    const field = pathFields.find(({ key }) => key === name);
    if (!field) {
      const spare =
        shape.fields.find((other) => other.name === name && !pathFields.includes(other)) ??
        pathFields.find((other) => !isPlaced(other)) ??
        shape.fields.find((other) => other.location === "query");
      report(at, problems.placeholderWithoutField(name, owner, spare?.name));
    } else if (field.fallback) {
      // A default suits any kind of segment.
    } else if (segment.kind === "optional") {
      if (field.absent === "required")
        report(field.at, problems.requiredOptionalSegment(field.name));
    } else if (field.absent !== "required") {
      report(field.at, problems.optionalPathField(field.name, name, segment.kind === "variable"));
    }
  }
  for (const field of pathFields) {
    if (!isPlaced(field)) report(field.at, problems.fieldWithoutPlaceholder(field.name, field.key));
  }
  for (const [, later] of repetitions(shape.template)) {
    if (!isTrailing(later.segment)) continue;
    report(
      later.at,
      problems.badTemplate(
        `{${later.name}} is repeated where it may be absent`,
        "Use two variables.",
      ),
    );
  }
}

function checkDefault(field: Field, report: Report): void {
  const reader = readerOf(field.codec);
  for (const text of field.fallback ?? []) {
    const value = reader.read(text);
    const segments = field.encoded ? text.split("/").map((part) => decode(part)) : [text];
    if (value === undefined || isRefusal(value)) {
      report(field.at, badDefault(field.name, text, reader.expected));
    } else if (field.location === "path" && !segments.every(isValue)) {
      report(field.at, badDefault(field.name, text, 'a segment other than "", "." and ".."'));
    } else if (field.separator && text === "") {
      report(field.at, badDefault(field.name, text, "free of empty elements"));
    }
  }
}

/** Gives what tells whether something was still free, and reports it if not. */
function claims(report: Report): (what: string, by: string, at: Place) => boolean {
  const taken = new Map<string, string>();
  return (what, by, at) => {
    const first = taken.get(what);
    if (first === undefined) taken.set(what, by);
    else report(at, problems.duplicateKey(what, first, first === by ? "another" : by));
    return first === undefined;
  };
}

function slotOf({ location, key }: Field): string {
  return {
    path: `the placeholder {${key}}`,
    query: `the query key "${key}"`,
    fragment: "the fragment",
    map: "the undeclared query keys",
  }[location];
}

/** A property of such a name would hide, or be mistaken for, what every object has. */
function checkPropertyName(name: string, at: Place, report: Report): void {
  if (name in Object.prototype) report(at, problems.unusableName(name, "a property"));
}

export function constantsByKey(route: Route): Map<string, [Constant, ...Constant[]]> {
  const groups = new Map<string, [Constant, ...Constant[]]>();
  for (const constant of route.constants) {
    const group = groups.get(constant.key);
    if (group) group.push(constant);
    else groups.set(constant.key, [constant]);
  }
  return groups;
}

export function checkRoute(route: Route, hasObject: boolean, report: Report): void {
  checkPath(route, `${route.name}()`, report);
  if (route.name === "constructor" || route.name === "__proto__") {
    report(route.at, problems.unusableName(route.name, "a builder"));
  }
  const claim = claims(report);
  const spread = new Set(route.parameters.flatMap((parameter) => parameter.spread?.fields ?? []));
  for (const field of route.fields) {
    checkDefault(field, report);
    if (claim(`the name "${field.name}"`, "a field", field.at))
      claim(slotOf(field), `"${field.name}"`, field.at);
    if (hasObject || route.dataClass || route.code || spread.has(field.name))
      checkPropertyName(field.name, field.at, report);
  }
  for (const [key, [first, ...others]] of constantsByKey(route)) {
    const odd = others.find(({ kind }) => kind !== first.kind);
    if (odd) report(odd.at, problems.mixedConstants(key));
    claim(`the query key "${key}"`, "a constant", first.at);
    if (!route.dataClass) continue;
    claim(`the name "${camelCase(key)}"`, `the constant "${key}"`, first.at);
    checkPropertyName(camelCase(key), first.at, report);
  }
}

/** Two members may read the same key here, as nothing writes them. */
export function checkDataType(dataType: DataType, report: Report): void {
  checkPath(dataType, dataType.name, report);
  for (const field of dataType.fields) {
    checkDefault(field, report);
    checkPropertyName(field.method ?? field.name, field.at, report);
  }
}
