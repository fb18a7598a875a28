/** The platforms' files take every URI that a marked route builds: over random declarations and values. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { declaration, PRELUDE, realize, under } from "../generated/declarations.js";
import { loadSibling } from "../support/compile.js";
import { REPOSITORY } from "../support/scratch.js";
import { app } from "./apps.js";
import { componentsTake, filtersIn, filterTakes, fitsHost, PATH_MATCHERS } from "./platforms.js";

test("the tests' matcher answers as Android's does", () => {
  const cases = readFileSync(`${REPOSITORY}/fixtures/android-vectors/pattern-matcher.jsonl`, "utf8")
    .trim()
    .split("\n")
    .map(JSON.parse)
    .filter(({ type }) => type in PATH_MATCHERS);
  expect(new Set(cases.map(({ type }) => type)).size).toBe(3);
  expect(
    cases.filter(
      ({ type, pattern, path, matches }) => PATH_MATCHERS[type](pattern, path) !== matches,
    ),
  ).toEqual([]);
});

/** Each factory has places of its own, so that no other's filter stands in for a missing one. */
const BASES = [
  ["https://N.example", "appN://"],
  ["https://N.example/a%20b/", "http://old.N.example:8080/v0"],
  ["appN://host", "https://N.example"],
  ["https://{f0}.N.example", "https://a-{f0}.old.N.example/api"],
  ["https://N.example/app/#", "https://old.N.example"],
  ["https://N.example/{f0?}", "https://old.N.example"],
];
const SEED = Number(process.env.SEED ?? 1);

const cases = fc
  .sample(fc.tuple(declaration, declaration), { seed: SEED, numRuns: 90 })
  .map(([marked, unmarked], index) => {
    const bases = BASES[index % BASES.length].map((text) => text.replace("N", `n${index}`));
    const declared = under(bases[0], { ...marked, returns: "string" });
    const go = realize(declared, "go", '@MatchesTo("ANY")');
    const other = under(bases[0], { ...unmarked, verb: declared.verb });
    const source = `/** @UriFactory("${bases[0]}", aliases = ["${bases[1]}"]${declared.options.map((name) => `, ${name} = true`).join("")})
      * @AppLink @WithUriMatcher(all = true) */
      export interface Case${index} {
        ${go.source}
        ${realize(other, "other", '@MatchesTo("ANY") @AppLink(false)').source}
      }`;
    return { ...go, source, bases, declared, index };
  });
const scratch = app(
  { "links.ts": PRELUDE + cases.map(({ source }) => source).join("\n") },
  { wellKnown: "known/{host}" },
  { erasableSyntaxOnly: false },
);
expect(
  (await scratch.generate()).diagnostics.filter(({ severity }) => severity === "error"),
).toEqual([]);
const made = await loadSibling(scratch, "links");
const filters = filtersIn(scratch.read("Manifest.xml"));
const expo = JSON.parse(scratch.read("expo.json"));

function isTakenByApple(uri) {
  const domain = expo.ios.associatedDomains
    .map((text) => text.replace("applinks:", ""))
    .find((pattern) => fitsHost(pattern, new URL(uri).hostname));
  const file = scratch.read(`known/${domain.replace("*", "_")}/apple-app-site-association`);
  return componentsTake(JSON.parse(file).applinks.details[0].components, uri);
}

/** What is built, under a base, by each template, with and without a trailing slash. */
function urisOf({ call, declared, index }, values, base) {
  const baseUri = base.replace("/{f0?}", "");
  const uri = call(new made[`Case${index}Impl`]({ baseUri }), values);
  const start = baseUri.replace("{f0}", values.f0).replace(/\/$/, "");
  const at = start.length + (declared.inBase === "path" && values.f0 ? values.f0.length + 1 : 0);
  const hasAlias = declared.hasAlias && !base.endsWith("://");
  const forms = hasAlias ? [uri, `${uri.slice(0, at)}/was${uri.slice(at)}`] : [uri];
  return forms.flatMap((form) => {
    const [, path, rest] = /^([^?#]*?)\/?([?#].*|)$/s.exec(form.slice(at));
    return ["", "/"].map((slash) => form.slice(0, at) + path + slash + rest);
  });
}

test("Android's filters and Apple's components take every URI of a marked route", () => {
  expect(expo.android.intentFilters.map(({ data }) => data)).toEqual(filters);
  let count = 0;
  for (const each of cases)
    for (const values of fc.sample(each.values, { seed: SEED, numRuns: 20 }))
      for (const base of each.bases) {
        let uris = [];
        try {
          uris = urisOf(each, values, base);
        } catch (error) {
          expect(error).toBeInstanceOf(UriBuildError);
        }
        for (const uri of uris) {
          const note = `${uri}\n${each.source}`;
          expect(
            filters.some((data) => filterTakes(data, uri)),
            note,
          ).toBe(true);
          // Apple's file may exclude a page that the matcher gives to the unmarked route.
          const { route } = new made[`Case${each.index}Matcher`]().resolve(uri, each.declared.verb);
          if (uri.startsWith("http") && route !== "other")
            expect(isTakenByApple(uri), note).toBe(true);
          count++;
        }
      }
  expect(count).toBeGreaterThan(5000);
});
