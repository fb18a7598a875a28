/** All that the compiler looked at to choose a program's files. It is checked without the compiler. */
import { type FileSystem, type FileText, hash, type Listing } from "./file-system.js";
import { headOf } from "./head.js";
import { SOURCE_EXTENSION } from "./sibling.js";

export interface StoredInputs {
  kinds: [path: string, kind: string][];
  /** With the hash of the file's head, where nothing else was used. */
  texts: [path: string, state: string, head?: string][];
  listings: [path: string, names: string, hasJavaScript: boolean][];
}

function listed({ files, directories }: Listing, hasJavaScript: boolean): Listing {
  return {
    files: hasJavaScript ? files : files.filter((name) => SOURCE_EXTENSION.test(name)),
    directories,
  };
}

const namesOf = ({ files, directories }: Listing) =>
  hash(`${files.join("/")}//${directories.join("/")}`);

/** Where a file is, as its kind or its state tells. */
const placeOf = (text: string) => text.replace(/^\S*/, "");

export class ProgramInputs {
  /** Whether it has changed since it was last stored. */
  isDirty = false;
  readonly #files: FileSystem;
  readonly #kinds = new Map<string, string>();
  readonly #texts = new Map<string, { state: string; head: string | undefined }>();
  readonly #listings = new Map<string, { names: string; hasJavaScript: boolean }>();
  #checkedAt = Number.NEGATIVE_INFINITY;

  constructor(files: FileSystem, stored?: StoredInputs) {
    this.#files = files;
    if (!stored) this.#checkedAt = files.version;
    for (const [path, kind] of stored?.kinds ?? []) this.#kinds.set(path, kind);
    for (const [path, state, head] of stored?.texts ?? []) this.#texts.set(path, { state, head });
    for (const [path, names, hasJavaScript] of stored?.listings ?? [])
      this.#listings.set(path, { names, hasJavaScript });
  }

  kind(path: string): string {
    let kind = this.#kinds.get(path);
    if (kind === undefined) {
      kind = this.#files.kind(path);
      this.#kinds.set(path, kind);
      this.isDirty = true;
    }
    return kind;
  }

  read(path: string): FileText | undefined {
    const content = this.#files.read(path);
    this.noteText(path, content?.state ?? this.#files.state(path), undefined);
    return content;
  }

  /** Takes note of a file that was read elsewhere. */
  noteText(path: string, state: string, head: string | undefined): void {
    this.#texts.set(path, { state, head });
    this.isDirty = true;
  }

  list(folder: string, hasJavaScript: boolean): Listing {
    const whole = this.#files.list(folder);
    const either = hasJavaScript || this.#listings.get(folder)?.hasJavaScript === true;
    this.#listings.set(folder, { names: namesOf(listed(whole, either)), hasJavaScript: either });
    return listed(whole, hasJavaScript);
  }

  #hasText(path: string): boolean {
    const known = this.#texts.get(path);
    if (!known || known.state === this.#files.state(path)) return true;
    const content = known.head === undefined ? undefined : this.#files.read(path);
    if (!content || placeOf(content.state) !== placeOf(known.state)) return false;
    const head = headOf(content.text);
    if (head === undefined || hash(head) !== known.head) return false;
    this.noteText(path, content.state, known.head);
    return true;
  }

  #hasKind(path: string): boolean {
    const known = this.#kinds.get(path);
    return known === undefined || known === this.#files.kind(path);
  }

  #hasListing(path: string): boolean {
    const known = this.#listings.get(path);
    return !known || known.names === namesOf(listed(this.#files.list(path), known.hasJavaScript));
  }

  /** Whether the compiler would choose the same files again, with the same global declarations. */
  isCurrent(): boolean {
    const { version } = this.#files;
    const changed = this.#files.changedSince(this.#checkedAt);
    const all = (known: Map<string, unknown>, holds: (path: string) => boolean) =>
      (changed ?? [...known.keys()]).every(holds);
    const isCurrent =
      all(this.#texts, (path) => this.#hasText(path)) &&
      all(this.#kinds, (path) => this.#hasKind(path)) &&
      all(this.#listings, (path) => this.#hasListing(path));
    if (isCurrent) this.#checkedAt = version;
    return isCurrent;
  }

  /**
   * If each import still leads where it did, gives inputs for a program that reuses those answers.
   * They rest on which paths exist, and on JSON files.
   */
  forSameResolutions(): ProgramInputs | undefined {
    const settings = [...this.#texts].filter(([path]) => path.endsWith(".json"));
    if (!settings.every(([path]) => this.#hasText(path))) return undefined;
    if (![...this.#kinds.keys()].every((path) => this.#hasKind(path))) return undefined;
    const texts = settings.map(([path, { state }]): [string, string] => [path, state]);
    return new ProgramInputs(this.#files, { kinds: [...this.#kinds], texts, listings: [] });
  }

  store(): StoredInputs {
    this.isDirty = false;
    return {
      // A state tells the kind too.
      kinds: [...this.#kinds].filter(([path]) => !this.#texts.has(path)),
      texts: Array.from(this.#texts, ([path, { state, head }]) =>
        head === undefined ? [path, state] : [path, state, head],
      ),
      listings: Array.from(this.#listings, ([path, { names, hasJavaScript }]) => [
        path,
        names,
        hasJavaScript,
      ]),
    };
  }
}
