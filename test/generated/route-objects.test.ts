import { matchPath } from "react-router";
import { describe, expect, test } from "vitest";
import { Uri, UriBuildError, UriParseError } from "../../dist/runtime/index.js";
import { build, compile } from "../support/compile.js";
import { project } from "../support/scratch.js";

const SOURCE = `import type { Int, Uri } from "boring-uri";
  export type Tab = "posts" | "likes";
  export type Href<T extends string = string> = \`/\${T}\`;
  /** @UriFactory("https://example.com/app", aliases = ["myapp://", "https://old.example/v1"]) @WithRoutes @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/user/{id}") */ user(id: Int, tab?: Tab): string;
    /** @UriBuilder("/user/me") */ buildMe(): URL;
    /** @UriBuilder("/search") @StringParam(name = "v", value = "2") */
    search(query: { q?: string | null; /** @Param(separator = ",") */ tags: string[]; /** @DefaultValue(1) */ page: Int }, /** @Fragment */ part?: string): string;
    /** @UriBuilder("/any") */ any(/** @ParamMap */ all: Record<string, string>): Uri;
    /** @UriBuilder("/file/{name}.{ext}/{page?}/{...rest}") */ file(name: string, ext: string, page: Int | undefined, rest: string[]): string;
    /** @UriBuilder("/caf%C3%A9/a:b(c)/{user.id}/") */ odd(/** @Path("user.id") */ id: string): string;
    /** @UriBuilder("/v1/{road}/{roadSegment}/{...rest}") */ road(road: string, roadSegment: string, rest: string[]): string;
    /** @UriBuilder("/raw/{path}/end") */ raw(/** @Path(encoded = true) */ path: string): string;
  }
  /** @UriFactory @WithRoutes("Page") */
  export interface Site { /** @UriBuilder("/") */ home(lang?: string): Href }
  /** @UriFactory("myapp://") @WithRoutes("Link") */
  export interface App {
    /** @UriBuilder("/{lang?}/{slug}/{page}") */ post(lang: "en" | undefined, slug: string, /** @DefaultValue(1) */ page?: Int): string;
    /** @UriBuilder("/{owner}/{...path}/{line}") */ blame(owner: string, path: string[], line: Int): string;
    /** @UriBuilder("/{user.id}/{...path}") */ tree(/** @Path("user.id") */ id: string, path: string[]): string;
    /** @UriBuilder("/cdn/{file?}") */ cdn(/** @Path(encoded = true) */ file?: string): string;
    /** @UriBuilder("/{lang?}/d/{a}/{...r}") */ doc(lang: "en" | undefined, /** @DefaultValue("z") */ a: string, r: string[]): string;
  }
  /** @UriFactory("https://example.com", aliases = ["https://old.example/v1"]) @WithRoutes("Doc") */
  export interface Moved {
    /** @UriBuilder("/{a}/{b}") */ pair(a: string, b: string, q?: string, /** @Param(style = "deep") */ f?: { x?: Int }): string;
  }
  /** @UriFactory("https://example.com", ignoreCase = true) @WithRoutes("Screen") */
  export interface AnyCase { /** @UriBuilder("/{lang?}/{id}/a") */ item(lang: "en" | undefined, id: string): string }`;
const made = await build(SOURCE);
const { userRoute, meRoute, searchRoute, anyRoute, fileRoute, oddRoute, rawRoute, homePage } = made;

test("build gives what the method does, when detached too", () => {
  const { build: buildUser } = userRoute;
  expect(buildUser({ id: 42, tab: "likes" })).toBe("https://example.com/app/user/42?tab=likes");
  expect(buildUser({ id: 42 }, { baseUri: "" })).toBe("/user/42");
  expect(searchRoute.build({ tags: [] })).toBe("https://example.com/app/search?page=1&v=2");
  expect([meRoute.build(), anyRoute.build({ all: {} }), homePage.build()]).toStrictEqual([
    new URL("https://example.com/app/user/me"),
    Uri.parse("https://example.com/app/any"),
    "/",
  ]);
  expect(() => buildUser()).toThrow(UriBuildError);
});

test("parse gives a plain object of the fields", () => {
  expect(searchRoute.parse("/app/search?v=2&tags=a,b#x")).toStrictEqual({
    tags: ["a", "b"],
    page: 1,
    part: "x",
  });
  expect(() => userRoute.parse("/app/user/ada")).toThrow(UriParseError);
  expect(userRoute.safeParse("/user/1", { baseUri: "/" })).toEqual({
    success: true,
    data: { id: 1 },
  });
  expect(userRoute.safeParse("/user/ada/x").error.reason).toBe("no-match");
});

