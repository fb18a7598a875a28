/** The package as users get it. Installing needs the npm registry. */
import { cpSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { REPOSITORY, Scratch, STRICTEST } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";
import { TOOLS } from "./tools.js";

/** The working tree as a repository of its own, so that packing and installing rebuild nothing here. */
const clone = new Scratch();
for (const name of succeed(
  REPOSITORY,
  "git",
  "ls-files",
  "--cached",
  "--others",
  "--exclude-standard",
)
  .trim()
  .split("\n")) {
  cpSync(`${REPOSITORY}/${name}`, clone.path(name));
}
for (const args of [
  ["init"],
  ["add", "."],
  ["-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All"],
])
  succeed(clone.root, "git", ...args);
clone.link("node_modules", `${REPOSITORY}/node_modules`);
const packed = succeed(clone.root, "npm", "pack", "--json");
const [{ filename, files }] = JSON.parse(packed.slice(packed.indexOf("[")));
const tarball = clone.path(filename);
const [SOURCE, USE] = Array.from(
  readFileSync(`${REPOSITORY}/README.md`, "utf8").matchAll(/^```ts\n(.*?)^```/gms),
  ([, code]) => code,
);

test("the tarball holds only what users need", () => {
  const others = files
    .map(({ path }) => path)
    .filter((path) => !/^(?:dist\/(?!build\/)|docs\/[\w-]+\.md$|src\/runtime\/)/.test(path));
  expect(others.sort()).toEqual(["LICENSE", "README.md", "docs/editor.png", "package.json"]);
  expect(files.map(({ path }) => path)).toContain("docs/getting-started.md");
});

test("publint and are-the-types-wrong pass", () => {
  succeed(clone.root, `${TOOLS}/.bin/publint`, "--strict", tarball);
  succeed(clone.root, `${TOOLS}/.bin/attw`, tarball, "--exclude-entrypoints", "generator", "vite");
  // These two run only in Node, which can require an ES module in every version that we support.
  succeed(
    clone.root,
    `${TOOLS}/.bin/attw`,
    tarball,
    "--entrypoints",
    "generator",
    "vite",
    "--profile",
    "esm-only",
  );
});

test.each([
  ["the tarball", tarball],
  ["a git URL", `git+${pathToFileURL(clone.root)}`],
])("installed from %s, it does what the README says", (_, specifier) => {
  const app = new Scratch({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...STRICTEST, skipLibCheck: false } },
    "src/links.ts": SOURCE,
    "main.ts": USE.replace(/^(.+); \/\/ => .*/gm, "console.log($1);"),
  });
  succeed(app.root, "npm", "install", "--prefer-offline", specifier);
  for (const flag of ["--init", "--once"])
    succeed(app.root, "npx", "--no", "--", "boring-uri", flag);
  const { command } = JSON.parse(app.read(".vscode/tasks.json")).tasks[1];
  // The second is what PowerShell makes of the task that release 0.1 wrote.
  for (const line of [command, "npx --no boring-uri --once"])
    expect(succeed(app.root, "timeout", "60", ...line.split(" "))).not.toContain("watching");
  succeed(app.root, "npm", "run", "check:uris");
  succeed(app.root, process.execPath, `${TOOLS}/typescript/bin/tsc`);
  expect(succeed(app.root, process.execPath, "main.js")).toBe(
    "https://example.com/user/42?tab=likes\n42\n[ 'cute' ]\n",
  );
});

test("the Turborepo recipe restores siblings from its cache", () => {
  const recipes = readFileSync(`${REPOSITORY}/docs/recipes.md`, "utf8");
  const monorepo = new Scratch({
    "package.json": {
      name: "root",
      private: true,
      workspaces: ["packages/*"],
      packageManager: `npm@${succeed(REPOSITORY, "npm", "--version").trim()}`,
    },
    "turbo.json": /```jsonc\n\/\/ turbo\.json\n(.*?)```/s.exec(recipes)[1],
    ".gitignore": "node_modules\n.turbo\n*.generated.ts\n",
    "packages/tabs/package.json": { name: "tabs", version: "1.0.0", exports: "./index.ts" },
    "packages/tabs/index.ts": 'export type Tab = "one";',
    "packages/web/package.json": {
      name: "web",
      scripts: { uris: "boring-uri --once" },
      dependencies: { tabs: "*", "boring-uri": `file:${tarball}` },
    },
    "packages/web/src/links.ts": `import type { Tab } from "tabs";\n${SOURCE.replace('"posts" | "likes"', "Tab")}`,
  });
  succeed(monorepo.root, "git", "init");
  succeed(monorepo.root, "npm", "install", "--prefer-offline");
  const turbo = () => succeed(monorepo.root, `${TOOLS}/.bin/turbo`, "run", "uris");
  const SIBLING = "packages/web/src/links.generated.ts";
  expect(turbo()).toContain("cache miss");
  const generated = monorepo.read(SIBLING);
  monorepo.write({ [SIBLING]: null });
  expect(turbo()).toContain("cache hit");
  expect(monorepo.read(SIBLING)).toBe(generated);
  monorepo.write({ "packages/tabs/index.ts": 'export type Tab = "two";' });
  expect(turbo()).toContain("cache miss");
  expect(monorepo.read(SIBLING)).toContain('"two"');
});

test("under pnpm, types come from packages and the task that --init writes runs one pass", () => {
  const app = new Scratch({
    "package.json": {
      type: "module",
      dependencies: { "boring-uri": `file:${tarball}`, valibot: "1" },
    },
    "tsconfig.json": { compilerOptions: STRICTEST },
    "src/links.ts": `import * as v from "valibot";
      type Query = v.InferOutput<v.ObjectSchema<{ tab: v.PicklistSchema<["one"], undefined> }, undefined>>;
      ${SOURCE.replace('tab?: "posts" | "likes"', "query: Query")}`.replace(
      "import *",
      "import type *",
    ),
  });
  succeed(app.root, `${TOOLS}/.bin/pnpm`, "install", "--prefer-offline");
  succeed(app.root, `${TOOLS}/.bin/pnpm`, "exec", "boring-uri", "--init");
  const { command } = JSON.parse(app.read(".vscode/tasks.json")).tasks[1];
  expect(succeed(app.root, "sh", "-c", `${TOOLS}/.bin/${command}`)).toContain("1 written");
  expect(app.read("src/links.generated.ts")).toContain('["one"]');
  succeed(app.root, process.execPath, `${TOOLS}/typescript/bin/tsc`);
  expect(succeed(app.root, `${TOOLS}/.bin/pnpm`, "run", "check:uris")).toContain(" 0 analyzed");
});
