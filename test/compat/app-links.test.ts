/** Android's compiler and Expo's plugin judge the app-link files. */
import { cpSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { filtersIn } from "../published/platforms.js";
import { project, REPOSITORY } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";

const { AndroidConfig } = createRequire(import.meta.url)("@expo/config-plugins");
const MANIFEST = "android/AndroidManifest.xml";
const FRAMEWORK = "/usr/share/android-framework-res/framework-res.apk";

/** The example, and a source whose text each tool might take for its own syntax. */
const scratch = project({
  "odd.ts": `/** @UriFactory("http://odd.example:8080") @AppLink */
    export interface Odd {
      /** @UriBuilder("/") */ home(): string;
      /** @UriBuilder("/@a%20%20b%22%3C&'%C3%A9%F0%9F%98%80%20") */ text(): string;
      /** @UriBuilder("/a%5Cn/$%7Bx%7D/{n}/b.c") */ pattern(n: number): string;
    }`,
});
for (const name of ["src", "android", "boring-uri.config.json"])
  cpSync(`${REPOSITORY}/fixtures/example/${name}`, scratch.path(name), { recursive: true });
const { appLinks } = JSON.parse(scratch.read("boring-uri.config.json"));
scratch.write({ "boring-uri.config.json": { appLinks: { ...appLinks, expo: "expo.json" } } });
expect((await scratch.generate()).diagnostics).toEqual([]);

/** Each filter's lines in aapt2's dump of the compiled manifest, without the launcher's. */
function compiled(manifest) {
  succeed(scratch.root, "aapt2", "link", "-I", FRAMEWORK, "--manifest", manifest, "-o", "o.apk");
  const dump = succeed(
    scratch.root,
    "aapt2",
    "dump",
    "xmltree",
    "--file",
    "AndroidManifest.xml",
    "o.apk",
  );
  return dump
    .split("E: intent-filter")
    .slice(2)
    .map((filter) =>
      Array.from(
        filter.matchAll(/:(\w+)\(0x\w+\)=(?:"(.*?)"(?: \(Raw: |$)|(\S+))/gm),
        ([, name, text, other]) => `${name} ${text ?? other}`,
      ),
    );
}

test("aapt2 compiles the manifest, and holds the patterns that were meant", () => {
  const filters = compiled(MANIFEST);
  expect(
    filters.map((lines) => lines.filter((line) => !line.startsWith("name "))),
  ).toMatchInlineSnapshot(`
    [
      [
        "autoVerify true",
        "scheme http",
        "host odd.example",
        "port 8080",
        "path ",
        "path /",
        "path /@a  b"<&'é😀 ",
        "path /@a  b"<&'é😀 /",
        "pathPattern /a.n/.{x}/..*/b.c",
        "pathPattern /a.n/.{x}/..*/b.c/",
      ],
      [
        "autoVerify true",
        "scheme https",
        "host photos.example",
        "pathPattern /download/..*",
        "path /help",
        "path /help/",
        "pathPattern /help/..*",
        "path /map",
        "path /map/",
        "path /search",
        "path /search/",
        "pathPattern /user/..*",
        "path /user/me",
        "path /user/me/",
      ],
      [
        "scheme photos",
      ],
    ]
  `);
  expect(
    filters.map((lines) => lines.filter((line) => !/^(?:name|autoVerify) /.test(line))),
  ).toEqual(
    filtersIn(scratch.read(MANIFEST))
      .slice(1)
      .map((data) => data.flatMap(Object.entries).map((entry) => entry.join(" "))),
  );
});

test("Expo's plugin writes the same filters", async () => {
  const { Manifest, IntentFilters } = AndroidConfig;
  const empty = scratch.read(MANIFEST).replace(/<!--.*-->/s, "");
  scratch.write({ "expo.xml": empty });
  const manifest = await Manifest.readAndroidManifestAsync(scratch.path("expo.xml"));
  IntentFilters.setAndroidIntentFilters(JSON.parse(scratch.read("expo.json")), manifest);
  await Manifest.writeAndroidManifestAsync(scratch.path("expo.xml"), manifest);
  const sorted = (name) => compiled(name).map((lines) => lines.sort());
  expect(sorted("expo.xml")).toEqual(sorted(MANIFEST));
});
