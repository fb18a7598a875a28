/** Follows an exported name through re-exports, to the file that declares it. */
import type { TS } from "../compiler.js";
import { indexOf, type Link } from "./file-index.js";
import type { Loader } from "./loader.js";

/** Where a name ends up: a local of a file, a whole module, or an import that leads to no file. */
export type Origin = { typeOnly: boolean } & (
  | { kind: "local"; file: TS.SourceFile; local: string }
  | { kind: "module"; file: TS.SourceFile }
  | { kind: "unresolved"; specifier: string }
);

function marked(origin: Origin | undefined, typeOnly: boolean): Origin | undefined {
  return origin && { ...origin, typeOnly: origin.typeOnly || typeOnly };
}

export function originOfLink(
  loader: Loader,
  importer: TS.SourceFile,
  link: Link,
  seen: Set<string> = new Set(),
): Origin | undefined {
  const { specifier, name, typeOnly } = link;
  const file = loader.follow(specifier, importer);
  if (!file) return { kind: "unresolved", specifier, typeOnly };
  return name === undefined
    ? { kind: "module", file, typeOnly }
    : marked(originOfExport(loader, file, name, seen), typeOnly);
}

/** Gives undefined for a name that is not exported, or whose re-exports form a cycle. */
export function originOfExport(
  loader: Loader,
  file: TS.SourceFile,
  name: string,
  seen: Set<string> = new Set(),
): Origin | undefined {
  const key = `${file.fileName}\0${name}`;
  if (seen.has(key)) return undefined;
  seen.add(key);
  const { exports, imports, locals, stars, assigned } = indexOf(file);
  const entry =
    exports.get(name) ??
    (assigned === undefined ? undefined : { local: assigned, typeOnly: false });
  if (entry && "specifier" in entry) return originOfLink(loader, file, entry, seen);
  if (entry) {
    const imported = locals.has(entry.local) ? undefined : imports.get(entry.local);
    if (imported) return marked(originOfLink(loader, file, imported, seen), entry.typeOnly);
    return { kind: "local", file, ...entry };
  }
  let unresolved: Origin | undefined;
  for (const star of name === "default" ? [] : stars) {
    const origin = originOfLink(loader, file, { ...star, name }, seen);
    if (origin && origin.kind !== "unresolved") return origin;
    unresolved ??= origin;
  }
  return unresolved;
}
