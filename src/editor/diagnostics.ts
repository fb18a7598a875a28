/** The command's diagnostics and their fixes, in the protocol's terms. Their paths are absolute. */
import * as lsp from "vscode-languageserver";
import { type Diagnostic, isError } from "../model/diagnostic.js";
import type { Text, Texts } from "./texts.js";

export function published(diagnostic: Diagnostic, text: Text): lsp.Diagnostic {
  const { code, message, remedy } = diagnostic;
  return {
    range: text.rangeOf(diagnostic),
    severity: isError(diagnostic) ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
    code,
    source: "boring-uri",
    message: `${message}\n${remedy}`,
  };
}

/** Only the lines of the range count, as some clients give its columns in bytes. */
export function quickFixes(
  diagnostics: Diagnostic[],
  { start, end }: lsp.Range,
  texts: Texts,
): lsp.CodeAction[] {
  return diagnostics.flatMap((diagnostic) => {
    const { fix } = diagnostic;
    const shown = published(diagnostic, texts.of(diagnostic.file));
    if (!fix?.at || shown.range.start.line > end.line || shown.range.end.line < start.line)
      return [];
    const target = texts.of(fix.at.file);
    const edit = target.editOf(fix, fix.at);
    if (!edit) return [];
    return {
      title: fix.title,
      kind: lsp.CodeActionKind.QuickFix,
      diagnostics: [shown],
      isPreferred: true,
      edit: { changes: { [target.document.uri]: [edit] } },
    };
  });
}
