import { spawnSync } from "node:child_process";
import { cpSync, statSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { COMMAND, run } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project, Scratch, STRICTEST, using } from "../support/scratch.js";

const CACHE = "node_modules/.cache/boring-uri/boring-uri-cache.json";
const tabs = (value) => `export type Tab = "${value}" | "other";`;

/** Generates, makes a change, and gives what the next pass did. */
async function afterChange(scratch, change) {
  await scratch
    .write({ "bystander.ts": factory("/b", "id: Int", 'import type { Int } from "boring-uri";') })
    .generate();
  expect((await scratch.generate()).analyzed).toBe(0);
  const { analyzed, written, errors } = await scratch.write(change).generate();
  return { analyzed, written, errors };
}

const ONLY_A = { analyzed: 1, written: ["a.generated.ts"], errors: 0 };
/** Every result rests on what is declared globally. */
const GLOBAL_TO_A = { ...ONLY_A, analyzed: 2 };
const NOTHING = { analyzed: 0, written: [], errors: 0 };

describe("exactly the dependants are regenerated", () => {
  test("when an enum two re-exports away changes", async () => {
    const scratch = project({
      "a.ts": using("./index.js"),
      "index.ts": 'export * from "./middle.js";',
      "middle.ts": 'export { Kind as Tab } from "./kind.js";',
      "kind.ts": 'export enum Kind { A = "a" }',
    });
    expect(
      await afterChange(scratch, { "kind.ts": 'export enum Kind { A = "a", B = "b" }' }),
    ).toEqual(ONLY_A);
  });

  test("when a missing import appears", async () => {
    expect(
      await afterChange(project({ "a.ts": using("./types/tab.js") }), {
        "types/tab.ts": tabs("a"),
      }),
    ).toEqual(ONLY_A);
  });

  test("when a missing package is installed", async () => {
    expect(
      await afterChange(project({ "a.ts": using("tabs") }), {
        "node_modules/tabs/index.d.ts": tabs("a"),
      }),
    ).toEqual(ONLY_A);
  });

  test("when a new file hides the one that an import led to", async () => {
    expect(
      await afterChange(project({ "a.ts": using("./tab"), "tab/index.ts": tabs("a") }), {
        "tab.ts": tabs("b"),
      }),
    ).toEqual(ONLY_A);
  });

  test("when paths change, in a tsconfig that is extended", async () => {
    const base = (target) => ({
      compilerOptions: { ...STRICTEST, paths: { "@/*": [`../${target}/*`] } },
    });
    const scratch = project({
      "tsconfig.json": { extends: "./config/base" },
      "config/base.json": base("one"),
      "a.ts": using("@/tab.js"),
      "one/tab.ts": tabs("one"),
      "two/tab.ts": tabs("two"),
    });
    expect(await afterChange(scratch, { "config/base.json": base("two") })).toEqual(ONLY_A);
  });

  test("when an ambient type appears, and when it changes", async () => {
    const scratch = project({ "a.ts": factory("/a", "tab: Tab") });
    expect(await afterChange(scratch, { "globals.d.ts": 'type Tab = "a";' })).toEqual(GLOBAL_TO_A);
    expect(await afterChange(scratch, { "globals.d.ts": 'type Tab = "b";' })).toEqual(GLOBAL_TO_A);
  });

  test("when an augmentation appears", async () => {
    const scratch = project({
      "a.ts": factory("/a", "query: Query", 'import type { Query } from "./query.js";'),
      "query.ts": "export interface Query { a: string }",
    });
    const augmentation =
      'export {};\ndeclare module "./query.js" { interface Query { b: string } }';
    expect(await afterChange(scratch, { "more.ts": augmentation })).toEqual(GLOBAL_TO_A);
  });

  test("and none when a file changes that no tagged declaration leads to", async () => {
    const scratch = project({
      "a.ts": `import { log } from "./log.js";\n${factory()}`,
      "log.ts": "export const log = 1;",
    });
    expect(
      await afterChange(scratch, {
        "log.ts": "export const log = 2;",
        "other.d.ts": "export type Unrelated = 1;",
      }),
    ).toEqual(NOTHING);
    const imports = { "log.ts": 'import "./other.js";\nexport const log = 2;', "new.ts": "" };
    expect(await afterChange(scratch, imports)).toEqual(NOTHING);
  });
});

test("content decides, not time or size", async () => {
  const scratch = project({ "a.ts": factory("/a") });
  await scratch.generate();
  const { atime, mtime } = statSync(scratch.path("a.ts"));
  utimesSync(scratch.path("a.ts"), 1, 1);
  expect((await scratch.generate()).analyzed).toBe(0);
  scratch.write({ "a.ts": factory("/b") });
  utimesSync(scratch.path("a.ts"), atime, mtime);
  expect((await scratch.generate()).written).toEqual(["a.generated.ts"]);
});

