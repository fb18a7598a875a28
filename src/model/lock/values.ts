/** Whether two readings have the same values, whatever their fields are called or how wide their types are. */
import { keysOf } from "../codecs.js";
import type { FieldText } from "../interpret.js";
import type { Field } from "../model.js";
import type { Reading } from "../reading.js";
import { textOfValue } from "../samples.js";

function isPlain(value: unknown): value is object {
  return (
    typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype
  );
}

/** Undefined for what holds nothing. A list of one is its element. */
function essence(value: unknown): unknown {
  if (Array.isArray(value)) return value.length > 1 ? value.map(essence) : essence(value[0]);
  if (!isPlain(value)) return value == null ? undefined : textOfValue(value);
  const entries = Object.entries(value)
    .map(([key, each]) => [key, essence(each)])
    .filter(([, each]) => each !== undefined);
  return entries.length > 0 ? { entries: entries.sort() } : undefined;
}

/** A rest is the same as a list and as one string. */
function comparable({ field, value }: FieldText): string | undefined {
  if (field.location !== "path") return JSON.stringify(essence(value));
  return [value ?? []].flat().map(textOfValue).join("/") || undefined;
}

/** The field that an old one has become, if its name or its key tells. */
export function successorOf(
  old: Field,
  others: readonly Field[],
  fields: readonly Field[],
): Field | undefined {
  const isNew = ({ name }: Field) => !others.some((other) => other.name === name);
  const hasKey = !["map", "fragment"].includes(old.location);
  const renamed = fields.find(
    (field) =>
      isNew(field) &&
      field.location === old.location &&
      (!hasKey || keysOf(field).includes(old.key)),
  );
  return renamed ?? fields.find(({ name }) => name === old.name);
}

export function hasSameValues(was: Reading, now: Reading): boolean {
  const successors = was.fields.map(({ field }) =>
    successorOf(field, was.shape.fields, now.shape.fields),
  );
  const spare = now.fields.filter(({ field }) => !successors.includes(field));
  return was.fields.every((old, nth) => {
    const value = comparable(old);
    const known = now.fields.find(({ field }) => field === successors[nth]);
    if (known) return comparable(known) === value;
    // A link that did not hold the field loses nothing by its absence.
    if (old.text === undefined || value === undefined) return true;
    const renamed = spare.findIndex(
      (each) => each.text !== undefined && comparable(each) === value,
    );
    return renamed >= 0 && spare.splice(renamed, 1).length > 0;
  });
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (!isPlain(value))
    return typeof value === "string" || typeof value === "object"
      ? JSON.stringify(textOfValue(value))
      : `${value}`;
  const entries = Object.entries(value).flatMap(([key, each]) =>
    each == null ? [] : `${key}: ${show(each)}`,
  );
  return entries.length > 0 ? `{ ${entries.join(", ")} }` : "{}";
}

/** As in `user { id: 1 }`. */
export function describe({ shape, fields }: Reading): string {
  return `${shape.name} ${show(Object.fromEntries(fields.map(({ field, value }) => [field.name, value])))}`;
}
