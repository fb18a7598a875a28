import { execFileSync, spawn } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { decodeText } from "../../dist/project/files.js";
import { COMMAND, parseEvents, run } from "../support/command.js";
import { CURSOR, Editor } from "../support/editor.js";
import { factory, project, REPOSITORY } from "../support/scratch.js";

function start(scratch, folders, nodeArgs, more) {
  const editor = new Editor(scratch, nodeArgs);
  onTestFinished(() => editor.process.kill());
  return editor.start(folders, more);
}

test("for each fixture it reports what the command does, and each fix clears its diagnostic", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/diagnostics`, scratch.root, { recursive: true });
  const editor = await start(scratch);
  const names = scratch.list().filter((name) => name.endsWith(".ts"));
  for (const name of names) editor.type(name, decodeText(readFileSync(scratch.path(name))));
  await editor.fixes(names[0]);
  const served = [...editor.diagnostics].flatMap(([file, all]) =>
    all.map(({ range, severity, code, message }) => [
      file,
      range.start.line + 1,
      range.start.character + 1,
      editor.covered(file, range).length,
      severity,
      code,
      message,
    ]),
  );
  const copy = project();
  cpSync(`${REPOSITORY}/fixtures/diagnostics`, copy.root, { recursive: true });
  const reported = parseEvents(run(copy, "--once", "--log-format", "json").stdout)
    .filter(({ event }) => event === "diagnostic")
    .map(({ file, line, column, length, severity, code, msg, remedy }) => [
      file,
      line,
      column,
      length,
      severity === "error" ? 1 : 2,
      code,
      `${msg}\n${remedy}`,
    ]);
  expect(served.sort()).toEqual(reported.sort());

  const fixed = new Set();
  for (const name of names) {
    const text = editor.textOf(name);
    for (const {
      edit,
      diagnostics: [{ code, range, message }],
    } of await editor.fixes(name)) {
      editor.apply(edit);
      await editor.fixes(name);
      const left = editor.diagnostics
        .get(name)
        .filter((each) => each.message === message && each.range.start.line === range.start.line);
      expect(left, name).toEqual([]);
      editor.type(name, text);
      fixed.add(code);
    }
  }
  expect([...fixed].sort()).toEqual(
    expect.arrayContaining(["BU1002", "BU1004", "BU1005", "BU2001", "BU2019", "BU3003"]),
  );
});

test("typing the README's example never fails", async () => {
  const [, example] = /^\/\/ src\/links\.ts\n(.*?)^```/ms.exec(
    readFileSync(`${REPOSITORY}/README.md`, "utf8"),
  );
  const editor = await start(project({ "src/other.ts": "" }, { lib: ["es2022"] }));
  const offered = new Set();
  for (let length = 1; length <= example.length; length++) {
    const text = example.slice(0, length) + CURSOR;
    const [offers] = await Promise.all(
      ["completion", "hover"].map((method) => editor.ask(method, "src/links.ts", text)),
    );
    for (const { label } of offers) offered.add(label);
    expect(await editor.problems("src/links.ts"), text).not.toContainEqual(
      expect.stringContaining("BU5011"),
    );
  }
  expect([...offered]).toEqual(
    expect.arrayContaining(["UriFactory", "all", "true", "UriBuilder", "Param"]),
  );
  expect([await editor.problems("src/links.ts"), await editor.stop(), editor.stderr]).toEqual([
    [],
    0,
    "",
  ]);
});

const using = (specifier) => factory("/{id}", "id: Id", `import type { Id } from "${specifier}";`);
const [GOOD, BAD] = ["export type Id = number;", "export type Id = symbol;"];

test("a dependency counts as it is in the editor, and else as it is on disk", async () => {
  const scratch = project({ "links.ts": using("./id.js"), "id.ts": GOOD });
  const editor = await start(scratch);
  editor.type("links.ts");
  expect(await editor.problems("links.ts")).toEqual([]);
  editor.type("id.ts", BAD);
  expect([await editor.problems("links.ts"), await editor.problems("id.ts")]).toEqual([
    ["BU3001 id"],
    [],
  ]);
  editor.close("id.ts");
  expect(await editor.problems("links.ts")).toEqual([]);
  scratch.write({ "id.ts": BAD });
  await editor.until("links.ts", 1);

  // What is saved under an open file changes nothing.
  scratch.write({ "links.ts": factory("/{oops"), "id.ts": GOOD });
  await editor.until("links.ts", 0);
  editor.close("links.ts");
  expect(await editor.problems("links.ts")).toEqual(["BU2006 {oops"]);
});