test("a URI under an alias is not read again by the main base's path", () => {
  expect(made.pairDoc.safeParse("https://old.example/v1/a").error?.reason).toBe("no-match");
  expect(made.pairDoc.parse("https://other.example/v1/a")).toEqual({ a: "v1", b: "a" });
});

test("without aliases too, an opaque URI has no path, and baseUri is checked", () => {
  for (const uri of ["mailto:ada/a", "x:", "x:ada"])
    for (const route of [homePage, made.treeLink])
      expect(route.safeParse(uri).error?.reason).toBe("no-match");
  expect(() => homePage.parse("/", { baseUri: "example.com" })).toThrow(TypeError);
});

test("a lone surrogate is replaced, and the pair beside it is not", () => {
  expect(homePage.build({ lang: "\ud800😀" })).toBe("/?lang=%EF%BF%BD%F0%9F%98%80");
});

describe("update", () => {
  test("owns the keys of a deep field beside plain ones", () => {
    expect(made.pairDoc.update("/a/b?f[x]=1&q=a&z", { f: null })).toBe("/a/b?q=a&z");
  });

  test.each([
    ["/app/user/42?utm=x#top", { tab: "posts" }, "/app/user/42?tab=posts&utm=x#top"],
    [
      "HTTP://localhost:3000/app/user/42?a=%2f+&tab=likes&b",
      { id: 7 },
      "HTTP://localhost:3000/app/user/7?tab=likes&a=%2f+&b",
    ],
    ["https://old.example/v1/user/42?t%61b=likes", { tab: null }, "https://old.example/v1/user/42"],
    ["myapp://user/42?tab=likes&x=1", { tab: undefined }, "myapp://user/42?x=1"],
    ["myapp:///user/42#a?b", {}, "myapp://user/42#a?b"],
    [{ pathname: "/app/user/42", search: "?tab=likes" }, { id: 1 }, "/app/user/1?tab=likes"],
  ])("of %j with %j", (uri, changes, expected) => {
    expect(userRoute.update(uri, changes)).toBe(expected);
  });

  test.each([
    ["myapp://ada/a", "myapp://bob/a"],
    ["MyApp:/ada/a", "MyApp://bob/a"],
    ["other:/ada/a", "other:/bob/a"],
    ["other://host/ada/a", "other://host/bob/a"],
  ])("makes a segment the host only in a deep link: %s", (uri, expected) => {
    expect(made.treeLink.update(uri, { id: "bob" })).toBe(expected);
  });

  test("makes no opaque URI of one without a host", () => {
    expect(made.itemScreen.update("other:/en/ada/A", { id: "bob" })).toBe("other:/en/bob/a");
  });

  test("owns the constants, a declared fragment and a map's keys, and clears lists to empty", () => {
    expect(
      searchRoute.update("/app/search?v=1&tags=a&page=3&z=1#old", {
        tags: null,
        page: null,
        part: null,
      }),
    ).toBe("/app/search?page=1&v=2&z=1");
    expect(anyRoute.update("/app/any?a=1", { all: { b: "2" } })).toBe("/app/any?b=2");
    expect(homePage.update("https://example.com?x", { lang: "de" })).toBe(
      "https://example.com/?lang=de&x",
    );
  });

  test("leaves a map and a fragment as typed, unless they are changed", () => {
    expect(anyRoute.update("/app/any?a=1&a=2&b", {})).toBe("/app/any?a=1&a=2&b");
    expect(searchRoute.update("/app/search#:~:text=a%20b", { page: 2 })).toBe(
      "/app/search?page=2&v=2#:~:text=a%20b",
    );
  });

  test("throws as parse and build do", () => {
    const nearlyTooLong = `/app/user/1?x=${"a".repeat(2 ** 21 - 20)}`;
    expect(() => userRoute.update(nearlyTooLong, { tab: "likes" })).toThrow(UriBuildError);
    expect(() => userRoute.update("/app/search", {})).toThrow(UriParseError);
    expect(() => userRoute.update("/app/user/1", { id: null })).toThrow(UriBuildError);
  });
});

