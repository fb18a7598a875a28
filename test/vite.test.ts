import { spawnSync } from "node:child_process";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import boringUri from "../dist/vite.js";
import { factory, project, REPOSITORY } from "./support/scratch.js";

const MAIN =
  'import { LinksImpl } from "./links.generated.js";\nexport const uri = new LinksImpl().go("one");';
const using = (path) => factory(path, "tab: Tab", 'import type { Tab } from "../shared/tab.js";');
const app = () =>
  project({
    "app/links.ts": using("/first"),
    "app/main.ts": MAIN,
    "shared/tab.ts": 'export type Tab = "one";',
  });
const config = (scratch) => ({
  root: scratch.path("app"),
  configFile: false,
  logLevel: "silent",
  plugins: [boringUri()],
});

test("vite build generates siblings first, and fails on errors", async () => {
  const scratch = app();
  const bundle = () =>
    build({
      ...config(scratch),
      build: { write: false, lib: { entry: "main.ts", formats: ["es"], fileName: "main" } },
    });
  expect((await bundle())[0].output[0].code).toContain("/first");
  expect(scratch.has("app/node_modules")).toBe(false);
  scratch.write({ "app/links.ts": using("/{gone}") });
  await expect(bundle()).rejects.toThrow("links.ts(4,21): error BU2003");
});

test("the dev server follows edits, outside its root too, and sends errors to the overlay", async () => {
  const scratch = app();
  const server = await createServer({
    ...config(scratch),
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const sent = [];
  server.ws.send = (payload) => sent.push(payload);
  expect((await server.ssrLoadModule("/main.ts")).uri).toBe("https://example.com/first?tab=one");

  scratch.write({ "app/links.ts": using("/second") });
  await expect
    .poll(async () => (await server.ssrLoadModule("/main.ts")).uri, { timeout: 30_000 })
    .toContain("/second");
  scratch.write({ "shared/tab.ts": "export type Tab = Set<1>;" });
  await expect
    .poll(() => sent.findLast(({ type }) => type === "error")?.err.message, { timeout: 30_000 })
    .toContain("BU3001");
  scratch.write({ "shared/tab.ts": 'export type Tab = "one";' });
  await expect.poll(() => sent.at(-1).type, { timeout: 30_000 }).toBe("full-reload");
});

test("the dev server follows a linked package from before its first build, and through a clean one", async () => {
  const scratch = project({
    "app/links.ts": factory("/a", "tab: Tab", 'import type { Tab } from "tabs";'),
    "packages/tabs/package.json": { types: "dist/index.d.ts" },
  }).link("node_modules/tabs", "packages/tabs");
  const server = await createServer({
    ...config(scratch),
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const sent = [];
  server.ws.send = (payload) => sent.push(payload.type);
  const until = (read) => expect.poll(read, { timeout: 30_000 });

  for (const value of ["one", "two"]) {
    scratch.write({ "packages/tabs/dist/index.d.ts": `export type Tab = "${value}";` });
    await until(() => scratch.siblings()["app/links.generated.ts"]).toContain(`["${value}"]`);
    scratch.write({ "packages/tabs/dist": null });
    await until(() => sent.at(-1)).toBe("error");
  }
});

test("the dev server follows edits when its root is a link, and installs, and stops when it closes", async () => {
  const scratch = app().link("linked", "app");
  const watches = () =>
    process.getActiveResourcesInfo().filter((kind) => kind === "FSEventWrap").length;
  const before = watches();
  const server = await createServer({
    ...config(scratch),
    root: scratch.path("linked"),
    resolve: { preserveSymlinks: true },
    server: { middlewareMode: true, ws: false },
  });
  const sibling = () =>
    expect.poll(() => scratch.read("app/links.generated.ts"), { timeout: 30_000 });
  scratch.write({ "app/links.ts": using("/second") });
  await sibling().toContain("/second");
  await server.restart();
  scratch.write({ "app/links.ts": factory("/a", "tab: Tab", 'import type { Tab } from "tabs";') });
  scratch.write({ "node_modules/tabs/index.d.ts": 'export type Tab = "installed";' });
  await sibling().toContain("installed");
  await server.close();
  await expect.poll(watches).toBeLessThanOrEqual(before);
});

test("vite build --watch builds once for each change, and finds new sources", async () => {
  const scratch = app();
  const watcher = await build({
    ...config(scratch),
    build: { watch: {}, lib: { entry: "main.ts", formats: ["es"], fileName: "main" } },
  });
  onTestFinished(() => watcher.close());
  let builds = 0;
  watcher.on("event", ({ code }) => code === "END" && builds++);
  const bundle = () => scratch.has("app/dist/main.js") && scratch.read("app/dist/main.js");
  const until = (read) => expect.poll(read, { timeout: 30_000 });
  await until(() => builds).toBeGreaterThan(0);

  scratch.write({ "shared/tab.ts": 'export type Tab = "one" | "second";' });
  await until(bundle).toContain("second");
  scratch.write({
    "app/new.ts": factory("/new"),
    "app/main.ts": 'export * from "./new.generated.js";',
  });
  await until(bundle).toContain("/new");
  // A change, and the sibling that it writes, are a build each.
  expect(builds).toBeLessThanOrEqual(7);
});

test("it works under Vitest, which fails on errors", () => {
  const scratch = project({
    "vitest.config.js":
      'import boringUri from "boring-uri/vite";\nexport default { plugins: [boringUri()] };',
    "links.ts": factory("/a", "tab: string"),
    "a.test.ts": `${MAIN}\ntest("link", () => expect(uri).toBe("https://example.com/a?tab=one"));`,
  }).install("vitest");
  const vitest = () =>
    spawnSync(
      process.execPath,
      [`${REPOSITORY}/node_modules/vitest/vitest.mjs`, "run", "--globals"],
      { cwd: scratch.root, encoding: "utf8", env: { NO_COLOR: "1" } },
    );
  expect(vitest()).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passed") });
  scratch.write({ "links.ts": factory("/{gone}") });
  expect(vitest()).toMatchObject({ status: 1, stderr: expect.stringContaining("BU2003") });
});
