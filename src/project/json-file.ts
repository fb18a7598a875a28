/** JSON with comments, read so that any value in it can be pointed at. */
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import type { Diagnostic, Problem } from "../model/diagnostic.js";
import { relative } from "../model/paths.js";
import { badConfiguration } from "../model/problems/files.js";

const require = createRequire(import.meta.url);

/** Loaded on demand: most files are plain JSON, and a warm pass is short enough to feel the cost. */
export function jsonc(): typeof Jsonc {
  return require("jsonc-parser");
}

export class ConfigurationError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isStrings(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}

export class JsonFile {
  readonly value: JsonObject;
  readonly #name: string;
  readonly #text: string;

  /** Throws a `ConfigurationError` unless the text holds an object, or nothing at all. */
  constructor(root: string, path: string, text: string) {
    this.#name = relative(root, path);
    this.#text = text;
    const value = this.#parse();
    if (!isObject(value))
      throw this.#errorAt(0, 1, "This file must hold a JSON object.", "Start it with {.");
    this.value = value;
  }

  #parse(): unknown {
    try {
      return JSON.parse(this.#text);
    } catch {
      const errors: Jsonc.ParseError[] = [];
      const value: unknown = jsonc().parse(this.#text, errors, {
        allowTrailingComma: true,
        allowEmptyContent: true,
      });
      const [first] = errors;
      if (!first) return value ?? {};
      const cause = jsonc()
        .printParseErrorCode(first.error)
        .replace(/\B[A-Z]/g, " $&")
        .toLowerCase();
      throw this.#errorAt(
        first.offset,
        first.length,
        `This is not valid JSON: ${cause}.`,
        "Fix the syntax. Strings and keys take straight double quotes.",
      );
    }
  }

  /** Points a problem at a key, or at the nearest one around it that is there. */
  diagnose(key: string | string[], problem: Problem): Diagnostic {
    const tree = jsonc().parseTree(this.#text);
    const path = [key].flat();
    const nodes = path.map(
      (_, cut) => tree && jsonc().findNodeAtLocation(tree, path.slice(0, path.length - cut)),
    );
    const { offset = 0, length = 1 } = nodes.find(Boolean)?.parent ?? {};
    return this.#diagnoseAt(offset, length, problem);
  }

  error(key: string | string[], message: string, remedy: string): ConfigurationError {
    return new ConfigurationError(this.diagnose(key, badConfiguration(message, remedy)));
  }

  #errorAt(offset: number, length: number, message: string, remedy: string): ConfigurationError {
    return new ConfigurationError(
      this.#diagnoseAt(offset, length, badConfiguration(message, remedy)),
    );
  }

  #diagnoseAt(offset: number, length: number, problem: Problem): Diagnostic {
    const before = this.#text.slice(0, offset).split(/\r\n?|\n/);
    const line = before.length;
    const place = { file: this.#name, line, column: (before.at(-1)?.length ?? 0) + 1, length };
    const sourceLine = this.#text.split(/\r\n?|\n/)[line - 1] ?? "";
    return { ...problem, ...place, sourceLine };
  }
}
