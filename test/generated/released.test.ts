/** The siblings in fixtures/released are never regenerated: users have committed ones like them. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Uri } from "../../dist/runtime/index.js";
import { buildProject, compile, load } from "../support/compile.js";
import { project, REPOSITORY } from "../support/scratch.js";

/** The stored sibling, or one that is generated anew from its source. */
async function loadAs(scratch, stored, isAnew) {
  if (!isAnew) return stored;
  const names = scratch.list().filter((name) => !/^out\/|\.generated\.|^objects/.test(name));
  const made = await buildProject(
    project(Object.fromEntries(names.map((name) => [name, scratch.read(name)]))),
  );
  const source = await load(scratch, "features.ts");
  expect(
    Object.keys(made)
      .filter((name) => !(name in source))
      .sort(),
  ).toEqual(Object.keys(stored).sort());
  return made;
}

/** Those that hold the same source. */
const releases = ["v0.1", "v0.2"];

test.each(
  releases.flatMap((release) => [
    [release, false],
    [release, true],
  ]),
)("what %s wrote still compiles and runs (generated anew: %s)", async (release, isAnew) => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/released/${release}`, scratch.root, { recursive: true });
  expect(compile(scratch)).toBe("");
  const stored = await load(scratch, "features.generated.ts");
  const { FeaturesImpl, FeaturesMatcher, TypesData, RawData, ItemImpl } = await loadAs(
    scratch,
    stored,
    isAnew,
  );
  const features = new FeaturesImpl();
  const types = {
    slug: "s",
    big: 1n,
    n: 1.5,
    on: true,
    at: new Date(0),
    uri: Uri.parse("a:b"),
    url: new URL("a:c"),
  };
  const cases = [
    [features.types(...Object.values(types)), "types", types],
    [
      features.paths("n", "b.c", 2, ["x"]),
      "paths",
      { name: "n", kind: "b.c", page: 2, rest: ["x"] },
    ],
    [
      features.raw("a%20b", undefined, [1, 2], { k: "v" }, "p"),
      "raw",
      { path: "a%20b", colour: 255, ids: [1, 2], others: { k: "v" }, part: "p" },
    ],
    [features.byId({ id: 1 }), "byId", { id: 1 }],
    [features.byTags({ tags: ["t"] }, { k: ["v"] }), "byTags", { tags: ["t"], all: { k: ["v"] } }],
  ];
  for (const [uri, route, params] of cases)
    expect(new FeaturesMatcher().resolve(uri)).toMatchObject({ route, params });
  expect(cases.map(([uri]) => String(uri))).toEqual([
    "myapp://types/s/1/s?n=1.5&on=true&at=1970-01-01T00%3A00%3A00.000Z&uri=a%3Ab&url=a%3Ac&v=2",
    "myapp:///@n.b%2Ec/2/x",
    "myapp://raw/a%20b?colour=ff&ids=1|2&k=v#p",
    "myapp://find?id=1",
    "myapp://find?tags=t&k=v",
  ]);
  expect({ ...new TypesData(cases[0][0]) }).toEqual({ ...types, v: 2 });
  expect(RawData.safeParse("/other").error.reason).toBe("no-match");
  expect({ ...new ItemImpl("/a/1?id=2&id=3") }).toEqual({ firstId: "2", allIds: ["2", "3"] });

  // Its configuration still opens, and its sibling is still known as ours.
  expect((await scratch.generate()).diagnostics).toEqual([]);
});

test("the route objects that v0.2 wrote still run", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/released/v0.2`, scratch.root, { recursive: true });
  expect(compile(scratch)).toBe("");
  const { fileRoute, viewRoute, ObjectsMatcher, PagesMatcher, EditData } = await load(
    scratch,
    "objects.generated.ts",
  );
  const file = { lang: "de", id: 1, slug: "a-b", path: ["c"] };
  expect(fileRoute.update("/de/file/1-a-b/c?x#y", { path: null })).toBe("/de/file/1-a%2Db?x#y");
  expect(fileRoute.safeParseParams({ lang: "de", idSegment: "1-a-b", "*": "c" }).data).toEqual(
    file,
  );
  expect(fileRoute.parse(fileRoute.build(file))).toEqual(file);
  expect(viewRoute.build({ lang: "de", tags: [] })).toBe(
    "https://example.com/de/do?tags&mode=view",
  );
  const matcher = new ObjectsMatcher();
  expect(matcher.build(matcher.resolve("/de/do?mode=edit&ids=2%2C3"))).toBe(
    "https://example.com/de/do?ids=2,3&mode=edit",
  );
  expect({ ...new EditData("/de/do") }).toEqual({ lang: "de", ids: [1], mode: "edit" });
  expect(new PagesMatcher().resolve("/about").params).toEqual({});
});

