import { cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { project, REPOSITORY } from "../support/scratch.js";

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!found) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  return found;
}

test("a Vite app follows its links, picks up an edit to a tag, and shows errors in the overlay", async () => {
  const scratch = project();
  cpSync(`${REPOSITORY}/fixtures/vite-app`, scratch.root, { recursive: true });
  const options = { host: "127.0.0.1", port: 0, fs: { allow: [scratch.root, REPOSITORY] } };
  const server = await (
    await createServer({ root: scratch.root, logLevel: "silent", server: options })
  ).listen();
  onTestFinished(() => server.close());
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-quic"],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();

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
