/** What analysis is given and gives back. It is apart from `analyze/`, so that it loads no compiler. */
import type { Diagnostic } from "./diagnostic.js";
import type { SourceModel } from "./model.js";
import { relative } from "./paths.js";

/** The files that are compiled together: a tsconfig's, or else those in some folders. */
export type Unit = { /** Names it, without an absolute path. */ key: string; folder: string } & (
  | { tsconfig: string }
  | { tsconfig?: undefined; include: string[]; exclude: string[] }
);

export interface Job {
  source: string;
  sibling: string;
  unit: Unit;
  usesRuntimeCopy: boolean;
}

/** How a program departs from its unit's own. */
export interface Variant {
  /** For a source that the unit neither includes nor imports: it also holds that, or all such. */
  adds?: "source" | "outsiders";
  /** It has every library and type package, and follows imports by the most lenient rules. */
  wide?: true;
}

export function programKey({ unit, source }: Job, { adds, wide }: Variant): string {
  const name = adds ? ` with ${adds === "source" ? relative(unit.folder, source) : adds}` : "";
  return `${unit.key}${name}${wide ? " wide" : ""}`;
}

/** What a result takes from one program, besides the text of files. */
export interface Footing {
  variant: Variant;
  /** Imports that were tried on the sibling's behalf. */
  tried: string[];
  /** Covers the options, the global declarations, and where the imports of the files lead. */
  digest: string;
}

export interface Findings {
  /** Absent if there are errors, or nothing to generate. */
  model?: SourceModel;
  diagnostics: Diagnostic[];
  hasTags: boolean;
  /** Declarations, as `file#Name`, whose members this source's interfaces took over. */
  adopted: string[];
  /** Declarations here whose tags have no effect unless some source adopts them. */
  idleTags: { id: string; diagnostic: Diagnostic }[];
}

export interface Analysis {
  findings: Findings;
  /** The state of each path that was read or looked for. Paths are absolute. */
  files: [path: string, state: string][];
  footings: Footing[];
}