test("the kinds of URL that v0.3 wrote still run", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/released/v0.3`, scratch.root, { recursive: true });
  expect(compile(scratch)).toBe("");
  const { itemRoute, issueRoute, sizeRoute, editRoute, ShopMatcher, MailImpl, MailData } =
    await load(scratch, "kinds.generated.ts");
  const matcher = new ShopMatcher();
  const item = matcher.resolve("https://a.example.com/de/i/1/b-c?page=1&day=x");
  expect(matcher.build(item)).toBe("https://a.example.com/de/item/1-b-c");
  expect(
    itemRoute.update(matcher.build(item), { tenant: "b", lang: null, day: "2024-02-29" }),
  ).toBe("https://b.example.com/item/1-b-c?day=2024-02-29");
  const filter = { created: { gt: 1 }, tags: ["t"], meta: { k: "v" } };
  const issue = {
    tenant: "a",
    lang: undefined,
    group: "x/y",
    n: "new",
    filter,
    ids: [2],
    scopes: ["p", "q"],
  };
  const uri =
    "https://a.example.com/x/y/-/new?filter[created][gt]=1&filter[tags][0]=t&filter[meta][k]=v&ids=2#scope=p%20q";
  expect([issueRoute.build(issue), matcher.resolve(uri, "POST").params]).toEqual([uri, issue]);
  expect(issueRoute.safeParseParams({ tenant: "a", "*": "x/-/1" }, { filter }).data).toMatchObject({
    n: 1,
    filter,
  });
  expect(() => issueRoute.build({ ...issue, group: "de/y" })).toThrow("another form");
  expect(editRoute.build({ path: ["a", "b"] })).toBe("/#/a/b/edit");
  expect(sizeRoute.update("/#/1X2#a%20", { h: "X" })).toBe("/#/1x%58#a%20");
  expect({ ...new MailData(new MailImpl().mail("a+b@c", "d e")) }).toEqual({
    to: "a+b@c",
    subject: "d e",
  });
});

test("the routes that v0.4 wrote still run", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/released/v0.4`, scratch.root, { recursive: true });
  expect(compile(scratch)).toBe("");
  const { logRoute, postRoute, LogData } = await load(scratch, "plain.generated.ts");
  const log = { owner: "a", path: "b/c", by: ["d", "e"], all: true };
  expect({ ...new LogData(logRoute.build(log)) }).toEqual(log);
  expect(logRoute.update("/api/a/b/log?x&page=1&q=a", { page: 2 })).toBe(
    "/api/a/b/log?q=a&page=2&x",
  );
  expect(
    logRoute.safeParseParams({ owner: "a", "*": "b/c/log" }, { by: log.by, all: true }).data,
  ).toEqual(log);
  expect(
    [{ slug: "a" }, { lang: "de" }].map((path) => postRoute.safeParseParams(path).success),
  ).toEqual([true, false]);
  const { copyRoute, treeRoute } = await load(scratch, "files.generated.ts");
  const copy = { name: "a.b", ext: "c", version: "1" };
  expect([copyRoute.build(copy), copyRoute.parse("/a.b.c/v1.json")]).toEqual([
    "/a.b.c/v1.json",
    copy,
  ]);
  expect(["/tree/a%2Fb", "/tree/a%2F.."].map((uri) => treeRoute.safeParse(uri).success)).toEqual([
    true,
    false,
  ]);
});

test("a released sibling uses each name that new ones may call, so none can change unseen", async () => {
  const folder = `${REPOSITORY}/fixtures/released`;
  const text = readdirSync(folder, { recursive: true })
    .filter((name) => /^v0\.(?!1\b).*\.generated\.ts$/.test(name))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("");
  for (const [entry, prefix] of [
    ["v2", ""],
    ["v2-deep", "deep\\."],
    ["v2-read", "read\\."],
    ["v2-write", "write\\."],
  ]) {
    const names = Object.keys(await import(`${REPOSITORY}/dist/runtime/${entry}.js`));
    expect(names.filter((name) => !new RegExp(`\\b${prefix}${name}\\b`).test(text))).toEqual([]);
  }
});
