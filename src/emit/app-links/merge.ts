/**
 * Puts our part into files that are partly the user's. Each function takes a file's text, or undefined if
 * there is none, and gives what it should be. Text that already says the right thing comes back as it is.
 */
import { isDeepStrictEqual } from "node:util";
import { applyEdits, modify } from "jsonc-parser";
import type { Problem } from "../../model/diagnostic.js";
import { badMarkers, cannotMerge } from "../../model/problems/app-links.js";
import { type Filter, manifestLines } from "./android.js";
import type { Component } from "./apple.js";

export type Merged = string | Problem;
type Json = Record<string, unknown>;
type Path = (string | number)[];

const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

export function mergeManifest(text: string | undefined, filters: readonly Filter[]): Merged {
  if (text === undefined) return badMarkers("it does not exist");
  const [starts = [], ends = []] = ["start", "end"].map((name) => [
    ...text.matchAll(new RegExp(`<!--\\s*boring-uri:${name}\\s*-->`, "g")),
  ]);
  const [[start], [end]] = [starts, ends];
  if (!start || !end)
    return badMarkers(text.includes("\0") ? "it is not in UTF-8" : "it lacks a marker");
  if (starts.length + ends.length > 2) return badMarkers("it has a marker twice");
  if (end.index < start.index) return badMarkers("its markers are in the wrong order");
  const indentationAt = (at: number) =>
    /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", at) + 1))?.[0] ?? "";
  const indentation = indentationAt(start.index);
  const from = start.index + start[0].length;
  const [eol] = /\r?\n/.exec(text.slice(from)) ?? /\r?\n/.exec(text) ?? ["\n"];
  const unit = /^[ \t]+(?=<)/m.exec(text)?.[0] ?? "    ";
  const lines = manifestLines(filters, unit).map((line) => eol + indentation + line);
  return (
    text.slice(0, from) + lines.join("") + eol + indentationAt(end.index) + text.slice(end.index)
  );
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Changes one value, and leaves all other text as it is, as writing anew could change a number. */
function edit(text: string, path: Path, value: unknown): string {
  const indentation = /^[ \t]+(?=\S)/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indentation[0] === " ",
    tabSize: indentation.length,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };
  return applyEdits(text, modify(text, path, value, { formattingOptions }));
}

const fresh = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`;
const NOT_JSON = cannotMerge("it is not valid JSON");

export function mergeAssociation(
  text: string | undefined,
  appIds: readonly string[],
  components: Component[],
): Merged {
  const entry = { appIDs: appIds, components };
  if (text === undefined) return fresh({ applinks: { details: [entry] } });
  const file = parse(text);
  if (file === undefined) return NOT_JSON;
  const applinks = isObject(file) ? (file["applinks"] ?? {}) : undefined;
  const details = isObject(applinks) ? (applinks["details"] ?? []) : undefined;
  if (!Array.isArray(details))
    return cannotMerge('it must be an object whose "applinks" has a list of "details"');
  const path = ["applinks", "details"];
  if (details.length === 0) return edit(text, path, [entry]);

  const isOurs = (id: unknown) => appIds.includes(id as string);
  const idsOf = (each: unknown) =>
    isObject(each) ? [...listOf(each["appIDs"]), ...(each["appID"] ? [each["appID"]] : [])] : [];
  const own = details.findIndex((each) => idsOf(each).length > 0 && idsOf(each).every(isOurs));
  let result = isDeepStrictEqual(details[own], entry) ? text : edit(text, [...path, own], entry);
  // From the end, so that a removal moves nothing that is still to come.
  for (const [index, each] of [...details.entries()].reverse()) {
    if (index === own || !idsOf(each).some(isOurs)) continue;
    if (idsOf(each).every(isOurs)) result = edit(result, [...path, index], undefined);
    else {
      result = edit(
        result,
        [...path, index, "appIDs"],
        idsOf(each).filter((id) => !isOurs(id)),
      );
      if (isOurs(each.appID)) result = edit(result, [...path, index, "appID"], undefined);
    }
  }
  return result;
}

const HANDLES_URLS = "delegate_permission/common.handle_all_urls";

export function mergeAssetLinks(
  text: string | undefined,
  name: string,
  fingerprints: readonly string[],
): Merged {
  const target = {
    namespace: "android_app",
    package_name: name,
    sha256_cert_fingerprints: fingerprints,
  };
  const entry = { relation: [HANDLES_URLS], target };
  if (text === undefined) return fresh([entry]);
  const statements = parse(text);
  if (statements === undefined) return NOT_JSON;
  if (!Array.isArray(statements)) return cannotMerge("it must be a list of statements");
  const own = statements.flatMap((each, index) =>
    each?.target?.namespace === target.namespace &&
    each.target.package_name === name &&
    listOf(each.relation).includes(HANDLES_URLS)
      ? index
      : [],
  );
  if (own.length === 0) return edit(text, [-1], entry);
  // Its other relations, such as that for passwords, stay.
  const outdated = own.filter(
    (index) => !isDeepStrictEqual(statements[index].target.sha256_cert_fingerprints, fingerprints),
  );
  return outdated.reduce(
    (result, index) => edit(result, [index, "target", "sha256_cert_fingerprints"], fingerprints),
    text,
  );
}

/** The whole file is ours, but JSON has no place for a mark, so its keys must show that. */
export function mergeExpo(text: string | undefined, expo: object): Merged {
  if (text === undefined) return fresh(expo);
  const file = parse(text);
  if (file === undefined) return NOT_JSON;
  const keysOf = (value: unknown) => (isObject(value) ? Object.keys(value).sort().join() : "");
  const isOurs =
    isObject(file) &&
    keysOf(file) === keysOf(expo) &&
    keysOf(file["android"]) === "intentFilters" &&
    keysOf(file["ios"]) === "associatedDomains";
  if (!isOurs) return cannotMerge("it holds what boring-uri did not write");
  return isDeepStrictEqual(file, expo) ? text : fresh(expo);
}
