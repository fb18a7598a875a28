/** A file of the user's that `--init` may add to. Edits keep its comments, indentation and line ends. */
import { readFileSync } from "node:fs";
import { aboutFile } from "../../model/diagnostic.js";
import { resolve } from "../../model/paths.js";
import { badConfiguration } from "../../model/problems/files.js";
import type { Files } from "../../project/files.js";
import { ConfigurationError, JsonFile, jsonc } from "../../project/json-file.js";

export class Document {
  readonly name: string;
  readonly path: string;
  readonly exists: boolean;
  /** What was added, in words. */
  readonly additions: string[] = [];
  text: string;
  /** Its byte-order mark, which is no part of the text. */
  readonly mark: string;
  readonly #root: string;
  readonly #eol: string;

  constructor(root: string, files: Files, name: string) {
    this.#root = root;
    this.name = name;
    this.path = resolve(root, name);
    const content = files.read(this.path);
    this.exists = content !== undefined;
    this.text = content?.text ?? "";
    this.mark = content && readFileSync(this.path, "utf8").startsWith("\uFEFF") ? "\uFEFF" : "";
    this.#eol = this.text.includes("\r\n") ? "\r\n" : "\n";
    if (content?.isValid === false) {
      const problem = badConfiguration(
        "This file is not valid UTF-8, so editing it would damage it.",
        "Save it as UTF-8.",
      );
      throw new ConfigurationError(aboutFile(name, problem));
    }
  }

  /** Throws a `ConfigurationError` if the text is not JSON. */
  get json(): JsonFile {
    return new JsonFile(this.#root, this.path, this.text);
  }

  /** The array under a top-level key; none counts as an empty one. */
  list(key: string): unknown[] {
    const value = this.json.value[key] ?? [];
    if (!Array.isArray(value))
      throw this.json.error(key, `"${key}" must be an array.`, "Change the value.");
    return value;
  }

  /** A path that ends in -1 appends to an array. */
  set(path: (string | number)[], value: unknown): void {
    const { applyEdits, modify } = jsonc();
    const indentation = /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? "  ";
    const formattingOptions = {
      insertSpaces: indentation[0] === " ",
      tabSize: indentation.length,
      eol: this.#eol,
    };
    const text = this.text.trim() === "" ? `{}${this.#eol}` : this.text;
    this.text = applyEdits(text, modify(text, path, value, { formattingOptions }));
  }

  addLine(line: string): void {
    if (this.text.split(/\r?\n/).some((known) => known.trim() === line)) return;
    this.text += `${this.text === "" || this.text.endsWith("\n") ? "" : this.#eol}${line}${this.#eol}`;
    this.additions.push(line);
  }
}
