/** What git ignores, from `.gitignore` files alone: it works where git is not installed. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Ignore } from "ignore";
import { ABSENT, type FileSystem } from "../model/analysis.js";
import { child, isInside, relative, upwards } from "../model/paths.js";

export const GITIGNORE = ".gitignore";

/** The rules in force in a folder, the nearest file's first. */
export type Rules = readonly { folder: string; patterns: Ignore }[];

const require = createRequire(import.meta.url);

export function withRulesOf(
  files: FileSystem,
  folder: string,
  rules: Rules,
  name: string = GITIGNORE,
): Rules {
  const text = files.read(child(folder, name))?.text;
  if (text === undefined) return rules;
  const patterns: Ignore = require("ignore")({ ignorecase: false, allowRelativePaths: true });
  return [{ folder, patterns: patterns.add(text) }, ...rules];
}

export function isIgnored(rules: Rules, path: string, isFolder: boolean): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(relative(folder, path) + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

/** The rules that reach `folder` from above, up to the repository's top or else the project's root. */
export function inheritedRules(files: FileSystem, folder: string, root: string): Rules {
  const chain = [...upwards(folder)];
  const top = chain.find((above) => files.state(child(above, ".git")) !== ABSENT);
  let rules = top ? withRulesOf(files, top, [], ".git/info/exclude") : [];
  for (const below of chain.reverse()) {
    if (below === dirname(below) || !isInside(top ?? root, dirname(below))) continue;
    rules = withRulesOf(files, dirname(below), rules);
    // A folder that is asked for is searched, even if git ignores it.
    if (isIgnored(rules, below, true)) rules = [];
  }
  return rules;
}
