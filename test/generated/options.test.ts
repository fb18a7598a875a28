/** The options of a factory: omitDefaults, lenient, ignoreCase and readable. */
import { describe, expect, test } from "vitest";
import { build } from "../support/compile.js";

const made = await build(
  `import type { Int, TypeAdapter } from "boring-uri";
  export enum Sort { New = "new", Top = "top" }
  export const hex: TypeAdapter<number> = { serialize: (n) => n.toString(16), deserialize(text) { if (!/^[\\da-f]+$/.test(text)) throw new Error(); return parseInt(text, 16); } };

  /** @UriFactory(omitDefaults = true) @WithRoutes */
  export interface Short {
    /** @UriBuilder("/products") */
    products(/** @DefaultValue(1) */ page?: Int, /** @DefaultValue("new") */ sort?: Sort, q?: string): string;
    /** @UriBuilder("/spelt") */
    spelt(/** @DefaultValue("1.50") */ n?: number, /** @DefaultValue("on") */ on?: boolean, /** @DefaultValue("1970-01-01") */ at?: Date,
      /** @DefaultValue("ff") @TypeAdapter(hex) */ colour?: number, /** @DefaultValue(7) */ big?: bigint, /** @Fragment @DefaultValue("a b") */ part?: string): string;
    /** @UriBuilder("/lists") */
    lists(/** @DefaultValue(["a", "b"]) */ tags?: string[], /** @Param(separator = ",") @DefaultValue("1,2") */ ids?: Int[]): string;
    /** @UriBuilder("/docs/{lang?}/{...path}") */
    docs(/** @DefaultValue("en") */ lang?: "en" | "de", /** @DefaultValue("a/index") */ path?: string): string;
    /** @UriBuilder("/gap/{a?}/{b?}/{...c}") */
    gap(a?: string, /** @DefaultValue(1) */ b?: Int, /** @DefaultValue(["x"]) */ c?: string[]): string;
    /** @UriBuilder("/{lang?}/{kind}/{page?}/{size?}") */
    paged(/** @DefaultValue("en") */ lang?: "en" | "de", /** @DefaultValue("x") */ kind?: "x" | "y", /** @DefaultValue(1) */ page?: Int, /** @DefaultValue(10) */ size?: Int): string;
  }

  /** @UriFactory(lenient = true) @WithRoutes @WithUriMatcher(all = true) */
  export interface Kind {
    /** @UriBuilder("/user/{id}/{page?}") @WithUriData */
    user(id: Int, page?: Int, tab?: "posts" | "likes", limit?: Int | null, /** @TypeAdapter(hex) */ colour?: number, /** @Fragment */ line?: Int): string;
    /** @UriBuilder("/find") */
    find(n: Int, ids: Int[], /** @Param(separator = ",") */ more?: Int[], /** @DefaultValue([5]) */ usual?: Int[], /** @Fragment("at") */ at?: Date): string;
  }
  /** @UriData("/Item/{id}", lenient = true, ignoreCase = true) */
  export interface Item { id: string; page?: Int }
  /** @UriData */
  export interface Child extends Item { size?: Int }

  /** @UriFactory("https://example.com/App", ignoreCase = true) @WithRoutes @WithUriMatcher(all = true) */
  export interface Loose {
    /** @UriBuilder("/About/Us") */ about(): string;
    /** @UriBuilder("/about/{name}") @WithUriData */ person(name: string): string;
    /** @UriBuilder("/size/W{w}x{h}.PNG") */ size(w: string, h: string): string;
    /** @UriBuilder("/tab/{tab}") */ tab(tab: "Posts"): string;
    /** @UriBuilder("/café/{...path}/Edit") */ edit(path: string): string;
  }

  /** @UriFactory(readable = true) @WithRoutes("Page") @WithUriMatcher(all = true) */
  export interface Plain {
    /** @UriBuilder("/p/{did}") @StringParam(name = "$top", value = "a:b") */
    profile(did: string, /** @Param("page[to]") */ to?: string, /** @Param(separator = ",") */ list?: string[], /** @ParamMap */ others?: Record<string, string>): string;
    /** @UriBuilder("/item/{id}-{slug}") */ item(id: Int, slug: string): string;
    /** @UriBuilder("/pair/{a}-{b}") */ pair(a: string, b: string): string;
    /** @UriBuilder("/u/{name}") */ named(name: string): string;
    /** @UriBuilder("/u/@{handle}") */ handle(handle: string): string;
    /** @UriBuilder("/{first}/x/y") */ first(first: string): string;
    /** @UriBuilder("/deep") */ deep(/** @Param(style = "deep") */ f: { at?: Date }): string;
  }`,
  { erasableSyntaxOnly: false },
);

