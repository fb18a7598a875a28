import { type ProjectOptions, resolveLayout } from "../project/options.js";
import { Project } from "../project/project.js";
import { FileWatcher } from "./file-watcher.js";
import { type PassListener, Scheduler } from "./scheduler.js";

export interface WatchOptions extends ProjectOptions, PassListener {
  /** Asks the file system at intervals, for those that send no events. */
  poll?: boolean | undefined;
}

export interface Watcher {
  /** Lets a pass under way finish, saves the cache and stops. */
  close(): Promise<void>;
}

export async function startWatching(options: WatchOptions): Promise<Watcher> {
  const project = new Project(resolveLayout(options));
  const files: FileWatcher = new FileWatcher(project, {
    poll: options.poll ?? false,
    onChange: (path) => scheduler.notify(path),
    onDiagnostic: (diagnostic) => options.onDiagnostic?.(diagnostic),
  });
  const scheduler = new Scheduler(project, options, () => files.update());
  await scheduler.flush();
  return {
    async close() {
      await scheduler.close();
      await files.close();
    },
  };
}
