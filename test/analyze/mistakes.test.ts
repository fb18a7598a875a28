/** Mistakes that must not pass in silence, and messages that must lead to the cure. */
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../dist/model/diagnostic.js";
import { build, buildProject } from "../support/compile.js";
import { factory, project } from "../support/scratch.js";

const on = (comment) => factory("/a", `/** ${comment} */ text: string`);
const base = (text) => factory().replace('"https://example.com"', text);
const MEMBER = '/** @UriBuilder("/a") */ go(): string';

/** Each source, and what its diagnostics must say; nothing, if it is right as it is. */
const CASES = [
  ...Object.entries({
    [`/u/\${id}`]: "{id}",
    "/u/$id": "{id}",
    "/u/$userId": "{id}",
    "/u/:userId": "{id}",
    "/u/:id.json": "{id}.json",
    "/u/:id(\\\\d+)": "{id}",
    "/u/[id]": "{id}",
    "/u/[[id]]": "{id?}",
    "/u/<id>": "{id}",
    "/u/<int:id>": "{id}",
    "/f/[...id]": "{...id}",
    "/f/[[...id]]": "{...id}",
    "/f/*id": "{...id}",
    "/f/:id*": "{...id}",
  }).map(([path, right]) => [
    factory(path, "id: string"),
    "warning BU2019",
    `Write ${right} for a variable`,
  ]),
  [factory("/$count", "id: string")],
  [factory("/{id}:cancel", "id: string, page: string")],
  [factory("/v1/jobs:run", "id: string")],
  [factory("/:id", "/** @Param */ id: string")],
  [factory("/%24{id}", "id: string")],
  ['/** @UriData("/u/:id") */ export interface User { id: string }', "warning BU2019"],
  [factory("mailto:{to}", "to: string"), "warning BU2021", "opaque base"],
  [base('scheme = "mailto"'), "warning BU2021", "opaque base"],
  [base('scheme = "tel"'), "warning BU2021", "opaque base"],
  ...[
    'text.@Param("q")',
    '(@Param("q"))',
    '検索語@Param("q")',
    'the text@Param("q")',
    "[@Fragment]",
  ].map((text) => [on(text), "warning BU1019", "Put a space"]),
  ...['Title\n~~~~~\n@Param("q")', '~~~~~\n@Param("q")\n~~~~~', '```\n@Param("q")'].map((text) => [
    on(text),
    "warning BU1019",
    "code block",
  ]),
  [`/** Links.@UriFactory */ export interface Links {}`, "warning BU1019"],
  ...[
    "ask ops@path.example or me@param",
    '`a.@Param("q")`',
    '```\n@Param("q")\n```',
    '~~~\n@Param("q")\n~~~',
    'not "@Param"',
    '@Param("a.@Path(")',
  ].map((text) => [on(text)]),
  [factory("/{to}", '/** @Path(encoded = true) */ to: import("boring-uri").Uri'), "warning BU1018"],
  [factory("/{to}", '/** @Path(encoded = true) */ to: "a/b" | "c"'), "warning BU1018"],
  [factory("/a", "page: number = 1"), "warning BU2022", "@DefaultValue(1)"],
  [factory("/a", "args: { /** @default 1 */ page?: number }"), "warning BU1018", "@DefaultValue"],
  [factory("/a", "/** @defaultValue 1 */ page?: number"), "warning BU1018"],
  [factory("/a", "/** @default 1 @DefaultValue(1) */ page?: number")],
  [factory().replace(" */", " @WithUriMatcher */"), "warning BU4007", "{ all: true }"],
  [
    '@UriFactory("https://example.com")\nexport interface Links {\n@UriBuilder("/a") go(): string }',
    "warning BU1020: @UriFactory",
    "warning BU1020: @UriBuilder",
  ],
  [factory("/a", '@Param("q") text: string'), "warning BU1020"],
  [
    `${factory()}const a = "@UriFactory", b = \`\${a} @UriData\`; declare const TypeAdapter: any, Param: any; class C { @TypeAdapter() m(@Param() x) {} }`,
  ],
  [
    factory("/a", "/** @DefaultValue(SUM) */ x?: string", "const SUM = (true as any) + 1;"),
    "error BU1014",
  ],
  [
    '/** @UriFactory */ export class Links { /** @UriBuilder("/a") */ go(): string { return "" } }',
    "error BU1003",
    "Make it an interface",
  ],
  ["/** @UriFactory */ export const links = {};", "error BU1003", "Make it an interface"],
  [factory("/search?q={q}", "q: string"), "error BU2006", "Delete the query"],
  [factory("/search{?q}", "q: string"), "error BU2006", "by themselves"],
  [factory("/u/:id?", "id?: string"), "error BU2006", "{id?}"],
  [factory("/files/*"), "error BU2006", "{...name}"],
  ...["{+path}", "{*path}", "{path*}"].map((form) => [
    factory(`/files/${form}`),
    "error BU2006",
    "Write {...path}",
  ]),
  [base("process.env.API"), "error BU1013", "baseUri"],
  [`declare const API: string;${base("API")}`, "error BU1014", "baseUri"],
  [factory("/a", "id: Int"), "error BU3006", 'import type { Int } from "boring-uri"'],
  [`${factory()}const a = b |> c(%);`, "error BU1017", "TypeScript 6."],
];

