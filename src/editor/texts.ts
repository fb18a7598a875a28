/** The editor's documents by their real paths, and places in files as the protocol counts them. */
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Range, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Fix } from "../model/diagnostic.js";
import type { Place } from "../model/model.js";
import { child, slash } from "../model/paths.js";
import { decodeText, realPathOf } from "../project/files.js";

/** Undefined for what is no file, such as a diff's other side. */
export function pathOf(uri: string): string | undefined {
  try {
    const path = slash(fileURLToPath(uri));
    // The file itself may not exist yet.
    return realPathOf(child(realPathOf(dirname(path)), basename(path)));
  } catch {
    return undefined;
  }
}

/** The compiler ends lines at two more characters than the protocol does. */
const LINE_END = /\r\n?|[\n\u2028\u2029]/g;

/** One file's text. Offsets are the compiler's, which does not count a byte-order mark. */
export class Text {
  readonly document: TextDocument;
  readonly #skipped: number;
  #lineStarts: number[] | undefined;

  constructor(document: TextDocument) {
    this.document = document;
    this.#skipped = Number(document.getText().startsWith("\uFEFF"));
  }

  get content(): string {
    return this.document.getText().slice(this.#skipped);
  }

  offsetAt(position: Range["start"]): number {
    return this.document.offsetAt(position) - this.#skipped;
  }

  between(start: number, end: number): Range {
    const at = (offset: number) => this.document.positionAt(offset + this.#skipped);
    return { start: at(start), end: at(end) };
  }

  #startOf({ line, column }: Place): number {
    this.#lineStarts ??= [
      0,
      ...Array.from(this.content.matchAll(LINE_END), (end) => end.index + end[0].length),
    ];
    return (this.#lineStarts[line - 1] ?? this.content.length) + column - 1;
  }

  rangeOf(place: Place): Range {
    const start = this.#startOf(place);
    return this.between(start, start + place.length);
  }

  editOf({ was, text }: Fix, at: Place): TextEdit | undefined {
    const start = this.#startOf(at);
    if (!this.content.startsWith(was, start)) return undefined;
    return { range: this.between(start, start + was.length), newText: text };
  }
}

function textOnDisk(path: string): string {
  try {
    return decodeText(readFileSync(path));
  } catch {
    return "";
  }
}

/** The files' texts at one moment. Each is read once. */
export class Texts {
  readonly #open: ReadonlyMap<string, TextDocument>;
  readonly #known = new Map<string, Text>();

  constructor(open: ReadonlyMap<string, TextDocument>) {
    this.#open = open;
  }

  of(path: string): Text {
    const text =
      this.#known.get(path) ??
      new Text(
        this.#open.get(path) ??
          TextDocument.create(pathToFileURL(path).href, "", 0, textOnDisk(path)),
      );
    this.#known.set(path, text);
    return text;
  }

  /** The place's path is absolute. */
  locationOf(place: Place): Location {
    const text = this.of(place.file);
    return { uri: text.document.uri, range: text.rangeOf(place) };
  }
}
