import { INVALID, type TwoWayCodec } from "./codecs.js";
import { UriBuildError } from "./errors.js";
import { encode } from "./percent.js";
import type { TypeAdapter } from "./types.js";
import { refuse } from "./write.js";

export interface AdapterCodec<T> extends TwoWayCodec<T> {
  /** The adapter's text, not yet escaped. */
  readonly serialize: (value: T, field: string) => string;
}

/** One instance of each adapter class, however many siblings use it. */
const instances = /* @__PURE__ */ new WeakMap<object, unknown>();

/** A user's adapter. It comes in a function, so that loading a sibling touches no value of theirs. */
export function adapted<T>(
  get: () => TypeAdapter<T> | (new () => TypeAdapter<T>),
): AdapterCodec<T> {
  function adapter(): TypeAdapter<T> {
    const given = get();
    if ("serialize" in given) return given;
    if (!instances.has(given)) instances.set(given, new given());
    return instances.get(given) as TypeAdapter<T>;
  }

  function serialize(value: T, field: string): string {
    if (value == null) refuse(value, field, "");
    let text: string;
    try {
      text = adapter().serialize(value);
    } catch (cause) {
      const error = new UriBuildError(`The adapter of "${field}" threw ${cause}`, field);
      throw Object.assign(error, { cause });
    }
    return typeof text === "string"
      ? text
      : refuse(value, field, "a value that its adapter writes");
  }

  return {
    expected: "text that its adapter accepts",
    read(text) {
      try {
        return adapter().deserialize(text);
      } catch {
        return INVALID;
      }
    },
    serialize,
    write: (value, field) => encode(serialize(value, field)),
  };
}
