/** The apps of the recipes, each set up from the packed tarball as a user would, then built and driven. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { openPage } from "../support/chromium.js";
import { REPOSITORY, Scratch } from "../support/scratch.js";
import { QUIET, succeed } from "../support/succeed.js";

const AWKWARD = "Ada L/100%";
const ESCAPED = "Ada%20L%2F100%25";
const scratch = new Scratch();
const load = (name) => import(pathToFileURL(scratch.path(name)).href);

beforeAll(() => {
  for (const name of ["package.json", "package-lock.json"])
    cpSync(`${import.meta.dirname}/${name}`, scratch.path(name));
  succeed(REPOSITORY, "npm", "pack", "--ignore-scripts", "--pack-destination", scratch.root);
  const tarball = scratch.list().find((name) => name.endsWith(".tgz"));
  // The lock file pins all else.
  succeed(
    scratch.root,
    "npm",
    "install",
    "--no-audit",
    "--no-fund",
    "--prefer-offline",
    `./${tarball}`,
  );
}, 600_000);

/** Each app's build checks its types. It has no sibling until the script that `--init` adds has run. */
function build(app) {
  const folder = scratch.path(app);
  cpSync(`${REPOSITORY}/fixtures/${app}`, folder, { recursive: true });
  succeed(folder, "npx", "--no-install", "boring-uri", "--init");
  succeed(folder, "npm", "run", "build");
  return folder;
}