const scratch = project({
  ...Object.fromEntries(CASES.map(([source], index) => [`s${index}.ts`, source])),
  "idle.d.ts": `/** @UriFactory */ export interface Links { ${MEMBER} }`,
  "lib/emitted.d.ts": `/** @UriFactory */ export interface Links { ${MEMBER} }`,
  "lib/emitted.js": "",
  "parent.d.ts": `export interface Parent { ${MEMBER} }`,
});
const { diagnostics } = await scratch.generate({ cache: false });
const textFor = (name) =>
  diagnostics
    .filter(({ file }) => file === name)
    .map(formatDiagnostic)
    .join("\n");

test.each(
  CASES.map(([source, ...says], index) => [source.replace(/\s+/g, " ").slice(-110), says, index]),
)("%s", (_, says, index) => {
  if (says.length === 0) expect(textFor(`s${index}.ts`)).toBe("");
  for (const words of says) expect(textFor(`s${index}.ts`)).toContain(words);
});

test("a factory in a declaration file is a warning, unless tsc emitted that", () => {
  expect(["idle.d.ts", "lib/emitted.d.ts", "parent.d.ts"].map(textFor)).toEqual([
    expect.stringContaining("idle.d.ts(1,5): warning BU1021"),
    "",
    "",
  ]);
});

test("sums, reserved private names and pragmas in text come out right", async () => {
  const made = await build(
    `export const SUM: bigint = 1n + 2n;
    /** @UriFactory("/v2") */
    export interface Links {
      /** @UriBuilder("/orders/{id}") @WithUriData @StringParam(name = "to", value = "ops@internal.example") */
      order(id: string, /** @DefaultValue(SUM) */ n?: bigint, at?: Date): string;
    }
    /** @UriData */ export interface Odd { getConstructor(): string }`,
    { stripInternal: true },
  );
  expect(new made.LinksImpl().order("4")).toBe("/v2/orders/4?n=3&to=ops%40internal.example");
  expect(new made.OddImpl("/?constructor=c").getConstructor()).toBe("c");
  const messageFor = (uri) => made.OrderData.safeParse(uri).error.message;
  expect(messageFor("/orders/4")).toBe("The path does not fit /v2/orders/{id}.");
  for (const at of ["2024-01-02T10:00", "2024-01-02T10:00+02:00"])
    expect(messageFor(`/v2/orders/4?at=${at}`)).toContain("needs Z or an escaped offset");
});

test("nothing is stripped from a sibling's declarations as internal", async () => {
  const source = factory("/@internal").replace('internal")', 'internal") @WithUriData');
  const stripping = project({ "a.ts": source }, { stripInternal: true });
  await buildProject(stripping);
  expect(stripping.read("out/a.generated.d.ts")).toMatch(/class GoData.*readonly go:/s);
});

test("a near miss of @WithRoutes is only a warning, and nothing outside our declarations", async () => {
  const files = {
    "a.ts": factory().replace(" */", " @WithRoute */"),
    "b.ts": "/** @withRouter */ export class Page {}",
  };
  expect(await project(files).generate()).toMatchObject({
    errors: 0,
    diagnostics: [{ file: "a.ts", code: "BU1002" }],
  });
});
