/** Links that a recorded route could build, the plainest first. */
import { encode } from "../../runtime/percent.js";
import { keysOf, pathField } from "../codecs.js";
import { type Example, exampleUri, type Values } from "../example-uri.js";
import { plainValues, variationsOf } from "../example-values.js";
import { formOf, formsOf } from "../forms.js";
import type { Factory, Field, Route, Variable } from "../model.js";
import { commonPaths } from "../overlaps.js";
import { planOf } from "../plan.js";
import type { Reading } from "../reading.js";
import { textOfValue } from "../samples.js";
import { baseTexts } from "../sites.js";
import { firstOccurrence, requiredLength } from "../template.js";
import { loadEntry } from "./entries.js";

export interface Link {
  uri: string;
  /** What it read as. */
  was: Reading;
}

/** A route as it was. `read` gives nothing for a URI that it did not take, as when a more specific route did. */
export interface Recorded {
  factory: Factory;
  route: Route;
  read(uri: string): Reading | undefined;
}

function linkOf({ read }: Recorded, example: Example, path?: string): Link | undefined {
  const uri = exampleUri(example, path);
  const was = uri === undefined ? undefined : read(uri);
  // A builder refuses values that would read as another form's.
  const isBuilt =
    was && (path !== undefined || was.form === example.form || formOf(example.form).isAlias);
  return isBuilt ? { uri: uri as string, was } : undefined;
}

/** How many plain values are tried, where the first are another route's. */
const ATTEMPTS = 26;

function startOf(recorded: Recorded, form: Route, isFull: boolean): Values {
  const { factory } = recorded;
  for (let offset = 0; offset < ATTEMPTS; offset++) {
    const values = plainValues(form, isFull, offset);
    if (linkOf(recorded, { factory, form, base: factory.base.text, values })) return values;
  }
  return plainValues(form, isFull);
}

function* examplesOf(recorded: Recorded, form: Route): Generator<Example> {
  const { factory } = recorded;
  const starts = [false, true].map((isFull) => ({
    factory,
    form,
    base: factory.base.text,
    values: startOf(recorded, form, isFull),
  })) as [Example, Example];
  const [least, full] = starts;
  const fields = form.fields.filter(
    ({ location, key }) => location !== "path" || firstOccurrence(form.template, key),
  );
  const varied = (start: Example, field: Field, value: ReturnType<Values["get"]>) => ({
    ...start,
    values: new Map(start.values).set(field, value),
  });
  yield least;
  for (const field of fields) yield varied(least, field, full.values.get(field));
  yield full;
  for (const base of baseTexts(factory).slice(1))
    for (const start of starts) yield { ...start, base };
  for (const field of fields) {
    for (const alias of keysOf(field).slice(1))
      yield { ...varied(least, field, full.values.get(field)), alias };
    // An optional segment needs those before it.
    for (const start of field.location === "path" ? starts : [least])
      for (const value of variationsOf(form, field)) yield varied(start, field, value);
  }
  // Even the least has a rest, and so each optional segment before it.
  let shorter = least;
  for (const segment of form.template.segments.slice(requiredLength(form.template)).reverse()) {
    shorter = varied(shorter, pathField(form, (segment as Variable).name), undefined);
    yield shorter;
  }
}

/** One link for each way in which a declaration may have become narrower. */
export function* linksOf(recorded: Recorded): Generator<Link> {
  for (const form of formsOf(recorded.route))
    for (const example of examplesOf(recorded, form)) {
      const link = linkOf(recorded, example);
      if (link) yield link;
    }
}

function* pathsNear(form: Route, rival: Route): Generator<string> {
  for (const path of commonPaths(form, rival)) {
    yield path;
    const segments = rival.ignoreCase && !form.ignoreCase ? path.split("/") : [];
    for (const [nth, segment] of segments.entries())
      yield segments.with(nth, segment.toUpperCase()).join("/");
  }
}

