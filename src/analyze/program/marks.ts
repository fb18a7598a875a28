/**
 * The checker forgets an alias of a type such as `number`, and with it the alias's adapter. So a
 * second checker reads the program with an optional property added to each type that has one, and
 * carries that mark wherever the type goes. It is asked about nothing else.
 */
import { type ProgramFile, type TS, ts } from "../compiler.js";
import { adaptedDeclarationsOf } from "../tags/file-tags.js";
import { Checker } from "./checker.js";

export const MARK = "boring-uri mark ";

const PRELUDE = Object.assign(
  ts.createSourceFile(
    "/boring-uri-marks.d.ts",
    `type __BoringUriMarked<T, Key extends string> =
      0 extends 1 & T ? { [Name in Key]?: never }
      : T extends null | undefined ? T
      : T & { [Name in Key]?: never };`,
    ts.ScriptTarget.ESNext,
  ) as ProgramFile,
  { imports: [], moduleAugmentations: [] },
);

function markedText(file: TS.SourceFile): string {
  const insertions = adaptedDeclarationsOf(file).flatMap((node, index): [number, string][] => {
    const key = JSON.stringify(`${MARK}${index} ${file.fileName}`);
    if (ts.isEnumDeclaration(node)) return [];
    if (!ts.isTypeAliasDeclaration(node)) return [[node.members.pos, `${key}?: never;`]];
    return [
      [node.type.pos, " __BoringUriMarked<("],
      [node.type.end, `), ${key}>`],
    ];
  });
  return insertions
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, added]) => text.slice(0, at) + added + text.slice(at), file.text);
}

const markedFiles = new WeakMap<ProgramFile, ProgramFile>();
const markedCheckers = new WeakMap<Checker, Checker>();

/** Undefined if the checker has met no type with an adapter, so that marks would change nothing. */
export function markedChecker(plain: Checker): Checker | undefined {
  if (!plain.hasMetAdapters) return undefined;
  const replace = (file: ProgramFile) => {
    if (adaptedDeclarationsOf(file).length === 0) return file;
    const marked = markedFiles.get(file) ?? plain.program.treeOf(file).parse(markedText(file));
    markedFiles.set(file, marked);
    return marked;
  };
  const checker =
    markedCheckers.get(plain) ??
    new Checker(plain.program, { ...plain.options, replace, prelude: PRELUDE, beside: plain });
  markedCheckers.set(plain, checker);
  return checker;
}

/** The declarations whose marks a type of the marked checker has, the outermost last. */
export function marksOn(plain: Checker, marked: TS.TypeChecker, type: TS.Type): TS.Node[] {
  // A subtype inherits the property, but not the adapter.
  if ((type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) return [];
  return marked.getPropertiesOfType(type).flatMap((property) => {
    if (!property.name.startsWith(MARK)) return [];
    // `Record<keyof Marked, X>` has the key too, but is another type.
    const value = marked.getNonNullableType(marked.getTypeOfSymbol(property));
    const [, index, path] = /(\d+) (.*)/s.exec(property.name) ?? [];
    const file = value.flags & ts.TypeFlags.Never ? plain.file(path) : undefined;
    return (file && adaptedDeclarationsOf(file)[Number(index)]) ?? [];
  });
}
