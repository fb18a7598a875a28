/** A table of the size of a real API's. */
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { bundle } from "../support/bundle.js";
import { compile } from "../support/compile.js";
import { project } from "../support/scratch.js";
import { largeTable } from "../support/tables.js";

/** As large as the largest routes of real APIs. */
const SEARCH = `/** @UriBuilder("/shops/{owner}/{shop}/sales/channels/{channel}/orders") */
  search(args: {
    owner: string; shop: string; channel: string; customer?: string; coupon_code?: string; courier?: string;
    status?: "awaiting_payment" | "cancelled" | "delivered" | "disputed" | "draft" | "packed" | "refunded" | "returned" | "shipped";
    sort?: "placed" | "total"; placed_after?: Date; include_archived?: boolean; page_size?: Int; page?: Int;
  }): string;`;

const MIXED = `/** @UriBuilder("/shops/{owner}/{shop}/exports/{name}.{format}") */
  exported(owner: string, shop: string, name: string, format: string, page_size?: Int, page?: Int): string;`;

const scratch = project({ "api.ts": largeTable(1200, "@WithRoutes", `${SEARCH}\n${MIXED}`) });
const { diagnostics } = await scratch.generate({ cache: false });

test("compiles, though each route has other parameters", () => {
  expect([diagnostics, compile(scratch)]).toEqual([[], ""]);
});

test.each([
  ["op7Route", ["/r7/"], 5300],
  ["searchRoute", [], 6000],
  ["exportedRoute", [], 6000],
])("gives %s to a bundler without the others", (name, paths, limit) => {
  const code = bundle(scratch.root, `export { ${name} } from "./api.generated.js";`);
  expect([...new Set(code.match(/\/r\d+\//g))]).toEqual(paths);
  expect(gzipSync(code, { level: 9 }).length).toBeLessThanOrEqual(limit);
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
