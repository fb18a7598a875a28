import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { ContentUris, Uri, UriMatcher } from "../../src/runtime/index.js";

function vectors(name) {
  const file = new URL(`../../fixtures/android-vectors/${name}.jsonl`, import.meta.url);
  return readFileSync(file, "utf8").trim().split("\n").map(JSON.parse);
}

const statics = {
  fromParts: (...args) => Uri.fromParts(...args).href,
  fromFile: (path) => Uri.fromFile(path).href,
  withAppendedPath: (uri, segment) => Uri.withAppendedPath(Uri.parse(uri), segment).href,
  compareTo: (a, b) => Uri.parse(a).compareTo(Uri.parse(b)),
  equals: (a, b) => Uri.parse(a).equals(Uri.parse(b)),
  withAppendedId: (uri, id) => ContentUris.withAppendedId(Uri.parse(uri), BigInt(id)).href,
  parseId: (uri) => String(ContentUris.parseId(Uri.parse(uri))),
  removeId: (uri) => ContentUris.removeId(Uri.parse(uri)).href,
};

const runners = {
  parse({ input, expect: expected }) {
    const uri = Uri.parse(input);
    return {
      ...Object.fromEntries(Object.keys(expected).map((key) => [key, uri[key]])),
      normalizeScheme: uri.normalizeScheme().href,
      buildUpon: uri.buildUpon().build().href,
    };
  },
  query({ input, key }) {
    const uri = Uri.parse(input);
    return {
      getQueryParameter: uri.getQueryParameter(key),
      getQueryParameters: uri.getQueryParameters(key),
      getQueryParameterNames: uri.getQueryParameterNames(),
      getBooleanQueryParameterTrue: uri.getBooleanQueryParameter(key, true),
      getBooleanQueryParameterFalse: uri.getBooleanQueryParameter(key, false),
    };
  },
  codec: ({ op, input, allow }) => Uri[op](input, allow),
  builder({ from, calls }) {
    const builder = from === null ? new Uri.Builder() : Uri.parse(from).buildUpon();
    for (const [method, ...args] of calls) builder[method](...args);
    return builder.build().href;
  },
  statics: ({ op, args }) => statics[op](...args),
};

describe.each(Object.keys(runners))("%s", (name) => {
  test.each(vectors(name))("line %$", (vector) => {
    const expected = "corrected" in vector ? vector.corrected : vector.expect;
    if (expected?.throws) expect(() => runners[name](vector)).toThrow(/scheme|integer/);
    else expect(runners[name](vector)).toEqual(expected);
  });
});

test.each(vectors("matcher"))("matcher line %$", ({ root, add, cases }) => {
  const matcher = new UriMatcher(root);
  for (const pattern of add) matcher.addURI(...pattern);
  expect(cases.map(([uri]) => [uri, matcher.match(Uri.parse(uri))])).toEqual(cases);
});

test("all 1,150 vectors are here", () => {
  expect([...Object.keys(runners), "matcher"].flatMap(vectors)).toHaveLength(1150);
});
