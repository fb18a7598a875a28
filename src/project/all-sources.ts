/** What app links and the lock have in common: both rest on all the sources below a folder. */
import { type Diagnostic, isError } from "../model/diagnostic.js";
import type { SourceModel } from "../model/model.js";
import { isInside, resolve } from "../model/paths.js";
import type { Project } from "./project.js";
import type { Survey } from "./survey.js";

export interface Sources {
  models: [source: string, model: SourceModel][];
  /** The files that have errors, or could not be read. */
  failed: string[];
}

/** What the survey found of the sources that are wanted. */
export function sourcesIn(
  project: Project,
  survey: Survey,
  isWanted: (path: string) => boolean,
): Sources {
  const found = [...survey.tasks.values()]
    .filter(({ source }) => isWanted(source))
    .sort((a, b) => (a.source < b.source ? -1 : 1))
    .map((task) => ({ source: task.source, ...project.results.findingsOf(task) }));
  const pathOf = ({ file }: Diagnostic) => resolve(project.layout.root, file);
  const unread = survey.diagnostics.filter(isError).map(pathOf);
  return {
    models: found.flatMap(({ source, model }) =>
      model ? [[source, model] as [string, SourceModel]] : [],
    ),
    // A faulty setting may hide any source.
    failed: [
      ...(survey.isMisconfigured ? unread : unread.filter(isWanted)),
      ...found.filter(({ diagnostics }) => diagnostics.some(isError)).map(({ source }) => source),
    ],
  };
}

/** A survey of all that is below the folder, with each source analyzed, though the pass was given only some paths. */
export async function surveyAll(project: Project, survey: Survey, folder: string): Promise<Survey> {
  if (survey.covers(folder)) return survey;
  const whole = project.surveyOf(folder);
  const tasks = [...whole.tasks.values()].filter(({ source }) => isInside(folder, source));
  await project.results.renew(project.results.doubtful(tasks), undefined);
  return whole;
}

/** Keeps one result for each key, for as long as its inputs are the same objects. A save mostly changes none. */
export class Memo<T> {
  readonly #known = new Map<string, [inputs: unknown[], result: T]>();

  get(key: string, inputs: unknown[], make: () => T): T {
    const [before, result] = this.#known.get(key) ?? [];
    if (before?.length === inputs.length && before.every((input, nth) => input === inputs[nth]))
      return result as T;
    const made = make();
    this.#known.set(key, [inputs, made]);
    return made;
  }
}
