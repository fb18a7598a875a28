/**
 * An object type's members, in the order of their declarations: parents first, and then as written.
 * The checker's own order is no guide, as it varies with what the checker saw before.
 */
import { isInPackage } from "../../model/paths.js";
import { type TS, ts } from "../compiler.js";
import { isLibrary } from "../program/trees.js";
import { tagsOf } from "../tags/file-tags.js";
import { type Context, nameNodeOf, statementOf } from "./context.js";
import { unresolvedType } from "./unresolved.js";

export interface Member {
  name: string;
  symbol: TS.Symbol;
  type: TS.Type;
  isOptional: boolean;
  /** The nearest declaration. A mapped type's members may have none. */
  declaration: TS.Declaration | undefined;
}

/**
 * The declarations of one symbol: the library's, the others by path, and then additions in `declare`
 * blocks. The compiler's order would let a new import anywhere reorder a query.
 */
function inOrder(declarations: readonly TS.Node[]): TS.Node[] {
  const key = (node: TS.Node) => {
    const file = node.getSourceFile();
    const isAddition = ts.isExternalModule(file) && ts.isModuleDeclaration(statementOf(node));
    return `${isLibrary(file) ? 0 : isAddition ? 2 : 1}${file.fileName}`;
  };
  return declarations.toSorted((a, b) => Number(key(a) > key(b)) - Number(key(a) < key(b)));
}

/** The declarations that a type is assembled from. */
class Lineage {
  readonly order = new Map<string, number>();
  /** For members of the interfaces that it extends: how many steps away they are. */
  readonly depths = new Map<TS.Node, number>();
  readonly ancestors: { node: TS.Node; depth: number }[] = [];
  readonly #context: Context;
  readonly #visited = new Set<TS.Node>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** `chain` holds the declarations that extend `node`, and is undefined off that line. */
  visit(node: TS.Node, chain: TS.Node[] | undefined): void {
    if (this.#visited.has(node)) return;
    this.#visited.add(node);
    if (
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeAliasDeclaration(node) ||
      ts.isClassDeclaration(node)
    ) {
      this.#context.adopted.add(this.#context.idOf(node));
      if (chain) this.ancestors.push({ node, depth: chain.length });
      const below = chain && [...chain, node];
      if (ts.isTypeAliasDeclaration(node)) {
        this.visit(node.type, below);
        return;
      }
      for (const parent of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
        this.visit(parent, below);
      this.#members(node.members, chain);
    } else if (ts.isTypeLiteralNode(node)) {
      this.#members(node.members, chain);
    } else if (ts.isJSDocTypeLiteral(node)) {
      this.#members(node.jsDocPropertyTags ?? [], chain);
    } else if (ts.isObjectLiteralExpression(node)) {
      this.#members(node.properties, undefined);
    } else if (
      ts.isTypeReferenceNode(node) ||
      ts.isExpressionWithTypeArguments(node) ||
      ts.isImportTypeNode(node)
    ) {
      for (const argument of node.typeArguments ?? []) this.visit(argument, undefined);
      this.#follow(
        ts.isTypeReferenceNode(node)
          ? node.typeName
          : ts.isImportTypeNode(node)
            ? (node.qualifier ?? node)
            : node.expression,
        chain,
      );
    } else if (
      ts.isIdentifier(node) ||
      ts.isQualifiedName(node) ||
      ts.isPropertyAccessExpression(node)
    ) {
      if (ts.isPropertyAccessExpression(node)) this.visit(node.expression, undefined);
      this.#follow(node, undefined);
    } else if (!ts.isFunctionLike(node)) {
      const keepsLine = ts.isIntersectionTypeNode(node) || ts.isParenthesizedTypeNode(node);
      ts.forEachChild(node, (child) => this.visit(child, keepsLine ? chain : undefined));
    }
  }

  #follow(name: TS.Node, chain: TS.Node[] | undefined): void {
    const context = this.#context;
    const declarations =
      context.target(context.checker.getSymbolAtLocation(name))?.declarations ?? [];
    // Without this, a parent that does not resolve would just lose its members.
    if (chain && (declarations.length === 0 || declarations.some((node) => chain.includes(node)))) {
      context.report(context.place(name), unresolvedType(context, name.getText(), [name.parent]));
    }
    for (const node of inOrder(declarations)) {
      const file = node.getSourceFile();
      const isMachinery = isLibrary(file) || ts.isSourceFile(node) || ts.isModuleDeclaration(node);
      const isPackagedHelper =
        isInPackage(file.fileName) && ts.isTypeAliasDeclaration(node) && node.typeParameters;
      if (!isMachinery && !isPackagedHelper) this.visit(node, chain);
    }
  }

