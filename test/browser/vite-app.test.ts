import { cpSync } from "node:fs";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { openPage } from "../support/chromium.js";
import { project, REPOSITORY } from "../support/scratch.js";

test("a Vite app follows its links, picks up an edit to a tag, and shows errors in the overlay", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/vite-app`, scratch.root, { recursive: true });
  const options = { host: "127.0.0.1", port: 0, fs: { allow: [scratch.root, REPOSITORY] } };
  const server = await (
    await createServer({ root: scratch.root, logLevel: "silent", server: options })
  ).listen();
  onTestFinished(() => server.close());
  const page = await openPage();

  await page.goto(server.resolvedUrls.local[0]);
  await page.getByText("No book is open").waitFor();
  await page.getByRole("link").click();
  await page.getByText("War & Peace, page 12").waitFor();
  expect(page.url()).toMatch(/\/book\/War%20%26%20Peace\?page=12$/);

  const source = scratch.read("src/pages.ts");
  const edit = (template) =>
    scratch.write({ "src/pages.ts": source.replace("/book/{title}", template) });
  edit("/novel/{title}");
  await page.locator('a[href^="/novel/"]').waitFor();

  const overlay = page.locator("vite-error-overlay");
  edit("/novel/{name}");
  await overlay.getByText("BU2003").waitFor();
  await page.reload();
  await overlay.getByText("BU2003").waitFor();
  edit("/novel/{title}");
  await overlay.waitFor({ state: "detached" });
  await page.getByRole("link").click();
  await page.getByText("War & Peace, page 12").waitFor();
  expect(page.url()).toContain("/novel/");
});