describe("safeParseParams", () => {
  const file = { name: "a.b c", ext: "x.y", page: 2, rest: ["100%", "z"] };
  test.each([
    [[{ ...file, page: "2" }], file],
    [[{ ...file, page: "2", rest: "100%/z" }], file],
    [[{ ...file, page: "2", rest: undefined, "*": "100%/z" }], file],
    [
      [
        { name: "a.b%20c", ext: "x.y", page: "2", rest: ["100%25", "z"] },
        undefined,
        { encoded: true },
      ],
      file,
    ],
    [
      [{ name: "a/b?#", ext: "c", "*": "" }],
      { name: "a/b?#", ext: "c", page: undefined, rest: [] },
    ],
    [[{ nameSegment: "50% off.png" }], { name: "50% off", ext: "png", page: undefined, rest: [] }],
  ])("reads %j", (given, data) => {
    expect(fileRoute.safeParseParams(...given)).toEqual({ success: true, data });
  });

  test.each([
    [{ q: "a&b+c", tags: ["a,b", "c"], other: { deep: 1 } }],
    [new URLSearchParams("q=a%26b%2Bc&tags=a%2Cb&tags=c")],
  ])("reads the query %j", (query) => {
    expect(searchRoute.safeParseParams({}, query).data).toEqual({
      q: "a&b+c",
      tags: ["a", "b", "c"],
      page: 1,
    });
  });

  test.each([
    [{}, "no-match"],
    [{ id: "ada" }, "invalid"],
    [{ id: "" }, "no-match"],
    [{ id: ".." }, "no-match"],
    [{ id: ["1", "2"] }, "no-match"],
  ])("refuses %j as %s", (path, reason) => {
    expect(userRoute.safeParseParams(path).error.reason).toBe(reason);
  });

  test("gives each field its own value, whatever the names and aliases", () => {
    const road = { road: "A1", roadSegment: "north", rest: ["x"] };
    expect(made.roadRoute.safeParseParams({ ...road, rest: ["x", ""] }).data).toEqual(road);
    expect(made.roadRoute.safeParseParams({ ...road, road: ["A1", "A2"] }).success).toBe(false);
    expect(made.roadRoute.safeParseParams({ ...road, road: "v1" }).data).toEqual({
      ...road,
      road: "v1",
    });
    const escaped = made.roadRoute.safeParseParams(
      { ...road, road: "a/b?#" },
      {},
      { encoded: true },
    );
    expect(escaped.data).toEqual({ ...road, road: "a/b?#" });
  });

  test("reads numbers that a framework has made", () => {
    expect(searchRoute.safeParseParams({}, { page: 3, q: null }).data).toEqual({
      tags: [],
      page: 3,
    });
  });

  test("takes no later segment for an optional one that is absent", () => {
    expect(fileRoute.safeParseParams({ name: "a", ext: "b", rest: ["1"] }).success).toBe(false);
  });

  test.each([
    ["postLink", { lang: "en" }, { slug: "a" }, { lang: "en", slug: "a", page: 1 }],
    [
      "blameLink",
      { owner: "a", path: ["b", "1"] },
      { line: "2" },
      { owner: "a", path: ["b", "1"], line: 2 },
    ],
    ["blameLink", { "*": "b/c/1" }, { owner: "a" }, { owner: "a", path: ["b", "c"], line: 1 }],
    [
      "blameLink",
      { owner: "a", path: ["b", "1"], line: "" },
      { line: "2" },
      { owner: "a", path: ["b", "1"], line: 2 },
    ],
    ["docLink", { "*": "x/y" }, { a: "a" }, { lang: undefined, a: "a", r: ["x", "y"] }],
    ["treeLink", { "*": "b/c" }, { user_46id: "a" }, { id: "a", path: ["b", "c"] }],
    [
      "fileRoute",
      { "*": "a.b/1" },
      { nameSegment: "c.d", page: "2" },
      { name: "c", ext: "d", page: 2, rest: ["a.b", "1"] },
    ],
  ])("%s lets nothing of %j take the place of %j", (name, others, lacking, data) => {
    const { safeParseParams } = made[name];
    expect(safeParseParams(others).error?.reason).toBe("no-match");
    expect(safeParseParams({ ...others, ...lacking })).toEqual({ success: true, data });
  });

  test("takes what React Router makes of the pattern", () => {
    const { params } = matchPath(
      oddRoute.pattern,
      oddRoute.build({ id: "7" }, { baseUri: "/app" }),
    );
    expect(oddRoute.safeParseParams(params).data).toEqual({ id: "7" });
    const optional = matchPath(made.cdnLink.pattern, "/cdn/a");
    expect(made.cdnLink.safeParseParams(optional.params).data).toEqual({ file: "a" });
    const raw = matchPath(rawRoute.pattern, "/app/raw/a/end");
    expect(rawRoute.safeParseParams(raw.params).data).toEqual({ path: "a" });
  });
});

