import { lstatSync, readdirSync } from "node:fs";
import { basename, dirname } from "node:path";
import { child } from "../model/paths.js";

/** The path with its last name as the disk spells it, which can differ where names ignore case. */
export function spellingOf(path: string): string {
  const [folder, name] = [dirname(path), basename(path)];
  const lower = name.toLowerCase();
  try {
    const other = name === lower ? name.toUpperCase() : lower;
    if (!lstatSync(child(folder, other), { throwIfNoEntry: false })) return path;
    if (!lstatSync(path, { throwIfNoEntry: false })) return path;
    const names = readdirSync(folder);
    if (names.includes(name)) return path;
    return child(folder, names.find((each) => each.toLowerCase() === lower) ?? name);
  } catch {
    return path;
  }
}

export function isSameIgnoringCase(a: string, b: string): boolean {
  return a.length === b.length && a.toLowerCase() === b.toLowerCase();
}
