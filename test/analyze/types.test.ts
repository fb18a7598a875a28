import { expect, test } from "vitest";
import { build, buildProject, compile } from "../support/compile.js";
import { factory, project, Scratch } from "../support/scratch.js";

const route = (parameters, head) =>
  factory("/a", parameters, head)
    .replace('("https://example.com")', "")
    .replace('"/a")', '"/a") @WithUriData');
const UPPER =
  "{ serialize: (text: string): string => text.toUpperCase(), deserialize: (text: string): string => text.toLowerCase() }";

test("the fields of an object follow its declarations, or else their names", async () => {
  const cases = {
    Child: "z&y&c",
    "Late & Early": "m&z&y",
    'Pick<Child, "c" | "z">': "z&c",
    "Partial<Child>": "z&y&c",
    'Omit<Child, "y"> & { a: string }': "z&c&a",
    'Record<"y" | "c" | "m", string>': "c&m&y",
    "Wrapped<Early>": "z&y&c",
  };
  const made = await build({
    "types.ts": `
      export interface Child extends Early { c: string }
      export interface Early { z: string; y: string }
      export interface Late { m: string }
      export type Wrapped<T> = T & { c: string };`,
    "links.ts": `
      import type { Child, Early, Late, Wrapped } from "./types.js";
      /** @UriFactory */
      export interface Links { ${Object.keys(cases)
        .map((type, index) => `/** @UriBuilder */ go${index}(args: ${type}): string;`)
        .join("\n")} }`,
  });
  const given = { a: "", c: "", m: "", y: "", z: "" };
  const orders = Object.keys(cases).map((_, index) =>
    new made.LinksImpl()[`go${index}`](given).slice(2).replaceAll("=", ""),
  );
  expect(orders).toEqual(Object.values(cases));
});

test("the nearest declaration wins, across files, aliases and generic parents", async () => {
  const made = await build({
    "parents.ts": `
      export interface Root { /** @Param("root") */ x: string }
      export interface Far extends Root {}
      export interface Near extends Root { /** @Param("near") */ x: string }
      export interface Finder<Id> { /** @UriBuilder("/find/{id}") @WithUriData */ find: (id: Id) => string }`,
    "links.ts": `
      import type { Far, Finder, Near } from "./parents.js";
      /** @UriData */
      export interface Both extends Far, Near {}
      /** @UriFactory */
      export type Links = Finder<bigint> & { /** @UriBuilder("/own") */ own(): string };`,
  });
  expect(new made.BothImpl("/?root=1&near=2").x).toBe("2");
  expect(new made.FindData(new made.LinksImpl().find(7n)).id).toBe(7n);
});

test.each([
  [
    "an alias of a primitive",
    {
      "a.ts": route(
        "x?: Maybe<Code>[]",
        `/** @TypeAdapter(upper) */ type Code = string; type Maybe<T> = T | null; export const upper = ${UPPER};`,
      ),
    },
    ["a"],
  ],
  [
    "a default export",
    {
      "a.ts": route(
        "/** @TypeAdapter({@link upper}) */ x: string",
        'import upper from "./upper.js";',
      ),
      "upper.ts": `export default ${UPPER};`,
    },
    "a",
  ],
  [
    "a static member",
    {
      "a.ts": route(
        "/** @TypeAdapter(All.upper) */ x: string",
        `export class All { static upper = ${UPPER}; }`,
      ),
    },
    "a",
  ],
  [
    "a type-only re-export",
    {
      "a.ts": route(
        "/** @TypeAdapter(upper) */ x: string",
        'import type { upper } from "./index.js";',
      ),
      "index.ts": 'export type { upper } from "./upper.js";',
      "upper.ts": `export const upper = ${UPPER};`,
    },
    "a",
  ],
  [
    "a package's type",
    {
      "a.ts": route("x: Code", 'import type { Code } from "pkg";'),
      "node_modules/pkg/package.json": { type: "module", exports: "./index.js" },
      "node_modules/pkg/index.js":
        "export const upper = { serialize: (t) => t.toUpperCase(), deserialize: (t) => t.toLowerCase() };",
      "node_modules/pkg/index.d.ts": 'export * from "./code.js"; export * from "./upper.js";',
      "node_modules/pkg/code.d.ts":
        '/** @TypeAdapter(import("./upper.js").upper) */ export type Code = string;',
      "node_modules/pkg/upper.d.ts":
        "export declare const upper: { serialize(text: string): string; deserialize(text: string): string };",
    },
    "a",
  ],
])("an adapter is found through %s", async (_, files, value) => {
  const made = await build(files, { isolatedDeclarations: false, noUnusedLocals: false });
  expect(new made.LinksImpl().go(value)).toBe("/a?x=A");
  expect(new made.GoData("/a?x=A").x).toEqual(value);
});

