/** An editor that drives the built `--lsp` over standard input and output. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { COMMAND } from "./command.js";

/** Marks the cursor in a text. */
export const CURSOR = "¦";

export class Editor {
  /** By the file's name in the project. */
  diagnostics = new Map();
  documents = new Map();
  stderr = "";
  #waiting = [];

  constructor(scratch, nodeArgs = []) {
    this.scratch = scratch;
    this.process = spawn(process.execPath, [...nodeArgs, COMMAND, "--lsp", "--stdio"], {
      cwd: scratch.root,
    });
    this.exited = once(this.process, "close");
    this.process.stderr.on("data", (text) => {
      this.stderr += text;
    });
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => {
      this.diagnostics.set(this.nameOf(uri), diagnostics);
      this.#waiting = this.#waiting.filter((check) => !check());
    });
    // Requests that are under way then fail, and do not hang.
    this.exited.then(() => this.connection.dispose());
    this.connection.listen();
  }

  async start(folders = ["."], more = {}) {
    const workspaceFolders = folders.map((name) => this.folder(name));
    this.initialized = await this.connection.sendRequest("initialize", {
      processId: process.pid,
      capabilities: {},
      workspaceFolders,
      ...more,
    });
    this.notify("initialized", {});
    return this;
  }

  uriOf = (name) => pathToFileURL(this.scratch.path(name)).href;
  nameOf = (uri) => fileURLToPath(uri).slice(this.scratch.root.length + 1);
  folder = (name) => ({ name, uri: this.uriOf(name) });
  notify = (method, parameters) => this.connection.sendNotification(method, parameters);
  textOf = (name) => this.documents.get(name)?.getText() ?? this.scratch.read(name);

  /** Opens the file with this text, or changes it, without saving. Gives the place of the cursor. */
  type(name, marked = this.scratch.read(name)) {
    const text = marked.replace(CURSOR, "");
    const before = this.documents.get(name);
    const textDocument = { uri: this.uriOf(name), version: (before?.version ?? 0) + 1 };
    const document = TextDocument.create(
      textDocument.uri,
      "typescript",
      textDocument.version,
      text,
    );
    this.documents.set(name, document);
    if (before)
      this.notify("textDocument/didChange", {
        textDocument,
        contentChanges: [change(before, text)],
      });
    else
      this.notify("textDocument/didOpen", {
        textDocument: { ...textDocument, languageId: "typescript", text },
      });
    return { textDocument, position: document.positionAt(marked.indexOf(CURSOR)) };
  }

  close(name) {
    this.documents.delete(name);
    this.notify("textDocument/didClose", { textDocument: { uri: this.uriOf(name) } });
  }

  ask(method, name, marked, more = {}) {
    return this.connection.sendRequest(`textDocument/${method}`, {
      ...this.type(name, marked),
      ...more,
    });
  }

  /** Its answer comes after the diagnostics of all that was typed. */
  fixes(name, range = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } }) {
    const textDocument = { uri: this.uriOf(name) };
    return this.connection.sendRequest("textDocument/codeAction", {
      textDocument,
      range,
      context: { diagnostics: [] },
    });
  }

  /** The text that a range covers. */
  covered(name, range) {
    return TextDocument.create("", "", 0, this.textOf(name)).getText(range);
  }

  /** Each as its code and the text that it underlines. */
  async problems(name) {
    await this.fixes(name);
    return (this.diagnostics.get(name) ?? []).map(
      ({ code, range }) => `${code} ${this.covered(name, range)}`,
    );
  }

  /** For what no request waits for, such as a change on disk. */
  until(name, count) {
    return new Promise((resolve) => {
      const check = () => this.diagnostics.get(name)?.length === count && (resolve() ?? true);
      if (!check()) this.#waiting.push(check);
    });
  }

  apply({ changes }) {
    for (const [uri, edits] of Object.entries(changes)) {
      const name = this.nameOf(uri);
      this.type(
        name,
        TextDocument.applyEdits(TextDocument.create(uri, "", 0, this.textOf(name)), edits),
      );
    }
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    this.notify("exit");
    return (await this.exited)[0];
  }
}

/** From the first line that differs, as editors send only a part. */
function change(before, text) {
  const old = before.getText();
  let same = 0;
  while (same < old.length && old[same] === text[same]) same++;
  const start = old.slice(0, same).lastIndexOf("\n") + 1;
  return {
    range: { start: before.positionAt(start), end: before.positionAt(old.length) },
    text: text.slice(start),
  };
}
