import { renameSync } from "node:fs";
import { expect, test } from "vitest";
import { watch } from "../../dist/generator.js";
import { Daemon, run, startDaemon } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project, Scratch, using } from "../support/scratch.js";

const wrote = ({ written }) => written > 0;

test.each([[[]], [["--poll"]]])(
  "a sibling follows its source, and our own write causes no pass (%j)",
  async (flags) => {
    const scratch = project({ "a.ts": factory("/one"), "b.ts": factory() });
    const daemon = await startDaemon(scratch, ...flags);
    expect(daemon.events.map(({ event }) => event)).toEqual(["start", "pass", "ready"]);
    for (const path of ["/second", "/the-third"]) {
      expect(await daemon.after(() => scratch.write({ "a.ts": factory(path) }))).toMatchObject({
        analyzed: 1,
        written: 1,
      });
      expect(scratch.read("a.generated.ts")).toContain(path);
    }
    expect(await daemon.stop()).toBe(0);
    expect(daemon.passes).toHaveLength(3);
    expect(Object.keys(scratch.siblings())).toEqual(["a.generated.ts", "b.generated.ts"]);
    expect((await scratch.generate()).analyzed).toBe(0);
  },
);

test("files that nothing rests on, the cache among them, cause no pass", async () => {
  const scratch = project({ "a.ts": factory() });
  const daemon = await startDaemon(scratch, "--cache-dir", "cache");
  await daemon.after(() => scratch.write({ "data/rows.json": "[]", "a.ts": factory("/b") }), wrote);
  await expect
    .poll(() => scratch.read("cache/boring-uri-cache.json"), { timeout: 30_000 })
    .toContain('"text":"b"');
  await daemon.after(() => scratch.write({ "a.ts": factory("/c") }), wrote);
  expect(daemon.passes.map(({ written }) => written)).toEqual([1, 1, 1]);
});

test("a link that appears is followed", async () => {
  const scratch = new Scratch({ "app/a.ts": factory(), "elsewhere/b.ts": factory() });
  const daemon = await startDaemon({ root: scratch.path("app") });
  await daemon.after(() => scratch.link("app/linked", "elsewhere"), wrote);
  await daemon.after(() => scratch.write({ "elsewhere/b.ts": factory("/b") }), wrote);
  expect(scratch.read("elsewhere/b.generated.ts")).toContain("/b");
});

test("an error never ends the daemon, and stands until it is fixed", async () => {
  const scratch = project({ "a.ts": factory(), "b.ts": factory() });
  const daemon = await startDaemon(scratch);
  await daemon.after(
    () => scratch.write({ "a.ts": factory("/{x}") }),
    ({ errors }) => errors === 1,
  );
  expect(await daemon.after(() => scratch.write({ "b.ts": factory("/b") }), wrote)).toMatchObject({
    analyzed: 1,
    errors: 1,
  });
  expect(await daemon.after(() => scratch.write({ "a.ts": factory("/x") }), wrote)).toMatchObject({
    errors: 0,
  });
  expect(await daemon.stop("SIGINT")).toBe(0);
});

test("a sibling that is edited or deleted comes back", async () => {
  const scratch = project({ "a.ts": factory() });
  const daemon = await startDaemon(scratch);
  const good = scratch.read("a.generated.ts");
  for (const content of [`${good}// edited`, null]) {
    expect(
      await daemon.after(() => scratch.write({ "a.generated.ts": content }), wrote),
    ).toMatchObject({ analyzed: 0 });
    expect(scratch.read("a.generated.ts")).toBe(good);
  }
});

test("folders that appear, move and go are followed", async () => {
  const scratch = project();
  const daemon = await startDaemon(scratch);
  await daemon.after(() => scratch.write({ "new/deep/a.ts": factory() }), wrote);
  await daemon.after(
    () => renameSync(scratch.path("new"), scratch.path("moved")),
    ({ analyzed }) => analyzed === 1,
  );
  await daemon.after(() => scratch.write({ "moved/deep/a.ts": factory("/b") }), wrote);
  expect(scratch.read("moved/deep/a.generated.ts")).toContain("/b");
  expect(
    await daemon.after(
      () => scratch.write({ moved: null }),
      // If the sibling goes first, the watcher may restore it, and then removes it in a later pass.
      ({ sources }) => sources === 0 && !scratch.has("moved/deep/a.generated.ts"),
    ),
  ).toMatchObject({ errors: 0 });
  expect(scratch.siblings()).toEqual({});
});

test("a linked package outside the folder is watched, from the moment that it is installed", async () => {
  const scratch = new Scratch({
    "app/a.ts": using("shared"),
    "shared/index.ts": 'export type Tab = "one";',
  });
  const daemon = await startDaemon({ root: scratch.path("app") });
  expect(daemon.passes[0].errors).toBe(1);
  await daemon.after(() => scratch.link("app/node_modules/shared", "shared"), wrote);
  for (const value of ["two", "three"]) {
    await daemon.after(
      () => scratch.write({ "shared/index.ts": `export type Tab = "${value}";` }),
      wrote,
    );
    expect(scratch.read("app/a.generated.ts")).toContain(value);
  }
});

test("a folder outside is followed once it appears, and after another has taken its place", async () => {
  const tab = (value) => ({ "shared/tab.ts": `export type Tab = "${value}";` });
  const scratch = new Scratch({ "app/package.json": {}, "app/a.ts": using("../shared/tab.js") });
  const daemon = await startDaemon({ root: scratch.path("app") });
  await daemon.after(() => scratch.write(tab("one")), wrote);
  await daemon.after(
    () => scratch.write({ shared: null }),
    ({ errors }) => errors === 1,
  );
  for (const change of [tab("two"), tab("three"), { shared: null, ...tab("four") }, tab("five")]) {
    await daemon.after(() => scratch.write(change), wrote);
  }
  expect(scratch.read("app/a.generated.ts")).toContain("five");
});

