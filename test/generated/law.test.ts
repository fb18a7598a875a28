/** What a builder returns reads back and matches: over random declarations and random values. */
import fc from "fast-check";
import { match } from "path-to-regexp";
import { matchPath } from "react-router";
import { expect, test } from "vitest";
import { hitIn } from "../../dist/model/explain.js";
import { resolveLayout } from "../../dist/project/options.js";
import { Project } from "../../dist/project/project.js";
import { UriBuildError, UriParseError } from "../../dist/runtime/index.js";
import { buildProject } from "../support/compile.js";
import { project } from "../support/scratch.js";
import {
  declaration,
  NOTHING,
  naiveMatch,
  PRELUDE,
  realize,
  settled,
  TYPES,
  under,
} from "./declarations.js";

/** Each base, and an alias beside it. */
const BASES = [
  ["https://example.com", "other://"],
  ["https://example.com/api/", "https://old.example/api/v0"],
  ["myapp://", "https://old.example/app"],
  ["content://p", "content://q"],
  ["", "other://"],
  ["https://{f0}.example.com", "http://a-{f0}.old.example:8080/api"],
  ["https://example.com/api/#", "https://old.example/v0"],
  ["/#", "other://"],
  ["mailto:", "tel:"],
  ["https://example.com/{f0?}", "other://"],
];

/** Each type in each place, so that none is left to chance. */
const systematic = TYPES.flatMap((type) => [
  { ...NOTHING, segments: [[type], [type, "-", type]], optional: [type], rest: type },
  {
    ...NOTHING,
    query: ["one", "array", ",", "deep"].map((shape) => ({ type, shape, key: "k", absence: "" })),
    fragment: { type, absence: "" },
  },
]);
const singles = [
  ...systematic,
  ...fc.sample(declaration, {
    seed: 2,
    numRuns: 130,
  }),
].map((drawn, index) => {
  const [base, alias] = BASES[index % BASES.length];
  const declared = under(base, drawn);
  const code = '@MatchesTo("GO")';
  // An earlier route on the same path, which only its constant tells apart.
  const rival =
    declared.constant === undefined
      ? []
      : [realize({ ...declared, constant: "rival" }, `rival${index}`, code).source];
  return {
    ...realize(declared, `go${index}`, `@WithUriData ${code}`),
    rival,
    base,
    alias,
    declared,
    hasObject: index % 7 > 0,
  };
});

/** Tables of routes that overlap a lot. They all share a code, so that ties are allowed. */
const tables = fc
  .sample(fc.array(declaration, { minLength: 25, maxLength: 25 }), { seed: 3, numRuns: 6 })
  .map((table) =>
    table.map(settled).map(({ leading, segments, optional, rest, tail }) => ({
      ...NOTHING,
      leading,
      segments,
      optional,
      rest,
      tail,
    })),
  );

const wrap = (name, tags, methods) =>
  `/** ${tags} @WithUriMatcher(all = true) */\nexport interface ${name} {\n${methods.join("\n")}\n}`;
const sources = [
  ...singles.map(({ source, rival, base, alias, hasObject, declared: { options = [] } }, index) =>
    wrap(
      `Single${index}`,
      `@UriFactory("${base}", aliases = ["${alias}"]${options.map((name) => `, ${name} = true`).join("")}) ${hasObject ? "@WithRoutes" : ""}`,
      [...rival, source],
    ),
  ),
  ...tables.flatMap((table, index) => {
    const methods = table.map((route, at) => realize(route, `r${at}`, '@MatchesTo("ANY")').source);
    return [
      wrap(`Table${index}`, "@UriFactory", methods),
      wrap(`Readable${index}`, "@UriFactory(readable = true)", methods),
    ];
  }),
];
const scratch = project(
  { "links.ts": PRELUDE + sources.join("\n") },
  { erasableSyntaxOnly: false },
);
// The tables hold routes that can never win.
const made = await buildProject(scratch, ["BU4008"]);
const analyzed = new Project(resolveLayout({ cwd: scratch.root, cache: false }));
await analyzed.pass({ mode: "read" });
const [{ factories }] = analyzed.models;

