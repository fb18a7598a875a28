/** What generated data classes share. */
import { basesOf, locate, open, raise } from "./parse.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

/** Reads the fields straight into an object, as copying them would take half as long again. Gives the URI. */
export function into<Params>(
  target: Params,
  template: Template<Params>,
  uri: UriInput,
  options: UriOptions | undefined,
): string {
  const isOpen = typeof uri !== "string" && uri instanceof UriReader;
  const reader = isOpen ? uri : open(template, uri, options);
  template.read(reader, target);
  if (!isOpen) raise(reader);
  return reader.view?.typed ?? reader.href;
}

class Data {
  readonly #uri: string;

  constructor(template: Template<object>, uri: UriInput, options?: UriOptions, target?: object) {
    this.#uri = into(target ?? this, template, uri, options);
  }

  toString(): string {
    return this.#uri;
  }
}

/**
 * What a data class with optional fields extends. It declares their properties, as a class field
 * always gets a key. Other data classes do without it, as a parent makes them a sixth slower.
 */
export const DataClass = Data as unknown as new <Properties>(
  template: Template<Properties>,
  uri: UriInput,
  options: UriOptions | undefined,
  target?: Properties,
) => Readonly<Properties> & { toString(): string };

/** Hands the constructor its reader in place of the URI, to be spared an exception. */
export function safeConstruct<T>(
  Class: new (uri: UriInput) => T,
  template: Template<unknown>,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const reader = new UriReader(uri);
  locate(reader, template, basesOf(template, options));
  const data = (reader.issue ?? new Class(reader)) as T;
  return reader.issue ? { success: false, error: reader.issue } : { success: true, data };
}
