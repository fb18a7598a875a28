/** URIs that are easily misread, and guards that nothing else would miss. */
import { describe, expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";
import { factory, project } from "../support/scratch.js";

const made = await build(`import type { Int } from "boring-uri";
  export const flags: { isOn: boolean } = { isOn: true };
  /** @UriFactory(aliases = ["myapp://"]) @WithUriMatcher(all = true) */
  export interface Bare {
    /** @UriBuilder("/") @WithUriData */ home(): string;
    /** @UriBuilder("/settings") @WithUriData */ settings(): string;
  }
  /** @UriFactory("https://example.com/site/{lang}/", aliases = ["myapp://", "https://old.example/{lang}"]) @WithUriMatcher(all = true) */
  export interface Local { /** @UriBuilder("/about") */ about(lang: "en" | "de"): string }
  /** @UriFactory("wss://example.com:443", aliases = ["ws://example.com"]) @WithUriMatcher(all = true) */
  export interface Socket { /** @UriBuilder("/live") */ live(): URL }
  /** @UriFactory("https://example.com/api") @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/action") @MatchesTo("ACTION") */ plain(id?: Int): string;
    /** @UriBuilder("/action") @MatchesTo("ACTION") @StringParam(name = "mode", value = "view") */ view(id: Int): string;
    /** @UriBuilder("/action") @MatchesTo("ACTION") @StringParam(name = "mode", value = "edit") */ edit(id: Int): string;
    /** @UriBuilder("/item/{id}-{slug}") @WithUriData */ item(id: Int, slug: string): string;
    /** @UriBuilder("/item/{name}") */ named(name: string): string;
    /** @UriBuilder("/get/{name}.{ext}") */ get(name: string, ext: "tar.gz" | "zip"): string;
    /** @UriBuilder("/get/{name}.{ext}") */ getShort(name: string, ext: "gz" | "bz"): string;
    /** @UriBuilder("/own/{name}.{ext}") @MatchesTo("OWN") */ ownOne(name: string, ext: "gz", one: Int): string;
    /** @UriBuilder("/own/{name}.{ext}") @MatchesTo("OWN") */ ownTwo(name: string, ext: "gz", two: Int): string;
    /** @UriBuilder("/own/{name}.{ext}") */ foreign(name: string, ext: "tar.gz"): string;
    /** @UriBuilder("/pack/{name}.{ext}") */ pack(name: string, ext: "tar.gz" | "zip"): string;
    /** @UriBuilder("/dot/{a}.{b}") */ dotted(a: string, b: string): string;
    /** @UriBuilder("/dash/{a}-{b}") */ dashed(a: string, b: string): string;
    /** @UriBuilder("/tail/{x}0") */ tail(x: string): string;
    /** @UriBuilder("/either/{a}.{b}") @MatchesTo("EITHER") */ byDot(a: string, b: string): string;
    /** @UriBuilder("/either/{a}-{b}") @MatchesTo("EITHER") */ byDash(a: string, b: string): string;
    /** @UriBuilder("/three/{a}-{n}-{b}") */ three(a: string, n: Int, b: string): string;
    /** @UriBuilder("/@{handle}") @WithUriData */ profile(handle: string): string;
    /** @UriBuilder("/by/@{handle}") */ byHandle(handle: string): string;
    /** @UriBuilder("/by/{name}") */ byName(name: string): string;
    /** @UriBuilder("/list") @WithUriData */
    list(/** @Param(separator = ",") */ ids?: Int[], /** @Param(separator = "|") */ tabs?: ("a" | "b")[], /** @Param(separator = ",") */ words?: ("a,b" | "a" | "b")[], q?: string): string;
    /** @UriBuilder("/defaults/{...rest}") @WithUriData */
    defaults(
      /** @DefaultValue(["r"]) */ rest?: string[],
      /** @DefaultValue(["a"]) */ tags?: (string | null)[],
      /** @DefaultValue([1]) */ ids?: Int[],
      /** @DefaultValue([true]) */ flags?: boolean[],
      /** @DefaultValue("a") @Param(separator = ",") */ joined?: string[],
    ): string;
    /** @UriBuilder("/strict/{id}") */ strict(id: Int, must: Int): string;
    /** @UriBuilder("/strict/{name}") */ lax(name: string): string;
    /** @UriBuilder("/pair/{id}") @MatchesTo("PAIR") */ pairOne(id: Int, one: Int): string;
    /** @UriBuilder("/pair/{id}") @MatchesTo("PAIR") */ pairTwo(id: Int, two: Int): string;
    /** @UriBuilder("/pair/{name}") @MatchesTo("PAIR") */ pairLax(name: string): string;
    /** @UriBuilder("/map/one") @StringParam(name = "a", value = "1") */ mapOne(/** @ParamMap */ all: Record<string, string>): string;
    /** @UriBuilder("/map/two") @StringParam(name = "b", value = "1") */ mapTwo(/** @ParamMap */ all: Record<string, string>): string;
    /** @UriBuilder("/twice/{x}/{x}") @MatchesTo(enabled = flags.isOn) */ twice(x: string): string;
  }`);
const links = new made.LinksImpl();
const matcher = new made.LinksMatcher();
function resolved(uri, by = matcher) {
  const { route, params, error } = by.resolve(uri);
  return route === null ? error.reason : [route, params];
}

describe("bases", () => {
  test.each(["myapp://settings", "MYAPP://settings", "myapp:///settings", "other://host/settings"])(
    "%s is /settings",
    (uri) => {
      expect(resolved(uri, new made.BareMatcher())).toEqual(["settings", {}]);
      expect([
        made.SettingsData.safeParse(uri).success,
        made.HomeData.safeParse(uri).success,
      ]).toEqual([true, false]);
    },
  );

  test("a declared scheme is never any origin", () => {
    expect(resolved("myapp://other/settings", new made.BareMatcher())).toBe("no-match");
  });

  test("a placeholder in a base starts every template", () => {
    expect(new made.LocalImpl().about("de")).toBe("https://example.com/site/de/about");
    expect(new made.LocalImpl({ baseUri: "http://localhost" }).about("de")).toBe(
      "http://localhost/de/about",
    );
    for (const uri of ["/site/de/about", "myapp://de/about", "https://old.example/de/about"])
      expect(resolved(uri, new made.LocalMatcher())).toEqual(["about", { lang: "de" }]);
  });

  test("each method needs the base's field", async () => {
    const source = factory().replace("example.com", "example.com/{lang}");
    expect((await project({ "a.ts": source }).generate()).diagnostics).toMatchObject([
      { code: "BU2003", line: 5 },
    ]);
  });

  test("the default ports of web sockets are ignored", () => {
    const socket = new made.SocketMatcher();
    const uris = [
      new made.SocketImpl().live(),
      "ws://example.com:80/live",
      "ws://example.com:443/live",
    ];
    expect(uris.map((uri) => socket.resolve(uri).route)).toEqual(["live", "live", null]);
  });

  test("an empty baseUri is no base, for all alike", () => {
    const options = { baseUri: "" };
    const uri = new made.LinksImpl(options).item(1, "a");
    const params = { id: 1, slug: "a" };
    expect([uri, { ...new made.ItemData(uri, options) }]).toEqual(["/item/1-a", params]);
    expect(resolved(`https://any.example${uri}`, new made.LinksMatcher(options))).toEqual([
      "item",
      params,
    ]);
  });

  test.each([
    ["https://other.example\\@example.com/api/item/x", null],
    ["https://example.com.other.example/api/item/x", null],
    ["/apiitem/x", null],
    ["https://example.com/apiitem/x", null],
    ["//other.example/api/item/x", null],
    ["https://a@b@example.com/api/item/x", "named"],
  ])("%s is the route %s", (uri, route) => {
    expect(matcher.resolve(uri).route).toBe(route);
  });
});

test.each([
  ["/action?id=1&mode=edit", ["edit", { id: 1 }]],
  ["/action?id=1&mode=view", ["view", { id: 1 }]],
  ["/action?id=1&mode=other", ["plain", { id: 1 }]],
  ["/action?mode=edit", ["plain", {}]],
  ["/item/13-a-blog-post", ["item", { id: 13, slug: "a-blog-post" }]],
  ["/item/-13-a-", ["item", { id: -13, slug: "a-" }]],
  ["/item/x-13", ["named", { name: "x-13" }]],
  ["/item/13-..", ["named", { name: "13-.." }]],
  ["/item/%2E%2E", "no-match"],
  ["/get/x.y.tar.gz", ["getShort", { name: "x.y.tar", ext: "gz" }]],
  ["/get/x.tar%2Egz", ["get", { name: "x", ext: "tar.gz" }]],
  ["/get/x.z", "no-match"],
  ["/pack/x.y.tar.gz", ["pack", { name: "x.y", ext: "tar.gz" }]],
  ["/own/x.tar.gz", "missing"],
  ["/dot/a-b.c", ["dotted", { a: "a-b", b: "c" }]],
  ["/dash/a-b.c", ["dashed", { a: "a", b: "b.c" }]],
  ["/either/a-b.c", ["byDot", { a: "a-b", b: "c" }]],
  ["/either/a-b.c.", ["byDash", { a: "a", b: "b.c." }]],
  ["/tail/a%20", "no-match"],
  ["/three/a-b-1-c-2-d-e", ["three", { a: "a-b-1-c", n: 2, b: "d-e" }]],
  ["/%40ada", ["profile", { handle: "ada" }]],
  ["/by/%40ada", ["byName", { name: "@ada" }]],
  ["/by/@ada", ["byHandle", { handle: "ada" }]],
  [
    "/list?ids=2%2C3,4&tabs=a%7Cb&words=a%2Cb,a",
    ["list", { ids: [2, 3, 4], tabs: ["a", "b"], words: ["a,b", "a"] }],
  ],
  ["/strict/1", "missing"],
  ["/pair/1?two=2", ["pairTwo", { id: 1, two: 2 }]],
  ["/pair/1", "missing"],
  ["/map/one?a=1&b=2", ["mapOne", { all: { b: "2" } }]],
  ["/map/two?a=2&b=1", ["mapTwo", { all: { a: "2" } }]],
  ["/twice/a/a", ["twice", { x: "a" }]],
  ["/twice/a/b", "no-match"],
])("%s resolves to %j", (path, expected) => {
  expect(resolved(`https://example.com/api${path}`)).toEqual(expected);
});

test("data classes try earlier splits and escaped text too, and name the field that fits nowhere", () => {
  expect({ ...new made.ItemData("/api/item/13-a-b") }).toEqual({ id: 13, slug: "a-b" });
  expect(new made.ProfileData("/api/%40ada").handle).toBe("ada");
  expect(made.ItemData.safeParse("/api/item/x-y").error).toMatchObject({
    reason: "invalid",
    field: "id",
  });
});

test("an empty array does not turn into its default", () => {
  const read = (...values) => ({ ...new made.DefaultsData(links.defaults(...values)) });
  const empty = { rest: ["r"], tags: [], ids: [], flags: [], joined: [] };
  expect(read(undefined, [], [], [], [])).toEqual(empty);
  expect(read(undefined, [null], [], [], [])).toEqual(empty);
  expect(read(undefined, [""]).tags).toEqual([""]);
  expect(read()).toEqual({ rest: ["r"], tags: ["a"], ids: [1], flags: [true], joined: ["a"] });
  expect(() => links.defaults([])).toThrow(UriBuildError);
});

test.each([" \thttps://example.com/api/list?q=a", "https://example.com/api/list?q=a \r\n"])(
  "%j is trimmed, as by URL",
  (pasted) => {
    const data = new made.ListData(pasted);
    expect([data.q, String(data), resolved(pasted)]).toEqual([
      "a",
      new URL(pasted).href,
      ["list", { q: "a" }],
    ]);
    expect(String(made.ListData.safeParse(pasted).data)).toBe(String(data));
  },
);

test("a directive in prose stays out of the sibling", async () => {
  const scratch = project({
    "a.ts": factory("/@ts-nocheck").replace(
      "/** @UriBuilder",
      "/** Not for @ts-ignore. @UriBuilder",
    ),
  });
  await scratch.generate();
  const comments = scratch.read("a.generated.ts").match(/\/\*\*[\s\S]*?\*\/|^\/\/.*/gm);
  expect(comments.join()).toContain("ts-ignore");
  expect(comments.join()).not.toContain("@ts-");
});

test("long lines are broken outside of text and names, and a key cannot end a comment", async () => {
  const long = `${"a, (b) [c] {d} <e>; ".repeat(6)}=> f`;
  const odd = await build(`/** @UriFactory @WithRoutes */
    export interface Café {
      /** @UriBuilder("/") @StringParam(name = "a\\nb", value = "${long}") @WithUriData("Readonly") */
      listOrganizationRepositoryCollaboratorInvitations(when?: string & { b: 1 }, /** @ParamMap */ all?: Record<string, string>): string;
    }`);
  expect(new odd.Readonly("/?when=x")).toMatchObject({ when: "x", aB: long });
});
