/** What builders leave unescaped, under `readable` or an opaque base. The lock's examples must agree with them. */
import { isOpaque } from "../runtime/site-uri.js";
import { PLAIN_IN_VALUES } from "../runtime/spelling.js";
import { canHold, pathField } from "./codecs.js";
import { rivalText } from "./crossings.js";
import type { Factory, Field, Route, Segment } from "./model.js";

/** Those of the characters that the field's text can hold, and that do not separate its elements. */
function heldBy({ codec, separator, encoded }: Field, characters: string): string {
  const isHeld = (character: string) =>
    !encoded && character !== separator && canHold(codec, character);
  return [...characters].filter(isHeld).join("");
}

/** The characters that stay unescaped in a field's text. */
export function plainCharacters(factory: Factory, route: Route, field: Field): string {
  const { readable, base } = factory;
  if (field.location === "query" || field.location === "fragmentKey")
    return readable ? heldBy(field, PLAIN_IN_VALUES) : "";
  if (field.location !== "path") return "";
  const inPath = new Set(isOpaque(base.text) ? "@+:" : "");
  // With one of these as itself, another route's mixed segment might take the value.
  for (const character of readable ? "@:," : "")
    if (!rivalText(factory, route).includes(character)) inPath.add(character);
  return heldBy(field, [...inPath].join(""));
}

/** The characters of separators that `readable` may leave in later values, as no other route splits there. */
export function plainSeparators(
  factory: Factory,
  route: Route,
  { parts, hasRest }: Extract<Segment, { kind: "mixed" }>,
): string {
  const fields = parts.map((part) =>
    typeof part === "string" ? undefined : pathField(route, part.name),
  );
  const mayBePlain = factory.readable && !hasRest && !fields.some((field) => field?.encoded);
  if (!mayBePlain || rivalText(factory, route)) return "";
  const held = fields.flatMap((field, index) =>
    field && index > 1 && !/%..$/.test(parts[index - 1] as string)
      ? heldBy(field, (parts[index - 1] as string).slice(-1))
      : [],
  );
  return [...new Set(held)].join("");
}
