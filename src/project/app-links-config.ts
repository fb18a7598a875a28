/** The "appLinks" of `boring-uri.config.json`. */
import { closest } from "fastest-levenshtein";
import { resolve } from "../model/paths.js";
import { isObject, isStrings, type JsonFile, type JsonObject } from "./json-file.js";

/** Paths are absolute. */
export interface AppLinksConfig {
  manifest: string | undefined;
  /** It may hold "{host}". */
  wellKnown: string | undefined;
  expo: string | undefined;
  /** The apps that the files in `wellKnown` are to name. */
  android: { package: string; fingerprints: string[] } | undefined;
  appIds: string[] | undefined;
}

const PACKAGE = /^[A-Za-z]\w*(?:\.[A-Za-z]\w*)+$/;
const FINGERPRINT = /^[\dA-F]{2}(?::[\dA-F]{2}){31}$/i;
const APP_ID = /^[A-Z\d]{10}\.[A-Za-z\d-]+(?:\.[A-Za-z\d-]+)*$/;

export function parseAppLinks(folder: string, file: JsonFile): AppLinksConfig {
  function refuse(
    path: string[],
    expected: string,
    remedy = "Change the value, or remove the setting.",
  ): never {
    throw file.error(
      ["appLinks", ...path],
      `"${["appLinks", ...path].join(".")}" ${expected}.`,
      remedy,
    );
  }
  function group(path: string[], value: unknown, keys: string[]): JsonObject {
    if (!isObject(value)) refuse(path, `must be an object with some of ${keys.join(", ")}`);
    const odd = Object.keys(value).find((key) => !keys.includes(key));
    return odd === undefined
      ? value
      : refuse([...path, odd], "is no setting", `Did you mean "${closest(odd, keys)}"?`);
  }
  function place(path: string[], value: unknown): string | undefined {
    if (value === undefined) return undefined;
    if (typeof value !== "string" || value === "") refuse(path, "must be a path");
    return resolve(folder, value.replaceAll("\\", "/"));
  }
  function texts(
    path: string[],
    value: unknown,
    form: RegExp,
    expected: string,
  ): string[] | undefined {
    if (value === undefined) return undefined;
    const isFit = isStrings(value) && value.length > 0 && value.every((text) => form.test(text));
    return isFit ? value : refuse(path, `must be a list of ${expected}`);
  }

  const all = group([], file.value["appLinks"], ["android", "apple", "wellKnown", "expo"]);
  const android = group(["android"], all["android"] ?? {}, ["package", "fingerprints", "manifest"]);
  const apple = group(["apple"], all["apple"] ?? {}, ["appIds"]);
  const fingerprints = texts(
    ["android", "fingerprints"],
    android["fingerprints"],
    FINGERPRINT,
    'SHA-256 fingerprints, each 32 pairs of hex digits as in "14:6D:…"',
  );
  const appIds = texts(
    ["apple", "appIds"],
    apple["appIds"],
    APP_ID,
    'app ids, each a team id and a bundle id as in "ABCDE12345.com.example.app"',
  );
  const name = android["package"];
  if ((name ?? fingerprints) !== undefined && !(typeof name === "string" && PACKAGE.test(name)))
    refuse(["android", "package"], 'must be an application id such as "com.example.app"');
  const wellKnown = place(["wellKnown"], all["wellKnown"]);
  if (wellKnown && name !== undefined && !fingerprints)
    refuse(
      ["android"],
      'needs "fingerprints" for assetlinks.json',
      "Add those of your signing keys.",
    );
  if (wellKnown && !fingerprints && !appIds)
    refuse(
      ["wellKnown"],
      "has no app to name",
      'Add "android" with a package and fingerprints, or "apple" with appIds.',
    );
  return {
    manifest: place(["android", "manifest"], android["manifest"]),
    wellKnown,
    expo: place(["expo"], all["expo"]),
    android: fingerprints && {
      package: name as string,
      fingerprints: fingerprints.map((text) => text.toUpperCase()),
    },
    appIds,
  };
}
