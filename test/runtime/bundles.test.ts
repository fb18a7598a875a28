import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { REPOSITORY } from "../support/scratch.js";

const EXAMPLE = `${REPOSITORY}/fixtures/example/src`;

test.each([
  [
    "one builder, from a sibling that also has a matcher",
    'export { ApiImpl } from "../../http/api.generated.js";',
    1500,
  ],
  ["the whole runtime", 'export * from "boring-uri";', 6000],
  ["a data class", 'export { UserData } from "./links.generated.js";', 5000],
  ["a matcher", 'export { LinksMatcher } from "./links.generated.js";', 8500],
])("%s is small when minified and gzipped", (_, entry, limit) => {
  expect(gzipSync(bundle(EXAMPLE, entry), { level: 9 }).length).toBeLessThanOrEqual(limit);
});

test("the runtime and generated code run where there is nothing but the language", () => {
  const script = bundle(
    EXAMPLE,
    `import { Uri } from "boring-uri";
    import { LinksImpl, LinksMatcher, SearchData } from "./links.generated.js";
    const uri = new LinksImpl().search({ text: "東京 😀", since: new Date(0) });
    globalThis.result = JSON.stringify([
      [typeof URL, typeof TextDecoder, typeof Buffer],
      new SearchData(uri), new LinksMatcher().resolve(uri).route, Uri.parse(uri).getQueryParameter("q"),
    ]);`,
    { format: "iife" },
  );
  const sandbox = {};
  runInNewContext(script, sandbox, { contextCodeGeneration: { strings: false } });
  expect(JSON.parse(sandbox.result)).toEqual([
    ["undefined", "undefined", "undefined"],
    { text: "東京 😀", since: "1970-01-01T00:00:00.000Z", page: 1 },
    "search",
    "東京 😀",
  ]);
});

test("the entry points export what is promised, and the CommonJS build the same", async () => {
  const require = createRequire(import.meta.url);
  const names = (module) => Object.keys(module).sort();
  expect(names(await import("../../dist/runtime/index.js"))).toEqual([
    "ContentUris",
    "Uri",
    "UriBuildError",
    "UriMatcher",
    "UriParseError",
    "jsonAdapter",
    "schemaAdapter",
  ]);
  expect(names(await import("../../dist/generator.js"))).toEqual(["generate", "watch"]);
  expect(names(await import("../../dist/content/index.js"))).toEqual([
    "ContentProvider",
    "ContentResolver",
    "connectContent",
    "serveContent",
  ]);
  for (const entry of [
    "runtime/index",
    "runtime/v1",
    "runtime/v2",
    "runtime/v2-deep",
    "runtime/v2-read",
    "runtime/v2-write",
    "content/index",
  ]) {
    expect(names(require(`../../dist/cjs/${entry}.js`))).toEqual(
      names(require(`../../dist/${entry}.js`)),
    );
  }
});
