/** How text becomes values, and the faults that similar tools are known for. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Uri, UriBuildError, UriParseError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const BASE = "https://example.com";

const made = await build(
  `import type { Int, Uri } from "boring-uri";
    export enum Size { Small = 1, Large = 2 }
    /** @UriFactory("https://example.com") @WithUriMatcher(all = true) */
    export interface Links {
      /** @UriBuilder("/item/{name}") @WithUriData */
      item(name: string, q?: string, tags?: string[], n?: Int): string;
      /** @UriBuilder("/item/{id}/100%25/é") @WithUriData */
      numbered(id: Int, as: string[], bs: string[]): string;
      /** @UriBuilder("/joined") @WithUriData */
      joined(/** @Param(separator = ",") */ tags: string[]): string;
      /** @UriBuilder("/map") @WithUriData @StringParam(name = "v", value = "1") */
      map(own: string | undefined, /** @ParamMap */ others: Record<string, string>): string;
      /** @UriBuilder("/all") @WithUriData */
      all(/** @ParamMap */ pairs: Record<string, string[]>): string;
      /** @UriBuilder("/typed") @WithUriData */
      typed(number?: number, big?: bigint, flag?: boolean, date?: Date, size?: Size, tab?: "a" | "b", uri?: Uri, url?: URL, ints?: Int[]): string;
      /** @UriBuilder("/absent") @WithUriData */
      absent(must: Int, list: string[], unset: string | undefined, nothing: string | null, both: string | null | undefined, keyless?: string): string;
    }`,
  { erasableSyntaxOnly: false },
);
const links = new made.LinksImpl();
const matcher = new made.LinksMatcher();

describe("known pitfalls", () => {
  test.each([
    ["/item/a%252Fb", { name: "a%2Fb" }],
    ["/item/x?q=100%", { name: "x", q: "100%" }],
    ["/item/x?q=%GG", { name: "x", q: "%GG" }],
    ["/item/a+b?q=a+b", { name: "a+b", q: "a b" }],
    ["/item/x?q=662E41", { name: "x", q: "662E41" }],
    ["/item/x?tags=a", { name: "x", tags: ["a"] }],
    ["/item/x/", { name: "x" }],
    ["/item/x#_=_", { name: "x" }],
    ["/item/x#?q=1", { name: "x" }],
    ["//item///x?q=1&q=2&other=3", { name: "x", q: "1" }],
  ])("%s reads as %j", (path, params) => {
    expect({ ...new made.ItemData(BASE + path) }).toStrictEqual(params);
    expect(matcher.resolve(BASE + path)).toStrictEqual({
      route: "item",
      code: made.LinksMatcher.MatcherCode.ITEM,
      params,
    });
  });

  test("a slash in a value is escaped, reads back and matches", () => {
    expect(links.item("1/2")).toBe(`${BASE}/item/1%2F2`);
    expect(matcher.resolve(links.item("1/2")).params).toEqual({ name: "1/2" });
  });

  test.each(["..", ".", ""])("a path value of %j is refused", (name) => {
    expect(() => links.item(name)).toThrow(
      expect.objectContaining({ name: "UriBuildError", field: "name" }),
    );
  });

  test("an integer past the safe range is invalid, not rounded", () => {
    expect(matcher.resolve("/item/x?n=9007199254740993").error).toMatchObject({
      reason: "invalid",
      field: "n",
    });
  });

  test("an element that holds the separator stays one element", () => {
    expect(links.joined(["a,b", null, "c"])).toBe(`${BASE}/joined?tags=a%2Cb,c`);
    expect(new made.JoinedData(links.joined(["a,b"])).tags).toEqual(["a,b"]);
    expect(() => links.joined(["a", ""])).toThrow(UriBuildError);
  });

  test("__proto__ and constructor are ordinary keys of a @ParamMap", () => {
    const { others } = new made.MapData("/map?__proto__=1&constructor=2&own=3&v=1");
    expect(Object.entries(others)).toEqual([
      ["__proto__", "1"],
      ["constructor", "2"],
    ]);
    expect(Object.getPrototypeOf(others)).toBe(Object.prototype);
    expect(links.map(undefined, others)).toBe(`${BASE}/map?__proto__=1&constructor=2&v=1`);
  });

  test.each(["own", "v"])("a @ParamMap cannot write the declared key %s", (key) => {
    expect(() => links.map("a", { [key]: "b" })).toThrow(
      `"others" must be free of the declared key "${key}".`,
    );
  });

  test.each([
    `${BASE}/item//`,
    `${BASE}/item/..`,
    `${BASE}/item/%2e%2E`,
    `${BASE}/item/x/y`,
    `${BASE}/items/x`,
    `${BASE}@other.example/item/x`,
    `${BASE}.other.example/item/x`,
    `${BASE}:8443/item/x`,
    `${BASE}:80/item/x`,
    "http://example.com/item/x",
    "//other.example/item/x",
    "https:item/x",
  ])("%s does not match", (uri) => {
    expect(matcher.match(uri)).toBe(-1);
    expect(matcher.resolve(uri)).toEqual({
      route: null,
      error: { reason: "no-match", message: "No route fits the URI." },
    });
  });

  test.each([
    "HTTPS://Example.COM/item/x",
    `${BASE}:443/item/x`,
    "https://ada@example.com/item/x",
    "/item/x",
    "item/x",
    `${BASE}/%69tem/x`,
  ])("%s matches", (uri) => expect(matcher.resolve(uri).params).toEqual({ name: "x" }));
});

