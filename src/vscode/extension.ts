/** Starts the language server of each folder's own boring-uri, so that the editor and the command agree. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type ExtensionContext, type TextDocument, window, workspace } from "vscode";
import { LanguageClient, TransportKind } from "vscode-languageclient/node";

const LANGUAGES = ["typescript", "typescriptreact"];

/** By the folder's URI. One whose boring-uri has no server is known too, so that it is told only once. */
const clients = new Map<string, LanguageClient | undefined>();

/** From the file, as in a monorepo only its package may have it. */
function packageFor(file: string): { command: string; version: string } | undefined {
  try {
    const manifest = createRequire(file).resolve("boring-uri/package.json");
    const { bin, version } = JSON.parse(readFileSync(manifest, "utf8"));
    return { command: join(dirname(manifest), bin["boring-uri"]), version };
  } catch {
    return undefined;
  }
}

function serve({ uri, languageId }: TextDocument): void {
  const folder = workspace.getWorkspaceFolder(uri);
  const isSource = uri.scheme === "file" && LANGUAGES.includes(languageId);
  if (!workspace.isTrusted || !isSource || !folder || clients.has(`${folder.uri}`)) return;
  const found = packageFor(uri.fsPath);
  if (!found) return;
  if (/^0\.[12]\./.test(found.version)) {
    clients.set(`${folder.uri}`, undefined);
    window.showWarningMessage(`boring-uri ${found.version} has no language server. Upgrade it.`);
    return;
  }
  const pattern = { baseUri: `${folder.uri}`, pattern: "**/*" };
  const client = new LanguageClient(
    "boring-uri",
    { module: found.command, args: ["--lsp"], transport: TransportKind.stdio },
    {
      workspaceFolder: folder,
      documentSelector: LANGUAGES.map((language) => ({ language, scheme: "file", pattern })),
    },
  );
  clients.set(`${folder.uri}`, client);
  client.start();
}

async function stop(folder: string): Promise<void> {
  const client = clients.get(folder);
  clients.delete(folder);
  await client?.stop();
}

export function activate({ subscriptions }: ExtensionContext): void {
  const serveAll = () => workspace.textDocuments.forEach(serve);
  subscriptions.push(
    workspace.onDidOpenTextDocument(serve),
    // boring-uri may have been installed since the file was opened.
    workspace.onDidSaveTextDocument(serve),
    workspace.onDidGrantWorkspaceTrust(serveAll),
    workspace.onDidChangeWorkspaceFolders(({ removed }) => {
      for (const { uri } of removed) stop(`${uri}`);
      serveAll();
    }),
  );
  serveAll();
}

export async function deactivate(): Promise<void> {
  await Promise.all([...clients.keys()].map(stop));
}
