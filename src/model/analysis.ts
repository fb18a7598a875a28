/** What analysis is given and gives back. It is apart from `analyze/`, so that it loads no compiler. */
import type { Diagnostic } from "./diagnostic.js";
import type { SourceModel } from "./model.js";

export const ABSENT = "";
export const FOLDER = "folder";

export interface FileText {
  text: string;
  hash: string;
  /** False if some bytes were not UTF-8, and became U+FFFD. */
  isValid: boolean;
}

export interface FileSystem {
  /** `FOLDER`, `ABSENT`, or the hash of a file's content; for one behind a link, followed by where it is. */
  state(path: string): string;
  read(path: string): FileText | undefined;
  /** The path without links, or as it is if it does not exist. */
  realPath(path: string): string;
}

/** The options of a tsconfig that decide where imports lead. Paths are absolute. */
export interface Resolution {
  baseUrl?: string;
  paths?: Record<string, string[]>;
  rootDirs?: string[];
  typeRoots?: string[];
  types?: string[];
  moduleSuffixes?: string[];
  customConditions?: string[];
}

/** The keys under which files that need no import to take effect are found. */
export const ambientKey = {
  global: (name: string): string => name,
  /** A name that a `declare module` block may add to. */
  augmented: (name: string): string => `.${name}`,
  module: (specifier: string): string => `"${specifier}`,
  /** Files with `/// <reference>` lines. */
  references: "/" as const,
};

/** What all sources under one tsconfig share. */
export interface Environment {
  folder: string;
  resolution: Resolution;
  ambientFiles(key: string): readonly string[];
}

export interface Job {
  source: string;
  sibling: string;
  environment: Environment;
  usesRuntimeCopy: boolean;
}

/** Everything that a result depends on. Paths are absolute. */
export interface Inputs {
  /** The state of each path that was read or looked for. */
  files: Map<string, string>;
  ambientKeys: Set<string>;
  /** Whether any import that is not relative was followed, so that `Resolution` matters. */
  usesResolution: boolean;
}

export interface Findings {
  /** Absent if there are errors, or nothing to generate. */
  model?: SourceModel;
  diagnostics: Diagnostic[];
  hasTags: boolean;
  /** Declarations, as `file#Name`, whose members this source's interfaces took over. */
  adopted: string[];
  /** Declarations here whose tags have no effect unless some source adopts them. */
  unadopted: { id: string; diagnostic: Diagnostic }[];
}

export interface Analysis {
  findings: Findings;
  inputs: Inputs;
}
