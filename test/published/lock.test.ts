import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { COMMAND, parseEvents, run, startDaemon } from "../support/command.js";
import { project, REPOSITORY } from "../support/scratch.js";

const LOCK = "boring-uri.lock.json";

/** A route is its method, after its template and any more of its tag. */
const route = (template, method, more = "") =>
  `/** @UriBuilder("${template}"${more}) */\n${method}: string;\n`;
const source = (
  routes,
  { base = '"https://N.example"', name = "Links", tags = "@WithUriMatcher(all = true)" } = {},
) =>
  `import type { Int } from "boring-uri";\nexport type Id = Int;\n/** @UriFactory(${base}) ${tags} */\nexport interface ${name} {\n${[routes].flat().join("")}}\n`;

const user = route("/user/{id}", "user(id: Id)");
const people = route("/people/{id}", "user(id: Id)");
const find = (parameters) => route("/find", `find(${parameters})`);
const slug = (pattern) => route("/s/{s}", `slug(/** @Path(pattern = "${pattern}") */ s: string)`);
const log = route("/log/{at}/{of}/{what}", "log(at: Date, of: URL, what: string)");
const page = route("/p/{lang?}/{...path}", 'page(path: string[], lang?: "de")');
const ME = [route("/u/{n}", "user(n: string)"), route("/u/me", "me()")];
const TWO = [route("/{a}/{b}", "repo(a: string, b: string)"), route("/{a}", "user(a: string)")];
const MAP = "/** @ParamMap */ others: Record<string, string>";
const OLD = { base: '"https://N.example", aliases = ["appN://"]' };
const OMITS = { base: '"https://N.example", omitDefaults = true' };
const READABLE = { base: '"https://N.example", readable = true' };
const ANY_CASE = { base: '"https://N.example", ignoreCase = true' };
const ALONE = { tags: "@WithRoutes" };

