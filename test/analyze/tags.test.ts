import { describe, expect, test } from "vitest";
import { build } from "../support/compile.js";
import { factory, project } from "../support/scratch.js";

describe("every way to write a tag", async () => {
  const forms = [
    '@UriBuilder("/a") @StringParam(name = "k", value = "v")',
    "@uribuilder('/a') @STRINGPARAM(name: 'k', value: 'v',)",
    '@UriBuilder({ value: "/a" })@StringParam({ "name": "k", value: "\\u0076" })',
    'Prose, then @UriBuilder(\n * "/a",\n * encoded = true\n * ) and @deprecated\n * @StringParam("v", name = "k")',
    "@UriBuilder(PATH) @StringParam(name = Keys.K, value = {@link names.value})",
    '@UriBuilder(import("./far.js").Space.Inner.path) @StringParam(name = far.KEY, value = Renamed)',
    '@UriBuilder\n * ("/a"),@StringParam(name = "k", value = {@link names.value the value})',
    "@UriBuilder(JOINED) @StringParam(name = aliased, value = packaged)",
    '`@UriBuilder("/b")`\n * ```\n * @UriBuilder("/c")\n * ```\n * @param x\n * @defaultValue 1\n * @path /d\n * @UriBuilder("a") @StringParam(name = "k", value = "v")',
  ];
  const made = await build(
    {
      "links.ts": `
        import { aliased } from "@/constants.js";
        import { packaged } from "pkg";
        import * as far from "./far.js";
        import { Original as Renamed } from "./far.js";
        const PATH = "/a";
        const SLASH: string = "/";
        const JOINED = \`\${SLASH}\` + "a";
        enum Keys { K = "k" }
        const names = { value: "v" } as const;
        /** @UriFactory */
        export interface Links {
          ${forms.map((form, index) => `/** ${form} */ go${index}(): string;`).join("\n")}
        }
        export type Used = [typeof aliased, typeof packaged, typeof far, typeof Renamed];`,
      "far.ts":
        'export * from "./farther.js"; export namespace Space { export namespace Inner { export const path = "/a"; } }',
      "farther.ts": 'export const KEY = "k"; const v = "v"; export { v as Original };',
      "lib/constants.ts": 'export const aliased = "k";',
      "node_modules/pkg/index.d.ts": 'export declare const packaged: "v";',
      "node_modules/pkg/package.json": { types: "index.d.ts" },
    },
    {
      erasableSyntaxOnly: false,
      noUnusedLocals: false,
      verbatimModuleSyntax: false,
      paths: { "@/*": ["./lib/*"] },
    },
  );
  test.each(forms.map((form, index) => [form, index]))("%s", (_, index) => {
    expect(new made.LinksImpl()[`go${index}`]()).toBe("/a?k=v");
  });
});

test.each([
  ["@UriBuilder users/all", "BU1001"],
  ['@UriBuilder: "/a"', "BU1001"],
  ["@UriBuilder https://a.example is the place", "BU1001"],
  ["@UriBuilder PATH\n * More prose.", "BU1001"],
  ["@WithUriData Name @UriBuilder", "BU1001"],
  ['@UriBuilder("/a"), encoded = false)', "BU1001"],
  ['@UriBuilder @IntParam(name = "a", value = 1)', "BU1002"],
  ["@UriBuilder @WithData", "BU1002"],
  ["@UriBuilder The home page @WithUriData", undefined],
  ["@UriBuilder Home.\n * (Not the start page.) @deprecated", undefined],
  ["@UriBuilder\n * (Not the start page.)", undefined],
  ['@UriBuilder @StringParam(name = "a", value = "b @Match") `@Match` @Query @Min(1)', undefined],
])("what is meant for a tag is not lost: %j gives %s", async (comment, code) => {
  const { diagnostics } = await project({
    "links.ts": `/** @UriFactory */ export interface Links { /** ${comment} */ go(): string }`,
  }).generate();
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toEqual(code ? [code] : []);
});

test("code that has nothing to do with boring-uri raises nothing", async () => {
  const strays = `
    export class Controller {
      /** Reads @Param('id') from the @Path. @Params(x) @DefaultValue( */
      find(/** @Param id */ id: string): string { return id + "/** @UriFactory */"; }
    }
    // As with @UriFactory, but by hand.
    // /** @UriBuilder("/old") */
    /** Mail ada@Path.example, or see @uridata/core. */
    export const text: RegExp = /\\/** @UriData *\\//;`;
  const result = await project({
    "controller.ts": strays,
    "links.ts": factory() + strays,
  }).generate();
  expect(result).toMatchObject({ diagnostics: [], written: ["links.generated.ts"] });
});

