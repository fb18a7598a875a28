/** A sibling's top level: it hands out names that cannot clash, and derives the imports. */
import type { Import, ValueRef } from "../model/model.js";
import { camelCase, isIdentifierName, isReserved } from "../model/names.js";
import { type ImportExtension, specifierOf } from "../model/sibling.js";
import { braces, literal, member, propertyKey } from "./syntax.js";

export interface EmitOptions {
  importExtension: ImportExtension;
  /** The path from the sibling to the folder that holds a copy of the runtime. */
  runtime?: string | undefined;
}

interface Imported {
  name: string;
  local: string;
  isValue: boolean;
}

function firstFree(hint: string, isTaken: (name: string) => boolean): string {
  let stem = isIdentifierName(hint) ? hint : camelCase(hint);
  if (!isIdentifierName(stem)) stem = isIdentifierName(`_${stem}`) ? `_${stem}` : "value";
  let name = stem;
  for (let count = 2; isReserved(name) || isTaken(name); count++) name = `${stem}${count}`;
  return name;
}

export class Scope {
  readonly #options: EmitOptions;
  readonly #topLevel: Set<string>;
  /** Names that functions use, which the top level keeps clear of so that nothing is shadowed. */
  readonly #local: Set<string>;
  readonly #imports = new Map<string, Map<string, Imported>>();
  readonly #hoisted = new Map<string, string>();

  constructor(options: EmitOptions, classes: Iterable<string>, locals: Iterable<string>) {
    this.#options = options;
    this.#topLevel = new Set(classes);
    this.#local = new Set([...locals, "uri", "options", "reader", "code", "text"]);
  }

  /** Takes a top-level name. */
  declare(hint: string): string {
    const name = firstFree(hint, (other) => this.#topLevel.has(other) || this.#local.has(other));
    this.#topLevel.add(name);
    return name;
  }

  /** Starts a function, giving what hands out its local names. */
  locals(...taken: string[]): (hint: string) => string {
    const own = new Set(taken);
    return (hint) => {
      const name = firstFree(hint, (other) => own.has(other) || this.#topLevel.has(other));
      own.add(name);
      this.#local.add(name);
      return name;
    };
  }

  /** A top-level constant, shared by all who ask for the same value. */
  hoist(hint: string, initializer: string): string {
    const name = this.#hoisted.get(initializer) ?? this.declare(hint);
    this.#hoisted.set(initializer, name);
    return name;
  }

  type(source: Import): string {
    return this.#import(source, false);
  }

  value({ import: source, members }: ValueRef): string {
    return members.reduce(member, this.#import(source, true));
  }

  /** A function or a codec from `boring-uri/v1`. */
  helper(name: string): string {
    return this.#import(this.#ours("v1", name), true);
  }

  helperType(name: string): string {
    return this.#import(this.#ours("v1", name), false);
  }

  /** A name from `boring-uri` itself. */
  runtime(name: string, isValue = false): string {
    return this.#import(this.#ours("index", name), isValue);
  }

  #ours(entry: "index" | "v1", name: string): Import {
    const { runtime } = this.#options;
    const packaged = entry === "v1" ? "boring-uri/v1" : "boring-uri";
    return { from: runtime ? `${runtime}/${entry}.ts` : packaged, name, local: name };
  }

  #import({ from, name, local }: Import, isValue: boolean): string {
    const specifier = from.startsWith(".")
      ? specifierOf(from, this.#options.importExtension)
      : from;
    const names = this.#imports.get(specifier) ?? new Map<string, Imported>();
    const imported = names.get(name) ?? { name, local: this.declare(local), isValue };
    imported.isValue ||= isValue;
    this.#imports.set(specifier, names.set(name, imported));
    return imported.local;
  }

  /** Packages first, then files; both in order of their text, which no locale affects. */
  importLines(): string[] {
    const order = (specifier: string) => (specifier.startsWith(".") ? "1" : "0") + specifier;
    const byText =
      <T>(key: (item: T) => string) =>
      (a: T, b: T) =>
        key(a) < key(b) ? -1 : 1;
    return [...this.#imports]
      .sort(byText(([specifier]) => order(specifier)))
      .flatMap(([specifier, names]) => {
        const all = [...names.values()].sort(byText(({ name }) => name.toLowerCase() + name));
        const typesOnly = all.every(({ isValue }) => !isValue);
        const items = all.map(({ name, local, isValue }) => {
          const item = name === local ? name : `${propertyKey(name)} as ${local}`;
          return isValue || typesOnly ? item : `type ${item}`;
        });
        return braces(
          typesOnly ? "import type " : "import ",
          items,
          ` from ${literal(specifier)};`,
        );
      });
  }

  hoistedLines(): string[] {
    return [...this.#hoisted].map(([initializer, name]) => `const ${name} = ${initializer};`);
  }
}