/** Each is the source before and after, and the end of the link that breaks. */
const BREAKS = {
  "a route is gone": [source([user, find("")]), source(find("")), "/user/1"],
  "a path is renamed": [source(user), source(people), "/user/1"],
  "a base is renamed": [source(user), source(user, { base: '"https://new.N.example"' }), "/user/1"],
  "a base's alias is gone": [source(user, OLD), source(user), "://user/1"],
  "a path's alias is gone": [
    source(route("/user/{id}", "user(id: Id)", ', aliases = ["/u/{id}"]')),
    source(user),
    "/u/1",
  ],
  "a readable link splits elsewhere": [
    source(route("/item/{id}-{slug}", "item(id: Int, slug: string)"), READABLE),
    source(route("/item/{id}-{slug}", "item(id: string, slug: string)"), READABLE),
    "/item/1-a-b.c_d~e",
  ],
  "a new route takes a link with a date and a URL": [
    source(log),
    source([log, route("/log/{a}/{b}/all", "all(a: string, b: string)")]),
    "/log/2024-02-29T00%3A00%3A00.000Z/https%3A%2F%2Fexample.com%2F/all",
  ],
  "a segment before a rest gets a default": [
    source(route("/d/{v?}/{...path}", "doc(path: string[], v?: Int)")),
    source(route("/d/{v?}/{...path}", "doc(path: string[], /** @DefaultValue(7) */ v?: Int)")),
    "/d",
  ],
  "a separator in the other case is escaped, as builders do": [
    source(route("/{a}E{b}", "on(a: string, b: boolean)"), ANY_CASE),
    source(route("/{a}E{b}", "on(a: Int, b: boolean)"), ANY_CASE),
    "/aEtru%65",
  ],
  "a new route takes the link that ends before an optional segment": [
    source(page),
    source([page, route("/p", "home()")]),
    "/p",
  ],
  "a readable value that holds the separator splits elsewhere": [
    source(route("/r/{n}x{s}", "size(n: Int, s: string)"), READABLE),
    source(route("/r/{n}x{s}", "size(n: string, s: string)"), READABLE),
    "/r/1xaxb",
  ],
  "a key is gone": [source(find("q?: string")), source(find("")), "/find?q=a"],
  "a key is renamed": [
    source(find("q?: string")),
    source(find('/** @Param("text") */ q?: string')),
    "/find?q=a",
  ],
  "a key's alias is gone": [
    source(find('/** @Param(aliases = ["s"]) */ q: string')),
    source(find("q: string")),
    "/find?s=a",
  ],
  "text becomes a number": [
    source(route("/user/{id}", "user(id: string)")),
    source(user),
    "/user/a",
  ],
  "a number becomes whole": [source(find("n: number")), source(find("n: Id")), "/find?n=1.5"],
  "a listed value is gone": [source(find('t: "a" | "b"')), source(find('t: "a"')), "/find?t=b"],
  "a pattern is narrower": [source(slug("[a-z]{2,3}")), source(slug("[a-z]{2}")), "/s/aaa"],
  "a list becomes one value": [
    source(find("q: string[]")),
    source(find("q?: string")),
    "/find?q=a&q=b",
  ],
  "a key is newly required": [source(find("q?: string")), source(find("q: string")), "/find"],
  "a required key is new": [source(find("")), source(find("q: string")), "/find"],
  "a separator differs": [
    source(find('/** @Param(separator = ",") */ q: string[]')),
    source(find('/** @Param(separator = "|") */ q: string[]')),
    "/find?q=a,b",
  ],
  "a default that links leave out differs": [
    source(find("/** @DefaultValue(1) */ p?: Id"), OMITS),
    source(find("/** @DefaultValue(2) */ p?: Id"), OMITS),
    "/find",
  ],
  "a new route takes links": [
    source(route("/user/{n}", "user(n: string)")),
    source([route("/user/{n}", "user(n: string)"), route("/user/me", "me()")]),
    "/user/me",
  ],
  "a route that takes all else stands in": [
    source(route("/about", "about()")),
    source(route("/{...rest}", "other(rest: string[])")),
    "/about",
  ],
  "a longer base takes links": [
    source(TWO),
    source(TWO, { base: '"https://N.example", aliases = ["https://N.example/en"]' }),
    "/en/1",
  ],
  "ignoreCase takes links": [
    source(ME),
    source(ME, { base: '"https://N.example", ignoreCase = true' }),
    "/u/ME",
  ],
  "a new key takes a map's": [source(find(MAP)), source(find(`${MAP}, page?: Id`)), "/find?page=a"],
  "two values change places": [
    source(route("/{a}/{b}", "go(a: Id, b: Id)")),
    source(route("/{b}/{a}", "go(a: Id, b: Id)")),
    "/1/2",
  ],
  "the verb differs": [
    source(route("/a", "go()", ', method = "GET"')),
    source(route("/a", "go()", ', method = "PUT"')),
    "/a",
  ],
  "nothing reads the route any more": [source(user), source(user, { tags: "" }), "/user/1"],
  "a route object's path is renamed": [source(user, ALONE), source(people, ALONE), "/user/1"],
  "a data class's key is renamed": [
    source(route("/a", "go(q: Id)", ") @WithUriData("), { tags: "" }),
    source(route("/a", "go(r: Id)", ") @WithUriData("), { tags: "" }),
    "/a?q=1",
  ],
};

