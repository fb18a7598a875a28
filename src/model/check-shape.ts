/** Checks on one route or data type: that its template and its fields agree. */
import { isRefusal } from "../runtime/codecs.js";
import { decode } from "../runtime/percent.js";
import { LABEL, LABEL_RULE } from "../runtime/site-uri.js";
import { isValue } from "../runtime/template.js";
import { checkPaths } from "./check-path.js";
import { keysOf, readerOf } from "./codecs.js";
import type { Report } from "./diagnostic.js";
import type { Constant, DataType, Field, Place, Route, Shape } from "./model.js";
import { camelCase } from "./names.js";
import * as problems from "./problems/declarations.js";
import { badDefault, wrongFieldType } from "./problems/types.js";
import { firstOccurrence } from "./template.js";

function checkDefault(shape: Shape, field: Field, report: Report): void {
  const isJoined = !field.array && firstOccurrence(shape.template, field.key)?.isRest;
  const reader = readerOf(field.codec);
  for (const text of field.fallback ?? []) {
    const value = reader.read(text);
    const parts = field.encoded || isJoined ? text.split("/") : [text];
    const segments = field.encoded ? parts.map((part) => decode(part)) : parts;
    if (value === undefined || isRefusal(value)) {
      report(field.at, badDefault(field.name, text, reader.expected));
    } else if (field.location === "path" && !segments.every(isValue)) {
      report(field.at, badDefault(field.name, text, 'a segment other than "", "." and ".."'));
    } else if (field.separator && text === "") {
      report(field.at, badDefault(field.name, text, "free of empty elements"));
    } else if (field.separator === " " && text.includes(" ")) {
      report(field.at, badDefault(field.name, text, "free of elements with spaces"));
    } else if (field.location === "host" && !LABEL.test(text)) {
      report(field.at, badDefault(field.name, text, LABEL_RULE));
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

function slotOf({ location }: Field, key: string): string {
  return {
    host: `the placeholder {${key}}`,
    path: `the placeholder {${key}}`,
    query: `the query key "${key}"`,
    map: "the undeclared query keys",
    fragment: "the fragment",
    fragmentKey: `the fragment key "${key}"`,
  }[location];
}

/** A field that takes all of something leaves no part of it to another. */
function checkWholes({ fields, constants }: Route, report: Report): void {
  const whole = fields.find(({ location }) => location === "fragment");
  const keyed = fields.find(({ location }) => location === "fragmentKey");
  if (whole && keyed) report(keyed.at, problems.keyInWholeFragment(keyed.name, whole.name));
  const inQuery = fields.filter(({ location }) => location === "query");
  for (const deep of inQuery.filter(({ codec }) => codec.kind === "deep")) {
    const isUnder = (key: string) => keysOf(deep).some((own) => key.startsWith(`${own}[`));
    const others = [
      ...inQuery.flatMap((field) =>
        keysOf(field).map((key) => ({ ...field, key, by: `"${field.name}"` })),
      ),
      ...constants.map((constant) => ({ ...constant, by: "a constant" })),
    ];
    for (const { key, at, by } of others.filter((other) => isUnder(other.key)))
      report(at, problems.duplicateKey(`the query key "${key}"`, `"${deep.name}"`, by));
  }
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

/** `host` has the names of the base's host variables. */
export function checkRoute(
  route: Route,
  host: readonly string[],
  hasObject: boolean,
  report: Report,
): void {
  checkPaths(route, `${route.name}()`, report);
  for (const name of host)
    if (!route.fields.some(({ location, key }) => location === "host" && key === name))
      report(route.at, problems.hostWithoutField(name, route.name));
  for (const { name, at, location, codec } of route.fields)
    if (
      location === "host" &&
      "values" in codec &&
      !codec.values.every((value) => LABEL.test(`${value}`))
    )
      report(at, wrongFieldType(name, "in the host", `limited to values of ${LABEL_RULE}`));
  checkWholes(route, report);
  if (route.name === "constructor" || route.name === "__proto__") {
    report(route.at, problems.unusableName(route.name, "a builder"));
  }
  const claim = claims(report);
  const spread = new Set(route.parameters.flatMap((parameter) => parameter.spread?.fields ?? []));
  for (const field of route.fields) {
    checkDefault(route, field, report);
    if (claim(`the name "${field.name}"`, "a field", field.at))
      for (const key of keysOf(field)) claim(slotOf(field, key), `"${field.name}"`, field.at);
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
  checkPaths(dataType, dataType.name, report);
  for (const field of dataType.fields) {
    checkDefault(dataType, field, report);
    checkPropertyName(field.method ?? field.name, field.at, report);
  }
}
