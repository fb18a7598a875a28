import { spawn } from "node:child_process";
import { on, once as onceEvent } from "node:events";
import { createInterface } from "node:readline";
import { parse } from "jsonc-parser";
import { expect, onTestFinished, test } from "vitest";
import { COMMAND, run } from "../support/command.js";
import { factory, project, Scratch } from "../support/scratch.js";

const contents = (scratch) =>
  Object.fromEntries(scratch.list().map((name) => [name, scratch.read(name)]));

test("it says what it adds, and changes nothing the second time", () => {
  const scratch = new Scratch({
    "package.json": { devDependencies: { prettier: "3" } },
    "biome.json": "{}",
    "dprint.json": "{}",
  });
  expect(run(scratch, "--init").stdout).toMatchInlineSnapshot(`
    "package.json: added the script "watch", the script "check:uris".
    .vscode/tasks.json: added the task "boring-uri: watch", the task "boring-uri: generate".
    .prettierignore: added *.generated.ts, *.generated.tsx, *.generated.mts, *.generated.cts.
    biome.json: added an override for **/*.generated.ts, **/*.generated.tsx, **/*.generated.mts, **/*.generated.cts.
    dprint.json: added **/*.generated.ts, **/*.generated.tsx, **/*.generated.mts, **/*.generated.cts.
    For completion and errors as you type, see node_modules/boring-uri/docs/editor.md.
    "
  `);
  expect(JSON.parse(scratch.read("package.json")).scripts).toEqual({
    watch: "boring-uri",
    "check:uris": "boring-uri --check",
  });
  const first = contents(scratch);
  expect(run(scratch, "--init")).toMatchObject({
    status: 0,
    stdout: "Everything is set up already.\n",
  });
  expect(contents(scratch)).toEqual(first);
});

test("it keeps scripts, tasks, comments, indentation and line ends", () => {
  const scratch = new Scratch({
    "package.json": '{\r\n\t"scripts": {\r\n\t\t"watch": "tsc -w"\r\n\t}\r\n}\r\n',
    ".vscode/tasks.json":
      '{\n  // Ours\n  "version": "2.0.0",\n  "tasks": [\n    { "label": "mine" }, // keep\n  ]\n}\n',
    ".prettierignore": "dist",
    "boring-uri.config.json": { suffix: ".gen", runtime: "src/uri" },
  });
  expect(run(scratch, "--init").stdout).toContain('kept your script "watch"');
  expect(scratch.read("package.json")).toBe(
    '{\r\n\t"scripts": {\r\n\t\t"watch": "tsc -w",\r\n\t\t"watch:uris": "boring-uri",\r\n\t\t"check:uris": "boring-uri --check"\r\n\t}\r\n}\r\n',
  );
  const tasks = scratch.read(".vscode/tasks.json");
  expect(tasks).toMatch(/\/\/ Ours[\s\S]*\/\/ keep/);
  expect(parse(tasks).tasks.map(({ label }) => label)).toEqual([
    "mine",
    "boring-uri: watch",
    "boring-uri: generate",
  ]);
  expect(scratch.read(".prettierignore")).toBe(
    "dist\n*.gen.ts\n*.gen.tsx\n*.gen.mts\n*.gen.cts\nsrc/uri/**\n",
  );
});

test("it writes nothing if any file is not valid", () => {
  const scratch = new Scratch({ "package.json": "{}", ".vscode/tasks.json": '{ "tasks": [ }' });
  const before = contents(scratch);
  expect(run(scratch, "--init")).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(".vscode/tasks.json(1,14): error BU5006"),
  });
  expect(contents(scratch)).toEqual(before);
  expect(run(new Scratch(), "--init")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no package.json"),
  });
});

test("the problem matcher understands what the watcher really prints", async () => {
  const scratch = project({
    "src/(app)/a b.ts": factory("/{x}"),
    "b.ts": factory().replace('"/a")', '"/a") @MatchesTo'),
  });
  run(scratch, "--init");
  const [{ problemMatcher }, once] = parse(scratch.read(".vscode/tasks.json")).tasks;
  const { pattern, background } = problemMatcher;
  expect(once.problemMatcher.pattern).toEqual(pattern);

  const child = spawn(process.execPath, [COMMAND], { cwd: scratch.root });
  const exited = onceEvent(child, "close");
  onTestFinished(() => child.kill() && exited);
  const seen = [];
  for await (const [line] of on(createInterface({ input: child.stdout }), "line")) {
    const match = new RegExp(pattern.regexp).exec(line);
    if (match)
      seen.push(
        ["file", "line", "column", "severity", "code"]
          .map((part) => match[pattern[part]])
          .join("|"),
      );
    if (new RegExp(background.beginsPattern).test(line)) seen.push("begins");
    if (new RegExp(background.endsPattern).test(line) && seen.push("ends") > 4) break;
    if (line.includes("watching")) scratch.write({ "src/(app)/a b.ts": factory() });
  }
  const warning = "b.ts|4|25|warning|BU4006";
  expect(seen).toEqual([
    "begins",
    warning,
    "src/(app)/a b.ts|4|21|error|BU2003",
    "ends",
    "begins",
    warning,
    "ends",
  ]);
});

const commandsIn = (scratch, folder = "") =>
  parse(scratch.read(`${folder}.vscode/tasks.json`)).tasks.map(({ command }) => command);

