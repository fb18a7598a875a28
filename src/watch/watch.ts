import { type ProjectOptions, resolveLayout } from "../project/options.js";
import type { Mode } from "../project/pass.js";
import { Project } from "../project/project.js";
import { startPolling } from "./poller.js";
import { type PassListener, Scheduler } from "./scheduler.js";
import { TreeWatcher } from "./tree-watcher.js";

export interface WatchOptions extends ProjectOptions, PassListener {
  /** Asks the file system at intervals, for those that send no events. */
  poll?: boolean | undefined;
}

export interface Watcher {
  /** Lets a pass under way finish, saves the cache and stops. */
  close(): Promise<void>;
}

export interface Watching extends Watcher {
  scheduler: Scheduler;
}

export async function startWatching(options: WatchOptions): Promise<Watcher> {
  const { close } = await follow(new Project(resolveLayout(options), true), "write", options);
  return { close };
}

/** Runs a pass now, and another on each change. */
export async function follow(
  project: Project,
  mode: Mode,
  options: WatchOptions,
): Promise<Watching> {
  const onChange = (path: string) => scheduler.notify(path);
  const trees = new TreeWatcher(project, {
    poll: options.poll ?? false,
    onChange,
    onDiagnostic: (diagnostic) => options.onDiagnostic?.(diagnostic),
  });
  const scheduler: Scheduler = new Scheduler(project, mode, options, () => trees.update());
  await scheduler.flush();
  const stopPolling = startPolling(project, { onChange, onListing: () => scheduler.recheck() });
  return {
    scheduler,
    async close() {
      stopPolling();
      await scheduler.close();
      await trees.close();
    },
  };
}
