/** The runtime's sources, for projects that keep a copy instead of depending on the package. */
import { readdirSync, readFileSync } from "node:fs";
import { child, RUNTIME_SOURCES } from "../model/paths.js";
import { header, type ImportExtension, RUNTIME_ORIGIN, specifierOf } from "../model/sibling.js";
import { hash } from "./files.js";

export interface RuntimeFile {
  path: string;
  text: string;
  hash: string;
}

const copies = new Map<ImportExtension, RuntimeFile[]>();

function copy(name: string, style: ImportExtension): RuntimeFile {
  const source = readFileSync(child(RUNTIME_SOURCES, name), "utf8")
    .replaceAll("\r\n", "\n")
    .replace(
      / from "(\.\/[\w-]+)\.js"/g,
      (_, stem: string) => ` from "${specifierOf(`${stem}.ts`, style)}"`,
    );
  const text = `${header(RUNTIME_ORIGIN)}\n${source}`;
  return { path: name, text, hash: hash(text) };
}

export function runtimeCopy(folder: string, style: ImportExtension): RuntimeFile[] {
  const files = copies.get(style) ?? readdirSync(RUNTIME_SOURCES).map((name) => copy(name, style));
  copies.set(style, files);
  return files.map((file) => ({ ...file, path: child(folder, file.path) }));
}
