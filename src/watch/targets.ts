/** Which paths to watch: the folders that were searched, and whatever else results rest on. */
import { basename, dirname } from "node:path";
import { ABSENT, FOLDER } from "../model/analysis.js";
import { isInside, upwards } from "../model/paths.js";
import { SOURCE_EXTENSION } from "../model/sibling.js";
import { GITIGNORE } from "../project/gitignore.js";
import type { Project } from "../project/project.js";

/** The names that are looked for in every folder above a source. */
const CLIMBING = /^(?:node_modules|\.git.*|.*\.json)$/;

/** Whether a file in a searched folder can matter. */
export function isRelevantFile(path: string): boolean {
  return SOURCE_EXTENSION.test(path) || path.endsWith(".json") || basename(path) === GITIGNORE;
}

/**
 * Paths that results rest on and that lie in no searched folder: packages, linked workspaces and
 * tsconfigs further up. For one that is absent, it is the first step towards it that is missing.
 */
export function outlyingPaths({ files, inventory, layout }: Project): Set<string> {
  const outlying = new Set<string>();
  const isCovered = (path: string) =>
    inventory.hasFolder(dirname(path)) && (isRelevantFile(path) || !inventory.skips(path));
  const known = files
    .knownPaths()
    .filter(
      (path) => !isCovered(path) && !inventory.hasFolder(path) && !/\/\.git(?:\/|$)/.test(path),
    );
  const present = known.filter((path) => files.state(path) !== ABSENT);
  const inUse = new Set([layout.root, ...inventory.roots, ...present.map((path) => dirname(path))]);
  for (const path of known) {
    const step = [...upwards(path)].find((above) => files.state(dirname(above)) === FOLDER) ?? path;
    // Lookups climb to the top of the disk, through busy folders that have nothing to do with us.
    const isFarAbove =
      CLIMBING.test(basename(step)) &&
      isInside(dirname(step), layout.root) &&
      !inUse.has(dirname(step));
    if (!isFarAbove && !isCovered(step)) outlying.add(step);
  }
  return outlying;
}
