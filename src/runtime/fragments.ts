/** Fragments that are more than one decoded value. */
import { encodeLoosely } from "./percent.js";
import { type Keys, type QueryTexts, readQuery } from "./query.js";
import type { Reader, UriReader } from "./reader.js";
import { fragmentOf } from "./split.js";
import { refuse } from "./write.js";

/** The fragment as typed. */
export function rawFragment(reader: Reader): string | undefined {
  return fragmentOf((reader as UriReader).href) ?? undefined;
}

/** Escapes only what a fragment cannot hold (RFC 3986, section 3.5). */
export function writeRawFragment(value: string, field: string): string {
  if (typeof value !== "string") refuse(value, field, "a string");
  return value.split("?").map(encodeLoosely).join("?");
}

/** A URI's fragment as the text of a query. As in `URLSearchParams`, a leading "?" does not count. */
export function pairsInFragment(href: string): string {
  return (fragmentOf(href) ?? "").replace(/^\?/, "").replace(/#/g, "%23");
}

export function fragmentQuery<Given>(reader: Reader, keys: Keys<Given>): QueryTexts<Given> {
  return readQuery(`?${pairsInFragment((reader as UriReader).href)}`, 0, keys) as QueryTexts<Given>;
}
