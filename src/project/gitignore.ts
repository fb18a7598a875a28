/** What git neither tracks nor would track. The rules are read here, so that git need not be installed. */
import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Ignore } from "ignore";
import { ABSENT, type FileSystem } from "../model/file-system.js";
import { child, isInside, relative, upwards } from "../model/paths.js";
import { Repository } from "./repository.js";

export const GITIGNORE = ".gitignore";

/** Whether a file holds rules. */
export function isRulesFile(path: string): boolean {
  return path.endsWith(`/${GITIGNORE}`) || path.endsWith("/info/exclude");
}

interface Layer {
  folder: string;
  patterns: Ignore;
}

function noPatterns(): Ignore {
  return createRequire(import.meta.url)("ignore")({ ignorecase: false, allowRelativePaths: true });
}

function layerOf(files: FileSystem, folder: string, path: string): Layer[] {
  const text = files.read(path)?.text;
  return text === undefined ? [] : [{ folder, patterns: noPatterns().add(text) }];
}

/** The rules in force in one folder. */
export class Rules {
  static readonly NONE: Rules = new Rules([], undefined, false);
  readonly repository: Repository | undefined;
  /** The nearest file's first. */
  readonly #layers: readonly Layer[];
  /** The folder is ignored, and is searched only for what git tracks in it. */
  readonly #ignoresAll: boolean;

  private constructor(
    layers: readonly Layer[],
    repository: Repository | undefined,
    ignoresAll: boolean,
  ) {
    this.#layers = layers;
    this.repository = repository;
    this.#ignoresAll = ignoresAll;
  }

  /** The rules that reach `folder` from above, up to the repository's top or else the project's root. */
  static above(files: FileSystem, folder: string, root: string): Rules {
    const chain = [...upwards(folder)];
    const top = chain.find((each) => files.kind(child(each, ".git")) !== ABSENT);
    let rules = Rules.NONE;
    for (const below of chain.reverse()) {
      const parent = dirname(below);
      if (below === parent || !isInside(top ?? root, parent)) continue;
      rules = rules.enter(files, parent, (name) => files.kind(child(parent, name)) !== ABSENT);
      // A folder that is asked for is searched, even if git ignores it.
      if (rules.#matches(below, true)) rules = new Rules([], rules.repository, false);
    }
    return rules;
  }

  /** The rules of a folder that lies directly under these. */
  enter(files: FileSystem, folder: string, has: (name: string) => boolean): Rules {
    const own = has(GITIGNORE) ? layerOf(files, folder, child(folder, GITIGNORE)) : [];
    if (has(".git")) {
      const repository = new Repository(files, folder);
      const excluded = layerOf(files, folder, child(repository.folder, "info/exclude"));
      return new Rules([...own, ...excluded], repository, false);
    }
    if (this.#matches(folder, true)) return new Rules([], this.repository, true);
    // A nearer file may have taken this folder back from a layer, which must not ignore all in it.
    const inherited = this.#layers.map((layer) => {
      const path = `${relative(layer.folder, folder)}/`;
      if (!layer.patterns.ignores(path)) return layer;
      const taken = `!/${path.replace(/[\\*?[\] ]/g, "\\$&")}`;
      return { folder: layer.folder, patterns: noPatterns().add(layer.patterns).add(taken) };
    });
    return new Rules([...own, ...inherited], this.repository, false);
  }

  #matches(path: string, isFolder: boolean): boolean {
    for (const { folder, patterns } of this.#layers) {
      const { ignored, unignored } = patterns.test(relative(folder, path) + (isFolder ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return this.#ignoresAll;
  }

  ignores(path: string, isFolder: boolean): boolean {
    return this.#matches(path, isFolder) && !this.repository?.forces(path);
  }
}
