import { expect, test } from "vitest";
import { project } from "../support/scratch.js";

/** The example path in each of a source's diagnostics, or the whole message if it has none. */
async function examplesIn(source, pattern) {
  const { diagnostics } = await project({ "a.ts": source }).generate();
  return diagnostics.map(({ message }) => pattern.exec(message)?.[1] ?? message);
}

test.each([
  ["/{x}", 'x: "a" | "b"', "/{x}", 'x: "c"', undefined],
  ["/{x}", "x: boolean", "/{x}", 'x: "on" | "auto"', "/on"],
  ["/{x}", "x: Int", "/{x}", "x: bigint", "/1"],
  ["/{x}", "x: Date", "/{x}", "x: string", "/1"],
  ["/a/{x?}", 'x?: "p"', "/a/{x?}", 'x?: "q"', "/a"],
  ["/{x}/{x}", "x: string", "/{x}/{y}", "x: string, y: string", "/1/1"],
  ["/{x}.{y}", "x: string, y: string", "/{x}-{y}", "x: string, y: string", "/1.1-1"],
  ["/{x}.{y}", "x: Int, y: Int", "/{x}-{y}", "x: Int, y: Int", undefined],
  ["/v{x}", "x: Int", "/v{x}", 'x: "2" | "beta"', "/v2"],
  ["/v{x}", "x: Int", "/{x}v", "x: Int", undefined],
  ["/{x}.r1.{y}", "x: Int, y: string", "/{x}.r2.{y}", "x: Int, y: string", undefined],
  ["/{x}1a", "x: Int", "/{x}2a", "x: Int", undefined],
  ["/{x}1a{y}", "x: Int, y: string", "/{x}ab{y}", "x: Int, y: string", "/11ab1"],
  ["/{x}.{y}", 'x: string, y: "gz"', "/{x}.{y}", 'x: string, y: "tar.gz"', undefined],
  ["/caf%C3%A9", "", "/café/", "", "/caf%C3%A9"],
])(
  "%s (%s) and %s (%s) share the path %s",
  async (first, firstFields, second, secondFields, path) => {
    const source = `import type { Int } from "boring-uri";
      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Links {
        /** @UriBuilder("${first}") */ one(${firstFields}): string;
        /** @UriBuilder("${second}") */ other(${secondFields}): string;
      }`;
    expect(await examplesIn(source, /both fit (\S+),/)).toEqual(path ? [path] : []);
  },
);

test.each([
  ["https://a.example", "https://a.example/v1", "/{...p}", "p: string[]", "/v1"],
  ["https://a.example", "https://a.example/v1", "/v1/about", "", "/v1/about"],
  [
    "https://a.example/api",
    "/api/x/y",
    "/{a}/{b}/{c}",
    "a: string, b: string, c: string",
    "/x/y/about",
  ],
  ["myapp://", "myapp://app", "/{a}/{b?}", "a: string, b?: string", "/app/1"],
  ["/", "https://b.example/en", "/{a}/about", 'a: "en" | "de"', "/en/about"],
  ["https://a.example", "https://b.example/v1", "/{...p}", "p: string[]", undefined],
  ["https://a.example/v1", "https://a.example", "/{...p}", "p: string[]", undefined],
  ["https://a.example", "https://a.example/en", "/{a}/about", "a: number", undefined],
  ["https://a.example", "https://a.example/en", "/{a}/{b}", "a: string, b: number", undefined],
])(
  "beside %s, the alias %s takes from %s (%s) the path %s",
  async (base, alias, template, fields, path) => {
    const source = `/** @UriFactory("${base}", aliases = ["${alias}"]) @WithUriMatcher(all = true) */
      export interface Links {
        /** @UriBuilder("${template}") */ one(${fields}): string;
        /** @UriBuilder("/about") */ about(): string;
      }`;
    expect(await examplesIn(source, /can build (\S+),/)).toEqual(path ? [path] : []);
  },
);

test.each([
  ["", "", "q: string", true],
  ["q?: number", "", "q: number, r: string", true],
  ["q: string", "", "q: number", true],
  ["q: string", "", "q?: string", false],
  ["q?: number", "", "q: string", false],
  ["q?: number", "", "/** @ParamMap */ all: Record<string, string>", false],
  ["", '@StringParam(name = "mode", value = "a")', "", false],
])("after (%s), a route with %s (%s) never wins: %s", async (first, tags, second, isReported) => {
  const source = `/** @UriFactory @WithUriMatcher */
    export interface Links {
      /** @UriBuilder("/a") @MatcherCode(1) */ one(${first}): string;
      /** @UriBuilder("/a") @MatcherCode(1) ${tags} */ other(${second}): string;
    }`;
  expect(await examplesIn(source, /never gives (\w+)/)).toEqual(isReported ? ["other"] : []);
});
