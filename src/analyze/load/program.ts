/** A checker over just the files that some walks loaded. */
import { type TS, ts } from "../compiler.js";
import { indexOf } from "./file-index.js";
import type { Loader } from "./loader.js";
import { COMPILER_OPTIONS } from "./store.js";
import type { Reach } from "./walk.js";

export interface Walked {
  loader: Loader;
  reach: Reach;
}

/**
 * Sources with the same key can share a checker without changing each other's results, as they
 * have the same libraries and the same files that take effect without being imported.
 */
export function sharingKey({ loader, reach }: Walked): string {
  const pervasive = [...loader.loaded].filter(
    (file) => indexOf(file).globals.size + indexOf(file).modules.size > 0,
  );
  return [...reach.libraries, ...pervasive]
    .map((file) => file.fileName)
    .sort()
    .join("\0");
}

export function createProgram(walks: readonly Walked[]): TS.Program {
  const files = new Map<string, TS.SourceFile>();
  const targets = new Map<string, string>();
  for (const { loader, reach } of walks) {
    for (const file of [...reach.libraries, ...loader.loaded]) files.set(file.fileName, file);
    for (const [importer, links] of loader.links) {
      for (const [specifier, target] of links)
        if (target) targets.set(`${importer.fileName}\0${specifier}`, target.fileName);
    }
  }
  return ts.createProgram([...files.keys()].sort(), COMPILER_OPTIONS, {
    getSourceFile: (path) => files.get(path),
    fileExists: (path) => files.has(path),
    readFile: (path) => files.get(path)?.text,
    resolveModuleNames: (specifiers, importer) =>
      specifiers.map((specifier) => {
        const resolvedFileName = targets.get(`${importer}\0${specifier}`);
        return resolvedFileName === undefined ? undefined : { resolvedFileName };
      }),
    getDefaultLibFileName: () => "lib.d.ts",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    writeFile: () => undefined,
  });
}
