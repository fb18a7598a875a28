/** Codecs that narrow or combine others. */
import { type Codec, INVALID, listOf, type Outcome, oneOf, type TwoWayCodec } from "./codecs.js";
import { MAX_PATTERN_LENGTH } from "./limits.js";
import { decode } from "./percent.js";
import { refuse } from "./write.js";

/** Any function that gives a value's escaped text. */
export type Writer = (value: never, field: string) => string;

/** A codec, with its writer unless it has one of its own. */
export type Both =
  [codec: Codec<unknown>, write: Writer] | [codec: Codec<unknown> & { readonly write: Writer }];

export function writerOf([codec, write]: Both): (value: unknown, field: string) => string {
  return (write ?? (codec as TwoWayCodec<never>).write) as (
    value: unknown,
    field: string,
  ) => string;
}

const CALENDAR_DATE = "a calendar date such as 2024-02-29";

function isIsoDate(text: string): boolean {
  // Engines either refuse 30 February or move on to March.
  const date = /^\d{4}-\d\d-\d\d$/.test(text) && new Date(`${text}T00:00:00Z`);
  return date && date.getUTCDate() === Number(text.slice(8));
}

export const asIsoDate: Codec<string> = {
  expected: CALENDAR_DATE,
  read(text) {
    if (text === "") return undefined;
    return isIsoDate(text) ? text : INVALID;
  },
};

export function writeIsoDate(value: string, field: string): string {
  return typeof value === "string" && isIsoDate(value)
    ? value
    : refuse(value, field, CALENDAR_DATE);
}

/** Takes only text that the regular expression matches as a whole. */
export function matching<T>(pattern: string, ...both: Both): TwoWayCodec<T> {
  const [codec] = both;
  const write = writerOf(both);
  const whole = new RegExp(`^(?:${pattern})$`, "u");
  const fits = (text: string) => text.length <= MAX_PATTERN_LENGTH && whole.test(text);
  const expected = `${codec.expected}, matching ${pattern}`;
  return {
    expected,
    read: (text) => (fits(text) ? (codec.read(text) as Outcome<T>) : INVALID),
    write(value, field) {
      const text = write(value, field);
      return fits(decode(text)) ? text : refuse(value, field, expected);
    },
  };
}

/** A union of literals and of other types, which go by the `typeof` of their values. No two read the same text. */
export function anyOf<T>(
  literals: readonly (string | number | boolean)[],
  types: Readonly<Record<string, [Codec<unknown>, Writer]>>,
): TwoWayCodec<T> {
  const listed = oneOf<T>(literals);
  const codecs = [
    ...(literals.length > 0 ? [listed] : []),
    ...Object.values(types).map(([codec]) => codec),
  ];
  const expected = codecs.map((codec) => codec.expected).join(", or ");
  return {
    expected,
    read(text) {
      for (const codec of codecs) {
        const value = codec.read(text);
        if (value !== INVALID) return value as Outcome<T>;
      }
      return INVALID;
    },
    write(value, field) {
      if (literals.includes(value as string)) return listed.write(value, field);
      const type = types[typeof value];
      return type ? writerOf(type)(value, field) : refuse(value, field, expected);
    },
  };
}

/** Text that does not read counts as absent. */
export function lenient<T>({ expected, read }: Codec<T>): Codec<T> {
  return {
    expected,
    read(text) {
      const value = read(text);
      return value === INVALID ? undefined : value;
    },
  };
}

/** Drops the elements that do not read. If those are all, the list counts as absent. */
export function lenientListOf<T>(
  element: Codec<T>,
  keepsEmpty = false,
): Codec<T[], readonly string[]> {
  const { expected, read } = listOf(lenient(element));
  return {
    expected,
    read: (texts) => read(texts) ?? (keepsEmpty && texts.every((text) => !text) ? [] : undefined),
  };
}
