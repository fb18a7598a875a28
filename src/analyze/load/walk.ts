/**
 * Loads what tagged declarations lead to, name by name. Left to itself the checker would follow
 * every import; this loads a few files for each source, and knows exactly which.
 */
import { ambientKey } from "../../model/analysis.js";
import { type TS, ts } from "../compiler.js";
import { type Origin, originOfExport, originOfLink } from "./exports.js";
import { indexOf } from "./file-index.js";
import type { Loader } from "./loader.js";
import { type Mention, mentionsOf } from "./mentions.js";

export interface Reach {
  /** The declarations that can matter. */
  declarations: Set<TS.Node>;
  libraries: Set<TS.SourceFile>;
}

function declaresGlobal(files: Iterable<TS.SourceFile>, name: string): boolean {
  for (const file of files) if (indexOf(file).globals.has(name)) return true;
  return false;
}

class Walk {
  readonly #loader: Loader;
  readonly #source: TS.SourceFile;
  readonly #declarations = new Set<TS.Node>();
  readonly #libraries: Set<TS.SourceFile>;
  readonly #done = new Set<string>();

  constructor(loader: Loader, source: TS.SourceFile) {
    this.#loader = loader;
    this.#source = source;
    this.#libraries = new Set([loader.store.library("es5")]);
  }

  run(roots: Iterable<TS.Node>): Reach {
    this.#add(roots);
    // A set's iterator sees what is added on the way, so long chains need no recursion.
    for (const declaration of this.#declarations) {
      const file = declaration.getSourceFile();
      const { names, bound, variables, hasCalls } = mentionsOf(declaration);
      if (hasCalls) this.#library("esnext");
      const isBound = (name: string, isType?: boolean) =>
        bound.has(name) || (!isType && variables.has(name));
      for (const mention of names) this.#mention(file, mention, isBound);
    }
    if (
      this.#done.has("type URL") &&
      !declaresGlobal([...this.#libraries, ...this.#loader.loaded], "URL")
    ) {
      this.#libraries.add(this.#loader.store.urlStandIn());
    }
    return { declarations: this.#declarations, libraries: this.#libraries };
  }

  #isNew(key: string): boolean {
    return !this.#done.has(key) && this.#done.add(key).has(key);
  }

  #add(nodes: Iterable<TS.Node> | undefined): void {
    for (const node of nodes ?? []) this.#declarations.add(node);
  }

  #library(name: string): void {
    if (!this.#isNew(`library ${name}`)) return;
    for (const file of this.#loader.store.libraries(name)) this.#libraries.add(file);
  }

  #mention(
    file: TS.SourceFile,
    { path, specifier, isType }: Mention,
    isBound: (name: string, isType?: boolean) => boolean,
  ): void {
    const [name, ...members] = path;
    if (specifier !== undefined) {
      this.#origin(originOfLink(this.#loader, file, { specifier, name, typeOnly: false }), members);
    } else if (name !== undefined && !this.#local(file, name, members) && !isBound(name, isType)) {
      if (name === "URL" && isType) this.#done.add("type URL");
      else this.#global(name);
    }
  }

  /** Whether the file has such a name at its top level. */
  #local(file: TS.SourceFile, name: string, members: string[]): boolean {
    const { locals, imports } = indexOf(file);
    const declarations = locals.get(name);
    const link = imports.get(name);
    if (!declarations && !link) return false;
    if (!this.#isNew(`local ${file.fileName} ${name}.${members.join(".")}`)) return true;
    this.#add(declarations);
    if (link) this.#origin(originOfLink(this.#loader, file, link), members);
    if (
      declarations?.some(
        (node) =>
          ts.isInterfaceDeclaration(node) ||
          ts.isEnumDeclaration(node) ||
          ts.isModuleDeclaration(node),
      )
    ) {
      this.#augmentations(name);
    }
    return true;
  }

  #origin(origin: Origin | undefined, [member, ...members]: string[]): void {
    if (origin?.kind === "local")
      this.#local(origin.file, origin.local, member ? [member, ...members] : []);
    if (origin?.kind === "unresolved") this.#ambientModule(origin.specifier);
    if (origin?.kind !== "module") return;
    if (member === undefined) this.#wholeModule(origin.file);
    else this.#origin(originOfExport(this.#loader, origin.file, member), members);
  }

  #wholeModule(file: TS.SourceFile): void {
    if (!this.#isNew(`module ${file.fileName}`)) return;
    const { exports, stars, assigned } = indexOf(file);
    if (assigned) this.#local(file, assigned, []);
    for (const name of exports.keys()) this.#origin(originOfExport(this.#loader, file, name), []);
    for (const star of stars) this.#origin(originOfLink(this.#loader, file, star), []);
  }

  #augmentations(name: string): void {
    for (const file of this.#loader.ambient(ambientKey.augmented(name))) {
      for (const [specifier, blocks] of indexOf(file).modules) {
        const target = this.#loader.follow(specifier, file);
        if (target) originOfExport(this.#loader, target, name);
        this.#add(blocks);
      }
    }
  }

  #ambientModule(specifier: string): void {
    if (specifier.startsWith(".") || !this.#isNew(`ambient ${specifier}`)) return;
    const declaring = () =>
      [...this.#loader.loaded].flatMap((file) => indexOf(file).modules.get(specifier) ?? []);
    this.#loader.ambient(ambientKey.module(specifier));
    if (declaring().length === 0) this.#environment();
    this.#add(declaring());
  }

  /** Looks in ever more costly places, until one declares the name. */
  #global(name: string): void {
    if (!this.#isNew(`global ${name}`)) return;
    const { loaded, store } = this.#loader;
    this.#loader.ambient(ambientKey.global(name));
    const isKnown = () => declaresGlobal(this.#libraries, name) || declaresGlobal(loaded, name);
    if (!isKnown() && declaresGlobal(store.libraries("esnext"), name)) this.#library("esnext");
    if (!isKnown() && declaresGlobal([store.library("dom")], name)) this.#library("dom");
    if (!isKnown()) this.#environment();
    for (const file of [...loaded]) this.#add(indexOf(file).globals.get(name));
  }

  /** Loads everything that can declare a global or a module without being asked for by name. */
  #environment(): void {
    if (!this.#isNew("environment")) return;
    const loader = this.#loader;
    this.#library("esnext");
    loader.loadClosure([
      ...[...loader.loaded].flatMap((file) => loader.referencedBy(file)),
      ...indexOf(this.#source).sideEffects.flatMap(
        (specifier) => loader.follow(specifier, this.#source) ?? [],
      ),
      ...loader.ambient(ambientKey.references),
      ...loader.typePackages(),
    ]);
  }
}

export function walk(loader: Loader, source: TS.SourceFile, roots: Iterable<TS.Node>): Reach {
  return new Walk(loader, source).run(roots);
}
