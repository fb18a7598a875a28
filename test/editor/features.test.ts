/** Each feature on text that was never saved, with CRLF and with characters outside the BMP before it. */
import { afterAll, describe, expect, test } from "vitest";
import { TAGS } from "../../dist/model/tags.js";
import { Editor } from "../support/editor.js";
import { project } from "../support/scratch.js";

const scratch = project({
  "shared.ts": `export const BASE = "https://example.com";\nconst hidden = { on: Math.random() > 0 };
    export interface Query { /* 😀 */ group: string; /** @Param("q") */ text: string }`,
});
const editor = await new Editor(scratch).start();
const before = scratch.list();
afterAll(async () => {
  expect([await editor.stop(), editor.stderr, scratch.list()]).toEqual([0, "", before]);
  expect(scratch.has("node_modules/.cache")).toBe(false);
});

const FILE = "links.ts";
const source = (member, tags = "@UriFactory({@link BASE})", keyword = "export interface") =>
  `import type { Int } from "boring-uri"; // \u2028
import { BASE, type Query } from "./shared.js";
/* 😀 */ /** ${tags} */
${keyword} Links {
  /* 😀 */ ${member}
}
`.replaceAll("\n", "\r\n");
const route = (tag, parameters = "id: Int") => source(`/** ${tag} */ user(${parameters}): string;`);

describe("diagnostics and quick fixes", () => {
  const right = route('@UriBuilder("/user/{id}")');

  test.each([
    ["BU1002 @UriBiulder", route('@UriBiulder("/user/{id}")'), right],
    [
      "BU1002 @Query",
      route('@UriBuilder("/a")', '/** @Query("q") */ id: Int'),
      route('@UriBuilder("/a")', '/** @Param("q") */ id: Int'),
    ],
    ["BU2019 :id", route('@UriBuilder("/user/:id")'), right],
    [
      "BU2006 :id?",
      route('@UriBuilder("/:id?")', "id?: Int"),
      route('@UriBuilder("/{id?}")', "id?: Int"),
    ],
    [
      "BU2006 {id*}",
      route('@UriBuilder("/{id*}")', "id: Int[]"),
      route('@UriBuilder("/{...id}")', "id: Int[]"),
    ],
    ["BU1005 “", route("@UriBuilder(“/user/{id}”)"), right],
    [
      "BU1005 “",
      route("@UriBuilder(“/it’s/{id}”) “Prose”."),
      route('@UriBuilder("/it’s/{id}") “Prose”.'),
    ],
    ["BU2001 Links", right.replace("export ", ""), right],
    ["BU2003 {di}", route('@UriBuilder("/user/{di}")'), right],
    [
      "BU2003 {...nmaes}",
      route('@UriBuilder("/{...nmaes}")', "names: string[]"),
      route('@UriBuilder("/{...names}")', "names: string[]"),
    ],
    [
      "BU1004 @UriBuilder",
      source('// @UriBuilder("/a")\nuser(): string;'),
      source('/** @UriBuilder("/a") */\nuser(): string;'),
    ],
    ["BU1004 @UriBuilder", right.replace("/** @UriB", "/* @UriB"), right],
    [
      'BU1008 metod = "GET"',
      route('@UriBuilder("/a", metod = "GET")'),
      route('@UriBuilder("/a", method = "GET")'),
    ],
  ])("%s (%#)", async (problem, wrong, mended) => {
    editor.type(FILE, wrong);
    expect(await editor.problems(FILE)).toEqual([problem]);
    const [{ range }] = editor.diagnostics.get(FILE);
    // Some clients give columns in bytes.
    const end = { line: range.end.line, character: 500 };
    const [fix, other] = await editor.fixes(FILE, { start: end, end });
    editor.apply(fix.edit);
    expect([editor.textOf(FILE), other, await editor.problems(FILE)]).toEqual([
      mended,
      undefined,
      [],
    ]);
  });

  test("a missing export of an adapter", async () => {
    const adapter =
      "const hex = { serialize: (n: number) => n.toString(16), deserialize: Number };";
    editor.type(FILE, route('@UriBuilder("/a")', "/** @TypeAdapter(hex) */ id: number") + adapter);
    expect(await editor.problems(FILE)).toEqual(["BU3003 hex"]);
    editor.apply((await editor.fixes(FILE))[0].edit);
    expect(await editor.problems(FILE)).toEqual([]);
  });

  test.each([
    source('// @UriBuilder("/a",\n// method = "GET")\nuser(): string;'),
    source('// @UriBuilder("/old")\n/** @UriBuilder("/a") */ user(): string;'),
    route('@UriBuilder("/a", metod = "GET", method = "PUT")'),
    `${right.replace("export ", "")}interface Links {}`,
  ])("no fix is offered that would give another error (%#)", async (text) => {
    editor.type(FILE, text);
    expect([(await editor.problems(FILE)).length > 0, await editor.fixes(FILE)]).toEqual([
      true,
      [],
    ]);
  });

  test("a new file in a folder that does not exist yet", async () => {
    editor.type("new/links.ts", '/** @UriData("/:id") */ export interface Item { id: string }');
    expect(await editor.problems("new/links.ts")).toEqual(["BU2019 :id"]);
    editor.close("new/links.ts");
  });

  test("a template behind a reference has no fix", async () => {
    editor.type(FILE, `${route("@UriBuilder(abc)")}const abc = "/:id";`);
    expect([await editor.problems(FILE), await editor.fixes(FILE)]).toEqual([["BU2019 abc"], []]);
  });
});

