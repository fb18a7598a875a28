/** Reads a URI by one template, for data classes and route objects. */
import { type Base, type BaseList, bases } from "./bases.js";
import { UriParseError } from "./errors.js";
import { textOf } from "./input.js";
import { MAX_URI_LENGTH } from "./limits.js";
import { UriReader } from "./reader.js";
import type { Template } from "./template.js";
import type { SafeParseResult, UriInput, UriOptions } from "./types.js";

export function basesOf(template: Template<unknown>, options: UriOptions | undefined): BaseList {
  template.parsed ??= bases(template.bases ?? [], [template]);
  return template.parsed(options);
}

/** Types are left to the fields, which can then name what was expected, or use their default. */
function fits(reader: UriReader, template: Template<unknown>): boolean {
  const { path, optional, rest, least = path.length, prefix, when } = template;
  const most = rest ? MAX_URI_LENGTH : path.length + (optional?.length ?? 0);
  if (reader.advanceTo(most, path) && !prefix) return false;
  return reader.found >= least && reader.firstUnfit >= most && (!when || !!when(reader));
}

/** Finds the path's segments. Gives the base that they follow, or else sets the reader's issue. */
export function locate(
  reader: UriReader,
  template: Template<unknown>,
  list: BaseList,
): Base | undefined {
  const { all, main } = list;
  let isUnderSome = false;
  for (let nth = 0; nth < all.length; nth++) {
    if (!reader.enter(all[nth] as Base)) continue;
    if (fits(reader, template)) return all[nth];
    isUnderSome = true;
  }
  if (!isUnderSome && reader.enter(main, true) && fits(reader, template)) return main;
  if (reader.turnsToLastResort()) return locate(reader, template, list);
  const path = ["", ...main.segments].join("/") + template.text;
  reader.issue ??= { reason: "no-match", message: `The path does not fit ${path}.` };
  return undefined;
}

export function readBy<Params>(
  reader: UriReader,
  template: Template<Params>,
  list: BaseList,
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

/** What `safeConstruct` hands a constructor in place of the URI, to spare it reading that again. */
class Parsed {
  readonly href: string | undefined;
  readonly params: unknown;

  constructor(uri: UriInput, params: unknown) {
    this.href = textOf(uri);
    this.params = params;
  }
}

export function parse<Params>(
  template: Template<Params>,
  uri: UriInput,
  options: UriOptions | undefined,
): Params {
  if (typeof uri !== "string" && uri instanceof Parsed) return uri.params as Params;
  const result = safeParse(template, uri, options);
  if (!result.success) throw new UriParseError(result.error);
  return result.data;
}

export function safeConstruct<T>(
  Class: new (uri: UriInput) => T,
  template: Template<unknown>,
  uri: UriInput,
  options: UriOptions | undefined,
): SafeParseResult<T> {
  const result = safeParse(template, uri, options);
  if (!result.success) return result;
  return { success: true, data: new Class(new Parsed(uri, result.data) as UriInput) };
}