test("several folders, of which one uses another through a link, and a file in none", async () => {
  const scratch = project({
    "a/links.ts": using("ids"),
    "b/package.json": { name: "ids", type: "module", exports: "./id.ts" },
    "b/id.ts": GOOD,
    "b/links.ts": factory("/b"),
    "c/links.ts": factory("/c"),
  }).link("a/node_modules/ids", "b");
  const editor = await start(scratch, ["a", "b"]);
  const routes = async () =>
    (await editor.connection.sendRequest("workspace/symbol", { query: "" }))
      .map(({ name }) => name)
      .sort();
  editor.type("a/links.ts");
  expect(await routes()).toEqual(["/b", "/{id}"]);
  editor.type("b/id.ts", BAD);
  editor.type("c/new.ts", factory("/{oops"));
  expect([await editor.problems("a/links.ts"), await editor.problems("c/new.ts")]).toEqual([
    ["BU3001 id"],
    ["BU2006 {oops"],
  ]);

  editor.close("c/new.ts");
  editor.close("a/links.ts");
  const event = { added: [editor.folder("c")], removed: [editor.folder("a")] };
  editor.notify("workspace/didChangeWorkspaceFolders", { event });
  expect(await routes()).toEqual(["/b", "/c"]);
  expect([...editor.diagnostics.values()].flat()).toEqual([]);
});

test("a workspace behind a link keeps the editor's URIs", async () => {
  const scratch = project({ "real/links.ts": factory("/{oops") }).link("linked", "real");
  const editor = await start(scratch, ["linked"]);
  editor.type("linked/links.ts");
  expect([
    await editor.problems("linked/links.ts"),
    await editor.problems("real/links.ts"),
  ]).toEqual([["BU2006 {oops"], []]);
});

test("a lost path is kept as an alias", async () => {
  const source = (tag) =>
    `/** @UriFactory @WithRoutes */ export interface Links {\n/** @UriBuilder(${tag}) */ a(id: number): string }`;
  const scratch = project({ "links.ts": source('"/old/{id}"') });
  expect(run(scratch, "--lock").status).toBe(0);
  const editor = await start(scratch);
  for (const [before, after] of [
    ['"/new/{id}"', '"/new/{id}", aliases = ["/old/{id}"]'],
    ['{ value: "/new/{id}" }', '{ value: "/new/{id}", aliases: ["/old/{id}"] }'],
    ['"/new/{id}", aliases = ["/{id}"]', '"/new/{id}", aliases = ["/old/{id}", "/{id}"]'],
  ]) {
    editor.type("links.ts", source(before));
    expect(await editor.problems("links.ts")).toEqual(['BU6001 "/new/{id}"']);
    editor.apply((await editor.fixes("links.ts"))[0].edit);
    expect([editor.textOf("links.ts"), await editor.problems("links.ts")]).toEqual([
      source(after),
      [],
    ]);
  }
});

test("an alias's text stays text", async () => {
  const source = (path) => factory(path).replace(" */", " @WithRoutes */");
  const scratch = project({ "links.ts": source("/a*\\/b") });
  expect(run(scratch, "--lock").status).toBe(0);
  const editor = await start(scratch);
  editor.type("links.ts", source("/new"));
  editor.apply((await editor.fixes("links.ts"))[0].edit);
  expect(await editor.problems("links.ts")).toEqual([]);
});

const REPORT = 'process.on("exit", () => console.error(Object.keys(require.cache).join()));';

test("a file without tags gets no diagnostics, and loads no compiler", async () => {
  const scratch = project({ "report.cjs": REPORT, "links.ts": factory("/{oops") });
  const editor = await start(scratch, ["."], ["-r", "./report.cjs"]);
  const text = `/**\n * @param id the id\n * @${CURSOR}\n */\nexport class Users { get(@Param("id") id: string) { return 1 +; } }`;
  for (const method of ["completion", "hover", "definition", "prepareRename"])
    await editor.ask(method, "plain.ts", text);
  expect([await editor.problems("plain.ts"), await editor.stop(), editor.diagnostics.size]).toEqual(
    [[], 0, 0],
  );
  expect(editor.stderr).toContain("vscode-languageserver");
  expect(editor.stderr).not.toContain("ts-morph");
});

test("the command loads no server unless asked", () => {
  const scratch = project({ "report.cjs": REPORT.replace("error", "log"), "links.ts": factory() });
  const loaded = execFileSync(process.execPath, ["-r", "./report.cjs", COMMAND, "--once"], {
    cwd: scratch.root,
    encoding: "utf8",
  });
  expect([loaded.includes("ts-morph"), loaded.includes("vscode-")]).toEqual([true, false]);
});

test("it ends with its client: when its input closes, or the client's process is gone", async () => {
  const scratch = project({ "links.ts": factory() });
  const client = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const editors = [
    await start(scratch),
    await start(scratch, ["."], [], { processId: client.pid }),
  ];
  for (const editor of editors) await editor.ask("hover", "links.ts");
  editors[0].process.stdin.end();
  client.kill();
  expect(await Promise.all(editors.map(({ exited }) => exited))).toEqual([
    [1, null],
    [1, null],
  ]);
});
