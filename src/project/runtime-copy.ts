/** The runtime's sources, for projects that keep a copy instead of depending on the package. */
import { readdirSync, readFileSync } from "node:fs";
import { hash } from "../model/file-system.js";
import { child, RUNTIME_SOURCES } from "../model/paths.js";
import { header, type ImportExtension, RUNTIME_ORIGIN, specifierOf } from "../model/sibling.js";
import type { Output } from "./outputs.js";
import type { Task } from "./tasks.js";

const copies = new Map<ImportExtension, Output[]>();

function copy(name: string, style: ImportExtension): Output {
  const source = readFileSync(child(RUNTIME_SOURCES, name), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(
      / from "(\.\/[\w-]+)\.js"/g,
      (_, stem: string) => ` from "${specifierOf(`${stem}.ts`, style)}"`,
    );
  const text = `${header(RUNTIME_ORIGIN)}\n${source}`;
  return { path: name, text: () => text, hash: hash(text) };
}

/** The files of each copy that the tasks ask for. */
export function runtimeCopies(tasks: readonly Task[]): Output[] {
  const styles = new Map<string, ImportExtension>();
  for (const { runtimeFolder, emitOptions } of tasks) {
    if (runtimeFolder === undefined) continue;
    const { importExtension: style } = emitOptions;
    // Where tsconfigs disagree, ".js" is the spelling that all of them accept.
    styles.set(runtimeFolder, (styles.get(runtimeFolder) ?? style) === style ? style : ".js");
  }
  return [...styles].flatMap(([folder, style]) => {
    const files =
      copies.get(style) ?? readdirSync(RUNTIME_SOURCES).map((name) => copy(name, style));
    copies.set(style, files);
    return files.map((file) => ({ ...file, path: child(folder, file.path) }));
  });
}
