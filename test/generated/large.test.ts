/** A table of the size of a real API's. */
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { compile } from "../support/compile.js";
import { project } from "../support/scratch.js";
import { largeTable } from "../support/tables.js";

const scratch = project({ "api.ts": largeTable(1200, "@WithRoutes") });
const { diagnostics } = await scratch.generate({ cache: false });

test("compiles, though each route has other parameters", () => {
  expect([diagnostics, compile(scratch)]).toEqual([[], ""]);
});

test("gives one route object to a bundler without the others", () => {
  const code = bundle(scratch.root, 'export { op7Route } from "./api.generated.js";');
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
