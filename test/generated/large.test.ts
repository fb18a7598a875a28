/** A table of the size of a real API's. */
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { project } from "../support/scratch.js";
import { largeTable } from "../support/tables.js";

const scratch = project({ "api.ts": largeTable(1200, "@WithRoutes") });
const { diagnostics } = await scratch.generate({ cache: false });

function bundled(name) {
  const stdin = {
    contents: `export { ${name} } from "./api.generated.js";`,
    resolveDir: scratch.root,
  };
  const options = {
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  };
  return buildSync(options).outputFiles[0].text;
}

test("compiles, though each route has other parameters", () => {
  expect([diagnostics, compile(scratch)]).toEqual([[], ""]);
});

test("gives one route object to a bundler without the others", () => {
  const code = bundled("op7Route");
  expect(code.match(/\/r\d+\//g).filter((path) => path !== "/r7/")).toEqual([]);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(6000);
});

test("has no line over 100 characters", () => {
  expect(
    scratch
      .read("api.generated.ts")
      .split("\n")
      .filter(({ length }) => length > 100)
      .slice(0, 3),
  ).toEqual([]);
});
