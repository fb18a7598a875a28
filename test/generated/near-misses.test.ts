/** The law, backwards: a URI that is read is the one that its fields build, but for its spelling. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { buildProject } from "../support/compile.js";
import { project } from "../support/scratch.js";
import { declaration, NOTHING, PRELUDE, realize, TYPES, under } from "./declarations.js";

const BASES = [
  "https://example.com",
  "https://example.com/api/v1",
  "myapp://",
  "https://a-{f0}.example.com",
  "https://example.com/api/#",
  "https://example.com/{f0?}",
];

/** With only types that have one text for each value, and no default to stand in for a segment. */
function spelledOneWay({ segments, leading, optional, rest, tail, options }) {
  const typeOf = (part) => (!part.type || part.tag || part.isJoined ? part : TYPES[0]);
  const allOf = (list) => list.map((parts) => parts.map(typeOf));
  return {
    ...NOTHING,
    segments: allOf(segments),
    leading: leading?.filter(({ type }) => type.type !== "boolean").map(({ type }) => ({ type })),
    optional: optional.map(typeOf),
    rest: rest && typeOf(rest),
    tail: tail && { ...tail, segments: allOf(tail.segments) },
    ignoreCase: options.includes("ignoreCase"),
  };
}

const routes = fc.sample(declaration, { seed: 5, numRuns: 90 }).map((drawn, index) => {
  const base = BASES[index % BASES.length];
  const declared = under(base, spelledOneWay(drawn));
  const { source, values } = realize(declared, `go${index}`);
  const tags = `@UriFactory("${base}", ignoreCase = ${declared.ignoreCase}) @WithRoutes @WithUriMatcher(all = true)`;
  return { values, source: `/** ${tags} */\nexport interface Links${index} {\n${source}\n}` };
});
const made = await buildProject(
  project(
    { "links.ts": PRELUDE + routes.map(({ source }) => source).join("\n") },
    { erasableSyntaxOnly: false },
  ),
);

/** Every text that differs from it by a run of characters that is left out or replaced by one. */
function* nearMisses(uri) {
  for (let start = uri.indexOf("//") + 2; start <= uri.length; start++)
    for (let end = start; end <= Math.min(start + 6, uri.length); end++)
      for (const put of ["", "a", "/", ".", "-", "%2F"])
        yield uri.slice(0, start) + put + uri.slice(end);
}

/** The platform's decoder, which also takes a malformed escape. */
const decoded = (text) =>
  new URLSearchParams(`k=${text.replace(/[+&]/g, encodeURIComponent)}`).get("k");
const spelling = (uri) => decoded(uri).toLowerCase().split(/[/#]/).filter(Boolean).join("/");

test.each(routes.map((route, index) => [index, route]))(
  "declaration %i loses nothing of a URI that it takes",
  (index, { source, values }) => {
    const route = made[`go${index}Route`];
    const matcher = new made[`Links${index}Matcher`]();
    const built = (params) => {
      try {
        return route.build(params);
      } catch (error) {
        return error;
      }
    };
    // A string rest takes an escaped slash as a slash, which may then fit another form or leave a gap.
    const isSame = (uri, again) =>
      again instanceof Error
        ? uri.includes("%2F") && /another form|a path segment/.test(again.message)
        : spelling(again) === spelling(uri);
    const uris = fc
      .sample(values, { seed: index, numRuns: 30 })
      .map(built)
      .filter((uri) => typeof uri === "string")
      .slice(0, 3);
    const wrong = uris
      .flatMap((uri) => [...nearMisses(uri)])
      .filter((uri) => {
        const { params } = matcher.resolve(uri);
        return params && ![params, route.parse(uri)].every((each) => isSame(uri, built(each)));
      });
    expect([uris.length > 0, wrong.slice(0, 3)], source).toEqual([true, []]);
  },
);
