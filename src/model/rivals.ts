/**
 * Narrows down which routes of one rank can fit the same path, so that not every pair is searched.
 * Two texts that are the same also start the same, end the same, and do so after any leading digits.
 * They also do in lower case, which serves routes that ignore case.
 */
import { encode } from "../runtime/percent.js";
import { isBuiltIn, RANK, rankOf } from "./codecs.js";
import type { Route } from "./model.js";
import { type Check, planOf, type Step } from "./plan.js";

const MAX_KEYS = 64;

/** What a view drops from the start of a text, and the ranks of the variables that go with it. */
const VIEWS: { skips: RegExp; ranks: number[] }[] = [
  { skips: /^/, ranks: [] },
  { skips: /^[-\d]*/, ranks: [RANK.integer] },
  { skips: /^[-+\d.e]*/i, ranks: [RANK.integer, RANK.number] },
];

const backwards = (text: string) => [...text].reverse().join("");

/** Texts with one of which each text that fits the step starts, in that view. */
function keysOf(
  step: Step,
  { skips, ranks }: (typeof VIEWS)[number],
  isReversed: boolean,
): string[] {
  const written: (string | Check)[] =
    typeof step === "object" && "parts" in step ? step.parts : [step];
  const turn = isReversed ? backwards : String;
  let keys = [""];
  for (const part of isReversed ? written.toReversed() : written) {
    const codec = typeof part === "string" ? undefined : part.field?.codec;
    if (
      codec &&
      isBuiltIn(codec) &&
      ranks.includes(rankOf(codec)) &&
      keys.every((key) => key === "")
    )
      continue;
    const texts =
      typeof part === "string"
        ? [part]
        : codec?.kind === "listed" && codec.values.map((value) => encode(String(value)));
    if (!texts || (keys.length > 1 && keys.length * texts.length > MAX_KEYS)) break;
    keys = keys.flatMap((key) =>
      texts.map((text) => (key + turn(text.toLowerCase())).replace(skips, "")),
    );
  }
  return keys;
}

/** Finds the routes with a key that starts one of some keys, or starts with one. */
class PrefixIndex {
  readonly #exact = new Map<string, Route[]>();
  readonly #longer = new Map<string, Route[]>();

  lookUp(keys: string[]): Route[][] {
    return keys
      .flatMap((key) => [
        this.#longer.get(key),
        ...prefixesOf(`${key} `).map((start) => this.#exact.get(start)),
      ])
      .filter((routes) => routes !== undefined);
  }

  add(route: Route, keys: string[]): void {
    const put = (map: Map<string, Route[]>, key: string) =>
      map.get(key)?.push(route) ?? map.set(key, [route]);
    for (const key of keys) {
      put(this.#exact, key);
      for (const start of prefixesOf(key)) put(this.#longer, start);
    }
  }
}

/** Without the whole. */
function prefixesOf(text: string): string[] {
  return Array.from({ length: text.length }, (_, length) => text.slice(0, length));
}

/** Gives each route of a group with the earlier ones that it may overlap. */
export function* rivalsIn<T extends Route>(group: readonly T[]): Generator<[T, T[]]> {
  const indexes: PrefixIndex[] = [];
  const order = new Map<Route, number>();
  for (const route of group.length > 1 ? group : []) {
    const views = planOf(route)
      .path.filter((step) => typeof step !== "string")
      .flatMap((step) =>
        VIEWS.flatMap((view) => [keysOf(step, view, false), keysOf(step, view, true)]),
      );
    let fewest: Route[][] = [group.slice(0, views.length > 0 ? 0 : order.size)];
    let count = Infinity;
    for (const [nth, keys] of views.entries()) {
      indexes[nth] ??= new PrefixIndex();
      const found = indexes[nth].lookUp(keys);
      const size = found.reduce((sum, { length }) => sum + length, 0);
      if (size < count) [fewest, count] = [found, size];
    }
    const rivals = [...new Set(fewest.flat())].sort(
      (a, b) => (order.get(a) ?? 0) - (order.get(b) ?? 0),
    );
    for (const [nth, keys] of views.entries()) indexes[nth]?.add(route, keys);
    order.set(route, order.size);
    yield [route, rivals as T[]];
  }
}
