import { describe, expect, test } from "vitest";
import schema from "../../src/project/config.schema.json";
import { run } from "../support/command.js";
import { factory, project, Scratch } from "../support/scratch.js";

const sources = (...names) => Object.fromEntries(names.map((name) => [name, factory()]));
const importIn = (scratch, sibling) =>
  /import type \{ Links \} from "(.*)"/.exec(scratch.read(sibling))[1];

describe("sources", () => {
  test("leave out packages, dot-folders, and what git, the tsconfig or the configuration excludes", async () => {
    const scratch = new Scratch({
      ".gitignore": "build/\n*.local.ts",
      "src/.gitignore": "!kept.local.ts\n/draft.ts",
      "tsconfig.json": { exclude: ["src/old", "**/*.spec.ts"] },
      "boring-uri.config.json": { exclude: ["src/{legacy,vendor}"] },
      ...sources(
        "node_modules/p/a.ts",
        ".hidden/a.ts",
        "build/a.ts",
        "src/a.local.ts",
        "src/draft.ts",
        "src/old/a.ts",
        "src/a.spec.ts",
        "src/vendor/a.ts",
      ),
      ...sources("src/kept.local.ts", "src/[id]/(group)/draft.ts", "src/older.ts"),
    });
    const expected = [
      "src/[id]/(group)/draft.generated.ts",
      "src/kept.local.generated.ts",
      "src/older.generated.ts",
    ];
    expect((await scratch.generate({ paths: ["src"] })).written).toEqual(expected);
    expect((await scratch.generate()).written).toEqual([]);
  });

  test("follow the .gitignore files above the working folder, up to the repository's top", async () => {
    const scratch = new Scratch({
      ".git/info/exclude": "mine.ts",
      ".gitignore": "dist",
      ...sources("app/a.ts", "app/mine.ts", "app/dist/a.ts"),
    });
    expect((await scratch.generate({ cwd: scratch.path("app") })).written).toEqual([
      "a.generated.ts",
    ]);
    expect((await scratch.generate({ paths: ["app/dist"] })).written).toEqual([
      "app/dist/a.generated.ts",
    ]);
  });

  test("are found once through links, loops included", async () => {
    const scratch = new Scratch(sources("app/src/a.ts", "shared/b.ts", "unrelated/c.ts"));
    scratch
      .link("app/src/loop", "app")
      .link("app/up", ".")
      .link("app/twin", "app/src")
      .link("app/shared", "shared")
      .link("shared/back", "app")
      .link("app/self", "app/self");
    expect(await scratch.generate({ cwd: scratch.path("app") })).toMatchObject({
      analyzed: 2,
      written: ["../shared/b.generated.ts", "src/a.generated.ts"],
      diagnostics: [],
    });
  });

  test("given as files still see the project's ambient types", async () => {
    const scratch = project({
      "src/a.ts": factory("/a", "tab: Tab"),
      "src/b.ts": factory(),
      "types/tab.d.ts": 'type Tab = "a";',
    });
    expect(await scratch.generate({ paths: ["src/a.ts"] })).toMatchObject({
      errors: 0,
      written: ["src/a.generated.ts"],
    });
  });

  test("use types from a linked workspace package outside the folder", async () => {
    const scratch = new Scratch({
      "shared/package.json": { name: "@acme/shared", exports: "./src/index.ts" },
      "shared/src/index.ts": 'export enum Tab { A = "first" }',
      "app/a.ts": factory("/a", "tab: Tab", 'import type { Tab } from "@acme/shared";'),
    }).link("app/node_modules/@acme/shared", "shared");
    await scratch.generate({ cwd: scratch.path("app") });
    expect(scratch.read("app/a.generated.ts")).toContain(
      'import type { Tab } from "@acme/shared";',
    );
    await scratch
      .write({ "shared/src/index.ts": 'export enum Tab { A = "second" }' })
      .generate({ cwd: scratch.path("app") });
    expect(scratch.read("app/a.generated.ts")).toContain('["second"]');
  });
});

