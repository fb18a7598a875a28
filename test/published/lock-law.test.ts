/** Random declarations are locked and then edited. The code generated before and after judges what the lock says. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Uri, UriBuildError } from "../../dist/runtime/index.js";
import { declaration, PRELUDE, realize, TYPES, under } from "../generated/declarations.js";
import { run } from "../support/command.js";
import { loadSibling } from "../support/compile.js";
import { project } from "../support/scratch.js";

const SEED = Number(process.env.SEED ?? 1);
const LOCK = "boring-uri.lock.json";

const atLast = (list, change) =>
  list.map((each, nth) => (nth === list.length - 1 ? change(each) : each));
const taking = (key) => (_, other) => ({ [key]: other[key] });
const ofLastKey = (key) => (old, other) => ({
  query: atLast(old.query, (field) => ({ ...field, [key]: (other.query[0] ?? field)[key] })),
});

/** Each gives what changes in a declaration, drawing on another one and on a type. */
const EDITS = [
  ...["segments", "leading", "optional", "rest", "tail", "query", "fragment", "fragmentKeys"].map(
    taking,
  ),
  ...["map", "constant", "verb", "hasAlias", "options", "optionalHasDefault", "spread"].map(taking),
  ...["type", "absence", "key", "shape", "hasAlias", "hasDefault"].map(ofLastKey),
  (old, other) => ({ query: [...old.query, ...other.query.slice(0, 1)] }),
  (old, _, type) => ({ query: atLast(old.query, (field) => ({ ...field, type })) }),
  (old, _, type) => ({
    segments: atLast(old.segments, (parts) => parts.map((part) => (part.type ? type : part))),
  }),
  (old, _, type) => ({ optional: atLast(old.optional, () => type) }),
  (old, _, type) => ({ rest: old.rest && type }),
  (_, other) => ({ rival: other }),
  ...[0, 1, 2].map((at) => (old, _, type) => ({
    rival: { ...old, segments: old.segments.map((parts, nth) => (nth === at ? [type] : parts)) },
  })),
  (old) => ({
    rival: { ...old, rest: undefined, optional: [], segments: [...old.segments, ["a"]] },
  }),
  () => ({ lacksOldBase: true }),
];

/** Each factory has hosts of its own. */
function declare(drawn, index) {
  const host = `n${index}.example`;
  const base = [`https://${host}`, `https://${host}/{f0?}`, `https://${host}/app/#`][
    Math.max(0, (index % 6) - 3)
  ];
  const bases = [base, `https://old.${host}`];
  const declared = under(base, { ...drawn, returns: "string" });
  const go = realize(declared, "go", '@MatchesTo("ANY")');
  const rival = drawn.rival
    ? realize(under(base, drawn.rival), "rival", '@MatchesTo("ANY")').source
    : "";
  const aliases = drawn.lacksOldBase ? "" : `, aliases = ["${bases[1]}"]`;
  const source = `/** @UriFactory("${base}"${aliases}${declared.options.map((name) => `, ${name} = true`).join("")})
    * @WithUriMatcher(all = true) */\nexport interface Case${index} {\n${rival}\n${go.source}\n}`;
  return { ...go, method: go.source, source, bases, verb: declared.verb };
}

const cases = fc
  .sample(fc.tuple(declaration, declaration, fc.constantFrom(...TYPES)), {
    seed: SEED,
    numRuns: EDITS.length * 7,
  })
  .map(([old, other, type], index) => ({
    index,
    old: declare(old, index),
    now: declare({ ...old, ...EDITS[index % EDITS.length](old, other, type) }, index),
  }))
  .filter(({ old, now }) => old.source !== now.source);

const projectOf = (when, files = {}) =>
  project(
    { "links.ts": PRELUDE + cases.map((each) => each[when].source).join("\n"), ...files },
    { erasableSyntaxOnly: false },
  );
const before = projectOf("old");
expect(run(before, "--lock").status).toBe(0);
const after = projectOf("now", { [LOCK]: before.read(LOCK) });
const reports = (await after.generate()).diagnostics.filter(({ code }) => code !== "BU4008");
expect(reports.filter(({ code }) => code !== "BU6001")).toEqual([]);
const made = { old: await loadSibling(before, "links"), now: await loadSibling(after, "links") };
const reportOf = ({ index }) =>
  reports.find(({ example }) => example.includes(`n${index}.example`));

