/**
 * The declarations that some nodes name, and those that these name in turn, as the checker resolves
 * each name. It decides no type: it finds faults that the checker hides, and imports to reuse.
 */
import { isInPackage } from "../../model/paths.js";
import { type TS, ts } from "../compiler.js";
import { isOwnFile } from "../program/program.js";
import { isAdapted, referencesOn } from "../tags/file-tags.js";
import type { Context } from "./context.js";
import { startOf } from "./references.js";

/** An import or a re-export that a name went through. */
export interface Passage {
  specifier: string;
  importer: TS.SourceFile;
  module: TS.Symbol | undefined;
  /** What was taken from the module. */
  name: string | undefined;
}

/** A name that does not resolve, and the import at which it fails if there is one. */
export interface Failure {
  node: TS.Node;
  passage?: Passage | undefined;
}

export interface Reach {
  declarations: Set<TS.Node>;
  passages: Passage[];
  failures: Failure[];
}

export interface ReachOptions {
  /** Follows the references in tags, and goes on into types that have an adapter. */
  followsTags?: boolean;
  entersPackages?: boolean;
}

/** Names that resolve to no declaration. */
const INTRINSIC = new Set(["undefined", "globalThis", "arguments", "const", "this", "require", ""]);

/** Whether a tag could read the expression as a constant. */
function mayBeConstant(node: TS.Node): boolean {
  return (
    !ts.isObjectLiteralExpression(node) &&
    !ts.isFunctionLike(node) &&
    !ts.isCallOrNewExpression(node)
  );
}

/** Whether `child` says nothing about the type of `parent`. */
function isIrrelevant(child: TS.Node, parent: TS.Node): boolean {
  const parts = parent as unknown as Record<string, TS.Node | undefined>;
  if (ts.isDecorator(child) || ts.isClassStaticBlockDeclaration(child)) return true;
  if (ts.isImportDeclaration(child) || ts.isJSDocLinkLike(child)) return true;
  if (
    ts.isIdentifier(child) &&
    ["name", "propertyName", "label", "tagName"].some((key) => parts[key] === child)
  )
    return true;
  if (ts.isHeritageClause(child)) return child.token === ts.SyntaxKind.ImplementsKeyword;
  const isAnnotated = parts["type"] !== undefined;
  if (child === parts["body"])
    return isAnnotated || ts.isConstructorDeclaration(parent) || ts.isSetAccessor(parent);
  return (
    child === parts["initializer"] &&
    isAnnotated &&
    !(ts.isVariableDeclaration(parent) && mayBeConstant(child))
  );
}

/** `a.b.c` as its first name and the others. */
function splitName(node: TS.Node): [TS.Identifier, ...string[]] | undefined {
  if (ts.isIdentifier(node)) return [node];
  if (!ts.isQualifiedName(node) && !ts.isPropertyAccessExpression(node)) return undefined;
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : [node.expression, node.name];
  const start = splitName(left);
  return start && [...start, right.text];
}

function specifierOf(declaration: TS.Node): TS.Node | undefined {
  if (ts.isImportEqualsDeclaration(declaration))
    return (declaration.moduleReference as TS.ExternalModuleReference).expression;
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  return (statement as TS.ExportDeclaration | undefined)?.moduleSpecifier;
}

function importedName(declaration: TS.Node): string | undefined {
  if (ts.isImportClause(declaration)) return "default";
  return ts.isImportOrExportSpecifier(declaration)
    ? (declaration.propertyName ?? declaration.name).text
    : undefined;
}

/** What one declaration names. */
class Names implements Reach {
  readonly declarations = new Set<TS.Node>();
  readonly passages: Passage[] = [];
  readonly failures: Failure[] = [];
  readonly #context: Context;

  constructor(context: Context, declaration: TS.Node, followsTags: boolean) {
    this.#context = context;
    const pending = [declaration];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const parent = node;
      if (followsTags) this.#tags(node);
      if (this.#name(node)) continue;
      const children: TS.Node[] = [];
      ts.forEachChild(node, (child) => {
        const isName = ts.isImportTypeNode(parent) && child === parent.qualifier;
        if (!isName && !isIrrelevant(child, parent)) children.push(child);
      });
      for (const child of children.reverse()) pending.push(child);
    }
  }

