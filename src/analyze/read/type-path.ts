/** The way from a tagged interface to the type of a field: as text for a sibling, and for a checker. */
import type { TypeRef } from "../../model/model.js";
import { type TS, ts } from "../compiler.js";
import type { Checker } from "../program/checker.js";

export type Derived = Extract<TypeRef, { before: string }>;

type Step = (checker: TS.TypeChecker, type: TS.Type) => TS.Type | undefined;

function typeOf(checker: TS.TypeChecker, symbol: TS.Symbol | undefined): TS.Type | undefined {
  return symbol && checker.getTypeOfSymbol(symbol);
}

export class TypePath {
  readonly derived: Derived;
  /** Undefined if the types of that checker have another shape. */
  readonly follow: (checker: Checker) => TS.Type | undefined;

  private constructor(derived: Derived, follow: TypePath["follow"]) {
    this.derived = derived;
    this.follow = follow;
  }

  static from(node: TS.InterfaceDeclaration | TS.TypeAliasDeclaration): TypePath {
    const source = node.getSourceFile();
    const index = source.statements.indexOf(node);
    return new TypePath({ before: "", after: "" }, (checker) => {
      const same = checker.file(source.fileName)?.statements[index] as typeof node | undefined;
      return same && checker.types.getTypeAtLocation(same);
    });
  }

  #then(before: string, after: string, step: Step): TypePath {
    const derived = { before: before + this.derived.before, after: this.derived.after + after };
    return new TypePath(derived, (checker) => {
      const type = this.follow(checker);
      return type && step(checker.types, type);
    });
  }

  property(name: string): TypePath {
    return this.#then("", `[${JSON.stringify(name)}]`, (checker, type) =>
      typeOf(checker, type.getProperty(name)),
    );
  }

  parameter(index: number, isRest: boolean): TypePath {
    return this.#then("Parameters<", `>[${index}]${isRest ? "[]" : ""}`, (checker, type) =>
      typeOf(checker, type.getCallSignatures()[0]?.parameters[index]),
    );
  }

  result(): TypePath {
    return this.#then("ReturnType<", ">", (_, type) =>
      type.getCallSignatures()[0]?.getReturnType(),
    );
  }

  element(): TypePath {
    return this.#then("", "[number]", (checker, type) =>
      checker.getIndexTypeOfType(type, ts.IndexKind.Number),
    );
  }

  /** The values of a record. */
  value(): TypePath {
    return this.#then("", "[string]", (_, type) => type.getStringIndexType());
  }

  /** The one member of a union that is chosen. No sibling names it, so its text stays the union's. */
  member(isChosen: (checker: TS.TypeChecker, type: TS.Type) => boolean): TypePath {
    return this.#then("", "", (checker, type) => {
      const [only, other] = (type.isUnion() ? type.types : [type]).filter((part) =>
        isChosen(checker, part),
      );
      return other ? undefined : only;
    });
  }

  nonNullable(): TypePath {
    return this.#then("NonNullable<", ">", (checker, type) => checker.getNonNullableType(type));
  }
}
