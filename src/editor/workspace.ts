/** The editor's folders and open sources, and the diagnostics that it has been sent. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Connection } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { arrange, type Diagnostic } from "../model/diagnostic.js";
import { groupBy } from "../model/groups.js";
import { isInPackage } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { mentionsTags } from "../model/tags.js";
import { factsOf } from "../project/facts.js";
import { describeError } from "../project/files.js";
import { published } from "./diagnostics.js";
import { Folder } from "./folder.js";
import { pathOf, Texts } from "./texts.js";

/** A file that is no source may still hold fields' tags. Those are common words, so they count only in doc comments. */
function hasTags(path: string, text: string): boolean {
  const facts = factsOf(path, Buffer.from(text));
  if (facts) return facts.origin === undefined;
  return mentionsTags(text.match(/\/\*\*.*?(?:\*\/|$)/gs)?.join() ?? "") !== "none";
}

export class Workspace {
  readonly #connection: Connection;
  readonly #poll: boolean;
  readonly #folders = new Map<string, Folder>();
  readonly #open = new Map<string, TextDocument>();
  /** By URI, for the files that have some. */
  #sent = new Map<string, string>();
  readonly #edited = new Set<string>();

  constructor(connection: Connection, poll: boolean) {
    this.#connection = connection;
    this.#poll = poll;
  }

  get folders(): Folder[] {
    return [...this.#folders.values()];
  }

  texts(): Texts {
    return new Texts(this.#open);
  }

  #add(root: string, scope: string): Folder {
    const folder = new Folder({
      root,
      scope,
      poll: this.#poll,
      onPass: () => this.#publish(),
      onTrouble: ({ message, remedy }) => this.#warn(`${message} ${remedy}`),
    });
    this.#folders.set(scope, folder);
    for (const [path, document] of this.#open) folder.setText(path, document.getText());
    return folder;
  }

  #warn(message: string): void {
    this.#connection.window.showWarningMessage(`boring-uri: ${message}`);
  }

  #remove(scope: string): void {
    this.#folders
      .get(scope)
      ?.close()
      .catch((error) => this.#warn(describeError(error)));
    if (this.#folders.delete(scope)) this.#publish();
  }

  changeFolders(added: string[], removed: string[]): void {
    for (const path of removed.flatMap((uri) => pathOf(uri) ?? [])) this.#remove(path);
    for (const path of added.flatMap((uri) => pathOf(uri) ?? []))
      if (!this.#folders.has(path)) this.#add(path, path);
    for (const path of this.#open.keys()) this.folderOf(path);
  }

  /** The innermost around an open source, started. Undefined if it has no tags, which so costs nothing. */
  folderOf(path: string): Folder | undefined {
    if (isInPackage(path) || !hasTags(path, this.#open.get(path)?.getText() ?? ""))
      return undefined;
    const [folder = this.#add(dirname(path), path)] = this.folders
      // No search finds a file whose folder is yet to be made.
      .filter((each) => each.scope === path || (each.holds(path) && existsSync(dirname(path))))
      .sort((a, b) => b.scope.length - a.scope.length);
    folder.start().catch((error) => this.#warn(describeError(error)));
    return folder;
  }

  /** Undefined for a document that is no open source. */
  sourceOf(uri: string): string | undefined {
    const path = pathOf(uri);
    return path !== undefined && this.#open.has(path) ? path : undefined;
  }

  update(document: TextDocument): void {
    const path = pathOf(document.uri);
    if (!path || !SOURCE_EXTENSION.test(path)) return;
    const isNew = this.#open.get(path) !== document;
    this.#open.set(path, document);
    for (const folder of this.folders) folder.setText(path, document.getText());
    if (this.folderOf(path) && !isNew) this.#edited.add(path);
    // The editor may spell its URI in another way.
    if (isNew) this.#publish();
  }

  close(document: TextDocument): void {
    const path = [...this.#open].find(([, each]) => each === document)?.[0];
    if (path === undefined) return;
    this.#open.delete(path);
    this.#edited.delete(path);
    this.#remove(path);
    for (const folder of this.folders) folder.setText(path, undefined);
  }

  /** Once each, though folders may overlap. */
  diagnostics(): Diagnostic[] {
    return arrange(this.folders.flatMap(({ diagnostics }) => diagnostics));
  }

  /** An edited file's are sent even if they are the same, as the editor has moved them with the text. */
  #publish(): void {
    const texts = this.texts();
    const byFile = groupBy(this.diagnostics(), ({ file }) => file);
    for (const path of this.#edited) if (!byFile.has(path)) byFile.set(path, []);
    const before = this.#sent;
    this.#sent = new Map();
    for (const [path, found] of byFile) {
      const text = texts.of(path);
      const { uri } = text.document;
      const diagnostics = found.map((each) => published(each, text));
      const summary = JSON.stringify(diagnostics);
      if (found.length > 0) this.#sent.set(uri, summary);
      if (this.#edited.has(path) || before.get(uri) !== summary)
        this.#connection.sendDiagnostics({ uri, diagnostics });
      before.delete(uri);
    }
    for (const uri of before.keys()) this.#connection.sendDiagnostics({ uri, diagnostics: [] });
    this.#edited.clear();
  }

  async settle(): Promise<void> {
    await Promise.all(this.folders.map((folder) => folder.settle()));
  }
}
