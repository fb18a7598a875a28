/** Syntax trees, which programs share and which outlive a pass. Each is parsed when first needed. */
import { basename } from "node:path";
import { type FileSystem, hash } from "../../model/file-system.js";
import { headOf } from "../../model/head.js";
import { isInside } from "../../model/paths.js";
import { SOURCE_EXTENSION } from "../../model/sibling.js";
import { libraryText, type ProgramFile, type TS, ts } from "../compiler.js";

export const LIBRARIES = "/boring-uri-libraries";

export function isLibrary(file: TS.SourceFile): boolean {
  return isInside(LIBRARIES, file.fileName);
}

const damaged = new WeakSet<TS.SourceFile>();

/** False if some bytes were not UTF-8, and became U+FFFD. */
export function hasValidBytes(file: TS.SourceFile): boolean {
  return !damaged.has(file);
}

/** One file, under the options that affect how it is parsed. */
export class Tree {
  readonly path: string;
  readonly #files: FileSystem;
  readonly #options: TS.CreateSourceFileOptions;
  #outline: { file: ProgramFile; state: string; head: string | undefined } | undefined;
  #whole: { file: ProgramFile; state: string } | undefined;

  constructor(files: FileSystem, path: string, options: TS.CreateSourceFileOptions) {
    this.#files = files;
    this.path = path;
    const { languageVersion, impliedNodeFormat, setExternalModuleIndicator } = options;
    this.#options = {
      languageVersion,
      impliedNodeFormat,
      ...(setExternalModuleIndicator && { setExternalModuleIndicator }),
      jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    };
  }

  parse(text: string): ProgramFile {
    return ts.createSourceFile(this.path, text, this.#options) as ProgramFile;
  }

  /** The tree of all its text as it is now. */
  whole(): { file: ProgramFile; state: string } | undefined {
    if (isInside(LIBRARIES, this.path)) {
      const text = this.#whole ? undefined : libraryText(basename(this.path));
      if (text !== undefined) this.#whole = { file: this.parse(text), state: "library" };
    } else if (this.#whole?.state !== this.#files.state(this.path)) {
      const content = this.#files.read(this.path);
      this.#whole = content && { file: this.parse(content.text), state: content.state };
      if (this.#whole && !content?.isValid) damaged.add(this.#whole.file);
    }
    return this.#whole;
  }

  /** Enough of it to choose a program's files. `head` is the hash of that part, if it is not all. */
  outline(): { file: ProgramFile; state: string; head?: string | undefined } | undefined {
    if (isInside(LIBRARIES, this.path)) return this.whole();
    if (this.#outline?.state === this.#files.state(this.path)) return this.#outline;
    const content = SOURCE_EXTENSION.test(this.path) ? this.#files.read(this.path) : undefined;
    const head = content && headOf(content.text);
    // A copy, as a slice of the text would keep the whole file in memory.
    const file = head === undefined ? undefined : this.parse(Buffer.from(head).toString());
    if (content && head !== undefined && file && ts.isExternalModule(file)) {
      this.#outline = { file, state: content.state, head: hash(head) };
    } else {
      // A checker may have lent an earlier outline's imports to the tree.
      this.#whole = undefined;
      const whole = this.whole();
      this.#outline = whole && { ...whole, head: undefined };
    }
    return this.#outline;
  }
}

export class Trees {
  readonly #files: FileSystem;
  readonly #trees = new Map<string, Tree>();

  constructor(files: FileSystem) {
    this.#files = files;
  }

  /** `settings` stands for the compiler options that affect parsing. */
  get(path: string, settings: string, options: TS.CreateSourceFileOptions): Tree {
    const key = isInside(LIBRARIES, path)
      ? path
      : `${path}\0${settings}\0${options.impliedNodeFormat}`;
    const tree = this.#trees.get(key) ?? new Tree(this.#files, path, options);
    this.#trees.set(key, tree);
    return tree;
  }

  /** Lets go of the trees that no program holds. */
  prune(isHeld: (tree: Tree) => boolean): void {
    for (const [key, tree] of this.#trees) if (!isHeld(tree)) this.#trees.delete(key);
  }
}
