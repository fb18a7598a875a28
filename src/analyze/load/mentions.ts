/** The names that a declaration's type can depend on. It errs on the side of too many. */
import { type TS, ts } from "../compiler.js";
import type { Value } from "../tags/arguments.js";
import { tagsOf } from "../tags/file-tags.js";
import { boundNames, specifierOf } from "./file-index.js";

export interface Mention {
  /** `a.b.c` as its names; empty for a whole module. */
  path: string[];
  /** The module that `path` starts in, if not the file's own scope. */
  specifier?: string | undefined;
  isType?: boolean;
}

export interface Mentions {
  names: Mention[];
  /** Names bound inside the declaration, which need not be globals. A variable hides no type. */
  bound: Set<string>;
  variables: Set<string>;
  /** Whether a type is inferred from a call, which may need any of the standard library. */
  hasCalls: boolean;
}

function pathOf(node: TS.Node): string[] | undefined {
  if (ts.isIdentifier(node)) return [node.text];
  if (!ts.isQualifiedName(node) && !ts.isPropertyAccessExpression(node)) return undefined;
  const [left, right] = ts.isQualifiedName(node)
    ? [node.left, node.right]
    : [node.expression, node.name];
  const head = pathOf(left);
  return head && [...head, right.text];
}

function referencesIn(value: Value): Mention[] {
  if (value.kind === "array") return value.items.flatMap(referencesIn);
  return value.kind === "reference" ? [{ path: value.path, specifier: value.specifier }] : [];
}

/** Whether a tag could read the expression as a constant. */
function mayBeConstant(node: TS.Node): boolean {
  return (
    !ts.isObjectLiteralExpression(node) &&
    !ts.isFunctionLike(node) &&
    !ts.isCallOrNewExpression(node)
  );
}

/** Whether `child` says nothing about the type of `parent`. This is what keeps the walk small. */
function isIrrelevant(child: TS.Node, parent: TS.Node): boolean {
  const parts = parent as {
    name?: TS.Node;
    propertyName?: TS.Node;
    label?: TS.Node;
    type?: TS.Node;
    body?: TS.Node;
    initializer?: TS.Node;
  };
  if (ts.isDecorator(child) || ts.isClassStaticBlockDeclaration(child)) return true;
  if (
    ts.isIdentifier(child) &&
    (child === parts.name || child === parts.propertyName || child === parts.label)
  ) {
    return !ts.isShorthandPropertyAssignment(parent) && !ts.isExportSpecifier(parent);
  }
  if (ts.isHeritageClause(child)) return child.token === ts.SyntaxKind.ImplementsKeyword;
  if (child === parts.body)
    return (
      parts.type !== undefined || ts.isConstructorDeclaration(parent) || ts.isSetAccessor(parent)
    );
  return (
    child === parts.initializer &&
    parts.type !== undefined &&
    !(ts.isVariableDeclaration(parent) && mayBeConstant(child))
  );
}

function bindings(node: TS.Node): string[] {
  if (ts.isParameter(node) || ts.isVariableDeclaration(node)) return boundNames(node.name);
  if (
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isObjectLiteralElement(node) ||
    ts.isPropertyAccessExpression(node)
  )
    return [];
  const { name } = node as { name?: TS.Node };
  return name && ts.isIdentifier(name) ? [name.text] : [];
}

const known = new WeakMap<TS.Node, Mentions>();

export function mentionsOf(declaration: TS.Node): Mentions {
  const cached = known.get(declaration);
  if (cached) return cached;
  const mentions: Mentions = {
    names: [],
    bound: new Set(["this", "const", "undefined", "arguments", "globalThis"]),
    variables: new Set(),
    hasCalls: false,
  };
  const tags = tagsOf(declaration.getSourceFile()).byOwner;
  const pending = [declaration];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const parent = node;
    for (const tag of tags.get(node) ?? [])
      mentions.names.push(...tag.arguments.flatMap(({ value }) => referencesIn(value)));
    const path = pathOf(node);
    if (path) {
      mentions.names.push({ path, isType: ts.isTypeReferenceNode(node.parent) });
      continue;
    }
    const isVariable =
      ts.isParameter(node) ||
      ts.isVariableDeclaration(node) ||
      ts.isBindingElement(node) ||
      ts.isNamedTupleMember(node);
    for (const name of bindings(node)) (isVariable ? mentions.variables : mentions.bound).add(name);
    mentions.hasCalls ||= ts.isCallOrNewExpression(node);
    const specifier = specifierOf(node);
    if (specifier !== undefined) mentions.names.push({ path: [], specifier });
    if (
      ts.isImportTypeNode(node) &&
      ts.isLiteralTypeNode(node.argument) &&
      ts.isStringLiteral(node.argument.literal)
    ) {
      mentions.names.push({
        path: (node.qualifier && pathOf(node.qualifier)) ?? [],
        specifier: node.argument.literal.text,
      });
      pending.push(...(node.typeArguments ?? []));
      continue;
    }
    ts.forEachChild(node, (child) => {
      if (!isIrrelevant(child, parent)) pending.push(child);
    });
  }
  known.set(declaration, mentions);
  return mentions;
}
