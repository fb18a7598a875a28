/** What a builder returns reads back and matches: over random declarations and random values. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { UriBuildError, UriParseError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";
import { declaration, naiveMatch, PRELUDE, rankOf, realize, TYPES } from "./declarations.js";

const BASES = ["https://example.com", "https://example.com/api/", "myapp://", "content://p", ""];
const NOTHING = { segments: [], optional: [], query: [] };

/** Each type in each place, so that none is left to chance. */
const systematic = TYPES.flatMap((type) => [
  { ...NOTHING, segments: [[type], [type, "-", type]], optional: [type], rest: type },
  {
    ...NOTHING,
    query: ["one", "array", ","].map((shape) => ({ type, shape, key: "k", absence: "" })),
    fragment: { type, absence: "" },
  },
]);
const singles = [...systematic, ...fc.sample(declaration, { seed: 2, numRuns: 120 })].map(
  (declared, index) => realize(declared, `go${index}`, "@WithUriData"),
);

/** Tables of routes that overlap a lot. Routes of equal rank share a code, so that ties are allowed. */
const tables = fc
  .sample(fc.array(declaration, { minLength: 25, maxLength: 25 }), { seed: 3, numRuns: 8 })
  .map((table) =>
    table.map(({ segments, optional, rest }) => ({ ...NOTHING, segments, optional, rest })),
  );

const wrap = (name, base, methods) =>
  `/** @UriFactory("${base}") @WithUriMatcher(all = true) */\nexport interface ${name} {\n${methods.join("\n")}\n}`;
const sources = [
  ...singles.map(({ source }, index) =>
    wrap(`Single${index}`, BASES[index % BASES.length], [source]),
  ),
  ...tables.map((table, index) =>
    wrap(
      `Table${index}`,
      "",
      table.map((route, at) => realize(route, `r${at}`, `@MatchesTo("R${rankOf(route)}")`).source),
    ),
  ),
];
const made = await build(PRELUDE + sources.join("\n"), { erasableSyntaxOnly: false });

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

test.each(singles.map((single, index) => [index, single]))(
  "declaration %i obeys the law",
  (index, { source, values, call }) => {
    const builders = new made[`Single${index}Impl`]();
    const matcher = new made[`Single${index}Matcher`]();
    let built = 0;
    fc.assert(
      fc.property(values, (given) => {
        let uri = "";
        try {
          uri = call(builders, given);
        } catch (error) {
          // Only an empty value, a dot segment, a gap among optional segments or a taken key is refused.
          expect(error).toBeInstanceOf(UriBuildError);
          expect(error.message).toMatch(
            /a path segment other than|free of empty elements|left out when|declared key/,
          );
          return;
        }
        built++;
        for (const input of [uri, new URL(uri, "https://other.example"), respelt(uri)]) {
          expect({ ...new made[`Go${index}Data`](input) }, `${source}\n${input}`).toStrictEqual(
            given,
          );
          expect(matcher.resolve(input).params, `${source}\n${input}`).toStrictEqual(given);
        }
      }),
      { seed: index, numRuns: 100 },
    );
    expect(built).toBeGreaterThan(0);
  },
);

test.each(tables.map((table, index) => [index, table]))(
  "matcher %i agrees with one that tries every route",
  (index, table) => {
    const Matcher = made[`Table${index}Matcher`];
    const matcher = new Matcher();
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
      "99999999999999999999",
    );
    let matched = 0;
    fc.assert(
      fc.property(fc.array(word, { maxLength: 5 }), (texts) => {
        const [winner] = naiveMatch(table, texts);
        if (winner !== undefined) matched++;
        expect(Matcher.codeName(matcher.match(`/${texts.join("/")}`))).toBe(
          winner === undefined ? "-1" : `R${rankOf(table[winner])}`,
        );
      }),
      { seed: index, numRuns: 1500 },
    );
    expect(matched).toBeGreaterThan(100);
  },
);

test("given any text, data classes throw only UriParseError, and matchers nothing", () => {
  const piece = fc.constantFrom(
    ..."//??##&=%:@.-\\a1\ud800",
    "https://example.com",
    "myapp://",
    "/api",
    "%ff",
    "k0=",
    "f0=",
    "__proto__",
  );
  const input = fc.oneof(fc.string({ unit: piece }), fc.string({ unit: "binary" }));
  const matchers = singles.map((_, index) => new made[`Single${index}Matcher`]());
  fc.assert(
    fc.property(input, fc.nat(singles.length - 1), (text, index) => {
      const Data = made[`Go${index}Data`];
      const result = Data.safeParse(text);
      if (result.success) expect(new Data(text)).toEqual(result.data);
      else expect(() => new Data(text)).toThrow(UriParseError);
      const { route, code } = matchers[index].resolve(text);
      if (route !== null) expect(matchers[index].match(text)).toBe(code);
    }),
    { seed: 4, numRuns: 10_000 },
  );
});
