import { textOf } from "./input.js";
import type { UriInput } from "./types.js";

class Data {
  readonly #uri: string;

  constructor(uri: UriInput, properties: object) {
    Object.assign(this, properties);
    this.#uri = textOf(uri) as string;
  }

  toString(): string {
    return this.#uri;
  }
}

/**
 * What data classes extend. It declares their properties, as a class field would always get a key,
 * which an absent optional field must not have.
 */
export const DataClass = Data as unknown as new <Properties>(
  uri: UriInput,
  properties: Properties,
) => Readonly<Properties> & { toString(): string };
