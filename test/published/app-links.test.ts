import { lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { run, startDaemon } from "../support/command.js";
import { project } from "../support/scratch.js";
import { APP_ID, app, FINGERPRINT, MARKERS } from "./apps.js";
import { componentsTake, filtersIn, filterTakes } from "./platforms.js";

const ASSOCIATION = "known/apple-app-site-association";
const ASSET_LINKS = "known/assetlinks.json";
const FILES = ["Manifest.xml", "expo.json", ASSOCIATION, ASSET_LINKS];

/** Each route is a template, with its parameters and more tags after it. */
const links = (routes, tags = '@UriFactory("https://example.com") @AppLink') =>
  `import type { Int } from "boring-uri";\nexport type Id = Int;\n/** ${tags} */\nexport interface Links {\n${routes
    .map((route, nth) => {
      const [path, parameters = "", more = ""] = [route].flat();
      return `/** @UriBuilder("${path}") ${more} */\nr${nth}(${parameters}): string;\n`;
    })
    .join("")}}`;
const ABOUT = { "links.ts": links(["/about"]) };

const problemsOf = async (scratch, options) =>
  (await scratch.generate(options)).diagnostics.map(({ code, file }) => `${code} ${file}`);
const json = (scratch, name) => JSON.parse(scratch.read(name));
const componentsOf = (scratch, name = ASSOCIATION) =>
  json(scratch, name).applinks.details[0].components;
const contents = (scratch) => FILES.map((name) => scratch.read(name));

describe("what the files take", () => {
  test("each base has a filter of its own, and each path no more than it needs", async () => {
    const scratch = app({
      "links.ts": links(
        [
          "/",
          ["/user/{id}/posts", "id: Id"],
          ["/tag/{name}/posts", "name: string"],
          ["/d/v{name}.json", "name: string"],
          ["/{lang}/help", 'lang: "de" | "en"'],
          ["/admin", "", "@AppLink(false)"],
        ],
        '@UriFactory("https://example.com", aliases = ["myapp://"]) @AppLink',
      ),
    });
    expect(await problemsOf(scratch)).toEqual([]);
    const web = [
      { scheme: "https", host: "example.com" },
      ...["", "/"].map((path) => ({ path })),
      { pathPattern: "/d/v..*" },
      ...["/de/help", "/de/help/", "/en/help", "/en/help/"].map((path) => ({ path })),
      ...["/tag/..*", "/user/..*/posts", "/user/..*/posts/"].map((pathPattern) => ({
        pathPattern,
      })),
    ];
    const filter = { action: "VIEW", category: ["DEFAULT", "BROWSABLE"] };
    expect(filtersIn(scratch.read("Manifest.xml"))).toEqual([web, [{ scheme: "myapp" }]]);
    expect(json(scratch, "expo.json")).toEqual({
      scheme: ["myapp"],
      android: {
        intentFilters: [
          { ...filter, autoVerify: true, data: web },
          { ...filter, data: [{ scheme: "myapp" }] },
        ],
      },
      ios: { associatedDomains: ["applinks:example.com"] },
    });
    expect(json(scratch, ASSET_LINKS)).toEqual([
      {
        relation: ["delegate_permission/common.handle_all_urls"],
        target: {
          namespace: "android_app",
          package_name: "com.example.app",
          sha256_cert_fingerprints: [FINGERPRINT],
        },
      },
    ]);
    for (const path of ["/admin", "/fr/help", "/user/1", "/d/a.json"]) {
      const uri = `https://example.com${path}`;
      expect([filterTakes(web, uri), componentsTake(componentsOf(scratch), uri)], uri).toEqual([
        false,
        false,
      ]);
    }
  });

  test("an unmarked route that Android captures is named, and Apple's file excludes it", async () => {
    const scratch = app({
      "links.ts": links(
        [
          ["/user/{name}", "name: string", "@AppLink"],
          "/user/me",
          ["/user/{name}/edit", "name: string"],
          "/other",
        ],
        '@UriFactory("https://example.com")',
      ),
    });
    const { diagnostics } = await scratch.generate();
    expect(diagnostics.map(({ code, severity, example }) => [code, severity, example])).toEqual([
      ["BU7005", "warning", "https://example.com/user/me"],
      ["BU7005", "warning", "https://example.com/user/a/edit"],
    ]);
    const takes = (path) => componentsTake(componentsOf(scratch), `https://example.com${path}`);
    expect(["/user/ada", "/user/me", "/user/ada/edit/", "/other"].map(takes)).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  test("a route that takes its whole host is named", async () => {
    const { diagnostics } = await app({
      "links.ts": links([["/{name}", "name: string"]]),
    }).generate();
    expect(diagnostics).toMatchObject([
      { code: "BU7006", example: "https://example.com/any/other/page" },
    ]);
  });

  test("a route that no link can open is neither named nor excluded", async () => {
    const scratch = app({
      "links.ts": links([
        ["/user/{name}", "name: string"],
        ['/user/login", method = "POST', "", "@AppLink(false)"],
      ]),
    });
    expect([await problemsOf(scratch), componentsOf(scratch)]).toEqual([[], [{ "/": "/user/?*" }]]);
  });

  test("a variable in the middle of a host is named", async () => {
    const source = links(
      [["/a", "land: string"]],
      '@UriFactory("https://shop.{land}.a.example") @AppLink',
    );
    expect(await problemsOf(app({ "links.ts": source }))).toEqual(["BU7009 links.ts"]);
  });

  test("{host} gives each host a folder with its own links", async () => {
    const scratch = app(
      {
        ...ABOUT,
        "shop.ts": links(
          [["/cart", "shop: string"]],
          '@UriFactory("https://{shop}.shop.example") @AppLink',
        ),
      },
      { wellKnown: "sites/{host}" },
    );
    expect(await problemsOf(scratch)).toEqual([]);
    const first = (host) => componentsOf(scratch, `sites/${host}/apple-app-site-association`)[0];
    expect(["example.com", "_.shop.example"].map(first)).toEqual([
      { "/": "/about" },
      { "/": "/cart" },
    ]);
    expect(json(scratch, "expo.json").ios.associatedDomains).toEqual([
      "applinks:*.shop.example",
      "applinks:example.com",
    ]);
  });

  test("text stays text", async () => {
    const path = "/a%22%3E%3Cb&c'--%3E/$%7Bx%7D%5C*x/%C3%A9$&$1";
    const scratch = app({
      "links.ts": links([path, [`${path}/{id}`, "id: Id"], "/%3C!--%20boring-uri:end%20--%3E"]),
    });
    expect(await problemsOf(scratch)).toEqual([]);
    const manifest = scratch.read("Manifest.xml");
    expect(
      manifest
        .replace(
          /<!-- .*? -->|<\/?[\w-]+(?: android:\w+="(?:[^"<>&$\\]|&#\d+;|\$(?!\{))*")*(?: \/)?>/g,
          "",
        )
        .trim(),
    ).toBe("");
    for (const uri of [`https://example.com${path}`, `https://example.com${path}/1`])
      expect([
        filterTakes(filtersIn(manifest)[0], uri),
        componentsTake(componentsOf(scratch), uri),
      ]).toEqual([true, true]);
    expect(await scratch.generate({ check: true })).toMatchObject({ diagnostics: [] });
  });

  test("a file that iOS would ignore for its size is named", async () => {
    const routes = Array.from({ length: 130 }, (_, nth) => `/${"a".repeat(500)}/${nth}`);
    expect(await problemsOf(app({ "links.ts": links(routes) }))).toEqual([`BU7007 ${ASSOCIATION}`]);
  });
});

describe("what is the user's stays", () => {
  test("every byte of a manifest outside the markers", async () => {
    const head = Buffer.concat([
      Buffer.from('\uFEFF<?xml version="1.0"?>\r\n<manifest>\n\t<!-- é $& '),
      Buffer.from([0xff]),
      Buffer.from(" -->  \r\n\t\t<!-- boring-uri:start -->"),
    ]);
    const tail = Buffer.from("\r\n\t\t<!-- boring-uri:end --> <!-- mine -->\r\n</manifest>");
    const scratch = app({
      ...ABOUT,
      "Manifest.xml": Buffer.concat([head, Buffer.from("\r\n<old/>"), tail]),
    });
    expect(await problemsOf(scratch)).toEqual([]);
    const bytes = readFileSync(scratch.path("Manifest.xml"));
    expect([bytes.subarray(0, head.length), bytes.subarray(-tail.length)]).toEqual([head, tail]);
    expect(bytes.subarray(head.length, -tail.length).toString()).toMatch(
      /^(?:\r\n\t\t\t?<(?!old)[^\r\n]+){8}$/,
    );
  });

  test("other entries of the well-known files, as they were written", async () => {
    const other = '{ "appIDs": ["OTHER12345.b"], "components": [{ "/": "/b", "n": 1.0 }] }';
    const scratch = app({
      ...ABOUT,
      [ASSOCIATION]: `{\n\t"webcredentials": { "apps": ["${APP_ID}"] },\n\t"applinks": { "details": [\n${other},\n{ "appIDs": ["${APP_ID}", "OTHER12345.c"], "paths": ["/c"] }\n] }\n}`,
      [ASSET_LINKS]: [
        { relation: ["r"], target: { namespace: "web", site: "https://a.example" } },
        {
          relation: [
            "delegate_permission/common.handle_all_urls",
            "delegate_permission/common.get_login_creds",
          ],
          target: {
            namespace: "android_app",
            package_name: "com.example.app",
            sha256_cert_fingerprints: ["old"],
          },
        },
      ],
    });
    const [web, own] = json(scratch, ASSET_LINKS);
    expect(await problemsOf(scratch)).toEqual([]);
    expect(scratch.read(ASSOCIATION)).toContain(other);
    expect(json(scratch, ASSOCIATION)).toEqual({
      webcredentials: { apps: [APP_ID] },
      applinks: {
        details: [
          JSON.parse(other),
          { appIDs: ["OTHER12345.c"], paths: ["/c"] },
          { appIDs: [APP_ID], components: [{ "/": "/about" }, { "/": "/about/" }] },
        ],
      },
    });
    own.target.sha256_cert_fingerprints = [FINGERPRINT];
    expect(json(scratch, ASSET_LINKS)).toEqual([web, own]);
    expect((await scratch.generate()).written).toEqual([]);
  });

  test.each([
    ["Manifest.xml", "<manifest/>", "BU7003"],
    ["Manifest.xml", MARKERS + MARKERS, "BU7003"],
    ["Manifest.xml", MARKERS.split("\n").reverse().join("\n"), "BU7003"],
    ["Manifest.xml", Buffer.from(MARKERS, "utf16le"), "BU7003"],
    [ASSOCIATION, '{ "applinks": ', "BU7004"],
    [ASSOCIATION, '{ "applinks": { "details": { "id": {} } } }', "BU7004"],
    [ASSET_LINKS, "{}", "BU7004"],
    [ASSET_LINKS, Buffer.from('["\xff"]', "latin1"), "BU7004"],
    ["expo.json", '{ "expo": { "name": "mine" } }', "BU7004"],
  ])("%s that cannot be merged (%#)", async (name, text, code) => {
    const scratch = app({ ...ABOUT, [name]: text });
    expect(await problemsOf(scratch)).toEqual([`${code} ${name}`]);
    expect(readFileSync(scratch.path(name))).toEqual(Buffer.from(text));
  });

  test("a manifest that is a link", async () => {
    const scratch = app({ ...ABOUT, "Manifest.xml": null, "real.xml": MARKERS });
    symlinkSync("real.xml", scratch.path("Manifest.xml"));
    await scratch.generate();
    expect(lstatSync(scratch.path("Manifest.xml")).isSymbolicLink()).toBe(true);
    expect(scratch.read("real.xml")).toContain("/about");
  });

  test.each([
    ["a wrong template", links(["/{oops"])],
    ["a half-typed source", links(["/help"]).slice(0, -14)],
    ["a misspelt mark", links(["/help"]).replace("@AppLink", "@AppLink(fals)")],
  ])("all files, while another source has %s", async (_, broken) => {
    const scratch = app({ "a/links.ts": links(["/about"]), "b/links.ts": links(["/help"]) });
    await scratch.generate();
    const before = contents(scratch);
    scratch.write({ "a/links.ts": links(["/new"]), "b/links.ts": broken });
    expect(await problemsOf(scratch)).not.toEqual([]);
    expect(await problemsOf(scratch, { paths: ["a"] })).toEqual(["BU7008 boring-uri.config.json"]);
    expect(contents(scratch)).toEqual(before);
  });

  test("the routes of other folders, in a run on a few paths", async () => {
    const scratch = app({ "a/links.ts": links(["/about"]), "b/links.ts": links(["/help"]) });
    expect(await problemsOf(scratch, { paths: ["a/links.ts"] })).toEqual([]);
    expect(scratch.read("Manifest.xml")).toMatch(/about.*help/s);
    expect(scratch.has("b/links.generated.ts")).toBe(false);
  });
});

test("--check names each stale file and writes none, and equal files are not touched", async () => {
  const scratch = app(ABOUT);
  await scratch.generate();
  const stamps = () => FILES.map((name) => statSync(scratch.path(name), { bigint: true }).mtimeNs);
  const before = stamps();
  expect(run(scratch, "--once").status).toBe(0);
  expect(run(scratch, "--check").status).toBe(0);
  scratch.write({ "links.ts": links(["/help"]) });
  const { status, stdout } = run(scratch, "--check");
  expect(status).toBe(1);
  expect(FILES.filter((name) => stdout.includes(name))).toEqual(FILES.slice(0, 3));
  expect(stamps()).toEqual(before);
});

test("the watcher follows sources, the settings and the files themselves", async () => {
  const scratch = app(ABOUT);
  const daemon = await startDaemon(scratch);
  const until = (files, isDone) => daemon.after(() => scratch.write(files), isDone);
  const holds = (name, text) => () => scratch.has(name) && scratch.read(name).includes(text);
  await until({ "links.ts": links(["/help"]) }, holds("Manifest.xml", "/help"));
  await until({ "Manifest.xml": `<mine/>${MARKERS}` }, holds("Manifest.xml", "/help"));
  expect(scratch.read("Manifest.xml")).toMatch(/^<mine\/>/);
  await until({ known: null }, holds(ASSOCIATION, "/help"));
  await until({ "expo.json": "{" }, ({ errors }) => errors === 1);
  await until({ "expo.json": null }, holds("expo.json", "/help"));
  await until(
    { "boring-uri.config.json": { appLinks: { expo: "other.json" } } },
    holds("other.json", "/help"),
  );
  await until({ "links.ts": null }, () => !holds("other.json", "/help")());
});

describe("messages", () => {
  test("a mark without an origin, and one without files", async () => {
    expect(await problemsOf(app({ "links.ts": links(["/a"], "@UriFactory @AppLink") }))).toEqual([
      "BU7001 links.ts",
    ]);
    expect(await problemsOf(project(ABOUT))).toEqual(["BU7002 links.ts"]);
  });

  test.each([
    [
      { android: { package: "com.example.app", fingerprints: ["14:6D"] } },
      "appLinks.android.fingerprints",
    ],
    [{ android: { package: '"><x', fingerprints: [FINGERPRINT] } }, "appLinks.android.package"],
    [{ apple: { appIds: ["com.example.app"] } }, "appLinks.apple.appIds"],
    [{ wellknown: "known" }, 'Did you mean "wellKnown"?'],
    [{ expo: 1 }, "appLinks.expo"],
  ])("a wrong setting (%#)", (appLinks, expected) => {
    const scratch = app(ABOUT, appLinks);
    const { status, stdout, stderr } = run(scratch, "--once");
    expect([status === 0, stdout + stderr]).toEqual([false, expect.stringContaining(expected)]);
    expect([scratch.read("Manifest.xml"), scratch.has("known")]).toEqual([MARKERS, false]);
  });
});