describe("tsconfigs", () => {
  test.each([
    [{ moduleResolution: "Bundler" }, "./a"],
    [{ module: "preserve" }, "./a"],
    [{ module: "NodeNext" }, "./a.js"],
    [{ moduleResolution: "bundler", allowImportingTsExtensions: true }, "./a.ts"],
    [{ module: "nodenext", rewriteRelativeImportExtensions: true }, "./a.ts"],
    [undefined, "./a.js"],
  ])("%j imports %s", async (compilerOptions, specifier) => {
    const scratch = new Scratch({
      ...sources("a.ts"),
      ...(compilerOptions && { "tsconfig.json": { compilerOptions } }),
    });
    await scratch.generate();
    expect(importIn(scratch, "a.generated.ts")).toBe(specifier);
  });

  const viteTemplate = {
    "tsconfig.json": {
      files: [],
      references: [
        { path: "./tsconfig.app.json" },
        { path: "./server" },
        { path: "./tsconfig.json" },
      ],
    },
    "tsconfig.app.json":
      '{\n  // A comment\n  "compilerOptions": { "moduleResolution": "bundler", },\n  "include": ["src"]\n}',
    "server/tsconfig.json": {
      compilerOptions: { module: "nodenext" },
      include: ["../tools/**/*.ts"],
    },
    ...sources("src/a.ts", "tools/a.ts"),
  };

  test("in a solution, each source is under its own options", async () => {
    const scratch = new Scratch(viteTemplate);
    await scratch.generate();
    expect([
      importIn(scratch, "src/a.generated.ts"),
      importIn(scratch, "tools/a.generated.ts"),
    ]).toEqual(["./a", "./a.js"]);
  });

  test("--project replaces each file's own, and its folder is the default path", () => {
    const scratch = new Scratch({
      "app/tsconfig.json": { compilerOptions: { module: "nodenext" } },
      "app/other.json": { compilerOptions: { moduleResolution: "bundler" } },
      ...sources("app/a.ts", "b.ts"),
    });
    expect(run(scratch, "--once", "-p", "app/other.json").status).toBe(0);
    expect([importIn(scratch, "app/a.generated.ts"), scratch.has("b.generated.ts")]).toEqual([
      "./a",
      false,
    ]);
  });

  test.each([["./configs/web.json"], [{ ".": { types: "./configs/web.json" } }]])(
    "extends takes a package's exports before its tsconfig.json: %j",
    async (exports) => {
      const scratch = new Scratch({
        "tsconfig.json": { extends: "shared" },
        "node_modules/shared/package.json": { exports },
        "node_modules/shared/tsconfig.json": { compilerOptions: { module: "nodenext" } },
        "node_modules/shared/configs/web.json": { compilerOptions: { module: "preserve" } },
        ...sources("a.ts"),
      });
      await scratch.generate();
      expect(importIn(scratch, "a.generated.ts")).toBe("./a");
    },
  );

  test("while a referenced tsconfig is not generated yet, siblings stay and a warning says why", async () => {
    const scratch = new Scratch({
      "tsconfig.json": { files: [], references: [{ path: "./.nuxt/tsconfig.app.json" }] },
      ".nuxt/tsconfig.app.json": { compilerOptions: { module: "preserve" }, include: ["../app"] },
      ...sources("app/a.ts"),
    });
    await scratch.generate();
    const { stdout, status } = run(scratch.write({ ".nuxt": null }), "--once");
    expect(stdout).toMatch(/tsconfig\.json\(3,3\): warning BU5012.*nuxt prepare/s);
    expect([status, importIn(scratch, "app/a.generated.ts")]).toEqual([0, "./a"]);
  });

  test("extends takes packages and arrays, the later one winning", async () => {
    const scratch = new Scratch({
      "tsconfig.json": { extends: ["@acme/first", "second/web"] },
      "node_modules/@acme/first/tsconfig.json": `{ "compilerOptions": { "moduleResolution": "nodenext" }, "exclude": ["\${configDir}/old"] }`,
      "node_modules/second/package.json": { exports: { "./web": "./configs/web.json" } },
      "node_modules/second/configs/web.json": { compilerOptions: { moduleResolution: "bundler" } },
      ...sources("a.ts", "old/a.ts"),
    });
    expect((await scratch.generate()).written).toEqual(["a.generated.ts"]);
    expect(importIn(scratch, "a.generated.ts")).toBe("./a");
  });
});

describe("configuration", () => {
  test("the schema names the settings that there are", () => {
    const { stdout } = run(new Scratch({ "boring-uri.config.json": { unknown: 1 } }), "--once");
    expect(stdout).toContain(
      `The settings are ${Object.keys(schema.properties).slice(1).join(", ")}.`,
    );
  });

  test("the nearest file applies, in any encoding that tsc reads", async () => {
    const scratch = new Scratch({
      "boring-uri.config.json": { suffix: ".gen" },
      "app/boring-uri.config.json": Buffer.from('\uFEFF{ "importExtension": "none" }', "utf16le"),
      ...sources("a.ts", "app/a.ts"),
    });
    expect((await scratch.generate()).written).toEqual(["a.gen.ts", "app/a.generated.ts"]);
    expect(importIn(scratch, "app/a.generated.ts")).toBe("./a");
  });

  test.each([
    [
      "boring-uri.config.json",
      '{\n  "sufix": ".gen"\n}',
      '(2,3): error BU5006: There is no setting "sufix".',
      'Did you mean "suffix"?',
    ],
    [
      "boring-uri.config.json",
      '{\n  "suffix": ".gen"\n  "exclude": []\n}',
      "(3,3): error BU5006: This is not valid JSON: comma expected.",
      '3 |   "exclude": []',
    ],
    [
      "boring-uri.config.json",
      '{ "exclude": "old" }',
      '(1,3): error BU5006: "exclude" must be an array of globs',
      "Change the value",
    ],
    ["boring-uri.config.json", '{ "suffix": "" }', '(1,3): error BU5006: "suffix" must be', "~"],
    [
      "boring-uri.config.json",
      '{ "suffix": ".gen.ts" }',
      '(1,3): error BU5006: "suffix" must be',
      "without the extension",
    ],
    [
      "boring-uri.config.json",
      "[]",
      "(1,1): error BU5006: This file must hold a JSON object.",
      "~",
    ],
    [
      "tsconfig.json",
      '{ "extends": "./gone.json" }',
      '(1,3): error BU5006: The tsconfig "./gone.json" was not found.',
      "If a framework generates it, run that step first",
    ],
    [
      "tsconfig.json",
      '{ "extends": "./tsconfig.json" }',
      "(1,3): error BU5006: This tsconfig extends itself.",
      "cycle",
    ],
  ])(
    "a faulty %s is named with its place, and loses nothing: %s",
    async (name, text, headline, detail) => {
      const scratch = new Scratch(sources("a.ts"));
      await scratch.generate();
      const { status, stdout } = run(scratch.write({ [name]: text }), "--once");
      expect(stdout).toContain(name + headline);
      expect(stdout).toContain(detail);
      expect([status, scratch.has("a.generated.ts")]).toEqual([2, true]);
    },
  );
});
