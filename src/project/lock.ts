/** The step of a pass that compares routes with the lock, and for `--lock` writes it. */
import { dirname } from "node:path";
import { aboutFile, type Diagnostic } from "../model/diagnostic.js";
import type { Entry } from "../model/lock/format.js";
import { type Breakage, Lock, printLock, readLock } from "../model/lock/lock.js";
import type { Factory } from "../model/model.js";
import { isInside, relative, resolve } from "../model/paths.js";
import { badLock } from "../model/problems/lock.js";
import { Memo, type Sources, sourcesIn, surveyAll } from "./all-sources.js";
import type { Outputs } from "./outputs.js";
import type { Project } from "./project.js";
import type { Survey } from "./survey.js";

/** "add" refuses while something is broken, and "force" drops that. */
export type Locking = "add" | "force";

export interface LockOptions {
  /** Whether a broken link is an error. */
  isStrict: boolean;
  /** Set for the lock that is to be written. */
  locking?: [Locking, Outputs] | undefined;
}

interface Judged {
  lock: Lock;
  breakages: Breakage[];
}

const memos = new WeakMap<
  Project,
  { entries: Memo<ReturnType<typeof readLock>>; judged: Memo<Judged> }
>();

/** The line of each route in the lock's text, for those that are gone from the sources. */
function linesIn(text: string, entries: Entry[]): Map<Entry, number> {
  const lines = text
    .split("\n")
    .flatMap((line, index) => (/^\s*"route":/.test(line) ? index + 1 : []));
  return new Map(entries.map((entry, nth) => [entry, lines[nth] ?? 1]));
}

export async function checkLock(
  project: Project,
  survey: Survey,
  path: string,
  { isStrict, locking }: LockOptions,
): Promise<Diagnostic[]> {
  const { root } = project.layout;
  const [folder, name] = [dirname(path), relative(root, path)];
  const memo = memos.get(project) ?? { entries: new Memo(), judged: new Memo() };
  memos.set(project, memo);
  const text = project.files.read(path)?.text;
  if (text === undefined && !locking) return [aboutFile(name, badLock("it cannot be read"))];
  const entries = text === undefined ? [] : memo.entries.get(path, [text], () => readLock(text));
  if (!Array.isArray(entries)) return [aboutFile(name, entries)];

  const isBelow = (source: string) => isInside(folder, source);
  const isCovered = (file: string) => survey.covers(resolve(folder, file));
  function judge({ models, failed }: Sources): Judged {
    const lock = new Lock(
      entries as Entry[],
      models.map(([source, { factories }]): [string, Factory[]] => [
        relative(folder, source),
        factories,
      ]),
      (file) => isCovered(file) && !failed.includes(resolve(folder, file)),
    );
    // A route that seems to be gone may have moved to a source that has errors.
    return { lock, breakages: lock.breakages().filter(({ at }) => at || failed.length === 0) };
  }
  const judgeIn = (each: Survey, key: string) => {
    const sources = sourcesIn(project, each, isBelow);
    const inputs = [entries, ...sources.models.flat(), ...sources.failed];
    return { ...memo.judged.get(key + path, inputs, () => judge(sources)), failed: sources.failed };
  };
  let judged = judgeIn(survey, "some ");
  // It may also have moved to one that this run was not given.
  if (judged.breakages.some(({ at }) => !at) && !survey.covers(folder))
    judged = judgeIn(await surveyAll(project, survey, folder), "all ");

  const [how, outputs] = locking ?? [];
  const mayWrite = judged.failed.length === 0 && (how === "force" || judged.breakages.length === 0);
  if (outputs && mayWrite) {
    const renewed = printLock(judged.lock.renewed(isCovered));
    outputs.update(path, "utf8", (now) => {
      if (now !== text) return badLock("it changed while it was being renewed");
      return now !== undefined && printLock(entries) === renewed ? now : renewed;
    });
    return [];
  }
  const lines = linesIn(text ?? "", entries);
  return judged.breakages.map(({ entry, problem, at }) => ({
    ...problem,
    ...(at ?? { file: name, line: lines.get(entry) ?? 1, column: 1, length: 0 }),
    severity: isStrict ? "error" : "warning",
  }));
}