test.each([
  [{}, "npx --no-install"],
  [{ "pnpm-lock.yaml": "" }, "pnpm exec"],
  [{ "package.json": { packageManager: "yarn@4.0.0" } }, "yarn run"],
])(
  "tasks use the workspace's package manager, and no -- that a shell could drop: %j",
  (files, prefix) => {
    const scratch = new Scratch({ ...files, "app/package.json": {} });
    run({ root: scratch.path("app") }, "--init");
    expect(commandsIn(scratch, "app/")).toEqual([
      `${prefix} boring-uri`,
      `${prefix} boring-uri --once`,
    ]);
  },
);

test("it mends a task that it once wrote, and leaves one that was changed", () => {
  const tasks = [
    { label: "boring-uri: watch", command: "npx --no -- boring-uri src" },
    { label: "boring-uri: generate", command: "npx --no -- boring-uri --once" },
  ];
  const scratch = new Scratch({ "package.json": {}, ".vscode/tasks.json": { tasks } });
  run(scratch, "--init");
  expect(commandsIn(scratch)).toEqual([tasks[0].command, "npx --no-install boring-uri --once"]);
});

test.each([
  ["1.9.4", "include"],
  ["2.0.0", "includes"],
])("it writes for the installed Biome %s, whatever the schema's path", (version, key) => {
  const scratch = new Scratch({
    "package.json": {},
    "biome.json": { $schema: "./node_modules/@biomejs/biome/configuration_schema.json" },
    "node_modules/@biomejs/biome/package.json": { version },
  });
  run(scratch, "--init");
  expect(parse(scratch.read("biome.json")).overrides[0]).toHaveProperty(key);
});

test("boring-uri init points to --init, unless there is such a folder", () => {
  expect(run(new Scratch(), "init")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean --init?"),
  });
  expect(run(new Scratch({ "init/a.ts": factory() }), "init", "--once").status).toBe(0);
});

const ENTRY =
  '{ ignores: ["**/*.generated.ts", "**/*.generated.tsx", "**/*.generated.mts", "**/*.generated.cts"] },';

test.each([
  [
    "eslint.config.js",
    "export default [\r\n\t// Ours\r\n\ta,\r\n];",
    `export default [\r\n\t${ENTRY}\r\n\t// Ours\r\n\ta,\r\n];`,
  ],
  [
    "eslint.config.mjs",
    "const all = defineConfig([a]);\nexport default all;",
    `const all = defineConfig([${ENTRY} a]);\nexport default all;`,
  ],
  [
    "eslint.config.ts",
    "export default tseslint.config(a) satisfies B;",
    `export default tseslint.config(${ENTRY} a) satisfies B;`,
  ],
  ["eslint.config.cjs", "\uFEFFmodule.exports = [];", `\uFEFFmodule.exports = [${ENTRY} ];`],
])("it adds ignores to %s, once", (name, before, after) => {
  const scratch = new Scratch({ "package.json": {}, [name]: before });
  run(scratch, "--init");
  expect([run(scratch, "--init").stdout, scratch.read(name)]).toEqual([
    "Everything is set up already.\n",
    after,
  ]);
});

test.each([
  "export default antfu({ vue: true });",
  "let a = [];\na = b;\nexport default a;",
  "const a = a;\nexport default a;",
])("it prints the entry where it cannot find the list: %s", (text) => {
  const scratch = new Scratch({ "package.json": {}, "eslint.config.js": text });
  expect(run(scratch, "--init")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`\n  ${ENTRY}\n`),
  });
  expect(scratch.read("eslint.config.js")).toBe(text);
});

test("it finds tools up to the top of a workspace, and no higher", () => {
  const scratch = new Scratch({
    ".prettierrc": "{}",
    "repo/pnpm-workspace.yaml": "",
    "repo/.prettierrc": "{}",
    "repo/.eslintrc.json": "{}",
    "repo/biome.json": {
      overrides: [{ includes: ["**/*.generated.ts"], formatter: { enabled: false } }],
    },
    "repo/app/package.json": {},
    "repo/app/boring-uri.config.json": { runtime: "uri" },
  });
  run({ root: scratch.path("repo/app") }, "--init");
  expect(scratch.has(".prettierignore")).toBe(false);
  expect(scratch.read("repo/.prettierignore")).toMatch(
    /^\*\.generated\.ts\n.*\napp\/uri\/\*\*\n$/s,
  );
  expect(scratch.read("repo/app/.prettierignore")).toMatch(/\nuri\/\*\*\n$/);
  expect(scratch.read("repo/.eslintignore")).toContain("**/*.generated.ts\n");
  expect(parse(scratch.read("repo/biome.json")).overrides.map(({ linter }) => linter)).toEqual([
    { enabled: false },
    { enabled: false },
  ]);
});

test.each([
  [{ build: "tsc" }, {}, { build: "tsc", prebuild: "boring-uri --once" }],
  [
    { build: "tsc", prebuild: "rm -r out" },
    {},
    { build: "tsc", prebuild: "boring-uri --once && rm -r out" },
  ],
  [{ build: "tsc" }, { "yarn.lock": "" }, { build: "boring-uri --once && tsc" }],
  [{ build: "npm run check:uris && tsc" }, {}, { build: "npm run check:uris && tsc" }],
])("a build generates first: %j", (scripts, files, expected) => {
  const scratch = new Scratch({ "package.json": { scripts }, ...files });
  for (const _ of [1, 2]) run(scratch, "--init");
  const {
    watch,
    "check:uris": check,
    ...others
  } = JSON.parse(scratch.read("package.json")).scripts;
  expect(others).toEqual(expected);
});