test("inputs that invite quadratic or exponential work end all the same", async () => {
  const doubling = Array.from(
    { length: 40 },
    (_, n) => `const c${n + 1} = \`\${c${n}}\${c${n}}\`;`,
  );
  const { diagnostics, written } = await project({
    "comment.ts": `${factory()}// ${"@Param ".repeat(500_000)}`,
    "constant.ts": factory(
      "/a",
      "/** @DefaultValue(c40) */ x?: string",
      `const c0 = "a";${doubling.join("")}`,
    ),
  }).generate();
  expect([diagnostics.map(({ code }) => code), written]).toEqual([
    ["BU1014"],
    ["comment.generated.ts"],
  ]);
});

test("text from tags stays text", async () => {
  const text = `\`\${x}\` " ' \\ */ @Param(a, b) \u2028 </script>`;
  const written = JSON.stringify(text).replace("*/", "*\\/").replace("\u2028", "\\u2028");
  const made = await build(`
    /** Says \`@ts-ignore\`. @UriFactory @WithUriMatcher(all = true) */
    export interface Links {
      /** @UriBuilder("/a*\\/$/{id}$") @StringParam(name = "k", value = ${written}) @MimeType(${written}) @WithUriData */
      "odd-name"(/** @Param(${written}) @DefaultValue(${written}) */ q: string | null, id: "\`\${a}"): string;
    }`);
  const uri = new made.LinksImpl()["odd-name"](null, `\`\${a}`);
  expect(new URL(uri, "https://a.example").searchParams.get(text)).toBe(text);
  expect({ ...new made.OddNameData(uri) }).toEqual({ q: text, id: `\`\${a}`, k: text });
  expect(new made.LinksMatcher().getType(uri)).toBe(text);
});

test("a BOM, CRLF and UTF-16 give the same sibling", async () => {
  const text = factory(
    "/café/{id}",
    "\n/**\n * The id.\n * Long.\n * @Path(\n * encoded = true)\n */\nid: string",
  ).replace("*/", "\n * Prose.\n */");
  const utf16 = () => Buffer.from(`\uFEFF${text}`, "utf16le");
  const variants = [
    text,
    `\uFEFF${text}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    utf16(),
    utf16().swap16(),
    Buffer.concat([Buffer.from(`${text}// `), Buffer.of(0xe9)]),
  ];
  const scratch = project(
    Object.fromEntries(variants.map((variant, index) => [`v${index}/a.ts`, variant])),
  );
  expect((await scratch.generate()).diagnostics).toEqual([]);
  const [clean, ...others] = Object.values(scratch.siblings());
  expect(others).toEqual(variants.slice(1).map(() => clean));
  expect(clean).toContain("/caf%C3%A9/");
});

test("names that the generated code uses too are the user's to take", async () => {
  const names = [
    "uri",
    "options",
    "reader",
    "data",
    "params",
    "mark",
    "finish",
    "writeText",
    "asInt",
    "open",
    "URL",
    "Uri",
    "href",
    "uri2",
  ];
  const made = await build(`
    import type { TypeAdapter } from "boring-uri";
    /** @TypeAdapter(adapted) */
    export interface Uri { own: string }
    export const adapted: TypeAdapter<Uri> = { serialize: ({ own }) => own, deserialize: (own) => ({ own }) };
    export type Date = "today";
    export type Route = string & { brand?: 1 };
    /** @UriFactory("https://example.com") @WithUriMatcher("Router", all = true) */
    export interface UriOptions {
      /** @UriBuilder("/a") @WithUriData("Fields") */
      constructorLike(${names.map((name) => `${name}?: string`).join(", ")}): URL;
      /** @UriBuilder("/b") @WithUriData */
      toString(own: Uri, date: Date, route: Route, args: { class: number; "page-size"?: number; args: string }): string;
    }
    /** @UriData */
    export interface Reader { getUri(): string; uri: string; options?: string; toString(): string }`);
  const links = new made.UriOptionsImpl();
  expect({ ...new made.Fields(links.constructorLike(...names)) }).toEqual(
    Object.fromEntries(names.map((name) => [name, name])),
  );
  const uri = links.toString({ own: "o" }, "today", "r", { class: 1, "page-size": 2, args: "a" });
  expect(new made.Router().resolve(uri).params).toEqual({
    own: { own: "o" },
    date: "today",
    route: "r",
    class: 1,
    "page-size": 2,
    args: "a",
  });
  const reader = new made.ReaderImpl("/?uri=u");
  expect([reader.getUri(), reader.uri, String(reader)]).toEqual(["u", "u", "/?uri=u"]);
});
