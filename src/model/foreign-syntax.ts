/** Templates in the syntax of other routers, which here are constant text. */
import type { Report } from "./diagnostic.js";
import { foreignPlaceholder, opaqueScheme, templateLiteral } from "./problems/declarations.js";
import type { TemplateSource } from "./template.js";

/** How each spells a variable, and how we do. They are tried in this order. */
const SPELLINGS: [theirs: RegExp, ours: string][] = [
  [/^\[{1,2}\.\.\.(\w+)\]{1,2}$/, "{...$1}"],
  [/^\[\[(\w+)\]\]$/, "{$1?}"],
  [/^(?:\*(\w+)|:(\w+)[*+]|<path:(\w+)>)$/, "{...$1$2$3}"],
  [/\[([A-Za-z_]\w*)(?:=\w+)?\]/g, "{$1}"],
  [/<(?:\w+:)?([A-Za-z_]\w*)>/g, "{$1}"],
  // After a letter or a variable, a colon starts a verb, as in {id}:cancel.
  [/(?<![\w}]):([A-Za-z_]\w*)(?:\(.*\))?/g, "{$1}"],
];

/** Schemes whose URIs have no `//` and no path. */
const OPAQUE = /^(?:mailto|tel|sms|smsto|geo|urn|data|magnet|sips?|callto|facetime|bitcoin):/i;

export function opaqueSchemeOf(text: string): string | undefined {
  return OPAQUE.exec(text)?.[0].toLowerCase();
}

/** `$count` is a word of OData's, so a dollar counts only before the name of a field. */
function respell(segment: string, loose: readonly string[]): string | undefined {
  const [, name] = /^\$(\w+)$/.exec(segment) ?? [];
  if (name && loose.some((field) => name.toLowerCase().endsWith(field.toLowerCase())))
    return `{${name}}`;
  const [theirs, ours = ""] = SPELLINGS.find(([pattern]) => segment.search(pattern) >= 0) ?? [];
  return theirs && segment.replace(theirs, ours);
}

/** `loose` are the fields that go in the query only because nothing says otherwise. */
export function checkForeignSyntax(
  source: TemplateSource,
  loose: readonly string[],
  report: Report,
): void {
  const scheme = opaqueSchemeOf(source.text);
  if (scheme) report(source.place(0, scheme.length), opaqueScheme(scheme));
  for (const { 0: segment, index } of source.text.matchAll(/[^/]+/g)) {
    const at = source.place(index, segment.length);
    if (segment.includes("${")) report(at, templateLiteral(segment, segment.replaceAll("${", "{")));
    const ours = loose.length > 0 ? respell(segment, loose) : undefined;
    if (!ours) continue;
    const names = Array.from(ours.matchAll(/\w+/g), ([word]) => word);
    const field = loose.find((name) => names.includes(name)) ?? (loose[0] as string);
    // A placeholder must have its field's name.
    const right = names.includes(field) ? ours : ours.replace(/(?<=\{\.{0,3})\w+/, () => field);
    report(at, foreignPlaceholder(segment, right, field));
  }
}
