/** Finds the app links and the locks that a pass concerns. Their code is loaded only where they are in use. */
import { dirname } from "node:path";
import type { Diagnostic } from "../model/diagnostic.js";
import { ABSENT } from "../model/file-system.js";
import { child, upwards } from "../model/paths.js";
import { markWithoutOutputs } from "../model/problems/app-links.js";
import type { LockOptions } from "./lock.js";
import type { Outputs } from "./outputs.js";
import type { Project } from "./project.js";
import type { Survey } from "./survey.js";

const LOCK_NAME = "boring-uri.lock.json";

export async function keepAllAppLinks(
  project: Project,
  survey: Survey,
  outputs: Outputs | undefined,
): Promise<Diagnostic[]> {
  const found: Diagnostic[][] = [];
  const configs = new Set(project.layout.paths.map((path) => survey.configOf(path)?.appLinks));
  for (const task of survey.tasks.values()) {
    const config = survey.configOf(task.source)?.appLinks;
    configs.add(config);
    if (config?.manifest ?? config?.wellKnown ?? config?.expo) continue;
    for (const { routes } of project.results.findingsOf(task).model?.factories ?? []) {
      const mark = routes.find(({ appLink }) => appLink)?.appLink;
      if (mark) found.push([{ ...markWithoutOutputs(), ...mark }]);
    }
  }
  for (const config of [...configs].filter((each) => each !== undefined)) {
    const { keepAppLinks } = await import("./app-links.js");
    found.push(await keepAppLinks(project, survey, config, outputs));
  }
  return found.flat();
}

/** Only the lock of the current folder is written, but each source answers to the nearest above it too. */
export async function checkAllLocks(
  project: Project,
  survey: Survey,
  options: LockOptions,
): Promise<Diagnostic[]> {
  const { files, layout } = project;
  const nearest = (start: string) =>
    Array.from(upwards(start), (folder) => child(folder, LOCK_NAME)).find(
      (path) => files.kind(path) !== ABSENT,
    );
  const own = nearest(layout.root) ?? (options.locking && child(layout.root, LOCK_NAME));
  const folders = new Set(Array.from(survey.tasks.keys(), (source) => dirname(source)));
  const found: Diagnostic[][] = [];
  for (const path of new Set([own, ...Array.from(folders, nearest)])) {
    if (!path) continue;
    const { checkLock } = await import("./lock.js");
    found.push(
      await checkLock(
        project,
        survey,
        path,
        path === own ? options : { isStrict: options.isStrict },
      ),
    );
  }
  return found.flat();
}
