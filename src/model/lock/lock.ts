/** What a pass says of a lock, and what `--lock` makes of it. */
import { type Problem, withFix } from "../diagnostic.js";
import type { Factory, Place } from "../model.js";
import { badLock, linksBroken } from "../problems/lock.js";
import { Comparison, type Current, type Verdict } from "./compare.js";
import { loadEntry, signatureOf } from "./entries.js";
import { type Entry, parseLock } from "./format.js";
import { describeRepair, findRepair, fixOf } from "./repair.js";
import { describe } from "./values.js";

export { printLock } from "./format.js";

export function readLock(text: string): Entry[] | Problem {
  const entries = parseLock(text);
  for (const entry of Array.isArray(entries) ? entries : []) {
    try {
      loadEntry(entry, 0);
    } catch (error) {
      return badLock(
        `its route ${entry.route}() is damaged (${(error as Error).message.replace(/\.$/, "")})`,
      );
    }
  }
  return entries;
}

export interface Breakage {
  entry: Entry;
  problem: Problem;
  /** Undefined if the route is gone. */
  at: Place | undefined;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Whether today's entry builds all that an older one did, which then says nothing more. */
function includes(now: Entry, old: Entry): boolean {
  const rest = ({ bases, templates, fields, place, tied, ...others }: Entry) =>
    signatureOf(others as Entry);
  const added = now.fields.filter((field) => !old.fields.some((other) => same(field, other)));
  return (
    rest(now) === rest(old) &&
    old.bases.every((base) => now.bases.includes(base)) &&
    old.templates.every((template) => now.templates.includes(template)) &&
    now.fields.length - added.length === old.fields.length &&
    added.every((field) => field.optional && field.in !== "path" && field.in !== "host")
  );
}

export class Lock {
  readonly #entries: readonly Entry[];
  readonly #comparison: Comparison;
  readonly #verdicts: Map<Entry, Verdict>;

  /** Only the entries that are `isAsked` are judged, and may change. */
  constructor(
    entries: readonly Entry[],
    sources: [file: string, factories: Factory[]][],
    isAsked: (file: string) => boolean,
  ) {
    this.#entries = entries;
    this.#comparison = new Comparison(entries, sources);
    this.#verdicts = new Map(
      entries
        .filter(({ file }) => isAsked(file))
        .map((entry) => [entry, this.#comparison.judge(entry)]),
    );
  }

  breakages(): Breakage[] {
    return [...this.#verdicts].flatMap(([entry, { heir, broken }]) => {
      if (!broken) return [];
      const { uri, was, now } = broken;
      let today = now ? `reads as ${describe(now)}` : "matches no route";
      if (now?.issue) today = `is refused: ${now.issue.message.replace(/\.$/, "")}`;
      const rival = now && now.shape !== heir?.route ? now.shape : undefined;
      const repair = heir && findRepair(this.#comparison.recorded(entry), heir, rival);
      const advice = rival && heir ? `Change ${rival.name}(), which takes it` : undefined;
      const what = `${entry.method ? `by ${entry.method} ` : ""}read as ${describe(was)}, and now ${today}`;
      const problem = linksBroken(
        entry.route,
        uri,
        what,
        repair ? describeRepair(heir, repair) : advice,
      );
      return {
        entry,
        problem: withFix(problem, repair && fixOf(heir, repair)),
        at: heir && (heir.route.templateAt ?? heir.route.at),
      };
    });
  }

  /** The entry without its bases and templates that are broken. */
  #remainder(entry: Entry): Entry | undefined {
    const holds = (bases: string[], templates: string[]) =>
      !this.#comparison.judge({ ...entry, bases, templates }, entry).broken;
    const bases = entry.bases.filter((base) =>
      entry.templates.some((template) => holds([base], [template])),
    );
    const templates = entry.templates.filter(
      (template) => bases.length > 0 && holds(bases, [template]),
    );
    return templates.length > 0 ? { ...entry, bases, templates } : undefined;
  }

  /** With today's forms of the files that are asked about, and without what is broken. */
  renewed(isAsked: (file: string) => boolean): Entry[] {
    const older = this.#entries.flatMap((entry) => {
      const verdict = this.#verdicts.get(entry);
      if (!verdict) return entry;
      const heir = verdict.heir?.entry;
      const kept = verdict.broken ? heir && this.#remainder(entry) : entry;
      if (!kept || !heir) return kept ?? [];
      // It takes today's names, by which it is found from now on.
      const renamed = { ...kept, file: heir.file, factory: heir.factory, route: heir.route };
      return isAsked(heir.file) && includes(heir, renamed) ? [] : renamed;
    });
    return [
      ...older,
      ...this.#comparison.current.flatMap(({ entry }: Current) =>
        isAsked(entry.file) ? entry : [],
      ),
    ];
  }
}
