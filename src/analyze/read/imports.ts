/** How a sibling can import a declaration of the user's. */

import { dirname } from "node:path";
import { type Fix, withFix } from "../../model/diagnostic.js";
import { ABSENT } from "../../model/file-system.js";
import type { Import, Place, ValueRef } from "../../model/model.js";
import { child, dotted, isInPackage, upwards } from "../../model/paths.js";
import { valueNotExported } from "../../model/problems/types.js";
import { specifierOf } from "../../model/sibling.js";
import { type TS, ts } from "../compiler.js";
import { type Context, nameNodeOf } from "./context.js";
import type { Passage } from "./reach.js";
import type { Referent } from "./references.js";

/** The local name of an export that has none. No identifier can be the same. */
const ANONYMOUS = "default";

function localName(declaration: TS.Node): string {
  const name = ts.isExportSpecifier(declaration)
    ? (declaration.propertyName ?? declaration.name)
    : nameNodeOf(declaration);
  return ts.isIdentifier(name) ? name.text : ANONYMOUS;
}

function isTopLevel(declaration: TS.Node): boolean {
  const variable = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  const holder = (ts.isVariableDeclaration(variable) ? variable.parent.parent : variable).parent;
  return holder !== undefined && ts.isSourceFile(holder) && ts.isExternalModule(holder);
}

const known = new WeakMap<TS.SourceFile, Map<string, { name: string; isTypeOnly: boolean }[]>>();

/** The names under which a file exports one of its own declarations. */
export function exportNames(
  { checker }: Context,
  declaration: TS.Node,
  isValue: boolean,
): string[] {
  const file = declaration.getSourceFile();
  let byLocal = known.get(file);
  if (!byLocal) {
    byLocal = new Map();
    known.set(file, byLocal);
    for (const { name, declarations = [] } of checker
      .getSymbolAtLocation(file)
      ?.exports?.values() ?? []) {
      const node = declarations.find((each) => each.getSourceFile() === file);
      const isForeign = node && ts.isExportSpecifier(node) && node.parent.parent.moduleSpecifier;
      if (!node || isForeign || ts.isExportDeclaration(node) || name === "export=") continue;
      const entry = { name, isTypeOnly: ts.isTypeOnlyImportOrExportDeclaration(node) };
      byLocal.set(localName(node), [...(byLocal.get(localName(node)) ?? []), entry]);
    }
  }
  return (byLocal.get(localName(declaration)) ?? [])
    .filter(({ isTypeOnly }) => !(isValue && isTypeOnly))
    .map(({ name }) => name);
}

function packageOf(context: Context, file: TS.SourceFile): string | undefined {
  return [...upwards(dirname(file.fileName))].find(
    (folder) => context.state(child(folder, "package.json")) !== ABSENT,
  );
}

/** Finds a package or an alias that the tagged declarations go through, and that exports the symbol. */
function throughEntry(
  context: Context,
  symbol: TS.Symbol,
  names: string[],
  isValue: boolean,
): Omit<Import, "local"> | undefined {
  const { checker, source } = context;
  for (const { specifier, importer, module, name: imported } of context.entries) {
    const file = module?.declarations?.find(ts.isSourceFile);
    if (!module || !file) continue;
    // The type of a module has only what can be imported as a value.
    const exported = (name: string) =>
      isValue
        ? checker.getPropertyOfType(checker.getTypeOfSymbol(module), name)
        : checker.tryGetMemberInModuleExports(name, module);
    const name = [...names, ...(imported ? [imported] : [])].find(
      (candidate) => context.target(exported(candidate)) === symbol,
    );
    if (name !== undefined && (importer === source || context.leadsTo(specifier, file)))
      return { from: specifier, name };
  }
  return undefined;
}

/** A referenced project is read from its sources, but an import of its package runs its output. */
function outputOf(context: Context, file: TS.SourceFile): string | undefined {
  const { program } = context.files;
  const output = program.outlined.getRedirectFromSourceFile(file.fileName)?.outputDts;
  const isRedirected = ({ specifier, importer }: Passage) => {
    const path = program.locate(specifier, importer);
    const entry = program.file(path);
    return (
      entry && entry.fileName !== path && packageOf(context, entry) === packageOf(context, file)
    );
  };
  return output && context.entries.some(isRedirected) ? output : undefined;
}

/** Under `moduleSuffixes`, `./ad.ios.ts` is imported as `./ad`, so that each platform gets its own. */
function pathTo(context: Context, file: TS.SourceFile): string {
  const path = dotted(dirname(context.source.fileName), outputOf(context, file) ?? file.fileName);
  const [extension = ""] = /(?:\.d)?\.[mc]?[jt]sx?$/.exec(path) ?? [];
  const { moduleSuffixes = [] } = context.files.program.outlined.getCompilerOptions();
  const shorter = moduleSuffixes
    .filter((suffix) => suffix !== "" && path.endsWith(suffix + extension))
    .map((suffix) => path.slice(0, -(suffix + extension).length) + extension);
  return shorter.find((other) => context.leadsTo(specifierOf(other, ".js"), file)) ?? path;
}

/** `hint` is what the user calls it, for an export that has no name of its own. */
export function importOf(
  context: Context,
  symbol: TS.Symbol,
  hint: string,
  isValue: boolean,
): Import | undefined {
  const declaration = symbol.declarations?.find(isTopLevel);
  if (!declaration) return undefined;
  const file = declaration.getSourceFile();
  const names = exportNames(context, declaration, isValue);
  const local = localName(declaration) === ANONYMOUS ? hint : localName(declaration);
  const isOwn = file === context.source;

  const entry = isOwn ? undefined : throughEntry(context, symbol, [...names, hint], isValue);
  if (entry) return { ...entry, local };
  const [name] = names;
  if (name === undefined) return undefined;
  // A type can be derived instead, which beats a relative path into another package.
  if (
    !isOwn &&
    (isInPackage(file.fileName) ||
      (!isValue && packageOf(context, file) !== packageOf(context, context.source)))
  ) {
    return undefined;
  }
  const from = isOwn ? dotted(dirname(file.fileName), file.fileName) : pathTo(context, file);
  return { from, name, local };
}

/** For a declaration of the user's at the top of its file. */
export function exporting(context: Context, node: TS.Node | undefined): Fix | undefined {
  const statement = node && ts.isVariableDeclaration(node) ? node.parent.parent : node;
  const file = statement?.parent;
  if (!statement || !file || !ts.isSourceFile(file) || isInPackage(file.fileName)) return undefined;
  if (exportNames(context, node as TS.Node, true).length > 0) return undefined;
  const [was = ""] = /^\w+/.exec(statement.getText()) ?? [];
  const start = statement.getStart();
  const at = context.placeIn(file, { start, end: start });
  return was ? { title: 'Add "export"', was, text: `export ${was}`, at } : undefined;
}

export function importValue(
  context: Context,
  { root, rootName, members }: Referent,
  at: Place,
): ValueRef | undefined {
  const found = importOf(context, root, rootName, true);
  return found
    ? { import: found, members }
    : context.report(
        at,
        withFix(valueNotExported(rootName), exporting(context, root.valueDeclaration)),
      );
}
