/** Mixed segments against a reader that tries every split, on every short text of a few characters. */
import { expect, test } from "vitest";
import { buildProject } from "../support/compile.js";
import { project } from "../support/scratch.js";

const UNITS = ["a", ".", "1", "%2E"];
const MAX_UNITS = 6;

const READERS = {
  string: (text) => (["", ".", ".."].includes(text) ? undefined : text),
  Int: (text) => (/^\d+$/.test(text) ? Number(text) : undefined),
};

const MIDDLES = [
  ["string"],
  ["Int"],
  ...[".", "..", "2", "a.a"].flatMap((text) => [
    ["string", text, "string"],
    ["Int", text, "string"],
    ["string", text, "Int"],
  ]),
  ["string", ".", "string", ".", "string"],
  ["Int", ".", "string", "a", "Int"],
];
const shapes = [
  ["", ""],
  ["a.", ""],
  ["", "E"],
  ["", ".a.a"],
  ["a", ".a"],
]
  .flatMap(([head, tail]) => MIDDLES.map((middle) => [head, ...middle, tail].filter(Boolean)))
  .filter((parts) => parts.length > 1);

function sourceOf(parts, index) {
  const template = parts.map((part, at) => (part in READERS ? `{v${at}}` : part)).join("");
  const fields = parts.flatMap((part, at) => (part in READERS ? `v${at}: ${part}` : []));
  return `/** @UriBuilder("/r${index}/${template}") */ r${index}(${fields.join(", ")}): string;`;
}

const methods = shapes.map(sourceOf).join("\n");
// Plain segments have a reader of their own, which `ignoreCase` does not use.
const made = await buildProject(
  project({
    "links.ts": `import type { Int } from "boring-uri";
      /** @UriFactory @WithRoutes @WithUriMatcher(all = true) */
      export interface Links {\n${methods}\n}
      /** @UriFactory(ignoreCase = true) @WithUriMatcher(all = true) */
      export interface AnyCase {\n${methods}\n}`,
  }),
);

const segments = [[]];
for (const units of segments)
  if (units.length < MAX_UNITS) segments.push(...UNITS.map((unit) => [...units, unit]));

/** The fields of the first `count` parts in the first `end` units. Later values are as short as they can be. */
function naive(parts, units, count = parts.length, end = units.length) {
  if (count === 0) return end === 0 ? {} : undefined;
  const part = parts[count - 1];
  for (let start = end - 1; start >= 0; start--) {
    const text = units.slice(start, end).join("");
    const value = part in READERS ? READERS[part](decodeURIComponent(text)) : undefined;
    const before = (text === part || value !== undefined) && naive(parts, units, count - 1, start);
    if (before) return value === undefined ? before : { ...before, [`v${count - 1}`]: value };
  }
}

test.each(shapes.map((parts, index) => [parts.join(" "), index]))("%s", (_, index) => {
  const matchers = [new made.LinksMatcher(), new made.AnyCaseMatcher()];
  const wrong = segments.flatMap((units) => {
    const uri = `/r${index}/${units.join("")}`;
    const [expected, ...found] = [
      naive(shapes[index], units),
      made[`r${index}Route`].safeParse(uri).data,
      ...matchers.map((matcher) => matcher.resolve(uri).params),
    ].map((params) => JSON.stringify(params));
    return found.every((each) => each === expected) ? [] : [{ uri, expected, found }];
  });
  expect(wrong.slice(0, 3)).toEqual([]);
});
