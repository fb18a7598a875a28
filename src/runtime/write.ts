/** Values to escaped text, for builders. Each function throws on a value that would not read back. */
import { UriBuildError } from "./errors.js";
import { MAX_NUMBER_LENGTH, MAX_URI_LENGTH } from "./limits.js";
import { decode, encode, encodeLoosely } from "./percent.js";
import { escapeSeparator, lastSeparator } from "./separators.js";
import type { KeySet } from "./split.js";
import { isValue } from "./template.js";

/** Throws the error for a field whose value is absent or is not what was expected. */
export function refuse(value: unknown, field: string, expected: string): never {
  throw new UriBuildError(
    `"${field}" ${value == null ? "is required" : `must be ${expected}`}.`,
    field,
  );
}

export function writeText(value: string, field: string): string {
  return typeof value === "string" ? encode(value) : refuse(value, field, "a string");
}

/** V8 remembers the text of small numbers, and takes four times as long over one that it has not seen. */
function digits(value: number): string {
  let last = "";
  let rest = value;
  for (; rest > 999; rest = (rest - (rest % 1000)) / 1000)
    last = `${1000 + (rest % 1000)}`.slice(1) + last;
  return rest + last;
}

export function writeInt(value: number, field: string): string {
  return Number.isSafeInteger(value) ? digits(value) : refuse(value, field, "a safe integer");
}

export function writeNumber(value: number, field: string): string {
  // An exponent brings a "+", which a query would read as a space.
  return Number.isFinite(value) ? encode(`${value}`) : refuse(value, field, "a finite number");
}

export function writeBigInt(value: bigint, field: string): string {
  const text = typeof value === "bigint" ? `${value}` : refuse(value, field, "a bigint");
  return text.length > MAX_NUMBER_LENGTH ? refuse(value, field, "at most 4,096 characters") : text;
}

export function writeBoolean(value: boolean, field: string): string {
  return typeof value === "boolean" ? `${value}` : refuse(value, field, "a boolean");
}

export function writeDate(value: Date, field: string): string {
  const valid = Number.isFinite(value?.getTime?.());
  return valid ? encode(value.toISOString()) : refuse(value, field, "a valid date");
}

export function writeHref(value: { readonly href: string }, field: string): string {
  return typeof value?.href === "string" ? encode(value.href) : refuse(value, field, "a URI");
}

/** Passes escaped text on if it can be a path variable. `URL` folds dot segments even when escaped. */
export function segment(text: string, field: string): string {
  return isValue(text) ? text : refuse(text, field, 'a path segment other than "", "." and ".."');
}

export function writeSegment(value: string, field: string): string {
  return segment(writeText(value, field), field);
}

/** Writes a path value that is already escaped, keeping its escapes and slashes. */
export function writeEncoded(value: string, field: string): string {
  if (typeof value !== "string") refuse(value, field, "a string");
  for (const part of value.split("/")) segment(decode(part), field);
  return encodeLoosely(value);
}

/** Escapes `separator` in the value that follows it in a mixed segment. */
export function after(separator: string, text: string, field: string): string {
  const escaped = escapeSeparator(separator, text);
  // A separator that is itself an escape has no other spelling.
  if (lastSeparator(separator + escaped, separator) === 0) return escaped;
  return refuse(text, field, `free of "${decode(separator)}"`);
}

/** Whether an array has no element to write. */
export function isEmpty(values: readonly unknown[], field: string): boolean {
  return elements(values, field).every((value) => value == null);
}

/** Checks the array of a required field. An untyped caller's may have gaps. */
export function elements<T>(
  values: readonly T[],
  field: string,
): readonly (T | null | undefined)[] {
  return Array.isArray(values) ? values : refuse(values, field, "an array");
}

/** Checks a required object parameter. */
export function properties<T extends object>(value: T, field: string): T {
  return typeof value === "object" && value !== null ? value : refuse(value, field, "an object");
}

/** Treats an absent object parameter as one with no properties. */
export function optionalProperties<T extends object>(value: T | null | undefined): Partial<T> {
  return value ?? {};
}

/** Joins an array's elements by `separator`; "" if there are none. */
export function writeJoined<T>(
  values: readonly (T | null | undefined)[],
  field: string,
  separator: string,
  write: (value: T, field: string) => string,
): string {
  return elements(values, field)
    .filter((value): value is T => value != null)
    .map((value) => write(value, field) || refuse(values, field, "free of empty elements"))
    .join(separator);
}

/** Writes a `@ParamMap` as `key=value` pairs joined by `&`; "" if there are none. */
export function writeMap(
  map: Readonly<Record<string, string | readonly string[] | undefined>>,
  field: string,
  declaredKeys: KeySet,
): string {
  const pairs: string[] = [];
  for (const [key, values] of Object.entries(properties(map, field))) {
    if (declaredKeys.includes(key)) refuse(map, field, `free of the declared key "${key}"`);
    for (const value of [values].flat()) {
      if (value != null) pairs.push(`${encode(key)}=${writeText(value, field)}`);
    }
  }
  return pairs.join("&");
}

/** Passes on a finished URI, unless readers would refuse it. */
export function finish(uri: string): string {
  if (uri.length > MAX_URI_LENGTH) throw new UriBuildError("The URI is longer than 2 MiB.");
  return uri;
}

/** Finishes a URI as a `URL`. The caller brings the class, as not every platform has one. */
export function finishUrl<T>(uri: string, Url: new (text: string) => T): T {
  finish(uri);
  try {
    return new Url(uri);
  } catch {
    throw new UriBuildError("A URL needs a valid absolute base: declare one, or pass baseUri.");
  }
}
