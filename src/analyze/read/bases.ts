/** The base of a `@UriFactory`, and its aliases. */
import type { Problem } from "../../model/diagnostic.js";
import { opaqueSchemeOf } from "../../model/foreign-syntax.js";
import type { Factory, Place, Segment } from "../../model/model.js";
import * as problems from "../../model/problems/declarations.js";
import { missingArgument, repeated } from "../../model/problems/tags.js";
import { isRest, parseTemplate } from "../../model/template.js";
import { isBase } from "../../runtime/base-uri.js";
import { parseSite } from "../../runtime/site.js";
import {
  hasSameVariables,
  hostOf,
  hostVariables,
  isOpaque,
  isSite,
} from "../../runtime/site-uri.js";
import { pathStart } from "../../runtime/split.js";
import type { Context } from "./context.js";
import type { Tag } from "./tags.js";

export interface Bases extends Pick<Factory, "base" | "aliases"> {
  /** The main base as declared. */
  declared: string;
  /** The segments with which every template starts. */
  start: Segment[];
}

/** A base up to the segment of its path's first placeholder, and from there on. */
function splitBase(base: string): [fixed: string, variable: string] {
  const from = Math.max(pathStart(base), 0);
  const found = base.slice(from).search(/\/[^/]*[{}]/);
  if (found < 0) return [base, ""];
  const fixed = base.slice(0, from + found);
  // In file:///{path}, the third slash is what says that there is no host.
  return [fixed.endsWith("://") ? `${fixed}/` : fixed, base.slice(from + found).replace(/\/$/, "")];
}

function faultOf(base: string): Problem | undefined {
  const [fixed, variable] = splitBase(base);
  if (variable.includes("#")) return problems.variableBeforeHash(base);
  if (
    isSite(fixed) &&
    isBase(`/${variable.slice(1).replaceAll("?}", "}")}`) &&
    !/#.*[{}]/.test(fixed)
  )
    return undefined;
  if (/[{}*]/.test(hostOf(fixed))) return problems.badHost(base);
  const opaque = opaqueSchemeOf(base);
  return problems.badBase(base, opaque && problems.opaqueScheme(opaque).remedy);
}

function readDeclared(context: Context, tag: Tag): string | undefined {
  const [whole, scheme, authority] = [tag.string(), tag.string("scheme"), tag.string("authority")];
  if (whole !== undefined && (scheme ?? authority) !== undefined)
    return context.report(tag.at, repeated("The base"));
  if (authority !== undefined && scheme === undefined)
    return context.report(tag.at, missingArgument(tag.name, "scheme"));
  // An authority that is there but empty differs from a deep-link prefix by its slash: file:///
  const base =
    scheme === undefined
      ? (whole ?? "")
      : `${scheme}://${authority === "" ? "/" : (authority ?? "")}`;
  const fault =
    faultOf(base) ?? (hostVariables(base).includes("*") && problems.wildcardInMainBase(base));
  if (fault) return context.report(tag.placeOf(), fault);
  const opaque = isOpaque(base) ? undefined : opaqueSchemeOf(base);
  if (opaque)
    context.report(
      tag.placeOf(scheme === undefined ? "value" : "scheme"),
      problems.opaqueScheme(opaque),
    );
  return base;
}

function readStart(context: Context, text: string, at: Place): Segment[] {
  const source = { text, encoded: true, wildcards: false, place: () => at };
  const { segments = [] } = parseTemplate(source, context.report) ?? {};
  if (!segments.some(isRest)) return segments;
  context.report(
    at,
    problems.badTemplate("a base cannot hold a rest", "Start each template with it."),
  );
  return [];
}

function aliasFault(alias: string, declared: string): Problem | undefined {
  const fault = alias === "" ? problems.badBase(alias) : faultOf(alias);
  if (fault) return fault;
  if (!["", splitBase(declared)[1]].includes(splitBase(alias)[1]))
    return problems.badBase(
      alias,
      "End it before the main base's first placeholder, as the rest is part of each template.",
    );
  if (hasSameVariables(declared, alias)) return undefined;
  const [ours, theirs] = [hostVariables(declared), hostVariables(alias)];
  const lacking = ours.find((name) => !theirs.includes(name));
  const extra = theirs.find((name) => name !== "*" && !ours.includes(name)) as string;
  return problems.aliasVariables(lacking ?? extra, lacking ? "lacks" : "has");
}

export function readBases(context: Context, tag: Tag): Bases {
  const found = readDeclared(context, tag);
  const declared = found ?? "";
  const [fixed, variable] = splitBase(declared);
  const aliases = tag.strings("aliases").filter((alias) => {
    const fault = found === undefined ? faultOf(alias) : aliasFault(alias, declared);
    if (fault) context.report(tag.placeOf("aliases"), fault);
    return !fault && found !== undefined;
  });
  return {
    declared,
    start: readStart(context, variable, tag.placeOf()),
    base: parseSite(fixed),
    aliases: aliases.map((alias) => parseSite(splitBase(alias)[0])),
  };
}