describe("completion", () => {
  const labels = async (text) =>
    (await editor.ask("completion", FILE, text)).map(({ label }) => label);
  const tagsOn = (...positions) =>
    Object.keys(TAGS).filter((name) => TAGS[name].on.some((each) => positions.includes(each)));

  test.each([
    ["a method", route("@¦"), tagsOn("method")],
    [
      "a method with a tag",
      route('@UriBuilder("/a") @Wi¦'),
      tagsOn("method").filter((name) => name !== "UriBuilder"),
    ],
    ["an unclosed comment", source("/** @¦"), tagsOn("method")],
    ["a parameter", route('@UriBuilder("/a")', "/** @¦ */ id: Int"), tagsOn("field")],
    ["a member of @UriData", source("/** @¦ */ id: Int", "@UriData"), tagsOn("field")],
    ["a first tag", "/** @¦ */\nexport interface Links {}", tagsOn("interface", "type")],
    ["a class", `${route("@UriBuilder")}/** @¦ */ class Colour {}`, ["TypeAdapter"]],
    ["arguments", route("@UriBuilder(¦)"), ["encoded", "method", "aliases"]],
    ["more arguments", route('@UriBuilder("/a", method = "GET",\n * ¦'), ["encoded", "aliases"]],
    ["arguments in braces", source("", "@WithUriMatcher({¦})"), ["value", "all"]],
    ["a boolean", source("", "@WithUriMatcher({ all: ¦ })"), ["true", "false"]],
    ["a first boolean", route("@AppLink(¦"), ["true", "false"]],
    ["a listed value", route("@UriBuilder", "/** @Param(style = ¦) */ id: Int"), ['"deep"']],
    [
      "one in quotes",
      route("@UriBuilder", '/** @Param(separator = "¦") */ id: Int[]'),
      [",", ";", ":", "|", " "],
    ],
    [
      "fields",
      route('@UriBuilder("/{id}/{¦")', 'id: Int, /** @Path("n") */ name: string, query: Query'),
      ["n", "group"],
    ],
    ["fields of an open string", route('@UriBuilder("/{...¦'), ["id"]],
    ["fields in an alias", route('@UriBuilder("/{id}", aliases = ["/u/{i¦d}"])'), ["id"]],
    ["fields of @UriData", source("getId(): Int", '@UriData("/{¦}")'), ["id"]],
    [
      "fields of a base",
      source("/** @UriBuilder */ a(shop: string): string", '@UriFactory("https://{¦")'),
      ["shop"],
    ],
  ])("%s", async (_, text, expected) => expect(await labels(text)).toEqual(expected));

  test.each([
    route("Mail ada@¦"),
    route("`a @¦`"),
    route("```\n * @¦\n * ```"),
    route('@UriBuilder("/a") Prose (¦'),
    route('@UriBuilder("/a") {¦'),
    route('@UriBuilder("/a @¦")'),
    route('@MimeType("{¦")'),
    route("@UriBuilder", "id: {¦}"),
    `${route("@UriBuilder")}// @¦`,
    `${route("@UriBuilder")}const text = "/** @¦ */";`,
    "/** @¦ */\nexport function plain() {}",
  ])("nothing in prose or code (%#)", async (text) => expect(await labels(text)).toEqual([]));

  test("an offer has its help, and replaces the word that was begun", async () => {
    const offers = await editor.ask("completion", FILE, route('@UriBuilder("/a") @mime¦'));
    const { detail, textEdit } = offers.find(({ label }) => label === "MimeType");
    expect([detail, editor.covered(FILE, textEdit.range)]).toEqual([TAGS.MimeType.help, "mime"]);
    const newTexts = async (tag) =>
      (await editor.ask("completion", FILE, route(tag)))[0].textEdit.newText;
    expect([await newTexts("@MatchesTo(¦"), await newTexts('@MatchesTo({ value: "A", ¦')]).toEqual([
      "enabled = ",
      "enabled: ",
    ]);
  });
});