/** Links whose paths a form of another route fits too. */
export function* linksNear(recorded: Recorded, form: Route, rival: Route): Generator<Link> {
  const { factory } = recorded;
  const starts = [false, true].map((isFull) => plainValues(form, isFull));
  // The rival's own keys may decide, so they are tried one by one too.
  const keyed = form.fields.filter(({ location }) => location !== "path" && location !== "host");
  const others = [
    ...starts,
    ...keyed.map((field) => new Map(starts[0]).set(field, starts[1]?.get(field))),
  ];
  let isFirst = true;
  for (const path of pathsNear(form, rival)) {
    const example = { factory, form, base: factory.base.text, values: starts[0] as Values };
    const found = linkOf(recorded, example, path);
    if (!found) continue;
    // Built anew from its values, as the path may be in a spelling that no builder wrote.
    const inPath = found.was.fields
      .filter(({ field }) => field.location === "path")
      .map(
        ({ field, text, value }) =>
          [field, text === undefined ? undefined : [value ?? []].flat().map(textOfValue)] as const,
      );
    for (const values of isFirst ? others : others.slice(0, 1)) {
      const link = linkOf(recorded, {
        ...example,
        form: found.was.form,
        values: new Map([...values, ...inPath]),
      });
      if (link) yield link;
    }
    isFirst = false;
  }
}

/** A route that fits each path which starts with these segments. */
function startingWith(segments: readonly string[]): Route {
  const templates = [`/${segments.map(encode).join("/")}/{...rest}`];
  const fields = [{ name: "rest", in: "path", type: "text", list: true } as const];
  return loadEntry(
    { file: "", factory: "", route: "", bases: [""], matched: false, templates, fields },
    0,
  ).routes[0];
}

/** Links of which today's declaration may claim a part: a longer base the path's start, or a key a map's pair. */
export function* linksTakenBy(recorded: Recorded, now: Factory, heir: Route): Generator<Link> {
  const { factory, route } = recorded;
  const map = route.fields.find(({ location }) => location === "map");
  const keysIn = ({ fields, constants }: Route) => [
    ...fields.filter(({ location }) => location === "query").flatMap(keysOf),
    ...constants.map(({ key }) => key),
  ];
  const newKeys = keysIn(heir).filter((key) => !keysIn(route).includes(key));
  for (const form of formsOf(route)) {
    for (const key of map ? newKeys : []) {
      const values = new Map(startOf(recorded, form, false)).set(map as Field, [key, "a"]);
      const link = linkOf(recorded, { factory, form, base: factory.base.text, values });
      if (link) yield link;
    }
    for (const base of [factory.base, ...factory.aliases]) {
      const under = { ...recorded, factory: { ...factory, base } };
      for (const { segments, text } of [now.base, ...now.aliases]) {
        if (segments.length > base.segments.length && !baseTexts(factory).includes(text))
          yield* linksNear(under, form, startingWith(segments.slice(base.segments.length)));
      }
    }
  }
}

interface Node {
  constants: Map<string, Node>;
  variable?: Node;
  /** The forms that may end here, and those that go on by a rest. */
  ends: Route[];
  rests: Route[];
}

const newNode = (): Node => ({ constants: new Map(), ends: [], rests: [] });

/** Finds the forms that may fit a path of another, so that not every pair is compared. */
export class Neighbours {
  readonly #root = newNode();

  constructor(forms: readonly Route[]) {
    for (const form of forms) {
      const { path, optional, rest } = planOf(form);
      let node = this.#root;
      for (const [index, step] of [...path, ...optional].entries()) {
        if (index >= path.length) node.ends.push(form);
        const key = typeof step === "string" ? step.toLowerCase() : undefined;
        const next = (key === undefined ? node.variable : node.constants.get(key)) ?? newNode();
        if (key === undefined) node.variable = next;
        else node.constants.set(key, next);
        node = next;
      }
      (rest ? node.rests : node.ends).push(form);
    }
  }

  of(form: Route): Set<Route> {
    const { path, optional, rest } = planOf(form);
    const steps = [...path, ...optional];
    const found = new Set<Route>();
    function visit(node: Node | undefined, depth: number): void {
      if (!node) return;
      for (const each of [...node.rests, ...(depth >= path.length ? node.ends : [])])
        found.add(each);
      const step = steps[depth] ?? rest;
      if (step === undefined) return;
      const next =
        typeof step === "string"
          ? [node.constants.get(step.toLowerCase())]
          : node.constants.values();
      for (const child of [node.variable, ...next]) visit(child, depth + 1);
    }
    visit(this.#root, 0);
    return found;
  }
}
