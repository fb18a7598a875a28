/** `boring-uri.config.json`. Users store it, so a key and its values keep their meaning for good. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { closest } from "fastest-levenshtein";
import type picomatch from "picomatch";
import { relative, resolve } from "../model/paths.js";
import type { ImportExtension } from "../model/sibling.js";
import { type AppLinksConfig, parseAppLinks } from "./app-links-config.js";
import { isObject, isStrings, type JsonFile } from "./json-file.js";

export const CONFIG_NAME = "boring-uri.config.json";

export interface Config {
  suffix: string;
  importExtension?: ImportExtension;
  /** The folder for a copy of the runtime. */
  runtime?: string;
  /** With the folder of the file, as they are for all sources below it. */
  appLinks?: AppLinksConfig & { folder: string };
  excludes(file: string): boolean;
}

export const DEFAULT_CONFIG: Config = { suffix: ".generated", excludes: () => false };

/** What may stand between a source's name and its extension. */
const SUFFIX = /^(?!.*\.(?:d|[mc]?[jt]sx?)$)[._-][\w.-]*\w$/;

const isText = (value: unknown) => typeof value === "string" && value !== "";

const KEYS: Record<string, { expected: string; accepts(value: unknown): boolean }> = {
  $schema: { expected: "a path or a URL", accepts: isText },
  exclude: {
    expected: 'an array of globs, such as ["legacy/**"]',
    accepts: (value) => isStrings(value) && value.every(isText),
  },
  suffix: {
    expected: 'text such as ".gen", without the extension',
    accepts: (value) => typeof value === "string" && SUFFIX.test(value),
  },
  importExtension: {
    expected: '".js", ".ts" or "none"',
    accepts: (value) => [".js", ".ts", "none", ""].includes(value as string),
  },
  runtime: { expected: 'a folder, such as "src/uri-runtime"', accepts: isText },
  appLinks: { expected: "an object", accepts: isObject },
};

function excluder(folder: string, globs: string[]): Config["excludes"] {
  const match: typeof picomatch = createRequire(import.meta.url)("picomatch");
  // A glob that names a folder takes in what is below it.
  const patterns = globs
    .map((glob) => glob.replaceAll("\\", "/").replace(/\/+$/, ""))
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = match(patterns, { dot: true, nonegate: true });
  return (file) => matches(relative(folder, file));
}

export function parseConfig(path: string, file: JsonFile): Config {
  const known = Object.keys(KEYS);
  for (const [key, value] of Object.entries(file.value)) {
    const rule = Object.hasOwn(KEYS, key) ? KEYS[key] : undefined;
    if (!rule)
      throw file.error(
        key,
        `There is no setting "${key}".`,
        `Did you mean "${closest(key, known)}"? The settings are ${known.slice(1).join(", ")}.`,
      );
    if (!rule.accepts(value))
      throw file.error(
        key,
        `"${key}" must be ${rule.expected}.`,
        "Change the value, or remove the setting.",
      );
  }
  const { exclude, suffix, importExtension, runtime } = file.value as {
    exclude?: string[];
    suffix?: string;
    importExtension?: ImportExtension | "";
    runtime?: string;
  };
  const folder = dirname(path);
  return {
    suffix: suffix ?? DEFAULT_CONFIG.suffix,
    excludes: exclude?.length ? excluder(folder, exclude) : DEFAULT_CONFIG.excludes,
    ...(importExtension !== undefined && { importExtension: importExtension || "none" }),
    ...(runtime !== undefined && { runtime: resolve(folder, runtime.replaceAll("\\", "/")) }),
    ...("appLinks" in file.value && { appLinks: { ...parseAppLinks(folder, file), folder } }),
  };
}
