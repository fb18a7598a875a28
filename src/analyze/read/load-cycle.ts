/** Warns of a source that needs its sibling in order to load, while the sibling needs the source. */
import { basename, dirname } from "node:path";
import type { SourceModel } from "../../model/model.js";
import { resolve } from "../../model/paths.js";
import { loadCycle } from "../../model/problems/declarations.js";
import { type TS, ts } from "../compiler.js";
import { hasModifier, indexOf } from "../load/file-index.js";
import type { Context } from "./context.js";

function importsValuesFrom({ factories, dataTypes }: SourceModel, from: string): boolean {
  const routes = factories.flatMap((factory) => factory.routes);
  const values = [
    ...[...routes, ...dataTypes].flatMap(({ fields }) =>
      fields.map(({ codec }) => codec.kind === "adapter" && codec.adapter),
    ),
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
    (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword));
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

export function checkLoadCycle(context: Context, model: SourceModel): void {
  const { source } = context;
  if (!importsValuesFrom(model, `./${basename(source.fileName)}`)) return;
  const stem = (path: string) => path.replace(/\.[mc]?[jt]sx?$/, "");
  const sibling = stem(context.loader.job.sibling);
  // The sibling may not exist yet, so an alias is recognized by its last part.
  const isSibling = (specifier: string) =>
    specifier.startsWith(".")
      ? stem(resolve(dirname(source.fileName), specifier)) === sibling
      : basename(stem(specifier)) === basename(sibling);
  const names = [...indexOf(source).imports]
    .filter(([, link]) => !link.typeOnly && isSibling(link.specifier))
    .map(([name]) => name);
  const use = names.length > 0 ? firstUseWhileLoading(source, new Set(names)) : undefined;
  if (use) context.report(context.place(use), loadCycle(use.text));
}
