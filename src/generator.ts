/** `boring-uri/generator`: what the command does, for scripts and build tools. */
import { type ProjectOptions, resolveLayout } from "./project/options.js";
import { type PassResult, Project } from "./project/project.js";
import type { Progress } from "./project/results.js";
import type { Watcher, WatchOptions } from "./watch/watch.js";

export type { Diagnostic } from "./model/diagnostic.js";
export type { PassResult, Watcher, WatchOptions };

export interface GenerateOptions extends ProjectOptions {
  /** Change no sibling, and report each one that is missing, stale or orphaned as an error. */
  check?: boolean | undefined;
  onProgress?: Progress | undefined;
}

/** Runs one pass. Problems in sources are in the result; it rejects only for options that cannot be followed. */
export async function generate(options: GenerateOptions = {}): Promise<PassResult> {
  const project = new Project(resolveLayout(options));
  return project.pass({ mode: options.check ? "check" : "write", onProgress: options.onProgress });
}

/** Runs a pass now and after each change. It resolves after the first, once no change can be missed. */
export async function watch(options: WatchOptions = {}): Promise<Watcher> {
  const { startWatching } = await import("./watch/watch.js");
  return startWatching(options);
}
