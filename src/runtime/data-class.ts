/** What generated data classes share. */
import { UriParseError } from "./errors.js";
import { open } from "./parse.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriIssue, UriOptions } from "./types.js";

/** `safeConstruct` hands over its reader as the options. This is not in `into`, which must stay small to be inlined. */
function throwUnlessHanded(reader: UriReader, options: UriOptions | undefined): void {
  if (reader !== options) throw new UriParseError(reader.issue as UriIssue);
}

/** Reads the fields straight into an object, as copying them would take half as long again. Gives the URI. */
export function into<Params>(
  target: Params,
  template: Template<Params>,
  uri: UriInput,
  options: UriOptions | undefined,
): string {
  const reader = options instanceof UriReader ? options : open(template, uri, options);
  if (!reader.issue) template.read(reader, target);
  if (reader.issue) throwUnlessHanded(reader, options);
  return reader.typed;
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

/** Hands the constructor its reader in place of the options, to be spared an exception. */
export function safeConstruct<T>(
  Class: new (uri: UriInput, options?: UriOptions) => T,
  template: Template<unknown>,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const reader = open(template, uri, options);
  const data = (reader.issue ?? new Class(uri, reader as UriOptions)) as T;
  return reader.issue ? { success: false, error: reader.issue } : { success: true, data };
}