test("it can be restored into another folder", async () => {
  const files = { "a.ts": using("@/tab.js"), "lib/tab.ts": tabs("a") };
  const first = project(files, { paths: { "@/*": ["./lib/*"] } });
  await first.generate({ cacheDir: ".cache" });
  expect(first.read(".cache/boring-uri-cache.json")).not.toContain(first.root);
  const second = project(files, { paths: { "@/*": ["./lib/*"] } });
  cpSync(first.path(".cache"), second.path(".cache"), { recursive: true });
  expect((await second.generate({ cacheDir: ".cache" })).analyzed).toBe(0);
  expect(second.siblings()).toEqual(first.siblings());
});

test("a pass that it answers does not load ts-morph", () => {
  const main = (value) => `import type { Links } from "./a.js";\nexport const value = ${value};`;
  const scratch = project({ "a.ts": factory(), "main.ts": main(1) });
  const probe = withFaults(
    scratch,
    `const { cache } = (await import("node:module")).createRequire(import.meta.url);
    process.on("exit", () => console.error(Object.keys(cache).some((path) => path.includes("ts-morph"))));`,
  );
  const loads = () =>
    spawnSync(process.execPath, [...probe, COMMAND, "--once"], {
      cwd: scratch.root,
      encoding: "utf8",
    }).stderr.trim();
  expect(loads()).toBe("true");
  scratch.write({ "a.generated.ts": null });
  expect([loads(), scratch.has("a.generated.ts")]).toEqual(["false", true]);
  scratch.write({ "main.ts": main(2) });
  expect(loads()).toBe("false");
});

test("a cached error is reported again", async () => {
  const scratch = new Scratch({ "a.ts": using("missing-package") });
  const { diagnostics } = await scratch.generate();
  expect(diagnostics).toHaveLength(1);
  expect(await scratch.generate()).toMatchObject({ analyzed: 0, errors: 1, diagnostics });
});

test.each([
  ["truncated", (text) => text.slice(0, text.length / 2)],
  ["foreign", () => '{"version":1}'],
  ["altered", (text) => text.replace("example.com", "example.org")],
  ["another version's", (text) => text.replace(/"[\w-]{22}",/, '"AAAAAAAAAAAAAAAAAAAAAA",')],
])("a cache that is %s is rebuilt", async (_, damage) => {
  const scratch = project({ "a.ts": factory() });
  await scratch.generate();
  const whole = scratch.read(CACHE);
  scratch.write({ [CACHE]: damage(whole) });
  expect(await scratch.generate()).toMatchObject({ analyzed: 1, diagnostics: [] });
  expect(scratch.read(CACHE)).toBe(whole);
});

test("a cache folder that cannot be written is a warning", () => {
  const scratch = project({ "a.ts": factory(), taken: "a file" });
  const { status, stdout } = run(scratch, "--once", "--cache-dir", "taken/cache");
  expect(stdout).toContain(
    "warning BU5007: The cache could not be written: not a directory (ENOTDIR).",
  );
  expect([status, scratch.has("a.generated.ts")]).toEqual([0, true]);
});

test("--no-cache neither reads nor writes it", async () => {
  const scratch = project({ "a.ts": factory() });
  run(scratch, "--once", "--no-cache");
  expect(scratch.has(CACHE)).toBe(false);
  await scratch.generate();
  expect(run(scratch, "--once", "--no-cache").stdout).toContain("1 analyzed");
});

test("a run on one file keeps the entries of the others", async () => {
  const scratch = project({ "a.ts": factory(), "b.ts": factory() });
  await scratch.generate();
  await scratch.write({ "a.ts": factory("/b") }).generate({ paths: ["a.ts"] });
  expect((await scratch.generate()).analyzed).toBe(0);
});

test("a link that leads to another version of a package outdates it, though the entry is the same", async () => {
  const version = (name) => ({
    [`node_modules/.store/${name}/index.d.ts`]: 'export * from "./tab.js";',
    [`node_modules/.store/${name}/tab.d.ts`]: `export type Tab = "${name}";`,
  });
  const scratch = project({
    "a.ts": factory("/a", "tab: Tab", 'import type { Tab } from "tabs";'),
    ...version("one"),
    ...version("two"),
  });
  for (const name of ["one", "two"]) {
    scratch
      .write({ "node_modules/tabs": null })
      .link("node_modules/tabs", `node_modules/.store/${name}`);
    await scratch.generate();
    expect(scratch.read("a.generated.ts")).toContain(`["${name}"]`);
    expect((await scratch.generate()).analyzed).toBe(0);
  }
});

test("a run in a subfolder keeps it beside the package.json", async () => {
  const scratch = project({ "src/a.ts": factory() });
  await scratch.generate({ cwd: scratch.path("src") });
  expect([scratch.has("src/node_modules"), scratch.has("node_modules/.cache")]).toEqual([
    false,
    true,
  ]);
});