  /** Follows a name, and tells whether that is all there is to the node. */
  #name(node: TS.Node): boolean {
    const { checker } = this.#context;
    const [start, ...members] = splitName(node) ?? [];
    if (start && !INTRINSIC.has(start.text))
      this.#follow(node, checker.getSymbolAtLocation(start), members);
    if (ts.isShorthandPropertyAssignment(node))
      this.#follow(node.name, checker.getShorthandAssignmentValueSymbol(node), []);
    if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) {
      const [first, ...rest] = (node.qualifier && splitName(node.qualifier)) ?? [];
      const passage = this.#pass(node.argument.literal, first?.text);
      this.#follow(node, passage?.module, first ? [first.text, ...rest] : [], passage);
    }
    return start !== undefined;
  }

  #tags(owner: TS.Node): void {
    for (const reference of referencesOn(owner)) {
      const { symbol, members } = startOf(this.#context, reference, owner);
      const { specifier } = reference;
      const importer = owner.getSourceFile();
      if (specifier !== undefined)
        this.passages.push({ specifier, importer, module: symbol, name: members[0] });
      // A reference that does not resolve is reported with its tag.
      if (symbol) this.#follow(owner, symbol, members);
    }
  }

  #pass(literal: TS.Node | undefined, name: string | undefined): Passage | undefined {
    if (!literal || !ts.isStringLiteralLike(literal)) return undefined;
    const module = this.#context.checker.getSymbolAtLocation(literal);
    const passage = { specifier: literal.text, importer: literal.getSourceFile(), module, name };
    this.passages.push(passage);
    return passage;
  }

  /** Goes through a module's `export *` lines, unless it has the name itself. Gives one that fails. */
  #passStars(module: TS.Symbol | undefined, name: string | undefined): Passage | undefined {
    const modules = new Set([module]);
    let failed: Passage | undefined;
    for (const each of modules) {
      if (name === undefined || each?.exports?.has(ts.escapeLeadingUnderscores(name))) continue;
      for (const star of each?.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? []) {
        const passage = this.#pass(specifierOf(star), name);
        if (passage?.module) modules.add(passage.module);
        else failed ??= passage;
      }
    }
    return failed;
  }

  #follow(node: TS.Node, start: TS.Symbol | undefined, path: string[], through?: Passage): void {
    const { checker } = this.#context;
    const members = [...path];
    const seen = new Set<TS.Symbol>();
    let passage = through;
    for (let symbol = start; symbol?.declarations?.length && !seen.has(symbol); ) {
      seen.add(symbol);
      const [declaration] = symbol.declarations as [TS.Declaration];
      if (symbol.flags & ts.SymbolFlags.Alias && symbol.declarations.length === 1) {
        passage = this.#pass(specifierOf(declaration), importedName(declaration)) ?? passage;
        passage = this.#passStars(passage?.module, passage?.name) ?? passage;
        symbol = checker.getImmediateAliasedSymbol(symbol);
        continue;
      }
      const name = symbol.flags & ts.SymbolFlags.Module ? members.shift() : undefined;
      const member =
        name === undefined ? undefined : checker.tryGetMemberInModuleExports(name, symbol);
      const failedStar = this.#passStars(symbol, name);
      // A class or an enum that is also a namespace has members that are not exports.
      if (
        member ||
        (name !== undefined && !(symbol.flags & ~ts.SymbolFlags.Module & ~ts.SymbolFlags.Transient))
      ) {
        passage = failedStar ?? (passage && { ...passage, name });
        symbol = member;
        if (member || !ts.isPropertyAccessExpression(node)) continue;
      }
      for (const each of [...seen].at(-1)?.declarations ?? []) this.declarations.add(each);
      return;
    }
    this.failures.push({ node, passage });
  }
}

const known = new WeakMap<Context, [Map<TS.Node, Names>, Map<TS.Node, Names>]>();

export function reach(
  context: Context,
  roots: Iterable<TS.Node>,
  { followsTags = false, entersPackages = false }: ReachOptions = {},
): Reach {
  if (!known.has(context)) known.set(context, [new Map(), new Map()]);
  const memo = known.get(context)?.[followsTags ? 1 : 0] as Map<TS.Node, Names>;
  const found: Reach = { declarations: new Set(roots), passages: [], failures: [] };
  const rootCount = found.declarations.size;
  // A set's iterator sees what is added on the way, so long chains need no recursion.
  let index = 0;
  for (const declaration of found.declarations) {
    const file = declaration.getSourceFile();
    const isEnd =
      isOwnFile(file) ||
      (!entersPackages && (isInPackage(file.fileName) || (!followsTags && isAdapted(declaration))));
    if (index++ >= rootCount && isEnd) continue;
    const names = memo.get(declaration) ?? new Names(context, declaration, followsTags);
    memo.set(declaration, names);
    for (const next of names.declarations) found.declarations.add(next);
    for (const passage of names.passages) found.passages.push(passage);
    for (const failure of names.failures) found.failures.push(failure);
  }
  return found;
}
