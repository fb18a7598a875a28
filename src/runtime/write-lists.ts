/** What builders need for rests and lists beyond one element after another. */
import { elements, isEmpty, refuse, writeJoined } from "./write.js";

type Write<T> = (value: T, field: string) => string;

/** The segments of a rest that is a string. */
export function segmentsOf(value: string, field: string, mayBeEmpty = true): string[] {
  if (typeof value !== "string") refuse(value, field, "a string");
  if (value !== "") return value.split("/");
  return mayBeEmpty ? [] : refuse(value, field, "at least one segment");
}

/** Checks the array of a rest that other text follows. */
export function notEmpty<T>(
  values: readonly T[],
  field: string,
): readonly (T | null | undefined)[] {
  return isEmpty(values, field) ? refuse(values, field, "at least one segment") : values;
}

/** Joins an array's elements by spaces, which have no other escape to set them apart. */
export function writeSpaced<T>(
  values: readonly (T | null | undefined)[],
  field: string,
  write: Write<T>,
): string {
  return writeJoined(values, field, "%20", (value) => {
    const text = write(value, field);
    return text.includes("%20") ? refuse(values, field, "free of elements with spaces") : text;
  });
}

/** Whether an array's elements are written as these texts. */
export function isWrittenAs<T>(
  values: readonly (T | null | undefined)[],
  field: string,
  write: Write<T>,
  texts: readonly string[],
): boolean {
  const given = elements(values, field).filter((value): value is T => value != null);
  return (
    given.length === texts.length && given.every((value, nth) => write(value, field) === texts[nth])
  );
}