const read = (when, { index, old }, uri) =>
  new made[when][`Case${index}Matcher`]().resolve(uri, old.verb);

const defaultsOf = ({ old }, values) =>
  old.expected(Object.fromEntries(Object.keys(values).map((name) => [name, undefined])));

function build({ index, old }, values, base) {
  try {
    return old.call(
      new made.old[`Case${index}Impl`]({ baseUri: base.replace("/{f0?}", "") }),
      values,
    );
  } catch (error) {
    expect(error).toBeInstanceOf(UriBuildError);
    return undefined;
  }
}

/** A value whatever its type: a wider type reads the same text. */
function plain(value) {
  if (value === null || value === undefined) return undefined;
  if (Array.isArray(value)) return value.length > 1 ? value.map(plain) : plain(value[0]);
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== "object" || value instanceof Uri || value instanceof URL)
    return String(value);
  if (Object.keys(value).join() === "content") return plain(value.content);
  const entries = Object.entries(value).map(([key, each]) => [key, plain(each)]);
  const held = entries.filter(([, each]) => each !== undefined).sort();
  return held.length > 0 ? Object.fromEntries(held) : undefined;
}

/** Fields are named by their order, so one that has no key may be the same under a new name. */
function heirOf({ old, now }, name, known) {
  for (const tag of [/@Fragment(?:\(encoded = true\))? \*\/ (\w+)/, /@ParamMap \*\/ (\w+)/]) {
    const [before, after] = [old, now].map(({ method }) => tag.exec(method)?.[1]);
    if (before === name && after && !(after in known)) return after;
  }
  return name;
}

/** `given` has what the link was built from, as a default that the link does not hold may be gone. */
function readsTheSame(each, uri, given) {
  const [was, now] = [read("old", each, uri), read("now", each, uri)];
  if (now.route !== "go" || !now.params) return false;
  return Object.entries(was.params).every(([name, value]) => {
    const isRest = each.old.source.includes(`{...${name}}`);
    const text = (held) => (isRest ? [plain(held)].flat().join("/") : JSON.stringify(plain(held)));
    const heir = heirOf(each, name, was.params);
    if (heir in now.params) return text(now.params[heir]) === text(value);
    const isLeftOut =
      given &&
      each.old.source.includes("omitDefaults") &&
      text(value) === text(defaultsOf(each, given)[name]);
    return isLeftOut || !text(value);
  });
}

const note = ({ old, now }, uri) => `${uri}\n${old.source}\n${now.source}`;

test("when nothing is reported, old links read the same", () => {
  const quiet = cases.filter((each) => !reportOf(each));
  expect(quiet.length).toBeGreaterThan(25);
  const wrong = new Map();
  for (const each of quiet)
    for (const values of fc.sample(each.old.values, { seed: SEED, numRuns: 60 }))
      for (const uri of each.old.bases.flatMap((base) => build(each, values, base) ?? []))
        if (!readsTheSame(each, uri, values)) wrong.set(each, note(each, uri));
  expect([...wrong.values()].join("\n\n")).toBe("");
});

test("each reported link was one of the route's, and reads otherwise now", () => {
  const broken = cases.filter(reportOf);
  expect(broken.length).toBeGreaterThan(50);
  for (const each of broken) {
    const { example } = reportOf(each);
    const { route, params } = read("old", each, example);
    expect.soft([route, params !== undefined], note(each, example)).toEqual(["go", true]);
    expect.soft(readsTheSame(each, example), note(each, reportOf(each).remedy)).toBe(false);
    // Builders no longer write the aliases of paths and keys.
    if (!params || example.includes("was")) continue;
    // A default is written as it was declared, if the field is not given.
    const defaults = defaultsOf(each, params);
    const choices = Object.keys(params)
      .filter((name) => defaults[name] !== undefined)
      .reduce(
        (all, name) => all.flatMap((values) => [values, { ...values, [name]: undefined }]),
        [params],
      );
    const built = choices.flatMap((values) =>
      each.old.bases.map((base) => build(each, values, base)),
    );
    expect.soft(built, note(each, [example, ...built].join("\n"))).toContain(example);
  }
});