/** Starts a server on a free port of loopback, and gives the address that it prints. */
async function serve(cwd, program, ...args) {
  const server = spawn(scratch.path(`node_modules/.bin/${program}`), args, {
    cwd,
    env: QUIET,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => server.kill());
  for await (const line of createInterface(server.stdout)) {
    const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec(line) ?? [];
    if (origin) return origin;
  }
  throw new Error(`${program} ended without serving.`);
}

test("Next: a locale prefix, links on both sides, a page's fields, and paging", async () => {
  const folder = build("next-app");
  const origin = await serve(folder, "next", "start", "--hostname", "127.0.0.1", "--port", "0");
  const page = await openPage({ locale: "de-DE" });
  const shows = (text) => page.getByRole("heading", { name: text, exact: true }).waitFor();
  const here = () => page.url().replace(/^http:\/\/[^/]+/, "");

  await page.goto(origin);
  expect(here()).toBe("/de");
  await page.getByRole("link", { name: "Ada" }).click();
  await shows(`${AWKWARD}: likes, page 1 (de)`);
  await page.getByRole("link", { name: "More" }).click();
  await shows(`${AWKWARD}: likes, page 2 (de)`);
  expect(here()).toBe(`/de/user/${ESCAPED}?tab=likes&page=2`);

  await page.goto(`${origin}/user/${ESCAPED}?utm=mail&tab=gone&page=4`);
  await shows(`${AWKWARD}: posts, page 4 (de)`);
  await page.getByRole("link", { name: "More" }).click();
  await shows(`${AWKWARD}: posts, page 5 (de)`);
  expect(here()).toBe(`/de/user/${ESCAPED}?page=5&utm=mail`);
  await page.goto(`${origin}/fr/user/ada`);
  await shows("404");

  // Next decodes params for generateMetadata, but not for the page.
  await page.goto(`${origin}/en/user/a%2541`);
  await shows("a%41: posts, page 1 (en)");
  await expect.poll(() => page.title()).toBe("a%41");

  // A template that no folder has is a type error.
  const links = scratch.read("next-app/links.ts");
  scratch.write({ "next-app/links.ts": links.replace("/user/{name}", "/people/{name}") });
  succeed(folder, "npm", "run", "prebuild");
  const { stdout } = spawnSync(scratch.path("node_modules/.bin/tsc"), {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stdout).toMatch(/^with-fields\.ts.*\/\[lang\]\/people\/\[name\]/);
});

test("React Router: the table of routes, and a form that updates the URL", async () => {
  const folder = build("react-router-app");
  const origin = await serve(folder, "vite", "preview", "--host", "127.0.0.1", "--port", "0");
  const page = await openPage();

  await page.goto(`${origin}/?page=3&utm=mail`);
  await page.getByText("After page 3").waitFor();
  await page.getByLabel("Author").fill(AWKWARD);
  await page.getByRole("button").click();
  await page.getByText("After page 1").click();
  await page.getByText("After page 2").waitFor();
  expect(page.url()).toBe(`${origin}/?q=${ESCAPED}&page=2&utm=mail`);
  await page.getByRole("link", { name: AWKWARD }).click();
  await page.getByText(`Books by ${AWKWARD}`).waitFor();
  expect(page.url()).toBe(`${origin}/author/${ESCAPED}`);
  await page.reload();
  await page.getByText(`Books by ${AWKWARD}`).waitFor();
});

test("React Navigation: a path opens a screen, and a screen gives its path", async () => {
  const folder = build("react-navigation-app");
  scratch.write({
    "react-navigation-app/tools.js": `export { getActionFromState } from "@react-navigation/core";
      export { act, createElement } from "react";
      export { create } from "react-test-renderer";`,
  });
  const { act, create, createElement, getActionFromState } = await load(
    "react-navigation-app/tools.js",
  );
  const { App, navigation } = await load("react-navigation-app/out/app.js");
  const { getPathFromState, getStateFromPath } = await load("react-navigation-app/out/linking.js");
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  const seen = (tree) => [tree.toJSON(), getPathFromState(navigation.getRootState())];

  // From a deep link, it gets the path without its first slash.
  const tree = await act(() => create(createElement(App, { path: `user/${ESCAPED}?tab=likes` })));
  expect(seen(tree)).toEqual([`${AWKWARD}: likes`, `/user/${ESCAPED}?tab=likes`]);
  await act(() => navigation.dispatch(getActionFromState(getStateFromPath("/user/bo?tab=gone"))));
  expect(seen(tree)).toEqual(["bo: posts", "/user/bo"]);
  await act(() => navigation.navigate("home", {}));
  expect(seen(tree)).toEqual(["Home", "/"]);
  expect(getStateFromPath("nowhere")).toBeUndefined();

  const { default: configure } = await load("react-navigation-app/app.config.js");
  expect(configure({ config: { ios: { bundleIdentifier: "a.b" } } })).toMatchObject({
    scheme: ["myapp"],
    ios: { bundleIdentifier: "a.b", associatedDomains: ["applinks:example.com"] },
  });
  succeed(folder, "npx", "--no-install", "boring-uri", "--lock");
  const links = scratch.read("react-navigation-app/src/links.ts");
  scratch.write({ "react-navigation-app/src/links.ts": links.replace("/user/", "/people/") });
  expect(succeed(folder, "npm", "run", "prebuild")).toContain("https://example.com/user/a read as");
});

test("Express: routes by verb and pattern, their client, and mocks of them", async () => {
  build("express-app");
  const { app } = await load("express-app/out/server.js");
  const { addAndList, mocks } = await load("express-app/out/example.js");
  const server = app.listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;

  expect(await addAndList(origin, AWKWARD, "Notes")).toEqual({ name: AWKWARD, titles: ["Notes"] });
  const status = async (path, method) => (await fetch(origin + path, { method })).status;
  expect([
    await status("/api/authors/a/books", "PUT"),
    await status("/api/authors/a", "GET"),
  ]).toEqual([404, 404]);

  mocks.listen({ onUnhandledRequest: "bypass" });
  onTestFinished(() => mocks.close());
  expect(await addAndList(origin, AWKWARD, "More")).toEqual({ name: AWKWARD, titles: ["Mocked"] });
  mocks.close();
  expect((await addAndList(origin, AWKWARD, "Last")).titles).toEqual(["Notes", "More", "Last"]);
});