describe("types", () => {
  const read = (query) => made.TypedData.safeParse(`/typed?${query}`);

  test.each([
    ["number=-1.5e3", { number: -1500 }],
    ["number=%2B.5", { number: 0.5 }],
    ["number=-0", { number: 0 }],
    ["big=-90071992547409930", { big: -90071992547409930n }],
    ["flag", { flag: true }],
    ["flag=ON", { flag: true }],
    ["flag=False", { flag: false }],
    ["flag=0", { flag: false }],
    ["date=2024-02-29", { date: new Date("2024-02-29T00:00:00Z") }],
    ["date=0099-01-01T10:00%2B02:30", { date: new Date("0099-01-01T07:30:00Z") }],
    ["date=2024-01-01T00:00:01.23456Z", { date: new Date("2024-01-01T00:00:01.234Z") }],
    ["size=2&tab=b", { size: 2, tab: "b" }],
    [
      "uri=a%3Ab&url=https://a.example",
      { uri: Uri.parse("a:b"), url: new URL("https://a.example") },
    ],
    ["ints=1&ints=&ints=2", { ints: [1, 2] }],
    ["number=&big=&flag=&date=&size=&tab=&url=&ints=", {}],
  ])("?%s reads", (query, expected) => {
    expect({ ...read(query).data }).toStrictEqual(expected);
  });

  test.each([
    "number=0x10",
    "number=%201",
    "number=12abc",
    "number=1e999",
    "number=NaN",
    "big=1.0",
    "big=%2B1",
    "flag=yes",
    "date=2023-02-29",
    "date=2024-13-01",
    "date=2024-01-00",
    "date=2024-01-01T10:00",
    "date=2024-01-01T25:00Z",
    "date=1",
    "size=Small",
    "size=3",
    "tab=A",
    "url=%2Frelative",
    "ints=1&ints=1.5",
  ])("?%s is invalid", (query) => {
    expect(read(query).error).toMatchObject({ reason: "invalid", field: query.split("=")[0] });
  });

  test.each([
    ["number", 0, Number.NaN],
    ["number", 0, Infinity],
    ["number", 0, "1"],
    ["big", 1, 1],
    ["big", 1, 10n ** 4096n],
    ["flag", 2, "true"],
    ["date", 3, new Date(Number.NaN)],
    ["size", 4, 3],
    ["size", 4, "1"],
    ["tab", 5, "c"],
    ["ints", 8, [1.5]],
    ["ints", 8, [2 ** 53]],
    ["ints", 8, "1"],
  ])("builders refuse a bad %s (case %$)", (field, index, value) => {
    expect(() => links.typed(...Array(index).fill(undefined), value)).toThrow(
      expect.objectContaining({ name: "UriBuildError", field }),
    );
  });

  test("a lone surrogate is written as U+FFFD", () => {
    expect(links.item("a \ud800")).toBe(`${BASE}/item/a%20%EF%BF%BD`);
  });
});

describe("paths", () => {
  const readers = (uri) => [made.NumberedData.safeParse(uri), matcher.resolve(uri)];

  test.each([
    ["007", 7],
    ["-5", -5],
    ["4%32", 42],
    ["999999999999999", 999999999999999],
    ["9007199254740991", Number.MAX_SAFE_INTEGER],
  ])("the segment %s is an integer", (text, id) => {
    expect(readers(`/item/${text}/100%25/%C3%A9`)).toMatchObject([
      { data: { id } },
      { params: { id } },
    ]);
  });

  test.each(["12abc", "1.0", "1&", "9007199254740992"])("the segment %s is no integer", (text) => {
    expect(readers(`/item/${text}/100%25/%C3%A9`)).toMatchObject([
      { error: { reason: "invalid", field: "id" } },
      { error: { reason: "no-match" } },
    ]);
  });

  test.each([
    ["100%/é", true],
    ["%3100%25/%c3%a9", true],
    ["100%2525/é", false],
    ["100%25/éa", false],
    ["100%25", false],
  ])("constants fit %s: %s", (path, isFit) => {
    const [{ success }, { route }] = readers(`${BASE}/item/1/${path}`);
    expect([success, route === "numbered"]).toEqual([isFit, isFit]);
  });
});