describe("omitDefaults", () => {
  const date = new Date(0);
  const spelt = { n: 1.5, on: true, at: date, colour: 255, big: 7n, part: "a b" };
  const paged = { lang: "en", kind: "x", page: 1, size: 10 };
  test.each([
    ["products", {}, "/products", { page: 1, sort: "new" }],
    ["products", { page: 1, sort: "new" }, "/products", {}],
    ["products", { page: 2, sort: "new", q: "" }, "/products?page=2&q=", {}],
    ["products", { page: 1, sort: "top" }, "/products?sort=top", {}],
    ["spelt", spelt, "/spelt", {}],
    ["spelt", { on: false, colour: 1, part: "" }, "/spelt?on=false&colour=1#", spelt],
    ["lists", { tags: ["a", "b"], ids: [1, 2] }, "/lists", {}],
    ["lists", { tags: ["b", "a"], ids: [1] }, "/lists?tags=b&tags=a&ids=1", {}],
    ["lists", { tags: [], ids: [] }, "/lists?tags&ids=", {}],
    ["docs", { lang: "en", path: "a/index" }, "/docs", {}],
    ["docs", { lang: "en", path: "a" }, "/docs/a", {}],
    ["docs", { lang: "en", path: "de/a" }, "/docs/en/de/a", {}],
    ["gap", { b: 1, c: ["x"] }, "/gap", {}],
    ["gap", { a: "a", b: 1, c: ["y"] }, "/gap/a/1/y", {}],
    ["paged", {}, "/x", paged],
    ["paged", { lang: "de", page: 2 }, "/de/x/2", paged],
    ["paged", { size: 5 }, "/x/1/5", paged],
  ])("%s builds %o as %s", (name, values, uri, defaults) => {
    const route = made.shortRoutes[name];
    expect(route.build(values)).toBe(uri);
    expect(route.parse(uri)).toStrictEqual({ ...defaults, ...values });
  });

  test("update takes a default out of the address", () => {
    expect(made.productsRoute.update("/products?page=2&x", { page: 1 })).toBe("/products?x");
  });
});

describe("lenient", () => {
  test.each([
    ["/user/1?tab=gone&limit=x&colour=zz#top", { id: 1 }],
    ["/user/1?tab=likes&limit=2#3", { id: 1, tab: "likes", limit: 2, line: 3 }],
    [
      "/find?n=1&ids=1&ids=x&ids=3&more=x,2&usual=x&usual=6",
      { n: 1, ids: [1, 3], more: [2], usual: [6] },
    ],
    ["/find?n=1&ids=x&more=x&usual=x#at=never", { n: 1, ids: [], usual: [5] }],
    ["/find?n=1&usual=", { n: 1, ids: [], usual: [] }],
  ])("%s opens", (uri, params) => {
    expect(new made.KindMatcher().resolve(uri).params).toStrictEqual(params);
  });

  test("required values, the path and overlong numbers are still refused", () => {
    expect(made.findRoute.safeParse("/find?n=x").error.reason).toBe("invalid");
    expect(made.UserData.safeParse("/user/1/x").error.field).toBe("page");
    expect(made.UserData.safeParse(`/user/1?limit=${"1".repeat(5000)}`).error.reason).toBe(
      "too-long",
    );
  });

  test("a @UriData interface takes it, and passes it on with its template", () => {
    expect({ ...new made.ItemImpl("/ITEM/Ab/more?page=x") }).toStrictEqual({ id: "Ab" });
    expect({ ...new made.ChildImpl("/item/Ab?size=x&page=2") }).toStrictEqual({
      id: "Ab",
      page: 2,
    });
  });
});

describe("ignoreCase", () => {
  const matcher = new made.LooseMatcher();
  test.each([
    ["/app/about/us", "about", {}],
    ["https://example.com/APP/%41BOUT/uS", "about", {}],
    ["/App/ABOUT/Ada", "person", { name: "Ada" }],
    ["/app/SIZE/wAXB.png", "size", { w: "A", h: "B" }],
    ["/app/TAB/Posts", "tab", { tab: "Posts" }],
    ["/app/CAF%c3%a9/A/b/EDIT", "edit", { path: "A/b" }],
  ])("%s is %s", (uri, route, params) => {
    expect(matcher.resolve(uri)).toMatchObject({ route, params });
    expect(made.looseRoutes[route].parse(uri)).toStrictEqual(params);
  });

  test.each(["/app/tab/posts", "/app/CAFÉ/a/edit", "/app/\u017Fize/w1x2.png"])(
    "%s misses",
    (uri) => {
      expect(matcher.match(uri)).toBe(-1);
    },
  );

  test("builders keep the declared case, and escape a separator in either", () => {
    const uri = made.sizeRoute.build({ w: "1", h: "X2x" });
    expect(uri).toBe("https://example.com/App/size/W1x%582%78.PNG");
    expect(made.sizeRoute.parse(uri)).toEqual({ w: "1", h: "X2x" });
    expect(String(new made.PersonData("/APP/about/Ada"))).toBe("/APP/about/Ada");
    expect(made.personRoute.update("/APP/ABOUT/Ada?x", { name: "Bo" })).toBe("/APP/about/Bo?x");
  });
});

describe("readable", () => {
  test.each([
    ["profile", { did: "did:plc:x,@/?" }, "/p/did:plc:x,@%2F%3F?$top=a:b"],
    ["profile", { did: "a", to: "/a@b:c,d&%2F" }, "/p/a?page[to]=/a@b:c,d%26%252F&$top=a:b"],
    ["profile", { did: "a", list: ["a,b", "c:d"] }, "/p/a?list=a%2Cb,c:d&$top=a:b"],
    ["profile", { did: "a", others: { "$a[b]:": "$/" } }, "/p/a?$a[b]%3A=%24/&$top=a:b"],
    ["item", { id: 13, slug: "a-blog-post" }, "/item/13-a-blog-post"],
    ["pair", { a: "a-b", b: "c-d" }, "/pair/a-b-c%2Dd"],
    ["named", { name: "@ada:1" }, "/u/%40ada:1"],
    ["deep", { f: { at: new Date(0) } }, "/deep?f[at]=1970-01-01T00:00:00.000Z"],
  ])("%s builds %o as %s", (route, params, uri) => {
    expect(made.plainPages[route].build(params)).toBe(uri);
    for (const text of [uri, new URL(uri, "https://a.example").href])
      expect(new made.PlainMatcher().resolve(text)).toMatchObject({ route, params });
  });

  test("a value never becomes a deep link's user or port", () => {
    expect(made.firstPage.build({ first: "a@b:c" }, { baseUri: "app://" })).toBe(
      "app:///a@b:c/x/y",
    );
  });
});
