/** Warns of a source that needs its sibling in order to load, while the sibling needs the source. */
import { basename, dirname } from "node:path";
import { adaptersOf } from "../../model/codecs.js";
import type { SourceModel } from "../../model/model.js";
import { resolve } from "../../model/paths.js";
import { loadCycle } from "../../model/problems/declarations.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "./context.js";

function importsValuesFrom({ factories, dataTypes }: SourceModel, from: string): boolean {
  const routes = factories.flatMap((factory) => factory.routes);
  const values = [
    ...[...routes, ...dataTypes].flatMap(({ fields }) => fields.flatMap(adaptersOf)),
    ...routes.map(({ code }) => code?.enabled),
  ];
  return values.some((value) => typeof value === "object" && value.import.from === from);
}

function firstUseWhileLoading(node: TS.Node, names: Set<string>): TS.Identifier | undefined {
  if (ts.isIdentifier(node)) {
    const isLabel =
      (node.parent as { name?: TS.Node }).name === node &&
      !ts.isShorthandPropertyAssignment(node.parent);
    return names.has(node.text) && !isLabel ? node : undefined;
  }
  const isLater =
    ts.isFunctionLike(node) ||
    (ts.isPropertyDeclaration(node) &&
      !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static));
  const isErased =
    isTypeSyntax(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
  return isLater || isErased
    ? undefined
    : ts.forEachChild(node, (child) => firstUseWhileLoading(child, names));
}

function isTypeSyntax(node: TS.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  return (
    ts.isInterfaceDeclaration(node) ||
    (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))
  );
}

function valuesImported(node: TS.Statement, accepts: (specifier: string) => boolean): string[] {
  const isFrom = (literal: TS.Node | undefined) =>
    literal !== undefined && ts.isStringLiteral(literal) && accepts(literal.text);
  if (ts.isImportEqualsDeclaration(node)) {
    const { expression } = node.moduleReference as Partial<TS.ExternalModuleReference>;
    return !node.isTypeOnly && isFrom(expression) ? [node.name.text] : [];
  }
  if (!ts.isImportDeclaration(node) || !isFrom(node.moduleSpecifier)) return [];
  const bindings = node.importClause?.namedBindings;
  return (bindings && ts.isNamedImports(bindings) ? [...bindings.elements] : [bindings]).flatMap(
    (each) =>
      each && !ts.isTypeOnlyImportOrExportDeclaration(each)
        ? [(each as TS.NamespaceImport).name.text]
        : [],
  );
}

export function checkLoadCycle(context: Context, model: SourceModel): void {
  const { source } = context;
  if (!importsValuesFrom(model, `./${basename(source.fileName)}`)) return;
  const stem = (path: string) => path.replace(/\.[mc]?[jt]sx?$/, "");
  const sibling = stem(context.job.sibling);
  // The sibling may not exist yet, so an alias is recognized by its last part.
  const isSibling = (specifier: string) =>
    specifier.startsWith(".")
      ? stem(resolve(dirname(source.fileName), specifier)) === sibling
      : basename(stem(specifier)) === basename(sibling);
  const names = source.statements.flatMap((node) => valuesImported(node, isSibling));
  const use = names.length > 0 ? firstUseWhileLoading(source, new Set(names)) : undefined;
  if (use) context.report(context.place(use), loadCycle(use.text));
}
