/** What the references in tags stand for. The user's code is read, never run. */
import type { Literal } from "../../model/model.js";
import { type TS, ts } from "../compiler.js";
import type { Reference } from "../tags/arguments.js";
import type { Context } from "./context.js";

export interface Referent {
  symbol: TS.Symbol;
  /** The thing to import, and the properties that lead from it to `symbol`. */
  root: TS.Symbol;
  rootName: string;
  members: string[];
}

export type ConstantValue = Literal | bigint | ConstantValue[];

const MAX_CONSTANT_LENGTH = 1 << 20;

function isModule(symbol: TS.Symbol): boolean {
  return (
    (symbol.flags & ts.SymbolFlags.ValueModule) !== 0 &&
    (symbol.declarations?.some(ts.isSourceFile) ?? false)
  );
}

/** The symbol that a reference starts from, and the names that lead on from it. */
export function startOf(
  { checker, files }: Context,
  { specifier, path }: Reference,
  owner: TS.Node,
): { symbol: TS.Symbol | undefined; members: string[] } {
  if (specifier !== undefined) {
    const file = files.follow(specifier, owner.getSourceFile());
    return { symbol: file && checker.getSymbolAtLocation(file), members: [...path] };
  }
  // From the file or namespace, so that a parameter does not hide a constant of its name.
  const scope = ts.findAncestor(owner, ts.isModuleBlock) ?? owner.getSourceFile();
  const [name = "", ...members] = path;
  const meaning = ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
  return { symbol: checker.resolveName(name, scope, meaning, false), members };
}

export function resolveReference(
  context: Context,
  reference: Reference,
  owner: TS.Node,
): Referent | undefined {
  const { checker } = context;
  const { symbol: start, members } = startOf(context, reference, owner);
  let rootName = reference.path[0] ?? "";
  let symbol = context.target(start);
  while (symbol && isModule(symbol) && members.length > 0) {
    rootName = members.shift() ?? "";
    symbol = context.target(checker.tryGetMemberInModuleExports(rootName, symbol));
  }
  const root = symbol;
  for (const name of members)
    symbol =
      symbol && context.target(checker.getPropertyOfType(checker.getTypeOfSymbol(symbol), name));
  return root && symbol && symbol.flags & ts.SymbolFlags.Value
    ? { symbol, root, rootName, members }
    : undefined;
}

export function literalOf(checker: TS.TypeChecker, type: TS.Type): Literal | undefined {
  if (type.isIntersection())
    return type.types.map((part) => literalOf(checker, part)).find((value) => value !== undefined);
  if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
  return type.flags & ts.TypeFlags.BooleanLiteral
    ? checker.typeToString(type) === "true"
    : undefined;
}

function every<T>(values: (T | undefined)[]): T[] | undefined {
  return values.includes(undefined) ? undefined : (values as T[]);
}

class Evaluator {
  readonly #context: Context;
  /** A symbol is entered as undefined first, which is what a cycle then finds. */
  readonly #values = new Map<TS.Symbol, ConstantValue | undefined>();

  constructor(context: Context) {
    this.#context = context;
  }

  symbol(symbol: TS.Symbol): ConstantValue | undefined {
    if (!this.#values.has(symbol)) {
      this.#values.set(symbol, undefined);
      const node = symbol.valueDeclaration;
      // The checker works templates out too, but without remembering, in exponential time.
      const isTemplate =
        node &&
        ts.isVariableDeclaration(node) &&
        node.initializer &&
        ts.isTemplateExpression(node.initializer);
      const byType = isTemplate
        ? undefined
        : this.#type(this.#context.checker.getTypeOfSymbol(symbol));
      this.#values.set(symbol, byType ?? this.#declaration(node));
    }
    return this.#values.get(symbol);
  }

  #type(type: TS.Type): ConstantValue | undefined {
    const { checker } = this.#context;
    if (type.flags & ts.TypeFlags.BigIntLiteral)
      return BigInt(checker.typeToString(type).slice(0, -1));
    if (!checker.isTupleType(type)) return literalOf(checker, type);
    return every(
      checker
        .getTypeArguments(type as TS.TypeReference)
        .map((element) => literalOf(checker, element)),
    );
  }

  #declaration(node: TS.Declaration | undefined): ConstantValue | undefined {
    if (!node || !ts.hasOnlyExpressionInitializer(node) || !node.initializer) return undefined;
    const isFixed = ts.isVariableDeclaration(node)
      ? ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const
      : ts.findAncestor(
          node,
          (around) => ts.isAsExpression(around) && ts.isConstTypeReference(around.type),
        );
    return isFixed ? this.#expression(node.initializer) : undefined;
  }

  #expression(node: TS.Expression): ConstantValue | undefined {
    const { checker } = this.#context;
    if (
      ts.isParenthesizedExpression(node) ||
      ts.isAsExpression(node) ||
      ts.isSatisfiesExpression(node)
    )
      return this.#expression(node.expression);
    if (ts.isArrayLiteralExpression(node))
      return every(node.elements.map((element) => this.#expression(element)));
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) {
      const symbol = this.#context.target(checker.getSymbolAtLocation(node));
      return symbol && this.symbol(symbol);
    }
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap((span) => [
        this.#expression(span.expression),
        span.literal.text,
      ]);
      return this.#join([node.head.text, ...spans]);
    }
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
      const [left, right] = [this.#expression(node.left), this.#expression(node.right)];
      if (typeof left === "number" && typeof right === "number") return left + right;
      if (typeof left === "bigint" && typeof right === "bigint") return left + right;
      const isText = typeof left === "string" || typeof right === "string";
      return isText ? this.#join([left, right]) : undefined;
    }
    return this.#type(checker.getTypeAtLocation(node));
  }

  #join(parts: (ConstantValue | undefined)[]): string | undefined {
    const text = every(parts)?.join("");
    return text !== undefined && text.length <= MAX_CONSTANT_LENGTH ? text : undefined;
  }
}

/** The symbol's value, if it is a compile-time constant. */
export function constantOf(context: Context, symbol: TS.Symbol): ConstantValue | undefined {
  return new Evaluator(context).symbol(symbol);
}
