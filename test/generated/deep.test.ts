/** The deep style, with `qs` as its judge. */
import fc from "fast-check";
import qs from "qs";
import { expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const made = await build(`import type { Int, TypeAdapter } from "boring-uri";
  /** @TypeAdapter(cents) */
  export type Cents = number;
  export const cents: TypeAdapter<Cents> = { serialize: (n) => (n / 100).toFixed(2), deserialize: (text) => Math.round(Number(text) * 100) };
  type Range<T> = T | { gt?: T; lt?: T };
  export interface Filter {
    created?: Range<Int>;
    tags?: string[];
    items?: { name: string; size?: Int | "all"; codes?: Int[] }[];
    meta?: Record<string, string>;
    groups?: Record<string, { on: boolean }>;
    grid?: Int[][];
  }
  export interface Odd {
    price?: Range<Cents>; at?: Date | { from: Date }; state?: "a" | "b" | { not: "a" | "b" };
    /** @Param("per_page") */ size: Int | null; list: readonly string[]; __proto__?: string; valueOf?: string;
  }
  /** @UriFactory @WithRoutes */
  export interface Links {
    /** @UriBuilder("/find") @WithUriData */
    find(/** @Param(style = "deep", aliases = ["f"]) */ filter?: Filter, ids?: Int[], /** @ParamMap */ others?: Record<string, string>): string;
    /** @UriBuilder("/odd") */ odd(/** @Param("o", style = "deep") */ odd: Odd): string;
    /** @UriBuilder("/page") */ page(/** @Param(style = "deep") */ page: { size: Int }, /** @Param(style = "deep") */ expand: string[]): string;
  }
  /** @UriData(lenient = true) */
  export interface Old { /** @Param(style = "deep") */ filter?: Filter }`);
const { findRoute, oddRoute, pageRoute } = made;
const read = (query) => findRoute.parse(`/find?${query}`).filter;

const text = fc.string({ unit: fc.constantFrom(..."ab1 &=+%[]#é😀,."), maxLength: 4 });
const key = fc.string({ unit: fc.constantFrom(..."ab &=+%é."), minLength: 1, maxLength: 3 });
const some = (element) => fc.array(element, { minLength: 1, maxLength: 3 });
const plain = { noNullPrototype: true };
const partial = (model, requiredKeys = []) =>
  fc.record(model, { requiredKeys, ...plain }).filter((value) => Object.keys(value).length > 0);
const filter = partial({
  created: fc.oneof(fc.integer(), partial({ gt: fc.integer(), lt: fc.integer() })),
  tags: some(text),
  items: some(
    partial({ name: text, size: fc.oneof(fc.nat(), fc.constant("all")), codes: some(fc.nat()) }, [
      "name",
    ]),
  ),
  meta: fc.dictionary(key, text, { minKeys: 1, ...plain }),
  groups: fc.dictionary(key, fc.record({ on: fc.boolean() }, plain), { minKeys: 1, ...plain }),
  grid: some(some(fc.nat())),
});
const asText = (value) =>
  JSON.parse(JSON.stringify(value, (_, each) => (typeof each === "object" ? each : String(each))));

test("it writes what qs writes, and each reads the other's", () => {
  fc.assert(
    fc.property(filter, (filter) => {
      const query = findRoute.build({ filter }).slice("/find?".length);
      expect(query).toBe(qs.stringify({ filter }));
      expect(qs.parse(query)).toEqual(asText({ filter }));
      expect(read(query)).toStrictEqual(filter);
      const raw = qs.stringify({ filter }, { format: "RFC1738" }).replace(/%5[BD]/g, decodeURI);
      expect(read(raw)).toStrictEqual(filter);
      expect(findRoute.safeParseParams({}, qs.parse(query)).data).toStrictEqual({ filter });
      const { grid: _, ...flat } = filter;
      expect(read(qs.stringify({ filter: flat }, { arrayFormat: "brackets" })) ?? {}).toStrictEqual(
        flat,
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ["filter[tags]=a&filter[tags]=b", { tags: ["a", "b"] }],
  ["filter[tags][]=c&filter[tags][10]=b&filter[tags][9]=a", { tags: ["a", "b", "c"] }],
  ["filter[tags][99999999999999999999999]=b&filter[tags][4294967294]=a", { tags: ["a", "b"] }],
  [
    "filter[tags][0]=a&filter[tags][2]=c&filter%5btags%5d[01]=b&filter[tags][0]=x",
    { tags: ["a", "b", "c"] },
  ],
  ["%66ilter[tags][1]=b&filter[t%61gs][00]=a&filter]=1#&filter[created]=1", { tags: ["a", "b"] }],
  ["filter[created]=1&filter[created][gt]=2", { created: 1 }],
  ["filter[created]=&filter[created][gt]=2&filter[created][gt]=3", { created: { gt: 2 } }],
  ["filter[groups][a][on]&filter[unknown][x]=1", { groups: { a: { on: true } } }],
  ["f[created]=1", { created: 1 }],
  ["f[created]=1&filter[tags][0]=a", { tags: ["a"] }],
  ["filter=&filter[created]=&filters[created]=1", undefined],
])("%s is read", (query, filter) => {
  expect(read(query)).toStrictEqual(filter);
});

test.each([
  ["filter=1", "invalid", '"filter" must be an object, with its keys in brackets.'],
  ["filter[created][gt]=x", "invalid", '"filter[created][gt]" must be an integer.'],
  ["filter[created][gt][x]=1", "invalid", '"filter[created][gt]" must be an integer.'],
  [
    "filter[tags][length]=9",
    "invalid",
    '"filter[tags]" must be an array, with digits or nothing in its brackets.',
  ],
  ["filter[groups][secret][on]=x", "invalid", '"filter[groups][…][on]" must be true or false.'],
  ["filter[items][0][size]=1", "missing", '"filter[items][][name]" is missing; it must be text.'],
  [
    "filter[meta][a[b]]=1",
    "invalid",
    '"filter[meta]" must be an object, with its keys in brackets.',
  ],
  [
    `filter[created]=${"1".repeat(5000)}`,
    "too-long",
    '"filter[created]" must be at most 4,096 characters.',
  ],
])("a fault is named by its place (%#)", (query, reason, message) => {
  expect(made.FindData.safeParse(`/find?${query}`).error).toEqual({
    reason,
    field: "filter",
    message,
  });
});

test("no key reaches a prototype", () => {
  const filter = read(
    "filter[groups][__proto__][on]=1&filter[meta][__proto__]=a&filter[meta][constructor]=b&filter[__proto__][x]=1",
  );
  expect(JSON.stringify(filter)).toBe(
    '{"meta":{"__proto__":"a","constructor":"b"},"groups":{"__proto__":{"on":true}}}',
  );
  for (const each of [filter, filter.meta, filter.groups])
    expect(Object.getPrototypeOf(each)).toBe(Object.prototype);
  expect([{}.on, {}.x]).toEqual([undefined, undefined]);
  expect(findRoute.parse(findRoute.build({ filter })).filter).toStrictEqual(filter);
});

test("nested properties keep their adapters, keys and kinds of absence", () => {
  const odd = {
    price: { gt: 150 },
    at: new Date(0),
    state: { not: "a" },
    size: 2,
    list: [],
    ["__proto__"]: "p",
  };
  const uri = oddRoute.build({ odd });
  expect(decodeURIComponent(uri)).toBe(
    "/odd?o[price][gt]=1.50&o[at]=1970-01-01T00:00:00.000Z&o[state][not]=a&o[per_page]=2&o[__proto__]=p",
  );
  expect(Object.entries(oddRoute.parse(uri).odd)).toEqual(Object.entries(odd));
  expect(oddRoute.parse("/odd?o[price]=2&o[state]=b").odd).toStrictEqual({
    price: 200,
    state: "b",
    size: null,
    list: [],
  });
  expect(oddRoute.parse("/odd").odd).toStrictEqual({ size: null, list: [] });
  expect(pageRoute.parse("/page?page[size]=1")).toStrictEqual({ page: { size: 1 }, expand: [] });
  expect(pageRoute.safeParse("/page").error.message).toBe(
    '"page[size]" is missing; it must be an integer.',
  );
});

test.each([
  { grid: [[]] },
  { meta: { "a]": "" } },
  { meta: { "": "" } },
  { items: [{}] },
  { tags: "a" },
  { created: "1" },
  "a",
])("%o would not read back, and is refused", (filter) => {
  expect(() => findRoute.build({ filter })).toThrow(UriBuildError);
});

test("what holds nothing is left out, and null elements are skipped", () => {
  expect(findRoute.build({ filter: { created: {}, tags: [], meta: {} } })).toBe("/find");
  expect(findRoute.build({ filter: { tags: [null, "a"] } })).toBe(
    "/find?filter%5Btags%5D%5B0%5D=a",
  );
});

test("its keys are declared ones, for a map and for update", () => {
  expect(findRoute.parse("/find?filter[x]=1&f[y]=2&filters=3").others).toEqual({ filters: "3" });
  expect(() => findRoute.build({ others: { "filter[x]": "1" } })).toThrow(UriBuildError);
  expect(findRoute.update("/find?filter[tags][]=a&utm[x]=1", { filter: { created: 1 } })).toBe(
    "/find?filter%5Bcreated%5D=1&utm[x]=1",
  );
  expect(findRoute.safeParseParams({}, qs.parse("filter[meta][0]=a")).data.filter).toEqual({
    meta: { 0: "a" },
  });
  expect(findRoute.safeParseParams({}, { "filter[tags][]": ["a", "b"] }).data.filter).toEqual({
    tags: ["a", "b"],
  });
  expect(findRoute.safeParseParams({}, { ids: ["1", "2"] }).data).toEqual({ ids: [1, 2] });
});

test("a lenient reader drops just what does not read", () => {
  const query =
    "filter[created][gt]=x&filter[created][lt]=2&filter[items][0][size]=1&filter[items][1][name]=a&filter[grid]=x&filter=1";
  expect(new made.OldImpl(`/?${query}`).filter).toStrictEqual({
    created: { lt: 2 },
    items: [{ name: "a" }],
  });
});
