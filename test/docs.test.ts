/**
 * Each page is a project, and each of its ts blocks a file, named by a first line such as
 * `// links.ts`. Blocks without a name are also run, and `expression; // => value` must hold.
 * A block may instead show a sibling, or a file of an app in fixtures, and must then equal it.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { FINGERPRINT } from "./published/apps.js";
import { diagnosticCodes } from "./support/codes.js";
import { compile, load } from "./support/compile.js";
import { project, REPOSITORY } from "./support/scratch.js";

const PAGES = [
  "README.md",
  ...readdirSync(`${REPOSITORY}/docs`)
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(REPOSITORY, page), "utf8");
const allBlocksOf = (page) =>
  Array.from(
    read(page).matchAll(/^```(?:tsx?\n|\w+\n(?=\/\/ [\w-]+-app\/))(.*?)^```/gms),
    ([, code]) => code,
  );
const OF_APP = /^\/\/ ([\w-]+-app\/\S+)\n/;
const isSibling = (code) => code.startsWith("// Code generated");
const blocksOf = (page) =>
  allBlocksOf(page).filter((code) => !OF_APP.test(code) && !isSibling(code));

test.each(
  PAGES.flatMap(allBlocksOf).flatMap((code) =>
    OF_APP.test(code) ? [[OF_APP.exec(code)[1], code]] : [],
  ),
)("a recipe shows %s as it is", (name, code) => {
  expect(code.replace(OF_APP, "")).toBe(read(`fixtures/${name}`));
});

test.each([
  "next-app/with-fields.ts",
  "react-router-app/src/router.ts",
  "react-navigation-app/src/linking.ts",
  "express-app/src/mount.ts",
  "express-app/src/client.ts",
  "express-app/src/mock.ts",
])("the glue in %s is at most ten lines", (name) => {
  const lines = read(`fixtures/${name}`).split("\n");
  expect(lines.filter((line) => !/^(?:import |\/\*|$)/.test(line)).length).toBeLessThanOrEqual(10);
});

test.each(PAGES.filter((page) => blocksOf(page).length > 0))(
  "the examples in %s compile and hold",
  async (page) => {
    const files = Object.fromEntries(
      blocksOf(page).map((code, index) => {
        const name = /^\/\/ ([\w./-]+\.ts)\b/.exec(code)?.[1];
        const checked = code.replace(/^(.+); +\/\/ => (.+)$/gm, "same($1, $2);");
        return [
          name ?? `example${index}.ts`,
          `import { deepStrictEqual } from "node:assert";\nconst same: (a: unknown, b: unknown) => void = deepStrictEqual;\n${checked}`,
        ];
      }),
    );
    const relaxed = {
      types: ["node"],
      isolatedDeclarations: false,
      declaration: false,
      noUnusedLocals: false,
      noPropertyAccessFromIndexSignature: false,
    };
    const [, config] = /^```json\n(\{\s*"appLinks".*?)^```/ms.exec(read(page)) ?? [];
    const settings = config && {
      "boring-uri.config.json": config.replace("14:6D:…", FINGERPRINT),
      [JSON.parse(config).appLinks.android.manifest]: /^```xml\n(.*?)^```/ms.exec(read(page))[1],
    };
    const scratch = project({ ...files, ...settings }, relaxed).install(
      "@types/node",
      "zod",
      "vite",
    );
    expect((await scratch.generate()).diagnostics.filter(({ code }) => code !== "BU5008")).toEqual(
      [],
    );
    expect(compile(scratch)).toBe("");
    for (const shown of allBlocksOf(page).filter(isSibling))
      expect(Object.values(scratch.siblings())).toContain(shown);
    for (const name of Object.keys(files))
      if (name.startsWith("example")) await load(scratch, name);
  },
);

test.each(PAGES)("the links in %s lead somewhere", (page) => {
  const broken = [
    ...read(page)
      .replace(/^```.*?^```/gms, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
  ].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(REPOSITORY, target))) return true;
    const slug = (title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    return (
      anchor &&
      !Array.from(read(target).matchAll(/^#+ (.+)$/gm), ([, title]) => slug(title)).includes(anchor)
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("every diagnostic is documented", () => {
  expect(
    Array.from(read("docs/diagnostics.md").matchAll(/^\| (BU\d+)/gm), ([, code]) => code),
  ).toEqual(diagnosticCodes());
});