test("an adapter for the whole array converts it whole, and one at a field overrides the built-in form", async () => {
  const made = await build(
    route(
      "/** @TypeAdapter(dashed) */ ids: number[], /** @TypeAdapter(seconds) */ at: Date",
      `import type { TypeAdapter } from "boring-uri";
      export const dashed: TypeAdapter<number[]> = { serialize: (ids) => ids.join("-"), deserialize: (text) => text.split("-").map(Number) };
      export const seconds: TypeAdapter<Date> = { serialize: (at) => at.toISOString() && String(+at / 1000), deserialize: (text) => new Date(+text * 1000) };`,
    ),
  );
  expect(new made.LinksImpl().go([1, 2], new Date(5000))).toBe("/a?ids=1-2&at=5");
  expect({ ...new made.GoData("/a?ids=1-2&at=5") }).toEqual({ ids: [1, 2], at: new Date(5000) });
  expect(() => new made.LinksImpl().go([], new Date(Number.NaN))).toThrow(
    expect.objectContaining({ field: "at", cause: expect.any(RangeError) }),
  );
});

test("an alias keeps its adapter through generics and indexed access", async () => {
  const fields = [
    "Id",
    "Maybe<Id>",
    'Event["id"]',
    "NonNullable<Id | null>",
    "Readonly<Id[]>",
    "Record<'x', Id>",
    "Box<Id>",
    "Box",
    "Partial<Box<Maybe<Id>>>",
    "Pair<string, Id>",
  ];
  const plain = ["Box<string>", "Pair<Id, string>", 'Texts<Event>["id"]'];
  const methods = [...fields, ...plain].map(
    (type, index) => `/** @UriBuilder("/") */ go${index}(x: ${type}): string;`,
  );
  const made = await build({
    "model.ts": `import type { TypeAdapter } from "boring-uri";
      /** @TypeAdapter(marked) */ export type Id = string;
      export const marked: TypeAdapter<string> = { serialize: (id) => \`id-\${id}\`, deserialize: (text) => text.slice(3) };
      export type Maybe<T> = T | undefined;
      export interface Event { id: Id }
      export interface Box<T = Id> { x: T }
      export interface Pair<A, B> { other?: A; x: B }
      export type Texts<T> = { [Key in keyof T]: "1" };
      export interface Crud<Key> { /** @UriBuilder("/{id}") */ one(id: Key, more: Key[]): string }
      export interface Store<T> extends Crud<T> {}`,
    "links.ts": `import type { Box, Event, Id, Maybe, Pair, Store, Texts } from "./model.js";
      /** @UriFactory */ export interface Links extends Store<Id> { ${methods.join("\n")} }
      /** @UriFactory */ export interface Plain extends Store<string> {}
      /** @UriData("/") */ export interface Boxed extends Box<Id> {}`,
  });
  const links = new made.LinksImpl();
  const uris = [...fields, ...plain].map((type, index) => {
    const value = /Box|Pair|Record/.test(type) ? { x: "1" } : type.includes("[]") ? ["1"] : "1";
    return [type, links[`go${index}`](value)];
  });
  expect(uris).toEqual([
    ...fields.map((type) => [type, "/?x=id-1"]),
    ...plain.map((type) => [type, "/?x=1"]),
  ]);
  expect(links.one("1", ["2"])).toBe("/id-1?more=id-2");
  expect(new made.PlainImpl().one("1", ["2"])).toBe("/1?more=2");
  expect(new made.BoxedImpl("/?x=id-1").x).toBe("1");
});

