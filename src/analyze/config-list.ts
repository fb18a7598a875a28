/** Finds where an entry can go in a JavaScript file that exports a list, as ESLint's configuration does. */
import { type TS, ts } from "./compiler.js";

/** Calls that make one list of all their arguments. */
const FLATTENS = /^(?:defineConfig|\w+\.config|.+\.concat)$/s;

function exported({ statements }: TS.SourceFile): TS.Expression | undefined {
  for (const node of statements) {
    if (ts.isExportAssignment(node)) return node.expression;
    const value = ts.isExpressionStatement(node) ? node.expression : undefined;
    if (value && ts.isBinaryExpression(value) && value.left.getText() === "module.exports")
      return value.right;
  }
  return undefined;
}

function listIn(
  file: TS.SourceFile,
  node: TS.Node | undefined,
  seen: string[] = [],
): number | undefined {
  if (!node) return undefined;
  if (ts.isArrayLiteralExpression(node)) return node.elements.pos;
  if (
    ts.isParenthesizedExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isAsExpression(node)
  )
    return listIn(file, node.expression, seen);
  if (ts.isCallExpression(node) && FLATTENS.test(node.expression.getText())) {
    const [first] = node.arguments;
    return first && ts.isArrayLiteralExpression(first) ? first.elements.pos : node.arguments.pos;
  }
  if (!ts.isIdentifier(node) || seen.includes(node.text)) return undefined;
  const declaration = file.statements
    .filter(ts.isVariableStatement)
    .filter(({ declarationList }) => declarationList.flags & ts.NodeFlags.Const)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .find(({ name }) => name.getText() === node.text);
  return listIn(file, declaration?.initializer, [...seen, node.text]);
}

/** The offset just after the list's opening bracket; undefined if only running the file would tell. */
export function startOfExportedList(name: string, text: string): number | undefined {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.ESNext, true);
  return listIn(file, exported(file));
}