const HOLDS = {
  "a new route": [source(user), source([user, route("/user/me", "me()")])],
  "a new optional key": [source(find("")), source(find("q?: string"))],
  "a new listed value": [source(find('t: "a"')), source(find('t: "a" | "b"'))],
  "a wider type": [source(user), source(route("/user/{id}", "user(id: string)"))],
  "a wider pattern": [source(slug("[a-z]{2}")), source(slug("\\w+"))],
  "a default that links hold": [
    source(find("/** @DefaultValue(1) */ p?: Id")),
    source(find("/** @DefaultValue(2) */ p?: Id")),
  ],
  "a renamed method": [source(user), source(route("/user/{id}", "member(id: Id)"))],
  "a renamed and wider hash route, whose page another factory has": [
    ["home()", "user(id: Id)"],
    ["start()", "person(id: Id, tab?: string)"],
  ].map(
    ([page, hashed]) =>
      source(route("/", page), { name: "Pages" }) +
      source(route("/user/{id}", hashed), { base: '"https://N.example/#"' }).replace(
        /^(.*\n){2}/,
        "",
      ),
  ),
  "a renamed path field": [source(user), source(route("/user/{n}", "user(n: Id)"))],
  "a renamed field with its key": [
    source(find("q: string")),
    source(find('/** @Param("q") */ text: string')),
  ],
  "a method's old name on a new route": [
    source(user),
    source([route("/user/{id}", "byId(id: Id)"), route("/u/{n}", "user(n: string)")]),
  ],
  "a field's old name on a new key": [
    source(find('/** @Param("q") */ text: string')),
    source(find('/** @Param("q") */ query: string, text?: string')),
  ],
  "a renamed factory": [source(user), source(user, { name: "Pages" })],
  "an old path as an alias": [
    source(user),
    source(route("/people/{id}", "user(id: Id)", ', aliases = ["/user/{id}"]')),
  ],
  "an old base as an alias": [
    source(user),
    source(user, { base: '"https://new.example", aliases = ["https://N.example"]' }),
  ],
  "an old key as an alias": [
    source(find("q: string")),
    source(find('/** @Param(aliases = ["q"]) */ text: string')),
  ],
  "a route that nothing read": [source(user, { tags: "" }), source(people, { tags: "" })],
};