test("a file that is given on its own is watched, with what it imports", async () => {
  const scratch = new Scratch({
    "a.ts": using("./tab.js"),
    "tab.ts": 'export type Tab = "one";',
    "b.ts": factory(),
  });
  const daemon = await startDaemon(scratch, "a.ts");
  await daemon.after(() => scratch.write({ "tab.ts": 'export type Tab = "two";' }), wrote);
  await daemon.after(
    () => scratch.write({ "a.ts": null }),
    ({ removed }) => removed === 1,
  );
  await daemon.after(() => scratch.write({ "a.ts": factory("/back") }), wrote);
  expect(Object.keys(scratch.siblings())).toEqual(["a.generated.ts"]);
});

test("the configuration, tsconfigs and .gitignore are reloaded", async () => {
  const scratch = project({
    "src/a.ts": factory(),
    "src/draft/b.ts": factory(),
    ".gitignore": "draft",
  });
  const daemon = await startDaemon(scratch, "src");
  await daemon.after(
    () => scratch.write({ "boring-uri.config.json": "{ bad" }),
    ({ errors }) => errors === 1,
  );
  await daemon.after(() => scratch.write({ "boring-uri.config.json": { suffix: ".gen" } }), wrote);
  await daemon.after(
    () => scratch.write({ "tsconfig.json": { compilerOptions: { module: "preserve" } } }),
    wrote,
  );
  await daemon.after(() => scratch.write({ ".gitignore": "other" }), wrote);
  await daemon.after(() => scratch.write({ "src/draft/b.ts": factory("/b") }), wrote);
  expect(scratch.list("src/")).toEqual([
    "src/a.gen.ts",
    "src/a.ts",
    "src/draft/b.gen.ts",
    "src/draft/b.ts",
  ]);
  expect(scratch.read("src/a.gen.ts")).toContain('from "./a";');
});

test("a faulty configuration at the start ends it with code 2", async () => {
  const [code] = await new Daemon(project({ "boring-uri.config.json": { wrong: 1 } })).exited;
  expect(code).toBe(2);
});

test("--once runs beside the watcher", async () => {
  const scratch = project({ "a.ts": factory() });
  const daemon = await startDaemon(scratch);
  const pass = daemon.after(() => scratch.write({ "a.ts": factory("/b") }));
  expect(run(scratch, "--once").status).toBe(0);
  expect(await pass).toMatchObject({ errors: 0 });
  expect(await daemon.stop()).toBe(0);
  expect(run(scratch, "--check").status).toBe(0);
});

test("a branch switch of 500 files takes one or two passes", async () => {
  const branch = (name) =>
    Object.fromEntries(
      Array.from({ length: 500 }, (_, index) => [
        `d${index % 20}/f${index}.ts`,
        factory(`/${name}`),
      ]),
    );
  const scratch = project(branch("main"));
  const daemon = await startDaemon(scratch);
  let written = 0;
  await daemon.after(
    () => scratch.write(branch("feature")),
    (pass) => {
      written += pass.written;
      return written === 500;
    },
  );
  await daemon.stop();
  expect(daemon.passes.length - 1).toBeLessThanOrEqual(2);
});

test.each([
  ["ENOSPC", "fs.inotify.max_user_watches"],
  ["EMFILE", "ulimit -n"],
])("running out of watches (%s) names the limit and --poll, once", async (code, limit) => {
  const scratch = project({ "a/a.ts": factory(), "b/b.ts": factory() });
  const daemon = new Daemon(
    scratch,
    [],
    withFaults(scratch, `wrap("watch", () => { throw fault("${code}"); });`),
  );
  await daemon.next(({ event }) => event === "ready");
  expect(daemon.events.filter(({ event }) => event === "diagnostic")).toEqual([
    expect.objectContaining({
      code: "BU5009",
      msg: expect.stringContaining(limit),
      remedy: expect.stringContaining("--poll"),
    }),
  ]);
});

test("a closed output pipe is named, and the work goes on", async () => {
  const scratch = project({ "a.ts": factory() });
  const daemon = await startDaemon(scratch);
  daemon.process.stdout.destroy();
  for (const path of ["/second", "/third"]) {
    scratch.write({ "a.ts": factory(path) });
    await expect.poll(() => scratch.read("a.generated.ts"), { timeout: 60_000 }).toContain(path);
  }
  expect(await daemon.stop()).toBe(0);
  expect(daemon.stderr).toBe(
    "boring-uri: standard output is closed (EPIPE); going on without it.\n",
  );
});

test("watch() reports each pass, and lets the process go when closed", async () => {
  const scratch = project({ "a.ts": factory() });
  const results = [];
  let onPass = (result) => results.push(result);
  const watcher = await watch({ cwd: scratch.root, onPass: (result) => onPass(result) });
  expect(results).toMatchObject([{ written: ["a.generated.ts"] }]);
  const next = new Promise((resolve) => {
    onPass = resolve;
  });
  scratch.write({ "a.ts": null });
  expect(await next).toMatchObject({ removed: ["a.generated.ts"] });
  await watcher.close();
  await expect.poll(() => process.getActiveResourcesInfo()).not.toContain("FSEventWrap");
});
