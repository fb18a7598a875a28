/** Reads a URI by one template, for data classes and route objects. */
import type { Base, BaseList } from "./bases.js";
import { UriParseError } from "./errors.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fits(reader: UriReader, template: Template<unknown>): unknown {
  const { most, when } = template;
  return (
    (!reader.advanceTo(most, template.path) || template.prefix) &&
    reader.found >= template.least &&
    reader.firstUnfit >= most &&
    (!when || when(reader))
  );
}

/**
 * Finds the path's segments. Gives the base that they follow, or else sets the reader's issue.
 * It also readies the template for the short way through `open`.
 */
export function locate(
  reader: UriReader,
  template: Template<unknown>,
  options?: UriOptions,
  { main, all }: BaseList = template.basesFor(options),
): Base | undefined {
  template.first ??= template.basesFor().all[0];
  do {
    for (const base of all) if (reader.enter(base) && fits(reader, template)) return base;
  } while (reader.retry?.());
  const path = ["", ...main.segments].join("/") + template.text;
  reader.issue ??= { reason: "no-match", message: `The path does not fit ${path}.` };
  return undefined;
}

/** A reader that has found the path's segments, or else has an issue. */
export function open(
  template: Template<unknown>,
  uri: UriInput,
  options: UriOptions | undefined,
): UriReader {
  const reader = new UriReader(uri);
  const { first } = template;
  // The usual case comes first, as it is small enough for V8 to inline.
  if (options || !first || !reader.enter(first) || !fits(reader, template))
    locate(reader, template, options);
  return reader;
}

/** Reads the fields of a path that was located, or throws. */
export function parse<Params>(template: Template<Params>, reader: UriReader): Params {
  const params = reader.issue ?? template.read(reader);
  if (reader.issue) throw new UriParseError(reader.issue);
  return params as Params;
}

export function safeParse<Params>(
  template: Template<Params>,
  reader: UriReader,
): SafeParseResult<Params> {
  const data = (reader.issue ?? template.read(reader)) as Params;
  return reader.issue ? { success: false, error: reader.issue } : { success: true, data };
}
