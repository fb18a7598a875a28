/** Optional segments and rests before others, patterns, verbs, and aliases of templates and keys. */
import { match } from "path-to-regexp";
import { matchPath } from "react-router";
import { describe, expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const made = await build(String.raw`import type { Int } from "boring-uri";
  type Lang = "de" | "fr";
  /** @UriFactory @WithRoutes @WithUriMatcher(all = true) */
  export interface Paths {
    /** @UriBuilder("/{lang?}/about") @WithUriData */ about(lang?: Lang): string;
    /** @UriBuilder("/docs/{version?}/{...page}") */ docs(/** @Path(pattern = "v\d+") */ version: string | undefined, page: string[]): string;
    /** @UriBuilder("/two/{a?}/{b?}/end") */ two(a?: "x" | "y", b?: "y" | "z"): string;
    /** @UriBuilder("/g/{...group}/-/issues/{n}") @WithUriData */ issue(group: string[], n: Int): string;
    /** @UriBuilder("/g/{...group}/-/issues") */ issues(group: string[]): string;
    /** @UriBuilder("/g/{...group}") */ group(group: string): string;
    /** @UriBuilder("/v1/{...name}:cancel") */ cancel(name: string): string;
    /** @UriBuilder("/v1/{...name}") */ named(/** @Path(pattern = "projects/[^/]+") */ name: string): string;
    /** @UriBuilder("/sum/{...terms}.{format}/raw") */ sum(terms: Int[], format: "json" | "csv"): string;
    /** @UriBuilder("/tree/{...path}") */ tree(/** @DefaultValue("src/main") */ path?: string): string;
    /** @UriBuilder("/view/{lang?}/{...path}/{as}") */ view(path: string, lang?: Lang, /** @DefaultValue("show") */ as?: "show" | "edit"): string;
    /** @UriBuilder("/aisle/{lang?}/{n}/{slug?}") */ aisle(n: Int, slug?: string, /** @DefaultValue("de") */ lang?: Lang): string;
    /** @UriBuilder("/people/{id}/{tab?}", aliases = ["/user/{id}/{tab?}", "/{tab}/of-{id}"]) @WithUriData */ person(id: Int, tab?: "posts"): string;
    /** @UriBuilder("/f/{...path}", aliases = ["/f/old/{...path}"]) */ file(path: string): string;
  }
  /** @UriFactory @WithRoutes("Page") @WithUriMatcher(all = true) */
  export interface Ranked {
    /** @UriBuilder("/{slug}") */ text(slug: string): string;
    /** @UriBuilder("/{code}") @WithUriData */ country(/** @Path(pattern = "[a-z]{2}|\\d\\d") */ code: string): string;
    /** @UriBuilder("/{word}") */ word(/** @Path(pattern = "[\p{Ll} ]+") */ word: string): string;
    /** @UriBuilder("/{n}") */ count(n: number): string;
    /** @UriBuilder("/{year}") */ year(/** @Path(pattern = "\d{4}") */ year: Int): string;
  }
  /** @UriFactory @WithRoutes("Call") @WithUriMatcher(all = true) */
  export interface Pets {
    /** @UriBuilder("/pets") */ any(): string;
    /** @UriBuilder("/pets", method = "GET") @MimeType("application/json") */ list(): string;
    /** @UriBuilder("/pets", method = "post") */ create(): string;
    /** @UriBuilder("/pets/{id}", method = "GET") */ show(id: string): string;
    /** @UriBuilder("/pets/{id}", method = "HEAD") */ exists(id: string): string;
    /** @UriBuilder("/pets/{id}", method = "DELETE") */ remove(id: string): string;
    /** @UriBuilder("/pets/mine", method = "GET") */ mine(): string;
    /** @UriBuilder("/search") */
    search(/** @Param("q", aliases = ["query", "s"]) */ text: string, /** @Param(aliases = ["p"]) */ page?: Int,
      /** @Param("tag", aliases = ["tags[]"]) */ tags?: string[], /** @ParamMap */ others?: Record<string, string>): string;
  }
  /** @UriData("/{lang?}/post/{id}") */
  export interface Post { lang?: Lang; id: Int }
  /** @UriData("/{lang?}/{section}") */
  export interface Section { /** @Path(pattern = "[a-z]{2}") */ lang?: string; section: "tv" | "news" }`);
const paths = new made.PathsMatcher();

describe("paths", () => {
  test.each([
    ["about", {}, "/about"],
    ["about", { lang: "de" }, "/de/about"],
    ["docs", { version: undefined, page: [] }, "/docs"],
    ["docs", { version: undefined, page: ["a", "v2"] }, "/docs/a/v2"],
    ["docs", { version: "v2", page: ["v3"] }, "/docs/v2/v3"],
    ["two", { b: "z" }, "/two/z/end"],
    ["two", { a: "y" }, "/two/y/end"],
    ["two", { a: "y", b: "y" }, "/two/y/y/end"],
    ["issue", { group: ["a", "-", "issues", "b/c"], n: 5 }, "/g/a/-/issues/b%2Fc/-/issues/5"],
    ["issues", { group: ["a"] }, "/g/a/-/issues"],
    ["group", { group: "-/issues/5" }, "/g/-/issues/5"],
    ["group", { group: "a/-/issues/x y" }, "/g/a/-/issues/x%20y"],
    ["group", { group: "" }, "/g"],
    ["cancel", { name: "projects/p/operations/a:b" }, "/v1/projects/p/operations/a%3Ab:cancel"],
    ["cancel", { name: "a" }, "/v1/a:cancel"],
    ["named", { name: "projects/p" }, "/v1/projects/p"],
    ["sum", { terms: [1, -2], format: "csv" }, "/sum/1/-2.csv/raw"],
    ["person", { id: 1, tab: "posts" }, "/people/1/posts"],
  ])("%s builds %o as %s, which readers and routers take", (name, params, uri) => {
    const route = made.pathsRoutes[name];
    expect(route.build(params)).toBe(uri);
    expect(route.parse(uri)).toStrictEqual(params);
    expect(paths.resolve(uri)).toStrictEqual({ route: name, params, code: paths.match(uri) });
    expect(matchPath(route.pattern, uri)).not.toBeNull();
    expect(route.safeParseParams(match(route.expressPattern)(uri).params).data).toStrictEqual(
      params,
    );
  });

  test.each([
    ["docs", { page: ["v2"] }, "version"],
    ["two", { b: "y" }, "a"],
    ["issue", { group: [], n: 1 }, "group"],
    ["issue", { group: [null], n: 1 }, "group"],
    ["cancel", { name: "" }, "name"],
    ["cancel", { name: "a//b" }, "name"],
    ["group", { group: "a/../b" }, "group"],
    ["group", { group: "/a" }, "group"],
    ["group", { group: ["a"] }, "group"],
    ["named", { name: "projects/p/q" }, "name"],
    ["tree", { path: "" }, "path"],
    ["file", { path: "old/a" }, "path"],
  ])("%s refuses %o, which would not read back", (name, params, field) => {
    expect(() => made.pathsRoutes[name].build(params)).toThrow(
      expect.objectContaining({ name: "UriBuildError", field }),
    );
  });

  test.each([
    "/en/about",
    "/v1/:cancel",
    "/v1/projects/p/q",
    "/sum/x/2.csv/raw",
    "/sum/1/x.csv/raw",
    "/g/../-/issues",
    "/user/ada",
  ])("%s matches nothing", (uri) => {
    expect(paths.match(uri)).toBe(-1);
  });

  test("a data class names the field that does not read", () => {
    expect(made.AboutData.safeParse("/en/about").error.field).toBe("lang");
    expect(made.IssueData.safeParse("/g/a/-/issues/x").error.field).toBe("n");
    expect(made.PersonData.safeParse("/user/ada").error.field).toBe("id");
    expect(made.IssueData.safeParse("/g/-/issues/1").error.message).toBe(
      "The path does not fit /g/{...group}/-/issues/{n}.",
    );
    expect([
      { ...new made.PostImpl("/fr/post/1/more") },
      { ...new made.PostImpl("/post/1/2") },
    ]).toStrictEqual([{ lang: "fr", id: 1 }, { id: 1 }]);
  });

  test("of the forms that fit a prefix, the one that reads most is taken", () => {
    expect(
      ["/tv/news", "/tv/news/1", "/tv/1"].map((uri) => ({ ...new made.SectionImpl(uri) })),
    ).toEqual([
      { lang: "tv", section: "news" },
      { lang: "tv", section: "news" },
      { section: "tv" },
    ]);
  });

  test("where no form's types fit, the most specific one has its defaults stand in", () => {
    expect([
      made.aisleRoute.parse("/aisle/xx/5"),
      made.viewRoute.parse("/view/fr/guide/print"),
    ]).toEqual([
      { lang: "de", n: 5 },
      { lang: "fr", path: "guide", as: "show" },
    ]);
  });

  test.each([
    ["group", "/g/..%2F..%2Fetc"],
    ["group", "/g/a/%2E%2fb"],
    ["cancel", "/v1/a%2F..:cancel"],
    ["file", "/f/old/a%2F.%2Fb"],
  ])("%s does not join %s to a string with a segment of dots", (name, uri) => {
    expect([made.pathsRoutes[name].safeParse(uri).error?.reason, paths.match(uri)]).toEqual([
      "no-match",
      -1,
    ]);
  });

  test("an escaped slash is a slash in a string, and stays within its element in an array", () => {
    expect(made.groupRoute.parse("/g/..a%2F%2Fb..")).toEqual({ group: "..a//b.." });
    expect(made.issuesRoute.parse("/g/..%2Fa/-/issues")).toEqual({ group: ["../a"] });
  });

  test("a string's default keeps its slashes", () => {
    expect([made.treeRoute.build(), made.treeRoute.parse("/tree")]).toEqual([
      "/tree/src/main",
      { path: "src/main" },
    ]);
  });

  test("aliases are read, and update moves them to the main template", () => {
    for (const uri of ["/user/1/posts", "/posts/of-1"]) {
      expect(paths.resolve(uri)).toMatchObject({
        route: "person",
        params: { id: 1, tab: "posts" },
      });
      expect({ ...new made.PersonData(uri) }).toEqual({ id: 1, tab: "posts" });
      expect(made.personRoute.update(`${uri}?x`, { id: 2 })).toBe("/people/2/posts?x");
    }
    expect(made.aboutRoute.update("/de/about", { lang: null })).toBe("/about");
    expect(made.groupRoute.update("/g/a/b", { group: null })).toBe("/g");
  });

  test("patterns say what they can, and a rest may be given by its name or as *", () => {
    const { aboutRoute, issueRoute, cancelRoute } = made;
    expect(
      [aboutRoute, issueRoute, cancelRoute].map((each) => [each.pattern, each.expressPattern]),
    ).toEqual([
      ["/:lang?/about", "{/:lang}/about"],
      ["/g/*", "/g/*group/-/issues/:n"],
      ["/v1/*", "/v1/*name\\:cancel"],
    ]);
    expect(issueRoute.safeParseParams({ "*": "a/b/-/issues/1" }).data).toEqual({
      group: ["a", "b"],
      n: 1,
    });
    for (const path of [{ "*": "a/b:cancel" }, { name: "a/b" }])
      expect(cancelRoute.safeParseParams(path).data).toEqual({ name: "a/b" });
  });
});

describe("a pattern", () => {
  test.each([
    ["/12", "count"],
    ["/2024", "year"],
    ["/de", "country"],
    ["/%64e", "country"],
    ["/d%C3%A9%20x", "word"],
    ["/de%0A", "text"],
    ["/DE", "text"],
    [`/${"a".repeat(4096)}`, "word"],
    [`/${"a".repeat(4097)}`, "text"],
  ])("ranks after numbers and before text, by declaration (%#)", (uri, route) => {
    expect(new made.RankedMatcher().resolve(uri).route).toBe(route);
  });

  test("is kept by builders and data classes", () => {
    expect(made.wordPage.build({ word: "é a" })).toBe("/%C3%A9%20a");
    for (const code of ["deu", "x12", "", 12])
      expect(() => made.countryPage.build({ code })).toThrow(UriBuildError);
    expect(() => made.yearPage.build({ year: 24 })).toThrow(
      '"year" must be an integer, matching \\d{4}.',
    );
    expect(made.CountryData.safeParse("/deu").error).toMatchObject({
      reason: "invalid",
      field: "code",
    });
  });
});

describe("verbs", () => {
  const matcher = new made.PetsMatcher();
  test.each([
    ["/pets", undefined, "list"],
    ["/pets", "POST", "create"],
    ["/pets", "post", "create"],
    ["/pets", "HEAD", "list"],
    ["/pets", "DELETE", "any"],
    ["/pets", "BREW", "any"],
    ["/pets/1", "HEAD", "exists"],
    ["/pets/mine", "GET", "mine"],
    ["/pets/mine", "DELETE", "remove"],
    ["/pets/1", "POST", null],
    [new Request("https://a.example/pets", { method: "POST" }), undefined, "create"],
    [{ url: "/pets", method: "POST" }, "GET", "list"],
    [null, undefined, null],
  ])("%s with %s is %s", (uri, verb, route) => {
    const found = matcher.resolve(uri, verb);
    expect([found.route, found.code ?? -1]).toEqual([route, matcher.match(uri, verb)]);
  });

  test("route objects and getType know them", () => {
    expect(matcher.resolve("/pets/1", "PUT").error.message).toBe(
      "No route fits the URI and its verb.",
    );
    expect([made.createCall.method, made.anyCall.method]).toEqual(["POST", undefined]);
    expect([matcher.getType("/pets"), matcher.getType("/pets", "POST")]).toEqual([
      "application/json",
      null,
    ]);
    expect(Object.keys(made.petsCalls).slice(0, 3)).toEqual(["list", "create", "any"]);
  });
});

test("aliases of a key are read, the main one first, and are no other keys", () => {
  const { searchCall } = made;
  expect(searchCall.parse("/search?s=c&query=b&p=2&tags[]=x&z=1")).toStrictEqual({
    text: "b",
    page: 2,
    tags: ["x"],
    others: { z: "1" },
  });
  expect(searchCall.parse("/search?query=b&q=&page=&p=3&tags[]=x&tag=y")).toStrictEqual({
    text: "",
    page: 3,
    tags: ["y"],
  });
  expect(searchCall.update("/search?query=b&z=1", { page: 2 })).toBe("/search?q=b&page=2&z=1");
  expect(() => searchCall.build({ text: "", others: { s: "1" } })).toThrow(UriBuildError);
});
