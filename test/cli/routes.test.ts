import { expect, test } from "vitest";
import { parseEvents, run } from "../support/command.js";
import { project } from "../support/scratch.js";

const scratch = project({
  "links.ts": `import type { Int, TypeAdapter } from "boring-uri";
throw new Error("The user's code ran.");
export const json: TypeAdapter<object> = { serialize: JSON.stringify, deserialize: JSON.parse };
/** @UriFactory("https://example.com") @WithUriMatcher */
export interface Links {
  /** @UriBuilder("/user/{id}") @MatchesTo */
  user(id: Int, /** @Param("t") */ tags: string[], /** @TypeAdapter(json) */ state?: object): string;
  /** @UriBuilder("/user/{id}/photo") @MatcherCode(7) */
  photo(id: Int, size: Int): string;
  /** @UriBuilder("/old") @MatchesTo(enabled = false) */
  old(): string;
  /** @UriBuilder("/about") */
  about(): string;
}
/** @UriData("/item/{id}") */
export interface Item { id: string }`,
});
const text = (...args) => run(scratch, ...args).stdout;
const events = (...args) => parseEvents(text(...args, "--log-format", "json"));

test("--list shows all routes, and writes no sibling", () => {
  expect(text("--list")).toMatchInlineSnapshot(`
    "ROUTE        URI                                       CODE            SOURCE
    Links.user   https://example.com/user/{id}?t&state     USER            links.ts:7:3
    Links.photo  https://example.com/user/{id}/photo?size  7               links.ts:9:3
    Links.old    https://example.com/old                   OLD (disabled)  links.ts:11:3
    Links.about  https://example.com/about                 -               links.ts:13:3
    Item         /item/{id}                                -               links.ts:16:18
    "
  `);
  expect(events("--list")[2]).toMatchObject({
    event: "route",
    factory: "Links",
    route: "photo",
    template: "/user/{id}/photo",
    code: 7,
    file: "links.ts",
    line: 9,
  });
  expect(scratch.siblings()).toEqual({});
});

test("--explain shows the winner, its place and each field's text", () => {
  const uri = "https://example.com/user/42?t=a%0Ab&t=c&state=%7B";
  expect(text("--explain", uri)).toMatchInlineSnapshot(`
    "Links.user takes it: https://example.com/user/{id}?t&state (links.ts:7:3)
      id = "42"  (path)
      tags = ["a\\nb","c"]  (query)
      state = "{"  (query, adapter not run)
    "
  `);
  expect(events("--explain", uri)).toMatchObject([
    {
      event: "match",
      route: "user",
      line: 7,
      fields: { id: "42", tags: ["a\nb", "c"], state: "{" },
      error: null,
    },
  ]);
  expect(events("--explain", "/user/1/photo")).toMatchObject([
    { route: "photo", error: { reason: "missing", field: "size" } },
  ]);
  expect(text("--explain", "/about")).toContain("No matcher holds this route.");
});

test.each([
  ["/user/ada", "user", '"ada" does not fit {id}, which must be an integer'],
  ["/user/1/foto", "photo", '"foto" is not "photo"'],
  ["/user", "user", "the path ends before {id}"],
  ["/about/us", "about", 'the path goes on after the template ends, with "us"'],
  ["/old", "old", "the route is disabled"],
  ["https://example.org/about", "about", "the URI is not under https://example.com"],
])("--explain says why %s misses", (uri, route, reason) => {
  const [{ event, nearest }] = events("--explain", uri);
  expect([event, nearest[0]]).toMatchObject(["no-match", { route, reason }]);
});

test("--explain names a data class that reads what no route takes", () => {
  expect(events("--explain", "content://any/item/7/more")).toMatchObject([
    { event: "match", factory: null, route: "Item", fields: { id: "7" } },
  ]);
});

test("--explain follows aliases and repeated variables, and is not swayed by a class that reads anything", () => {
  const other = project({
    "links.ts": `/** @UriFactory("https://example.com", aliases = ["myapp://"]) */
      export interface Links { /** @UriBuilder("/{x}/is/{x}") */ same(x: string): string }
      /** @UriData */ export interface Tracked { source?: string }`,
  });
  const explain = (uri) => parseEvents(run(other, "--explain", uri, "--log-format", "json").stdout);
  expect(explain("myapp://a/is/a")).toMatchObject([{ event: "match", fields: { x: "a" } }]);
  expect(explain("myapp://a/is/b")).toMatchObject([
    { nearest: [{ reason: "a repeated variable has two values" }] },
  ]);
});

test("--list and --explain know verbs, sites, forms and deep keys", () => {
  const site = project({
    "links.ts": `/** @UriFactory("https://{tenant}.example.com/#") @WithUriMatcher(all = true) */
export interface Pets {
  /** @UriBuilder("/{lang?}/{...owner}/pets", method = "POST", aliases = ["/{lang?}/old/{...owner}"]) */
  add(tenant: "a" | "b", lang: "de" | undefined, owner: string, /** @Param(style = "deep") */ f?: { n: number }): string;
}
/** @UriFactory("tel:") */
export interface Phone { /** @UriBuilder("{number}") */ call(number: string): string }`,
  });
  const explain = (uri) => run(site, "--explain", uri).stdout;
  const listed = run(site, "--list").stdout;
  expect(listed).toContain("POST https://{tenant}.example.com/#/{lang?}/{...owner}/pets?f[…]");
  expect(listed).toContain(" tel:{number} ");
  expect(parseEvents(run(site, "--list", "--log-format", "json").stdout)[1]).toMatchObject({
    method: "POST",
    aliases: ["/{lang?}/old/{...owner}"],
  });
  expect(explain("post https://a.example.com/#/x/y/pets?f[n]=z")).toMatchInlineSnapshot(`
    "Pets.add takes it: POST https://{tenant}.example.com/#/{lang?}/{...owner}/pets?f[…] (links.ts:4:3)
      tenant = "a"  (host)
      lang = absent  (path)
      owner = "x/y"  (path)
      f = {"f[n]":["z"]}  (query)
      Reading it fails (invalid): "f[n]" must be a number.
    "
  `);
  expect(explain("https://a.example.com/#/x/pets")).toContain(
    'its verb is POST, not GET: put "POST " before the URI',
  );
  expect(explain("POST https://c.example.com/#/x/pets")).toContain(
    '"tenant" must be one of "a", "b".',
  );
  expect(explain("POST https://a.example.com/#/x/y/cats")).toContain('"cats" is not "pets"');
  expect(explain("tel:+1")).toContain('number = "+1"');
});
