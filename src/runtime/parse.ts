/** Reads a URI by one template, for data classes and route objects. */
import { type Base, type BaseList, bases } from "./bases.js";
import { UriParseError } from "./errors.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

type Candidates = Pick<BaseList, "main" | "all">;

export function basesOf(template: Template<unknown>, options: UriOptions | undefined): BaseList {
  template.parsed ??= bases(template.bases ?? [], [template]);
  template.first ??= template.parsed().all[0];
  return template.parsed(options);
}

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fits(reader: UriReader, template: Template<unknown>): boolean {
  const { path, least, most, prefix, when } = template;
  if (reader.advanceTo(most, path) && !prefix) return false;
  return reader.found >= least && reader.firstUnfit >= most && (!when || !!when(reader));
}

/** Finds the path's segments. Gives the base that they follow, or else sets the reader's issue. */
export function locate(
  reader: UriReader,
  template: Template<unknown>,
  list: Candidates,
): Base | undefined {
  const { all, main } = list;
  let isUnderSome = false;
  for (let nth = 0; nth < all.length; nth++) {
    if (!reader.enter(all[nth] as Base)) continue;
    if (fits(reader, template)) return all[nth];
    isUnderSome = true;
  }
  if (!isUnderSome && main.enter(reader, true) && fits(reader, template)) return main;
  if (reader.retry?.()) return locate(reader, template, list);
  const path = ["", ...main.segments].join("/") + template.text;
  reader.issue ??= { reason: "no-match", message: `The path does not fit ${path}.` };
  return undefined;
}

export function readBy<Params>(
  reader: UriReader,
  template: Template<Params>,
  list: Candidates,
): SafeParseResult<Params> {
  const data = (locate(reader, template, list) && !reader.issue && template.read(reader)) as Params;
  return reader.issue ? { success: false, error: reader.issue } : { success: true, data };
}

export function safeParse<Params>(
  template: Template<Params>,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<Params> {
  return readBy(new UriReader(uri), template, basesOf(template, options));
}

/** Throws what went wrong, if anything did. */
export function raise({ issue }: UriReader): void {
  if (issue) throw new UriParseError(issue);
}

/** Finds the path's segments, or throws because it does not fit. */
export function open(
  template: Template<unknown>,
  uri: UriInput,
  options: UriOptions | undefined,
): UriReader {
  const reader = new UriReader(uri);
  const { first } = template;
  // The usual case comes first, as it is small enough for V8 to inline.
  if (first && !options && reader.enter(first) && fits(reader, template)) return reader;
  locate(reader, template, basesOf(template, options));
  raise(reader);
  return reader;
}

export function parse<Params>(
  template: Template<Params>,
  uri: UriInput,
  options: UriOptions | undefined,
): Params {
  const reader = open(template, uri, options);
  const params = template.read(reader);
  raise(reader);
  return params;
}
