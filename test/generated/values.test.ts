/** Keys in the fragment, fragments as typed, lists with spaces, calendar dates and unions. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const made = await build(
  `import type { Int, IsoDate } from "boring-uri";
  export enum Mode { Auto = "auto" }
  /** @UriFactory("http://example.com") @WithRoutes @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/cb") @WithUriData */
    granted(/** @Fragment("access_token") */ token: string, /** @Fragment("state") */ state?: string, /** @Fragment("token_type") */ type?: string,
      /** @Fragment("expires_in") */ seconds?: Int, /** @Fragment("scope", separator = " ") */ scopes?: string[]): string;
    /** @UriBuilder("/denied") */ denied(/** @Fragment("error") */ error: "access_denied", /** @Fragment("state") */ state?: string): string;
    /** @UriBuilder("/keys") */ keys(a?: string, /** @Fragment("a", aliases = ["old"]) */ first?: string, /** @Fragment("b c") */ all?: string[]): string;
    /** @UriBuilder("/page") */ page(/** @Fragment(encoded = true) */ mark?: string): string;
    /** @UriBuilder("/authorize") */ authorize(/** @Param(separator = " ") @DefaultValue("openid email") */ scope?: string[]): string;
    /** @UriBuilder("/day/{day}") */ day(day: IsoDate, until?: IsoDate | "today"): string;
    /** @UriBuilder("/day/{slug}") */ slug(slug: string): string;
    /** @UriBuilder("/top/{n}") */ top(n: Int | "all", wrap?: boolean | "auto", at?: Date | number | Mode, flag?: bigint | boolean, list?: (Int | "")[]): string;
  }`,
  { erasableSyntaxOnly: false },
);
const { grantedRoute, keysRoute, pageRoute, authorizeRoute, dayRoute, topRoute } = made;
const matcher = new made.LinksMatcher();

describe("keys in the fragment", () => {
  test("the responses of RFC 6749's implicit grant (section 4.2.2) are read and built", () => {
    const uri =
      "http://example.com/cb#access_token=2YotnFZFEjr1zCsicMWpAA&state=xyz&token_type=example&expires_in=3600";
    const values = {
      token: "2YotnFZFEjr1zCsicMWpAA",
      state: "xyz",
      type: "example",
      seconds: 3600,
    };
    expect({ ...new made.GrantedData(uri) }).toStrictEqual(values);
    expect(grantedRoute.build(values)).toBe(uri);
    expect(made.deniedRoute.parse("/denied#error=access_denied&state=xyz")).toEqual({
      error: "access_denied",
      state: "xyz",
    });
    expect(grantedRoute.parse("/cb#access_token=a&scope=read+write%20all").scopes).toEqual([
      "read",
      "write",
      "all",
    ]);
    expect(grantedRoute.safeParse("/cb?access_token=a").error).toMatchObject({
      reason: "missing",
      field: "token",
    });
  });

  test("update does not turn an undeclared key that starts with ? into a declared one", () => {
    const uri = made.keysRoute.update("/keys#a=1&?a=2", { first: null });
    expect([...new URLSearchParams(uri.split("#")[1])]).toEqual([["?a", "2"]]);
  });

  test("URLSearchParams reads what is built, and any fragment is read as it does", () => {
    const unit = fc.constantFrom(..."a=&+#?é%", "b+c", "b%20c", "%41", "%2B", "a=");
    const text = fc.string({ unit, maxLength: 12 });
    const theirs = (uri) => {
      const pairs = new URLSearchParams(new URL(uri).hash.slice(1));
      return {
        first: pairs.get("a") ?? undefined,
        all: pairs.has("b c") ? pairs.getAll("b c") : undefined,
      };
    };
    fc.assert(
      fc.property(text, fc.array(text, { minLength: 1 }), (first, all) => {
        expect(theirs(keysRoute.build({ a: "query", first, all }))).toEqual({ first, all });
        expect(keysRoute.parse(`/keys#${first}`)).toEqual(
          theirs(`http://example.com/keys#${first}`),
        );
      }),
      { seed: 1, numRuns: 1500 },
    );
  });

  test("update keeps the pairs that are not declared", () => {
    expect(keysRoute.update("/keys?a=1&x#y=2&old=3", { all: ["4"] })).toBe(
      "/keys?a=1&x#a=3&b%20c=4&y=2",
    );
    expect(keysRoute.update("/keys#a=1", { first: null })).toBe("/keys");
  });
});

test("an encoded fragment stays as typed", () => {
  const mark = ":~:text=a%2Cb,c&text=d?/";
  expect(pageRoute.build({ mark })).toBe(`http://example.com/page#${mark}`);
  expect(pageRoute.parse(new URL(pageRoute.build({ mark })))).toEqual({ mark });
  expect(pageRoute.build({ mark: "a b#é%" })).toBe("http://example.com/page#a%20b%23%C3%A9%25");
});

test("a list may be joined by spaces", () => {
  expect(authorizeRoute.build()).toBe("http://example.com/authorize?scope=openid%20email");
  for (const scope of [["a+b", "c%20d"], []])
    expect(authorizeRoute.parse(authorizeRoute.build({ scope }))).toEqual({ scope });
  expect(authorizeRoute.safeParseParams({}, { scope: "a b" }).data).toEqual({ scope: ["a", "b"] });
  expect(() => authorizeRoute.build({ scope: ["a b"] })).toThrow(
    '"scope" must be free of elements with spaces.',
  );
});

test.each([
  ["2024-02-29", true],
  ["0000-02-29", true],
  ["2000-12-31", true],
  ["2023-02-29", false],
  ["1900-02-29", false],
  ["2024-04-31", false],
  ["2024-13-01", false],
  ["2024-01-00", false],
  ["2024-1-1", false],
  ["2024-01-01T00:00Z", false],
])("%s is an IsoDate: %s", (day, isDate) => {
  expect(matcher.resolve(`/day/${day}`).route).toBe(isDate ? "day" : "slug");
  expect(dayRoute.safeParse(`/day/2024-01-01?until=${day}`).success).toBe(isDate);
  if (isDate) expect(dayRoute.parse(dayRoute.build({ day }))).toEqual({ day });
  else expect(() => dayRoute.build({ day })).toThrow(UriBuildError);
});

describe("unions", () => {
  test.each([
    [{ n: 5, wrap: true }, "/top/5?wrap=true"],
    [{ n: "all", wrap: "auto", at: "auto" }, "/top/all?wrap=auto&at=auto"],
    [{ n: -1, at: 1.5, flag: 1n }, "/top/-1?at=1.5&flag=1"],
    [
      { n: 0, at: new Date(0), flag: false, list: [1, ""] },
      "/top/0?at=1970-01-01T00%3A00%3A00.000Z&flag=false&list=1&list=",
    ],
  ])("%o is %s", (params, uri) => {
    expect(topRoute.build(params, { baseUri: "" })).toBe(uri);
    expect(matcher.resolve(uri).params).toStrictEqual(params);
  });

  test("other values and texts are refused", () => {
    for (const n of ["5", "none", 1.5, true])
      expect(() => topRoute.build({ n })).toThrow(UriBuildError);
    expect(matcher.match("/top/none")).toBe(-1);
    expect(topRoute.safeParse("/top/none").error.message).toBe(
      '"n" must be one of "all", or an integer.',
    );
    expect(topRoute.parse("/top/1?at=&flag")).toStrictEqual({ n: 1, flag: true });
    expect(dayRoute.parse("/day/2024-01-01?until=today").until).toBe("today");
  });
});
