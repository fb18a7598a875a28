/** A sibling's top level: it hands out names that cannot clash, and derives the imports. */
import type { Import, ValueRef } from "../model/model.js";
import { camelCase, decapitalize, isIdentifierName, isReserved, stemOf } from "../model/names.js";
import { type ImportExtension, specifierOf } from "../model/sibling.js";
import { literal, member, object, propertyKey } from "./syntax.js";
import { WIDTH } from "./wrap.js";

export interface EmitOptions {
  importExtension: ImportExtension;
  /** The path from the sibling to the folder that holds a copy of the runtime. */
  runtime?: string | undefined;
}

/** Where code is being written: in which sibling, and for which of its interfaces. */
export interface Site {
  scope: Scope;
  owner: Import;
}

/** What the functions of a sibling call their own, and the library's types that they use. */
const OWN_NAMES = "base code from isTyped options params properties target text uri Omit".split(
  " ",
);

type Namespace = "read" | "write" | "deep";

interface Imported {
  name: string;
  local: string;
  isValue: boolean;
}

function firstFree(
  hint: string,
  isTaken: (name: string) => boolean,
  counts?: Map<string, number>,
): string {
  let stem = isIdentifierName(hint) ? hint : camelCase(hint);
  if (!isIdentifierName(stem)) stem = isIdentifierName(`_${stem}`) ? `_${stem}` : "value";
  let name = stem;
  for (let count = counts?.get(stem) ?? 2; isReserved(name) || isTaken(name); count++) {
    name = `${stem}${count}`;
    counts?.set(stem, count);
  }
  return name;
}

export class Scope {
  readonly #options: EmitOptions;
  readonly #topLevel: Set<string>;
  /** Names that functions use, which the top level keeps clear of so that nothing is shadowed. */
  readonly #local: Set<string>;
  readonly #imports = new Map<string, Map<string, Imported>>();
  readonly #hoisted = new Map<string, string>();
  readonly #unions = new Map<string, { name: string; members: string[] }>();
  /** The local names of the namespaces under `v2`, and which of them are used. */
  readonly #namespaces: Partial<Record<Namespace, string>>;
  readonly #usedNamespaces = new Set<Namespace>();
  /** The next number for each name that is taken, which keeps many namesakes linear. */
  readonly #counts = new Map<string, number>();

  constructor(options: EmitOptions, exported: Iterable<string>, locals: Iterable<string>) {
    this.#options = options;
    this.#topLevel = new Set(exported);
    this.#local = new Set(OWN_NAMES);
    this.#namespaces = { read: this.declare("read"), write: this.declare("write") };
    for (const name of locals) this.#local.add(name);
  }

  /** A method's or an interface's name as the start of a type's. */
  typeStem(name: string): string {
    return stemOf(name);
  }

  /** The same for a value's. */
  stem(name: string): string {
    return decapitalize(stemOf(name));
  }

  /** Takes a top-level name. */
  declare(hint: string): string {
    const name = firstFree(
      hint,
      (other) => this.#topLevel.has(other) || this.#local.has(other),
      this.#counts,
    );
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

  /** A name for a union of literals, shared in the same way. */
  hoistUnion(hint: string, members: string[]): string {
    const key = members.join();
    const union = this.#unions.get(key) ?? { name: this.declare(hint), members };
    this.#unions.set(key, union);
    return union.name;
  }

  read(name: string): string {
    this.#usedNamespaces.add("read");
    return `${this.#namespaces.read}.${name}`;
  }

  write(name: string): string {
    this.#usedNamespaces.add("write");
    return `${this.#namespaces.write}.${name}`;
  }

  deep(name: string): string {
    this.#usedNamespaces.add("deep");
    this.#namespaces.deep ??= this.declare("deep");
    return `${this.#namespaces.deep}.${name}`;
  }

  type(source: Import): string {
    return this.#import(source, false);
  }

  value({ import: source, members }: ValueRef): string {
    return members.reduce(member, this.#import(source, true));
  }

  /** A function or a class from `boring-uri/v2`. */
  helper(name: string): string {
    return this.#import(this.#ours("v2", name), true);
  }

  helperType(name: string): string {
    return this.#import(this.#ours("v2", name), false);
  }

  /** A name from `boring-uri` itself. */
  runtime(name: string, isValue = false): string {
    return this.#import(this.#ours("index", name), isValue);
  }

  #ours(entry: string, name: string): Import {
    const { runtime } = this.#options;
    const packaged = entry === "index" ? "boring-uri" : `boring-uri/${entry}`;
    return {
      from: runtime ? `${runtime}/${entry.replace("/", "-")}.ts` : packaged,
      name,
      local: name,
    };
  }

  #specifier(from: string): string {
    return from.startsWith(".") ? specifierOf(from, this.#options.importExtension) : from;
  }

  #import({ from, name, local }: Import, isValue: boolean): string {
    const specifier = this.#specifier(from);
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
    const named = Array.from(this.#imports, ([specifier, names]) => {
      const all = [...names.values()].sort(byText(({ name }) => name.toLowerCase() + name));
      const typesOnly = all.every(({ isValue }) => !isValue);
      const items = all.map(({ name, local, isValue }) => {
        const item = name === local ? name : `${propertyKey(name)} as ${local}`;
        return isValue || typesOnly ? item : `type ${item}`;
      });
      return { specifier, clause: `${typesOnly ? "type " : ""}${object(items)}` };
    });
    // Bundlers drop what is not used of a namespace, provided that it is imported directly.
    const whole = Array.from(this.#usedNamespaces, (name) => ({
      specifier: this.#specifier(this.#ours(`v2/${name}`, name).from),
      clause: `* as ${this.#namespaces[name]}`,
    }));
    return [...named, ...whole]
      .sort(byText(({ specifier }) => order(specifier)))
      .map(({ specifier, clause }) => `import ${clause} from ${literal(specifier)};`);
  }

  /** The types, and then the constants. */
  hoistedLines(): string[][] {
    const types = [...this.#unions.values()].flatMap(({ name, members }) => {
      const line = `type ${name} = ${members.join(" | ")};`;
      const last = members.length - 1;
      return line.length <= WIDTH
        ? line
        : [
            `type ${name} =`,
            ...members.map((text, nth) => `  | ${text}${nth === last ? ";" : ""}`),
          ];
    });
    return [
      types,
      Array.from(this.#hoisted, ([initializer, name]) => `const ${name} = ${initializer};`),
    ];
  }
}