test("ambient types, globals of type packages, augmentations and computed types resolve", async () => {
  const scratch = project(
    {
      "globals.d.ts":
        'type Mode = "dark" | "light"; declare module "virtual:tabs" { export type Tab = "one"; }',
      "global.ts": "export {}; declare global { namespace App { type Id = bigint } }",
      "query.ts": "export interface Query { q: string }",
      "more.ts": 'export {}; declare module "./query.js" { interface Query { page: number } }',
      "a.ts": route(
        `mode: Mode, tab: Tab, id: App.Id, platform: NodeJS.Architecture, url: NodeUrl, size: (typeof SIZES)[number], key: keyof Query, slug: \`s-\${string}\`, hidden: Hidden, query: Query`,
        `import type { URL as NodeUrl } from "node:url";
        import type { Tab } from "virtual:tabs";
        import type { Query } from "./query.js";
        const SIZES = Object.values({ a: 1, b: 2 } as const);
        enum Hidden { A }`,
      ),
    },
    { types: ["node"], isolatedDeclarations: false, erasableSyntaxOnly: false },
  ).install("@types/node");
  const made = await buildProject(scratch);
  const uri = new made.LinksImpl().go(
    "dark",
    "one",
    1n,
    "arm",
    new URL("a:b"),
    2,
    "page",
    "s-1",
    0,
    { q: "x", page: 3 },
  );
  expect(uri).toBe(
    "/a?mode=dark&tab=one&id=1&platform=arm&url=a%3Ab&size=2&key=page&slug=s-1&hidden=0&q=x&page=3",
  );
  expect(made.GoData.safeParse(uri.replace("size=2", "size=3")).error.field).toBe("size");
});

test("a source may import its own sibling before that exists", async () => {
  const source = `${route("id: string", 'import { LinksImpl } from "./a.generated.js";')}\nexport const links: Links = new LinksImpl();`;
  expect((await build({ "a.ts": source })).links.go("1")).toBe("/a?id=1");
});

test("a sibling is the same whatever else is analyzed with it", async () => {
  const files = {
    "a.ts": route('x: "b" | "a" | 2 | 1, args: Record<"q" | "p", string>'),
    "0.ts": route('x: 1 | "a" | "p" | "b"'),
  };
  const [together, alone] = [new Scratch(files), new Scratch(files)];
  await together.generate();
  await alone.generate({ paths: ["a.ts"] });
  expect(alone.read("a.generated.ts")).toBe(together.read("a.generated.ts"));
});

test("unusual declarations give siblings that compile", async () => {
  const scratch = project({
    "empty.ts":
      "/** @UriFactory @WithUriMatcher */ export interface Empty {}\n/** @UriData */ export default interface Nothing {}",
    "off.ts":
      '/** @UriFactory @WithUriMatcher */ export interface Off { /** @UriBuilder("/{x}") @MatchesTo(enabled = false) */ go(x: string): string }',
    "shapes.ts": `
      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Shapes {
        /** @UriBuilder("/a/{x?}/{y?}/{...z}/") @WithUriData */
        a(x?: string, /** @DefaultValue(1) */ y?: number, /** @DefaultValue(["p", "q"]) */ z?: readonly string[]): string;
        /** @UriBuilder("/b") @WithUriData */
        b({ q }: { q: readonly (string | null)[] | null }, /** @DefaultValue("a,b") @Param(separator = ",") */ s?: string[], /** @ParamMap */ m?: Record<string, string[]>): string;
        /** @UriBuilder("/c") @WithUriData */
        c(/** @DefaultValue("2024-01-01") */ d?: Date, /** @DefaultValue(true) */ f?: boolean[], ...r: (string & { b: 1 })[]): string;
      }
      /** @UriData("/x/*\\/{id}") */
      export interface Data { id: string; getA?(): string; b: () => number | null; get c(): string; set c(value: string); isD(): boolean }`,
  });
  expect((await scratch.generate()).diagnostics).toMatchObject([
    { file: "empty.ts", code: "BU4007" },
  ]);
  expect(compile(scratch)).toBe("");
});
