/** The compiler's view of the disk. Whatever it looks at becomes one of the program's inputs. */
import { ABSENT, type FileSystem, FOLDER, isFile } from "../../model/file-system.js";
import { slash } from "../../model/paths.js";
import type { ProgramInputs } from "../../model/program-inputs.js";
import { internals, type TS, ts } from "../compiler.js";

export type DiskHost = TS.ParseConfigHost &
  TS.ModuleResolutionHost & { getCurrentDirectory(): string };

export const IS_CASE_SENSITIVE: boolean = ts.sys.useCaseSensitiveFileNames;

const withoutEndSlash = (path: string) =>
  path.endsWith("/") ? path.replace(/(?<=[^/:])\/$/, "") : path;

export function diskHost(files: FileSystem, inputs: ProgramInputs, folder: string): DiskHost {
  const kind = (path: string) => inputs.kind(withoutEndSlash(slash(path)));
  return {
    useCaseSensitiveFileNames: IS_CASE_SENSITIVE,
    getCurrentDirectory: () => folder,
    fileExists: (path) => isFile(kind(path)),
    directoryExists: (path) => kind(path) === FOLDER,
    readFile: (path) => inputs.read(path)?.text,
    // A file's kind tells where it really is.
    realpath: (path) => (kind(path) === ABSENT ? path : files.realPath(path)),
    getDirectories: (path) => inputs.list(withoutEndSlash(path), false).directories,
    readDirectory: (root, extensions, exclude, include, depth) =>
      internals.matchFiles(
        root,
        extensions,
        exclude,
        include,
        IS_CASE_SENSITIVE,
        folder,
        depth,
        (path) => inputs.list(withoutEndSlash(path), extensions.includes(".js")),
        (path) => files.realPath(path),
      ),
  };
}
