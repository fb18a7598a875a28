import { expect, test } from "vitest";
import { run } from "../support/command.js";
import { buildProject, compile } from "../support/compile.js";
import { project } from "../support/scratch.js";

const files = {
  "boring-uri.config.json": { runtime: "src/uri" },
  "src/app/links.ts": `
    import type { Int, Uri } from "../uri/index.js";
    /** @UriFactory("https://example.com") @WithUriMatcher(all = true) */
    export interface Links { /** @UriBuilder("/user/{id}") @WithUriData */ user(id: Int): Uri }`,
};
const withoutPackage = (options) =>
  project(files, options).write({ "node_modules/boring-uri": null });

test("with a copy of the runtime, an app runs without the package", async () => {
  const made = await buildProject(withoutPackage({ lib: ["es2020"] }));
  const uri = new made.LinksImpl().user(42);
  expect(uri).toBeInstanceOf(made.Uri);
  expect(new made.LinksMatcher().resolve(uri).params).toEqual({ id: 42 });
  expect(() => new made.LinksImpl().user(1.5)).toThrow(made.UriBuildError);
});

test("the copy's imports follow the tsconfig", async () => {
  const scratch = withoutPackage({ module: "preserve" });
  await scratch.generate();
  expect(scratch.read("src/uri/index.ts")).toContain('from "./uri";');
  expect(compile(scratch)).toBe("");
});

test("the copy is checked, restored and pruned like siblings, and the user's files in its folder stay", async () => {
  const scratch = withoutPackage();
  await scratch.generate();
  expect(await scratch.generate()).toMatchObject({ analyzed: 0, written: [] });
  const copy = scratch.read("src/uri/uri.ts");
  scratch.write({
    "src/uri/uri.ts": null,
    "src/uri/from-an-older-release.ts": copy,
    "src/uri/mine.ts": "export {};",
  });
  expect(run(scratch, "--check").stdout).toContain("src/uri/uri.ts(1,1): error BU5005");
  expect(await scratch.generate()).toMatchObject({
    written: ["src/uri/uri.ts"],
    removed: ["src/uri/from-an-older-release.ts"],
    errors: 0,
  });
});