describe("what breaks, and what does not", async () => {
  const cases = Object.entries({ ...BREAKS, ...HOLDS });
  const filesAt = (when) =>
    Object.fromEntries(
      cases.map(([, texts], nth) => [`n${nth}.ts`, texts[when].replace(/N(?=[.:])/g, `n${nth}x`)]),
    );
  const scratch = project(filesAt(0));
  expect(run(scratch, "--lock").status).toBe(0);
  const problems = async () =>
    (await scratch.generate()).diagnostics.filter(({ code }) => code !== "BU2020");
  scratch.write(filesAt(1));
  const diagnostics = await problems();
  const reportsOf = (name, all = diagnostics) =>
    all.filter(({ example }) =>
      example.includes(`n${cases.findIndex(([each]) => each === name)}x`),
    );

  test.each(Object.keys(BREAKS))("breaks: %s", (name) => {
    const ending = (uri) => uri.replace(/^[^:]+(?::\/\/\w+\.example)?/, "");
    expect(
      reportsOf(name).map(({ code, severity, example }) => [code, severity, ending(example)]),
    ).toEqual([["BU6001", "warning", BREAKS[name][2]]]);
  });

  test.each(Object.keys(HOLDS))("holds: %s", (name) => expect(reportsOf(name)).toEqual([]));

  test("each suggested alias, applied, clears its diagnostic", async () => {
    const edits = {
      "a path is renamed": [/@UriBuilder\(.*?\)/, /@UriBuilder\(.*?\)/],
      "a path's alias is gone": [/@UriBuilder\(.*?\)/, /@UriBuilder\(.*?\)/],
      "a route object's path is renamed": [/@UriBuilder\(.*?\)/, /@UriBuilder\(.*?\)/],
      "a key is renamed": [/@Param\(.*?\)/, /@Param\(.*?\)/],
      "a key's alias is gone": [/(?=q: )/, /@Param\(.*?\)/, (tag) => `/** ${tag} */ `],
      "a data class's key is renamed": [/(?=r: )/, /@Param\(.*?\)/, (tag) => `/** ${tag} */ `],
      "a base is renamed": [/(?<=example")/, /aliases = \[.*?\]/, (text) => `, ${text}`],
      "a base's alias is gone": [/(?<=example")/, /aliases = \[.*?\]/, (text) => `, ${text}`],
    };
    const advised = Object.keys(BREAKS).filter((name) =>
      reportsOf(name)[0].remedy.includes("aliases"),
    );
    expect(advised.sort()).toEqual(Object.keys(edits).sort());
    for (const [name, [place, advice, spell = String]] of Object.entries(edits)) {
      const [{ file, remedy }] = reportsOf(name);
      scratch.write({ [file]: scratch.read(file).replace(place, spell(advice.exec(remedy)[0])) });
    }
    const after = await problems();
    expect(advised.flatMap((name) => reportsOf(name, after))).toEqual([]);
    expect(after.length).toBe(diagnostics.length - advised.length);
  });
});

const SITE = { base: '"https://example.com"' };
const site = (...routes) => source(routes, SITE);
const examples = async (scratch, options) =>
  (await scratch.generate(options)).diagnostics.map(({ example, code }) => example ?? code);

function locked(files) {
  const scratch = project(files);
  expect(run(scratch, "--lock").status).toBe(0);
  return scratch;
}

test("a broken link is a warning, and an error for --check and --lock, until it is forced", () => {
  const scratch = locked({ "links.ts": site(user, find("q: string")) });
  const lock = scratch.read(LOCK);
  scratch.write({ "links.ts": site(people, find("q: string")) });
  expect(run(scratch, "--once")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("warning BU6001"),
  });
  expect(run(scratch, "--check")).toMatchObject({
    status: 1,
    stdout:
      expect.stringContaining(`links.ts(5,17): error BU6001: Published links to user() no longer open.
  https://example.com/user/1 read as user { id: 1 }, and now matches no route.
  Keep the old path: @UriBuilder("/people/{id}", aliases = ["/user/{id}"]). Or accept the loss: boring-uri --lock --force`),
  });
  const { status, stdout } = run(scratch, "--lock", "--log-format", "json");
  expect([status, scratch.read(LOCK)]).toEqual([1, lock]);
  expect(parseEvents(stdout)).toContainEqual(
    expect.objectContaining({ code: "BU6001", example: "https://example.com/user/1" }),
  );
  expect(run(scratch, "--lock", "--force").status).toBe(0);
  expect(scratch.read(LOCK)).toBe(lock.replace("/user/", "/people/"));
  expect(run(scratch, "--check").status).toBe(0);
});

test("--lock keeps older forms, and --force drops only the broken ones", async () => {
  const scratch = locked({
    "links.ts": site(
      route("/a/{id}", "user(id: Id)", ', aliases = ["/b/{id}"]'),
      find("q?: string"),
    ),
  });
  const aliased = find('/** @Param("text", aliases = ["q"]) */ q?: string');
  scratch.write({
    "links.ts": site(route("/c/{id}", "user(id: string)", ', aliases = ["/b/{id}"]'), aliased),
  });
  expect(run(scratch, "--lock", "--force").status).toBe(0);
  const forms = JSON.parse(scratch.read(LOCK)).routes.map(
    ({ templates, fields }) => `${templates} ${fields[0].key ?? fields[0].type}`,
  );
  expect(forms.sort()).toEqual(["/b/{id} int", "/c/{id},/b/{id} text", "/find text", "/find text"]);
  const lock = scratch.read(LOCK);
  expect([run(scratch, "--lock").status, scratch.read(LOCK)]).toEqual([0, lock]);
});

test("nothing is locked while a source has errors, whose routes do not count as gone", async () => {
  const scratch = locked({ "a.ts": site(user), "b.ts": site(find("")) });
  const lock = scratch.read(LOCK);
  scratch.write({
    "a.ts": site(user).slice(0, -14),
    "b.ts": site(find(""), route("/new", "added()")),
  });
  expect([run(scratch, "--lock", "--force").status, scratch.read(LOCK)]).toEqual([1, lock]);
  expect(run(scratch, "--check").stdout).not.toContain("BU6001");
});

test("a run on some paths says nothing of routes elsewhere, and keeps them", async () => {
  const scratch = locked({ "a/links.ts": site(user), "b/links.ts": site(find("")) });
  scratch.write({
    "a/links.ts": site(user, route("/new", "added()")),
    "b/links.ts": site(route("/search", "find()")),
  });
  expect(await examples(scratch, { paths: ["a"] })).toEqual([]);
  expect(run(scratch, "a", "--lock", "--force").status).toBe(0);
  expect(scratch.read(LOCK)).toMatch(/"\/new".*"\/find"/s);
  expect(await examples(scratch, { cwd: scratch.path("b") })).toEqual(["https://example.com/find"]);
});

test("a file may be renamed, even out of a run's paths, but not deleted", async () => {
  const scratch = locked({ "a/links.ts": site(user), "a/more.ts": site(find("")) });
  scratch.write({ "a/links.ts": null, "b/pages.ts": site(user) });
  expect([await examples(scratch, { paths: ["a"] }), await examples(scratch)]).toEqual([[], []]);
  expect((await scratch.write({ b: null }).generate()).diagnostics).toMatchObject([
    { code: "BU6001", file: LOCK, line: 7 },
  ]);
});

test("--lock in a subfolder writes the nearest lock above", () => {
  const scratch = locked({ "a/links.ts": site(user) }).write({ "b/links.ts": site(find("")) });
  expect(run({ root: scratch.path("b") }, "--lock").status).toBe(0);
  expect(scratch.list().filter((name) => name.endsWith(LOCK))).toEqual([LOCK]);
  expect(JSON.parse(scratch.read(LOCK)).routes.map(({ file }) => file)).toEqual([
    "a/links.ts",
    "b/links.ts",
  ]);
});

test("a lock that is damaged, in conflict or newer is an error, and is left alone", () => {
  const scratch = locked({ "links.ts": site(user) });
  const lock = scratch.read(LOCK);
  for (const [text, expected] of [
    ["", "BU6002"],
    [lock.slice(0, -9), "not valid JSON"],
    [lock.replace("    {\n", "<<<<<<< ours\n$&"), "merge conflict"],
    [lock.replace('"int"', '"integer"'), "number 1 is damaged"],
    [lock.replace("{id}", "{other}"), "user() is damaged"],
    [lock.replace('"version": 1', '"version": 2'), "BU6003"],
  ]) {
    const { status, stdout } = run(scratch.write({ [LOCK]: text }), "--lock", "--force");
    expect([status, stdout, scratch.read(LOCK)]).toEqual([
      1,
      expect.stringContaining(expected),
      text,
    ]);
  }
  const checkedOut = `\uFEFF${lock.replaceAll("\n", "\r\n")}`;
  expect([run(scratch.write({ [LOCK]: checkedOut }), "--lock").status, scratch.read(LOCK)]).toEqual(
    [0, checkedOut],
  );
});

test("the watcher follows the sources and the lock, and never writes that", async () => {
  const scratch = project({ "links.ts": site(user) });
  const daemon = await startDaemon(scratch);
  expect(run(scratch, "--lock").status).toBe(0);
  const lock = scratch.read(LOCK);
  await daemon.after(
    () => scratch.write({ "links.ts": site(people) }),
    ({ warnings }) => warnings === 1,
  );
  expect(scratch.read(LOCK)).toBe(lock);
  await daemon.after(
    () => run(scratch, "--lock", "--force"),
    ({ warnings }) => warnings === 0,
  );
});

test("the first version of the lock opens, and a warm --check with it loads no compiler", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/released/v0.3`, scratch.root, { recursive: true });
  const stored = JSON.parse(scratch.read(LOCK)).routes;
  expect(await examples(scratch)).toEqual([]);
  const report = 'process.on("exit",()=>console.log("loaded",Object.keys(require.cache).join()))';
  scratch.write({ "report.cjs": report });
  const loaded = (...args) =>
    spawnSync(process.execPath, ["-r", "./report.cjs", COMMAND, "--check", ...args], {
      cwd: scratch.root,
      encoding: "utf8",
    });
  expect(loaded()).toMatchObject({ status: 0, stdout: expect.not.stringContaining("ts-morph") });
  expect(loaded("--no-cache").stdout).toContain("ts-morph");

  // Every form in it is understood: each has a link that is missed once its source is gone.
  const sources = Object.fromEntries(stored.map(({ file }) => [file, null]));
  expect(
    (await examples(scratch.write(sources))).filter((each) => !each.startsWith("BU")).length,
  ).toBe(stored.length);
});
