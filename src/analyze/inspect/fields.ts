/** The fields that a tag's placeholders can name, whatever errors the source has. */
import type { Place } from "../../model/model.js";
import { occurrences, parseTemplate } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "../read/context.js";
import { readMember } from "../read/data-types.js";
import type { FieldSource } from "../read/fields.js";
import { readParameters } from "../read/parameters.js";
import { isInterfaceNode, readInterface } from "../read/tagged-interface.js";
import { TypePath } from "../read/type-path.js";
import { annotationOf } from "../read/written-type.js";
import type { Span, Value } from "../tags/arguments.js";
import type { WrittenTag } from "../tags/scan.js";

export interface FieldInfo {
  name: string;
  /** What a placeholder calls it. Undefined if a tag puts it elsewhere. */
  placeholder: string | undefined;
  /** Whether a tag spells that out. */
  isRenamed: boolean;
  type: string;
  at: Place;
  declaration: TS.Node | undefined;
}

function parametersOf(context: Context, method: TS.Node): FieldSource[] {
  const around = ts.findAncestor(method, isInterfaceNode);
  if (!around || !(ts.isMethodSignature(method) || ts.isPropertySignature(method))) return [];
  const [signature] = context.checker.getTypeAtLocation(method).getCallSignatures();
  const path = TypePath.from(around).property(method.name.getText());
  return signature ? readParameters(context, signature, method, path, undefined).sources : [];
}

function sourcesOf(context: Context, { name }: WrittenTag, owner: TS.Node): FieldSource[] {
  if (name === "UriBuilder") return parametersOf(context, owner);
  const tagged = isInterfaceNode(owner) ? readInterface(context, owner) : undefined;
  return (tagged?.members ?? []).flatMap((member) =>
    name === "UriData"
      ? (readMember(context, member, tagged as NonNullable<typeof tagged>) ?? [])
      : parametersOf(context, member.declaration ?? owner),
  );
}

export function holdsTemplates(tag: WrittenTag, argument: string | undefined): boolean {
  return (
    ["UriBuilder", "UriData", "UriFactory"].includes(tag.name) &&
    (argument === "value" || argument === "aliases")
  );
}

/** For a base, they are those of all methods. */
export function fieldsOf(
  context: Context,
  tag: WrittenTag,
  owner: TS.Node | undefined,
): FieldInfo[] {
  return (owner ? sourcesOf(context, tag, owner) : []).map(
    ({ name, at, declaration, tags, written }) => {
      const given = tags.get("Path")?.string();
      const isElsewhere = tags.get("Param") ?? tags.get("Fragment") ?? tags.get("ParamMap");
      const type = annotationOf(declaration)?.getText() ?? context.describe(written.type);
      return {
        name,
        placeholder: isElsewhere ? undefined : (given ?? name),
        isRenamed: given !== undefined,
        type: type.replace(/\s+/g, " "),
        at,
        declaration,
      };
    },
  );
}

export function leavesOf(value: Value): Value[] {
  return value.kind === "array" ? value.items.flatMap(leavesOf) : [value];
}

export interface Placeholder extends Span {
  name: string;
}

function placeholdersIn(
  source: TS.SourceFile,
  value: Value,
  isBase: boolean,
): Placeholder[] | undefined {
  const written = source.text.slice(value.start + 1, value.end - 1);
  if (value.kind !== "literal" || value.value !== written) return undefined;
  // Of a base, the scheme is no path.
  const skipped = isBase ? (/^[^/{]*\/\//.exec(written)?.[0].length ?? 0) : 0;
  const text = written.slice(skipped);
  const place = (offset: number, length: number) => ({ file: "", line: 1, column: offset, length });
  const template = parseTemplate({ text, encoded: false, wildcards: true, place }, () => undefined);
  return (
    template &&
    occurrences(template).map(({ name, at, isRest }) => {
      const start = value.start + 1 + skipped + at.column + (isRest ? "{..." : "{").length;
      return { name, start, end: start + name.length };
    })
  );
}

/** The names in a tag's templates. It is not `isWhole` if some are behind a reference, an escape or a fault. */
export function placeholdersOf(
  source: TS.SourceFile,
  tag: WrittenTag,
): { found: Placeholder[]; isWhole: boolean } {
  const each = tag.arguments
    .filter(({ name }) => holdsTemplates(tag, name))
    .flatMap(({ value }) => leavesOf(value))
    .map((value) => placeholdersIn(source, value, tag.name === "UriFactory"));
  return {
    found: each.flatMap((found) => found ?? []),
    isWhole: !tag.fault && !each.includes(undefined),
  };
}