describe("absence", () => {
  test("each kind of absent field reads as its type says, in the order declared", () => {
    const expected = [
      ["must", 1],
      ["list", []],
      ["unset", undefined],
      ["nothing", null],
      ["both", undefined],
    ];
    expect(Object.entries(new made.AbsentData("/absent?must=1"))).toEqual(expected);
    expect(Object.entries(matcher.resolve("/absent?must=1").params)).toEqual(expected);
    expect(Object.keys(new made.ItemData("/item/x?n=1&q=2"))).toEqual(["name", "q", "n"]);
  });

  test("a missing field is named, and the URI is not", () => {
    const issue = {
      reason: "missing",
      field: "must",
      message: '"must" is missing; it must be an integer.',
    };
    expect(() => new made.AbsentData("/absent?token=secret&must=")).toThrow(
      expect.objectContaining(issue),
    );
    expect(() => new made.AbsentData("/absent")).toThrow(UriParseError);
    expect(() => links.absent(undefined, [])).toThrow('"must" is required.');
  });
});

describe("limits", () => {
  test("a URI over 2 MiB is neither built nor read", () => {
    const long = "a".repeat(2 * 1024 * 1024);
    expect(() => links.item(long)).toThrow(UriBuildError);
    expect(made.ItemData.safeParse(`/item/${long}`).error.reason).toBe("too-long");
    expect(matcher.resolve(`/item/${long}`).error.reason).toBe("too-long");
    expect(matcher.match(`/item/${long}`)).toBe(-1);
  });

  test("long lists and long escaped texts read back whole", () => {
    const as = Array.from({ length: 8192 }, (_, index) => `a${index}`);
    const bs = Array.from({ length: 9000 }, (_, index) => `b ${index}`);
    expect({ ...new made.NumberedData(links.numbered(1, as, bs)) }).toEqual({ id: 1, as, bs });
    const name = bs.join("é😀");
    expect({ ...new made.ItemData(links.item(name, name)) }).toEqual({ name, q: name });
  });

  test("a number over 4,096 characters is too long", () => {
    expect(matcher.resolve(`/typed?big=${"1".repeat(4096)}`).route).toBe("typed");
    expect(matcher.resolve(`/typed?big=${"1".repeat(4097)}`).error).toMatchObject({
      reason: "too-long",
      field: "big",
    });
  });
});

test("keys are found in any order and spelling, also when two members read one", async () => {
  const { TwiceImpl } = await build(`/** @UriData */ export interface Twice {
    /** @Param("é k") */ first: string; other?: string; /** @Param("é k") */ all: string[] }`);
  const data = new TwiceImpl("/?%c3%a9+k=1&otherwise=x&é%20k=2&%6Fther=o&%C3%A9%20k#&other=3");
  expect({ ...data }).toEqual({ first: "1", other: "o", all: ["1", "2", ""] });
});

test("a key without = is true wherever true is a value", async () => {
  const { FlagsImpl } = await build(`/** @UriData */ export interface Flags {
    only?: true; mode?: boolean | "auto"; blank?: true | ""; /** @Param(separator = ",") */ all: boolean[] }`);
  expect({ ...new FlagsImpl("/?only&mode&blank&all&all=0,1") }).toEqual({
    only: true,
    mode: true,
    blank: "",
    all: [true, false, true],
  });
});

test("readers take anything with an href", () => {
  for (const input of [Uri.parse(links.item("x")), new URL(links.item("x")), { href: "/item/x" }]) {
    expect(new made.ItemData(input).toString()).toBe(input.href);
  }
  expect(matcher.resolve(undefined).error.reason).toBe("no-match");
});

test("a query reads as URLSearchParams reads it", () => {
  const escapes = fc
    .integer({ min: 0, max: 255 })
    .map((byte) => `%${byte.toString(16).padStart(2, "0")}`);
  const pieces = fc.constantFrom(
    ..."ab=&+%?; /",
    "%2",
    "%zz",
    "%C3%A9",
    "%ED%A0%80",
    "%F0%9F%98%80",
    "%EF%BB%BF",
    "%E0%80",
    "é",
    "😀",
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(escapes, pieces, pieces), { maxLength: 16 }), (parts) => {
      const uri = `${BASE}/all?${parts.join("")}&`;
      const reference = new URL(uri).searchParams;
      const expected = [...new Set(reference.keys())].map((key) => [key, reference.getAll(key)]);
      expect(new made.AllData(uri).pairs).toEqual(Object.fromEntries(expected));
      const parsed = Uri.parse(uri);
      expect(
        parsed.getQueryParameterNames().map((key) => [key, parsed.getQueryParameters(key)]),
      ).toEqual(expected);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test("declared keys read as URLSearchParams reads them", () => {
  const piece = fc.constantFrom(
    ..."&&==+?#%a!",
    "q",
    "&q=",
    "tags",
    "&tags=",
    "%71",
    "t%61gs",
    "%26",
  );
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 12 }), (query) => {
      const uri = `${BASE}/item/x?${query}`;
      const reference = new URL(uri).searchParams;
      for (const { q, tags = [] } of [new made.ItemData(uri), matcher.resolve(uri).params]) {
        expect([q ?? null, tags]).toEqual([reference.get("q"), reference.getAll("tags")]);
      }
    }),
    { seed: 2, numRuns: 3000 },
  );
});