describe("hover", () => {
  const hover = async (text) => (await editor.ask("hover", FILE, text))?.contents.value;

  test("a tag and an argument have help, and prose has none", async () => {
    expect(await hover(route('@UriBu¦ilder("/{oops")'))).toContain(TAGS.UriBuilder.help);
    expect(await hover(route('@UriBuilder("/", met¦hod = "GET")'))).toBe("The HTTP verb.");
    expect(await hover(route('@UriBuilder("/") Pro¦se'))).toBeUndefined();
  });

  test("a template has an example, and its fields", async () => {
    const parameters =
      'id: Int, query: Query, /** @DefaultValue(3) */ page?: Int, /** @Fragment */ mark?: "```"';
    const { contents, range } = await editor.ask(
      "hover",
      FILE,
      route('@UriBuilder("/us¦er/{id}/{group}", method = "PUT")', parameters),
    );
    expect(editor.covered(FILE, range)).toBe('"/user/{id}/{group}"');
    expect(contents.value.split("\n")).toEqual([
      "```text",
      "PUT https://example.com/user/1/a?q=b&page=2#%60%60%60",
      "```",
      "",
      "````text",
      "id: Int  (path)",
      "group: string  (path)",
      "text: string  (query as q)",
      "page: Int  (query, default 3)",
      'mark: "```"  (fragment, optional)',
      "````",
    ]);
    expect(await hover(source("id: Int", '@UriData("/p/¦{id}")'))).toContain("\n/p/1\n");
  });
});

test.each([
  [route('@UriBuilder("/{i¦d}")'), ["links.ts id"]],
  [
    route('@UriBuilder("/{n}", aliases = ["/a/{¦n}"])', '/** @Path("n") */ id: Int'),
    ["links.ts id"],
  ],
  [route('@UriBuilder("/{...gro¦up}")', "query: Query"), ["shared.ts group"]],
  [source("getId(): Int", '@UriData("/{i¦d}")'), ["links.ts getId"]],
  [
    source("/** @UriBuilder */ a(shop: string): string", '@UriFactory("https://{sh¦op}.example")'),
    ["links.ts shop"],
  ],
  [source("", "@UriFactory({@link BA¦SE})"), ["shared.ts BASE"]],
  [source("", '@UriFactory(aliases = [import("./shared.js").BA¦SE])'), ["shared.ts BASE"]],
  [route('@UriBuilder("/us¦er/{id}")'), []],
])("definition (%#)", async (text, expected) => {
  const found = await editor.ask("definition", FILE, text);
  expect(
    found.map(
      ({ uri, range }) => `${editor.nameOf(uri)} ${editor.covered(editor.nameOf(uri), range)}`,
    ),
  ).toEqual(expected);
});

describe("rename", () => {
  const named = (a, b = a, c = a) =>
    route(
      `The id.\n * @param ${c} the id\n * @param idle no\n * @UriBuilder("/id/{${a}}-{n}", aliases = ["/{n}/{${c}}"])`,
      `${b}: Int, n: typeof ${c}, idle?: string, more?: { x?: string }`,
    );

  test.each([named("i¦d", "id", "id"), named("id", "id¦")])(
    "a parameter with all that names it (%#)",
    async (text) => {
      expect(editor.covered(FILE, await editor.ask("prepareRename", FILE, text))).toBe("id");
      editor.apply(await editor.ask("rename", FILE, text, { newName: "userId" }));
      expect([editor.textOf(FILE), await editor.problems(FILE)]).toEqual([named("userId"), []]);
    },
  );

  test.each(["idle", "more", "x", "class", "await", "a b"])("the name %s is refused", (newName) =>
    expect(editor.ask("rename", FILE, named("id", "¦id"), { newName })).rejects.toThrow(
      `"${newName}"`,
    ),
  );

  test.each([
    route('@UriBuilder("/{id}")', "id: Int, ta¦b: string"),
    route('@UriBuilder("/{id}")', "id: In¦t"),
    route('@UriBuilder("/{id}")', '/** @Path("id") */ i¦d: Int'),
    route('@UriBuilder("/{gro¦up}")', "query: Query"),
    route('@UriBuilder("/{id}", aliases = [BASE])', "i¦d: Int"),
    source('/** @UriBuilder("/{id}") */ a(i¦d: Int): string', '@UriFactory("/{id}")'),
    source('/** @UriBuilder("/{id}") */ us¦er(id: Int): string'),
    `${source('/** @UriBuilder("/{id}") */ a(i¦d: Int): string', "@UriFactory(B)")}const B = "/{id}";`,
    "export const pla¦in = 1;",
  ])("anything else is left to TypeScript (%#)", async (text) => {
    expect([
      await editor.ask("prepareRename", FILE, text),
      await editor.ask("rename", FILE, text, { newName: "x" }),
    ]).toEqual([null, null]);
  });
});

test("workspace symbols: by template, and by a URL", async () => {
  editor.type(
    FILE,
    source(`/** @UriBuilder("/user/{id}") */ user(id: Int): string;
      /** @UriBuilder("/user/me", method = "PUT") */ me(): string;`),
  );
  const find = async (query) =>
    (await editor.connection.sendRequest("workspace/symbol", { query })).map(
      ({ name, containerName, location }) =>
        `${name} | ${containerName} | ${editor.covered(FILE, location.range)}`,
    );
  expect(await find("usr/")).toEqual([
    "/user/{id} | Links.user | user",
    "PUT /user/me | Links.me | me",
  ]);
  expect(await find("https://example.com/user/7?a")).toEqual([
    "https://example.com/user/7?a | Links.user /user/{id} | user",
  ]);
  expect(await find("https://other.example/user/7")).toEqual([]);
});
