/** `--lsp`: the protocol's requests, each handed to what answers it. */
import * as lsp from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type * as Questions from "../analyze/inspect/index.js";
import type { Context } from "../analyze/read/context.js";
import { version } from "../project/version.js";
import { completions, firstTagAt } from "./completion.js";
import { quickFixes } from "./diagnostics.js";
import { hoverText } from "./hover.js";
import { symbolsFor } from "./symbols.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: lsp.TextDocumentSyncKind.Incremental,
  // In comments, letters start no completion.
  completionProvider: { triggerCharacters: ["@", "(", "{"] },
  hoverProvider: true,
  definitionProvider: true,
  renameProvider: { prepareProvider: true },
  codeActionProvider: { codeActionKinds: [lsp.CodeActionKind.QuickFix] },
  workspaceSymbolProvider: true,
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Returns at once. The process ends when its client says so, closes its input or is gone. */
export function serve({ poll }: { poll: boolean }): void {
  const connection = lsp.createConnection(process.stdin, process.stdout);
  const documents = new lsp.TextDocuments(TextDocument);
  const workspace = new Workspace(connection, poll);
  const urisOf = (folders: { uri: string }[]) => folders.map(({ uri }) => uri);

  /** Undefined where there is no answer, as in a file without tags. */
  async function ask<T>(
    { textDocument, position }: lsp.TextDocumentPositionParams,
    choose: (questions: typeof Questions) => (context: Context, offset: number) => T | undefined,
  ) {
    const path = workspace.sourceOf(textDocument.uri);
    const folder = path && workspace.folderOf(path);
    if (!path || !folder) return undefined;
    const question = choose(await import("../analyze/inspect/index.js"));
    // The text may have changed while the pass ran, so it is taken with the answer.
    return folder.inspect(path, (context) => {
      const text = workspace.texts().of(path);
      if (text.content !== context.source.text) return undefined;
      const offset = text.offsetAt(position);
      const answer = question(context, offset);
      return answer === undefined ? undefined : { answer, folder, text, offset };
    });
  }

  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    workspace.changeFolders(
      workspaceFolders ? urisOf(workspaceFolders) : rootUri ? [rootUri] : [],
      [],
    );
    return { capabilities: CAPABILITIES, serverInfo: { name: "boring-uri", version: version() } };
  });
  connection.onInitialized(() => {
    connection.onNotification(lsp.DidChangeWorkspaceFoldersNotification.type, ({ event }) =>
      workspace.changeFolders(urisOf(event.added), urisOf(event.removed)),
    );
  });
  documents.onDidChangeContent(({ document }) => workspace.update(document));
  documents.onDidClose(({ document }) => workspace.close(document));

  connection.onCodeAction(async ({ textDocument, range }) => {
    await workspace.settle();
    const path = workspace.sourceOf(textDocument.uri);
    return quickFixes(
      workspace.diagnostics().filter(({ file }) => file === path),
      range,
      workspace.texts(),
    );
  });

  connection.onCompletion(async (request) => {
    const found = await ask(request, ({ cursorAt }) => cursorAt);
    if (found) return completions(found.answer, found.text, found.offset);
    const path = workspace.sourceOf(request.textDocument.uri);
    if (!path || workspace.folderOf(path)) return [];
    const text = workspace.texts().of(path);
    const offset = text.offsetAt(request.position);
    return completions(firstTagAt(text.content, offset), text, offset);
  });

  connection.onHover(async (request) => {
    const found = await ask(request, ({ spotAt }) => spotAt);
    const range = found?.text.rangeOf(found.answer.at);
    const value = found && hoverText(found.answer, await found.folder.models());
    return value && range ? { contents: { kind: lsp.MarkupKind.Markdown, value }, range } : null;
  });

  connection.onDefinition(async (request) => {
    const found = await ask(request, ({ definitionsAt }) => definitionsAt);
    const texts = workspace.texts();
    return found?.answer.map((place) => texts.locationOf(found.folder.absolute(place))) ?? [];
  });

  connection.onPrepareRename(async (request) => {
    const found = await ask(request, ({ renamingAt }) => renamingAt);
    return found?.text.between(found.answer.spans[0].start, found.answer.spans[0].end) ?? null;
  });

  connection.onRenameRequest(async ({ newName, ...request }) => {
    const found = await ask(request, ({ renamingAt }) => renamingAt);
    if (!found) return null;
    const { answer, text } = found;
    const fault = answer.faultOf(newName);
    if (fault) throw new lsp.ResponseError(lsp.LSPErrorCodes.RequestFailed, fault);
    const edits = answer.spans.map(({ start, end }) => ({
      range: text.between(start, end),
      newText: newName,
    }));
    return { changes: { [request.textDocument.uri]: edits } };
  });

  connection.onWorkspaceSymbol(async ({ query }) => {
    const found = new Map<string, lsp.SymbolInformation>();
    const texts = workspace.texts();
    for (const folder of workspace.folders) {
      for (const { at, ...names } of symbolsFor(query, await folder.models())) {
        const symbol = {
          ...names,
          kind: lsp.SymbolKind.Method,
          location: texts.locationOf(folder.absolute(at)),
        };
        found.set(JSON.stringify(symbol), symbol);
      }
    }
    return [...found.values()];
  });

  documents.listen(connection);
  connection.listen();
}