test("patterns have the base's path, and say what each syntax can", () => {
  expect(
    [userRoute, fileRoute, oddRoute, rawRoute, homePage].map(({ pattern, expressPattern }) => [
      pattern,
      expressPattern,
    ]),
  ).toEqual([
    ["/app/user/:id", "/app/user/:id"],
    ["/app/file/:nameSegment/:page?/*", "/app/file/:nameSegment{/:page{/*rest}}"],
    ["/app/:segment2/a:b(c)/:user_46id/", '/app/caf%C3%A9/a\\:b\\(c\\)/:"user.id"/'],
    ["/app/raw/*", "/app/raw/*path/end"],
    ["/", "/"],
  ]);
  expect(meRoute).toMatchObject({ name: "buildMe", method: undefined });
});

test("the table lists the most specific route first, and the matcher builds what it resolves", () => {
  const names = Object.keys(made.linksRoutes);
  expect(names.indexOf("buildMe")).toBeLessThan(names.indexOf("user"));
  expect([names.length, made.linksRoutes.user, made.sitePages]).toEqual([
    8,
    userRoute,
    { home: homePage },
  ]);
  const matcher = new made.LinksMatcher({ baseUri: "http://localhost" });
  expect(matcher.build(matcher.resolve("myapp://user/42?tab=likes"))).toBe(
    "http://localhost/user/42?tab=likes",
  );
  expect(() => matcher.build({ route: "constructor" })).toThrow(UriBuildError);
});

test.each([
  [{ href: "/app/user/1", originalUrl: "/no" }],
  [{ originalUrl: "//app/user/1", url: "/no" }],
  [new Request("https://example.com/app/user/1")],
  [{ url: "myapp://user/1", pathname: "/no" }],
  [{ pathname: "//app/user/1", search: "x=1", hash: null }],
])("every reader takes %j", (input) => {
  expect([userRoute.parse(input), new made.LinksMatcher().resolve(input).params]).toEqual([
    { id: 1 },
    { id: 1 },
  ]);
});

test("the types take what is right, and nothing else", async () => {
  const scratch = project({
    "links.ts": SOURCE,
    "use.ts": `import type { Int, ParamsOf, RouteOf, SafeParseResult, Uri, UriInput } from "boring-uri";
      import type { Href } from "./links.js";
      import { anyRoute, homePage, LinksMatcher, linksRoutes, meRoute, searchRoute, userRoute, type UserRouteParams } from "./links.generated.js";
      const is = <T>(_: T): void => undefined;
      declare const input: UriInput;
      is<"/app/user/:id">(userRoute.pattern);
      is<"/app/user/:id">(linksRoutes.user.expressPattern);
      is<"user">(userRoute.name);
      is<[URL, Uri, Href, Href, string]>([meRoute.build(), anyRoute.build({ all: {} }), homePage.build(), homePage.update(input, {}), meRoute.update(input, {})]);
      is<UserRouteParams>(userRoute.parse(input));
      is<SafeParseResult<{ page: Int }>>(searchRoute.safeParse(input));
      searchRoute.build(searchRoute.parse(input));
      searchRoute.build({ tags: [] as readonly string[], q: null, page: undefined });
      userRoute.safeParseParams({ id: "1" }, new URLSearchParams());
      const matcher = new LinksMatcher();
      const link = matcher.resolve(input);
      if (link.route !== null) matcher.build(link);
      if (link.route !== null) is<RouteOf<LinksMatcher>>(link);
      is<ParamsOf<typeof LinksMatcher, "user">>({ id: 1 });
      matcher.build({ route: "buildMe" });
      // @ts-expect-error
      userRoute.build();
      // @ts-expect-error
      userRoute.update(input, { tab: "other" });
      // @ts-expect-error
      matcher.build({ route: "user", params: { tags: [] } });
      // @ts-expect-error
      is<ParamsOf<LinksMatcher, "user">>({ id: "1" });
      // @ts-expect-error
      userRoute.parse({ path: "/" });`,
  });
  await scratch.generate();
  expect(compile(scratch)).toBe("");
});
