/** What a file declares, imports and exports, from its syntax alone. */
import { type TS, ts } from "../compiler.js";

/** A name in another module; with no `name`, the module itself. */
export interface Link {
  specifier: string;
  name: string | undefined;
  typeOnly: boolean;
}

export interface FileIndex {
  locals: Map<string, TS.Node[]>;
  imports: Map<string, Link>;
  exports: Map<string, Link | { local: string; typeOnly: boolean }>;
  stars: Link[];
  /** The local that `export =` gives. */
  assigned: string | undefined;
  /** Every module that the file names at its top level. */
  specifiers: string[];
  sideEffects: string[];
  globals: Map<string, TS.Node[]>;
  /** Its `declare module "…"` blocks. */
  modules: Map<string, TS.Node[]>;
}

/** The local name of an export that has none. No identifier can be the same. */
const ANONYMOUS = "default";

function add(map: Map<string, TS.Node[]>, name: string, node: TS.Node): void {
  map.set(name, [...(map.get(name) ?? []), node]);
}

export function boundNames(name: TS.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return name.elements.flatMap((element) =>
    ts.isBindingElement(element) ? boundNames(element.name) : [],
  );
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) &&
    (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false)
  );
}

function declaredBy(statement: TS.Statement): [string, TS.Node][] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap((declaration) =>
      boundNames(declaration.name).map((name): [string, TS.Node] => [name, declaration]),
    );
  }
  const name = ts.getNameOfDeclaration(statement as TS.DeclarationStatement);
  if (name && ts.isIdentifier(name)) return [[name.text, statement]];
  return hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? [[ANONYMOUS, statement]] : [];
}

function indexImport(
  index: FileIndex,
  { importClause: clause }: TS.ImportDeclaration,
  specifier: string,
): void {
  if (!clause) index.sideEffects.push(specifier);
  const typeOnly = clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  if (clause?.name) index.imports.set(clause.name.text, { specifier, name: "default", typeOnly });
  const bindings = clause?.namedBindings;
  if (!bindings) return;
  if (ts.isNamespaceImport(bindings)) {
    index.imports.set(bindings.name.text, { specifier, name: undefined, typeOnly });
    return;
  }
  for (const { name, propertyName, isTypeOnly } of bindings.elements) {
    index.imports.set(name.text, {
      specifier,
      name: (propertyName ?? name).text,
      typeOnly: typeOnly || isTypeOnly,
    });
  }
}

function indexExport(
  index: FileIndex,
  { exportClause: clause, isTypeOnly }: TS.ExportDeclaration,
  specifier?: string,
): void {
  if (clause && ts.isNamedExports(clause)) {
    for (const element of clause.elements) {
      const name = (element.propertyName ?? element.name).text;
      const typeOnly = isTypeOnly || element.isTypeOnly;
      index.exports.set(
        element.name.text,
        specifier === undefined ? { local: name, typeOnly } : { specifier, name, typeOnly },
      );
    }
  } else if (specifier !== undefined) {
    const link = { specifier, name: undefined, typeOnly: isTypeOnly };
    if (clause) index.exports.set(clause.name.text, link);
    else index.stars.push(link);
  }
}

export function specifierOf(node: TS.Node): string | undefined {
  let name: TS.Node | undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) name = node.moduleSpecifier;
  if (ts.isImportEqualsDeclaration(node) && ts.isExternalModuleReference(node.moduleReference)) {
    name = node.moduleReference.expression;
  }
  return name && ts.isStringLiteral(name) ? name.text : undefined;
}

function indexGlobals(index: FileIndex, { body, name, flags }: TS.ModuleDeclaration): void {
  for (const statement of body && ts.isModuleBlock(body) ? body.statements : []) {
    if (flags & ts.NodeFlags.GlobalAugmentation) {
      for (const [declared, node] of declaredBy(statement)) add(index.globals, declared, node);
    } else if (ts.isStringLiteral(name) && ts.isModuleDeclaration(statement)) {
      indexGlobals(index, statement);
    }
  }
}

function indexStatement(index: FileIndex, statement: TS.Statement, isModule: boolean): void {
  const specifier = specifierOf(statement);
  if (specifier !== undefined) index.specifiers.push(specifier);
  if (ts.isImportDeclaration(statement)) {
    indexImport(index, statement, specifier ?? "");
  } else if (ts.isExportDeclaration(statement)) {
    indexExport(index, statement, specifier);
  } else if (ts.isImportEqualsDeclaration(statement) && specifier !== undefined) {
    index.imports.set(statement.name.text, {
      specifier,
      name: undefined,
      typeOnly: statement.isTypeOnly,
    });
  } else if (ts.isExportAssignment(statement)) {
    const local = ts.isIdentifier(statement.expression) ? statement.expression.text : ANONYMOUS;
    if (local === ANONYMOUS) add(index.locals, local, statement);
    if (statement.isExportEquals) index.assigned = local;
    else index.exports.set("default", { local, typeOnly: false });
  } else if (
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation)
  ) {
    if (ts.isStringLiteral(statement.name)) add(index.modules, statement.name.text, statement);
    indexGlobals(index, statement);
  } else {
    for (const [local, node] of declaredBy(statement)) {
      add(isModule ? index.locals : index.globals, local, node);
      if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) continue;
      const isDefault = hasModifier(statement, ts.SyntaxKind.DefaultKeyword);
      index.exports.set(isDefault ? "default" : local, { local, typeOnly: false });
    }
  }
}

const known = new WeakMap<TS.SourceFile, FileIndex>();

export function indexOf(file: TS.SourceFile): FileIndex {
  let index = known.get(file);
  if (index) return index;
  index = {
    locals: new Map(),
    imports: new Map(),
    exports: new Map(),
    stars: [],
    assigned: undefined,
    specifiers: [],
    sideEffects: [],
    globals: new Map(),
    modules: new Map(),
  };
  for (const statement of file.statements)
    indexStatement(index, statement, ts.isExternalModule(file));
  // A declaration file exports all that it declares, unless it lists its exports.
  const listsExports = file.statements.some(
    (node) => ts.isExportDeclaration(node) || ts.isExportAssignment(node),
  );
  for (const local of file.isDeclarationFile && !listsExports ? index.locals.keys() : []) {
    index.exports.set(local, { local, typeOnly: false });
  }
  known.set(file, index);
  return index;
}