  #members(members: readonly TS.Node[], chain: TS.Node[] | undefined): void {
    for (const member of members) {
      if (ts.isSpreadAssignment(member)) this.visit(member.expression, undefined);
      const name = textOfName(member);
      if (name !== undefined && !this.order.has(name)) this.order.set(name, this.order.size);
      if (chain) this.depths.set(member, chain.length);
    }
  }
}

function textOfName(member: TS.Node): string | undefined {
  const name = nameNodeOf(member);
  return ts.isIdentifier(name) || ts.isLiteralExpression(name) ? name.text : undefined;
}

function nearestDeclaration(
  symbol: TS.Symbol,
  namesakes: TS.Node[],
  { depths }: Lineage,
): TS.Declaration | undefined {
  const own = symbol.declarations?.filter((node) => !ts.isSetAccessor(node)) ?? [];
  const chosen = own.findLast((node) => tagsOf(node.getSourceFile()).byOwner.has(node)) ?? own[0];
  // Among several parents the checker takes the first, even if a later one's is nearer.
  const depth = (node: TS.Node | undefined) => (node && depths.get(node)) ?? 0;
  return namesakes.reduce<TS.Declaration | undefined>(
    (best, node) => (depth(node) < depth(best) ? (node as TS.Declaration) : best),
    chosen,
  );
}

export interface Members {
  members: Member[];
  /** The type's own declarations and those that it extends, nearest first. */
  ancestors: TS.Node[];
}

/** `nodes` are the declarations or the annotation that `type` comes from. */
export function membersOf(context: Context, type: TS.Type, nodes: readonly TS.Node[]): Members {
  const { checker } = context;
  const lineage = new Lineage(context);
  for (const node of nodes.every(ts.isInterfaceDeclaration) ? inOrder(nodes) : nodes)
    lineage.visit(node, []);
  // A generic parent's parameter hides where its argument's members are declared.
  const symbols = checker.getPropertiesOfType(type);
  const containers = new Set(
    symbols.flatMap((symbol) =>
      lineage.order.has(symbol.name) ? [] : (symbol.declarations?.[0]?.parent ?? []),
    ),
  );
  const position = (node: TS.Node) => `${context.idOf(node)} ${String(node.pos).padStart(9, "0")}`;
  for (const node of [...containers].sort((a, b) => (position(a) < position(b) ? -1 : 1)))
    lineage.visit(node, undefined);

  const namesakes = new Map<string | undefined, TS.Node[]>();
  for (const node of lineage.depths.keys())
    namesakes.set(textOfName(node), [...(namesakes.get(textOfName(node)) ?? []), node]);
  const rank = ({ name }: Member) => lineage.order.get(name) ?? lineage.order.size;
  const members = symbols
    .map((symbol) => ({
      name: symbol.name,
      symbol,
      type: checker.getTypeOfSymbol(symbol),
      isOptional: (symbol.flags & ts.SymbolFlags.Optional) !== 0,
      declaration: nearestDeclaration(symbol, namesakes.get(symbol.name) ?? [], lineage),
    }))
    .sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
  return {
    members,
    ancestors: lineage.ancestors.sort((a, b) => a.depth - b.depth).map(({ node }) => node),
  };
}

/** Why a class could not implement the member, whatever its type. */
export function whyUnreachable({ symbol, declaration }: Member): string | undefined {
  if (/^__[@#]/.test(symbol.escapedName as string)) return "its key is a symbol or a private name";
  const modifiers = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
  return modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier
    ? "it is not public"
    : undefined;
}
