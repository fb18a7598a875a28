/** Mixed segments in other spellings. */
import type { Codec } from "./codecs.js";
import { mixed } from "./mixed.js";
import { decode } from "./percent.js";
import { UriReader } from "./reader.js";
import { lowerCase, plain } from "./spelling.js";
import type { Mixed } from "./template.js";

/** A mixed segment whose text, given in lower case, matches in any. */
export function mixedAnyCase(parts: readonly (string | Codec<unknown>)[]): Mixed {
  return mixed(parts, true, lowerCase);
}

function valuesOf({ split }: Mixed, segment: string): string {
  const reader = new UriReader(`/${segment}`);
  return JSON.stringify(reader.advanceTo(0) && split(reader, 0)?.map((text) => decode(text)));
}

/** The segment with each of the characters unescaped, as far as readers then find the same values. */
export function plainParts(segment: string, characters: string, parts: Mixed): string {
  let text = segment;
  for (const character of characters) {
    const candidate = plain(text, character);
    if (candidate !== text && valuesOf(parts, candidate) === valuesOf(parts, text))
      text = candidate;
  }
  return text;
}
