/** How a sibling can import a declaration of the user's. */
import { dirname } from "node:path";
import type { Import, Place, ValueRef } from "../../model/model.js";
import { child, dotted, isInPackage, upwards } from "../../model/paths.js";
import { valueNotExported } from "../../model/problems/types.js";
import type { TS } from "../compiler.js";
import { originOfExport } from "../load/exports.js";
import { indexOf } from "../load/file-index.js";
import type { Context } from "./context.js";
import type { Referent } from "./references.js";

interface Declared {
  file: TS.SourceFile;
  local: string;
}

function topLevelOf(symbol: TS.Symbol): Declared | undefined {
  for (const declaration of symbol.declarations ?? []) {
    const file = declaration.getSourceFile();
    for (const [local, nodes] of indexOf(file).locals) {
      const isBound =
        nodes.includes(declaration) ||
        (local === symbol.name && nodes.includes(declaration.parent?.parent));
      if (isBound) return { file, local };
    }
  }
  return undefined;
}

function packageOf({ loader }: Context, file: TS.SourceFile): string | undefined {
  return [...upwards(dirname(file.fileName))].find((folder) =>
    loader.exists(child(folder, "package.json")),
  );
}

/** Finds a package or an alias that the user's own code imports, and that exports the declaration. */
function throughEntry(
  context: Context,
  { file, local }: Declared,
  names: string[],
  isValue: boolean,
): Omit<Import, "local"> | undefined {
  const { loader, source } = context;
  for (const [importer, links] of [...loader.links]) {
    if (isInPackage(importer.fileName) && importer !== source) continue;
    for (const [from, entry] of [...links]) {
      if (!entry || from.startsWith(".")) continue;
      const imported = [...indexOf(importer).imports.values()].filter(
        ({ specifier }) => specifier === from,
      );
      const name = [...names, ...imported.flatMap((link) => link.name ?? [])].find((candidate) => {
        const origin = originOfExport(loader, entry, candidate);
        return (
          origin?.kind === "local" &&
          origin.file === file &&
          origin.local === local &&
          !(isValue && origin.typeOnly)
        );
      });
      if (
        name !== undefined &&
        (importer === source || loader.locate(from, source) === entry.fileName)
      )
        return { from, name };
    }
  }
  return undefined;
}

/** `hint` is what the user calls it, for an export that has no name of its own. */
export function importOf(
  context: Context,
  symbol: TS.Symbol,
  hint: string,
  isValue: boolean,
): Import | undefined {
  const declared = topLevelOf(symbol);
  if (!declared) return undefined;
  const { file } = declared;
  const names = [...indexOf(file).exports]
    .filter(
      ([, entry]) =>
        "local" in entry && entry.local === declared.local && !(isValue && entry.typeOnly),
    )
    .map(([name]) => name);
  const local = declared.local === "default" ? hint : declared.local;
  const isOwn = file === context.source;

  const entry = isOwn ? undefined : throughEntry(context, declared, [...names, hint], isValue);
  if (entry) return { ...entry, local };
  const [name] = names;
  if (name === undefined) return undefined;
  // A type can be derived instead, which beats a relative path into another package.
  if (
    !isOwn &&
    (isInPackage(file.fileName) ||
      (!isValue && packageOf(context, file) !== packageOf(context, context.source)))
  ) {
    return undefined;
  }
  return { from: dotted(dirname(context.source.fileName), file.fileName), name, local };
}

export function importValue(
  context: Context,
  { root, rootName, members }: Referent,
  at: Place,
): ValueRef | undefined {
  const found = importOf(context, root, rootName, true);
  return found ? { import: found, members } : context.report(at, valueNotExported(rootName));
}
