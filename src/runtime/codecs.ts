/** Decoded text to values, for readers. */
import { MAX_NUMBER_LENGTH } from "./limits.js";
import { encode } from "./percent.js";
import { Uri } from "./uri.js";
import { refuse } from "./write.js";

export const INVALID: unique symbol = /* @__PURE__ */ Symbol();
export const TOO_LONG: unique symbol = /* @__PURE__ */ Symbol();

/** A value; undefined for text that counts as absent; or why the text was refused. */
export type Outcome<T> = T | undefined | typeof INVALID | typeof TOO_LONG;

export interface Codec<T, Text = string> {
  /** Completes the sentence "The field must be …". */
  readonly expected: string;
  readonly read: (text: Text) => Outcome<T>;
}

/** A codec that builders use too, because it holds data of the user's. */
export interface TwoWayCodec<T> extends Codec<T> {
  readonly write: (value: T, field: string) => string;
}

export function isRefusal(outcome: unknown): outcome is typeof INVALID | typeof TOO_LONG {
  return outcome === INVALID || outcome === TOO_LONG;
}

const INTEGER = /^-?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DATE =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:T([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+))?)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?))?$/i;

function numeric<T>(
  expected: string,
  form: RegExp,
  convert: (text: string) => Outcome<T>,
): Codec<T> {
  return {
    expected,
    read(text) {
      if (text === "") return undefined;
      if (text.length > MAX_NUMBER_LENGTH) return TOO_LONG;
      return form.test(text) ? convert(text) : INVALID;
    },
  };
}

export const asText: Codec<string> = { expected: "text", read: (text) => text };

export const asInt: Codec<number> = {
  expected: "an integer",
  // The most common type after text, so it does without a regular expression.
  read(text) {
    if (text === "") return undefined;
    if (text.length > MAX_NUMBER_LENGTH) return TOO_LONG;
    const isNegative = text.length > 1 && text[0] === "-";
    let value = 0;
    for (let at = isNegative ? 1 : 0; at < text.length; at++) {
      const digit = text.charCodeAt(at) - 48;
      if (digit < 0 || digit > 9) return INVALID;
      value = value * 10 + digit;
    }
    if (!Number.isSafeInteger(value)) return INVALID;
    return isNegative ? 0 - value : value;
  },
};

export const asNumber: Codec<number> = /* @__PURE__ */ numeric("a number", DECIMAL, (text) => {
  const value = Number(text) + 0; // Adding 0 turns -0 into 0.
  return Number.isFinite(value) ? value : INVALID;
});

export const asBigInt: Codec<bigint> = /* @__PURE__ */ numeric("an integer", INTEGER, (text) =>
  BigInt(text),
);

export const asBoolean: Codec<boolean> = {
  expected: "true or false",
  read(text) {
    if (text === "") return undefined;
    if (/^(true|1|on)$/i.test(text)) return true;
    return /^(false|0|off)$/i.test(text) ? false : INVALID;
  },
};

export const asDate: Codec<Date> = {
  expected: "an ISO date; a time needs Z or an escaped offset",
  read(text) {
    const match = DATE.exec(text);
    if (!match) return text === "" ? undefined : INVALID;
    // Date.parse is no help: it takes 30 February, and engines differ on the rest.
    const group = (index: number) => Number(match[index] ?? 0);
    const date = new Date(0);
    date.setUTCFullYear(group(1), group(2) - 1, group(3));
    if (date.getUTCMonth() !== group(2) - 1) return INVALID;
    const offset = (match[8] === "-" ? -1 : 1) * (group(9) * 60 + group(10));
    const milliseconds = Number(`${match[7] ?? ""}000`.slice(0, 3));
    const time = date.setUTCHours(group(4), group(5) - offset, group(6), milliseconds);
    return Number.isFinite(time) ? date : INVALID;
  },
};

export const asUri: Codec<Uri> = { expected: "a URI", read: (text) => Uri.parse(text) };

/** The caller brings the constructor call, as not every platform has `URL`. */
export function urlOf<T>(parse: (text: string) => T): Codec<T> {
  return {
    expected: "an absolute URL",
    read(text) {
      try {
        return text === "" ? undefined : parse(text);
      } catch {
        return INVALID;
      }
    },
  };
}

/** A literal union or an enum. `T` is not inferred, so that enums need no import at run time. */
export function oneOf<T>(values: readonly (string | number | boolean)[]): TwoWayCodec<T> {
  const byText = new Map(values.map((value) => [`${value}`, value as T]));
  const byValue = new Map(values.map((value) => [value as T, encode(`${value}`)]));
  const expected = `one of ${values.map((value) => JSON.stringify(value)).join(", ")}`;
  return {
    expected,
    read: (text) => byText.get(text) ?? (text === "" ? undefined : INVALID),
    write: (value, field) => byValue.get(value) ?? refuse(value, field, expected),
  };
}

/** An array of what `element` reads. One with no elements counts as absent, or else is kept. */
export function listOf<T>(element: Codec<T>, keepsEmpty = false): Codec<T[], readonly string[]> {
  return {
    expected: `${element.expected} in each element`,
    read(texts) {
      const values: T[] = [];
      for (const text of texts) {
        const value = element.read(text);
        if (isRefusal(value)) return value;
        if (value !== undefined) values.push(value);
      }
      return values.length > 0 || keepsEmpty ? values : undefined;
    },
  };
}