/** The same URI in a spelling that no builder uses, which readers have no short cut for. */
function respelt(uri) {
  const [, origin, path, rest] = /^(\w+:\/\/(?:example\.com|p(?=\/))?)?([^?#]*)(.*)$/s.exec(uri);
  const escapeFirst = (_, mark, letter) => `${mark}%${letter.charCodeAt(0).toString(16)}`;
  return (
    (origin?.toUpperCase() ?? "") +
    `${path.replace(/(?<=.)\//g, "//")}${path.length > 1 ? "/" : ""}` +
    rest.replace(/([?&])([a-z\d])/g, escapeFirst)
  );
}

/** `update` moves the pairs of a map that it leaves alone to the end. */
const sorted = (uri) =>
  decodeURIComponent(new URL(uri, "x:/").href).split(/[?&#]/).sort().join("&");

/** Undefined for values that a builder may refuse. */
function attempt(build) {
  try {
    return String(build());
  } catch (error) {
    // Only what would not read back is refused.
    expect(error).toBeInstanceOf(UriBuildError);
    expect(error.message).toMatch(
      /a path segment other than|free of empty elements|left out when|declared key|with spaces|another form|at least one/,
    );
    return undefined;
  }
}

function expectToRead(index, input, expected, note) {
  const { verb } = singles[index].declared;
  const { constant: _, ...data } = new made[`Go${index}Data`](input);
  expect(data, note).toStrictEqual(expected);
  expect(new made[`Single${index}Matcher`]().resolve(input, verb), note).toStrictEqual({
    route: `go${index}`,
    code: expect.any(Number),
    params: expected,
  });
  if (singles[index].hasObject)
    expect(made[`go${index}Route`].parse(input), note).toStrictEqual(expected);
  const { shape, fields, issue } = hitIn(factories[index], String(input), verb);
  expect([shape.name, issue], note).toEqual([`go${index}`, undefined]);
  for (const { field, text } of fields)
    if (
      field.codec.kind === "text" &&
      !field.array &&
      field.location !== "map" &&
      text !== undefined
    )
      expect(text, note).toBe(expected[field.name]);
}

/** The route's patterns take the path, and Express's parameters read as the values. */
function expectRoutersToTake(route, { base, declared }, given, expected, note) {
  if (declared.returns === "URL") return;
  const baseUri = base.endsWith("/api/") ? "/api" : "";
  const [path] = String(route.build(given, { baseUri })).split(/[?#]/);
  expect(matchPath(route.pattern, path), `${note}\n${route.pattern}`).not.toBeNull();
  const found = match(route.expressPattern)(path);
  expect(found, `${note}\n${route.expressPattern}`).not.toBe(false);
  const isWhole = /Segment/.test(route.expressPattern);
  const { query, map, fragment, fragmentKeys, isFragmentEncoded, inBase } = declared;
  const params = { ...found.params, ...(inBase === "host" && { f0: given.f0 }) };
  if (!isWhole && query.length === 0 && !map && !fragment && !fragmentKeys && !isFragmentEncoded)
    expect(route.safeParseParams(params).data, note).toStrictEqual(expected);
}

test.each(singles.map((single, index) => [index, single]))(
  "declaration %i obeys the law",
  (index, single) => {
    const { source, values, call, alias, hasObject } = single;
    const builders = new made[`Single${index}Impl`]();
    const underAlias = new made[`Single${index}Impl`]({ baseUri: alias });
    const route = made[`go${index}Route`];
    let built = 0;
    fc.assert(
      fc.property(values, values, fc.nat(255), (given, other, mask) => {
        const uri = attempt(() => call(builders, given));
        if (hasObject) expect(attempt(() => route.build(given))).toBe(uri);
        if (uri === undefined) return;
        built++;
        const expected = single.expected(given);
        for (const input of [
          uri,
          new URL(uri, "https://other.example"),
          new URL(uri, "https://other.example").href,
          /#$|:$/.test(single.base) ? uri : respelt(uri),
          call(underAlias, given),
        ])
          expectToRead(index, input, expected, `${source}\n${input}`);
        if (!hasObject) return;

        const note = `${source}\n${uri}`;
        const matcher = new made[`Single${index}Matcher`]();
        expectToRead(
          index,
          matcher.build(matcher.resolve(uri, single.declared.verb)),
          expected,
          note,
        );
        expectRoutersToTake(route, single, given, expected, note);
        const changes = Object.fromEntries(
          Object.entries(other).filter((_, nth) => mask & (1 << nth)),
        );
        const rebuilt = attempt(() => route.build({ ...route.parse(uri), ...changes }));
        const updated = attempt(() => route.update(uri, changes));
        expect(updated && sorted(updated), note).toBe(rebuilt && sorted(rebuilt));
      }),
      { seed: index, numRuns: 30 },
    );
    expect(built).toBeGreaterThan(0);
  },
);

test.each(tables.map((table, index) => [index, table]))(
  "matcher %i agrees with one that tries every route",
  (index, table) => {
    const matcher = new made[`Table${index}Matcher`]();
    const word = fc.constantFrom(
      "a",
      "b",
      "1",
      "v1",
      "-1",
      "2.5",
      "x.y",
      "on",
      "1-1",
      "1--1",
      "a.a",
      "@1",
      "1:",
      "12",
      "E1",
      "1v",
      "..",
      "2024-02-29",
      "1.a",
      "99999999999999999999",
    );
    let matched = 0;
    fc.assert(
      fc.property(fc.array(word, { maxLength: 5 }), (texts) => {
        const winners = naiveMatch(table, texts).map((at) => `r${at}`);
        const uri = `/${texts.join("/")}`;
        expect(matcher.match(uri) > 0).toBe(winners.length > 0);
        const { route } = matcher.resolve(uri);
        if (route === null) return;
        matched++;
        expect(winners).toContain(route);
      }),
      { seed: index, numRuns: 1500 },
    );
    expect(matched).toBeGreaterThan(100);
  },
);

test.each(tables.map((table, index) => [index, table]))(
  "in table %i, what is built to be readable resolves as it would otherwise",
  (index, table) => {
    const matcher = new made[`Table${index}Matcher`]();
    const builders = ["Table", "Readable"].map((name) => new made[`${name}${index}Impl`]());
    for (const [at, route] of table.entries()) {
      const { values, call, source } = realize(route, `r${at}`);
      for (const given of fc.sample(values, { seed: at, numRuns: 40 })) {
        const [escaped, readable] = builders.map((each) => attempt(() => call(each, given)));
        expect(readable && matcher.resolve(readable), `${source}\n${readable}`).toEqual(
          escaped && matcher.resolve(escaped),
        );
      }
    }
  },
);

test("given any text, readers agree, data classes throw only UriParseError, and matchers nothing", () => {
  const piece = fc.constantFrom(
    ..."//??##&=%:@.-\\a1\ud800",
    "https://example.com",
    "myapp://",
    "/api",
    "%ff",
    "k0=",
    "f0=",
    "__proto__",
    "https://a.example.com",
    "mailto:",
    "0[list]",
    "[]",
  );
  const input = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" }));
  const matchers = singles.map((_, index) => new made[`Single${index}Matcher`]());
  fc.assert(
    fc.property(input, fc.nat(singles.length - 1), (text, index) => {
      const Data = made[`Go${index}Data`];
      const result = Data.safeParse(text);
      if (result.success) expect(new Data(text)).toEqual(result.data);
      else expect(() => new Data(text)).toThrow(UriParseError);
      const { verb } = singles[index].declared;
      const { route, code, error } = matchers[index].resolve(text, verb);
      const hit = hitIn(factories[index], text, verb);
      expect([hit?.issue ? null : (hit?.shape.name ?? null), hit?.issue]).toEqual([
        route,
        hit && error,
      ]);
      const parsed = made[`go${index}Route`]?.safeParse(text) ?? result;
      expect([parsed.success, parsed.error]).toEqual([result.success, result.error]);
      if (route !== null) expect(matchers[index].match(text, verb)).toBe(code);
    }),
    { seed: 4, numRuns: 5000 },
  );
});
