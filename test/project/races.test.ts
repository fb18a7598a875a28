/** A pass can read a change before its event arrives. The event must then still lead to a pass. */
import { expect, test } from "vitest";
import { resolveLayout } from "../../dist/project/options.js";
import { Project } from "../../dist/project/project.js";
import { factory, project } from "../support/scratch.js";

const using = factory("/a", "tab: Tab", 'import type { Tab } from "./tab.js";');

async function warmProject(files) {
  const scratch = project(files);
  await scratch.generate();
  const running = new Project(resolveLayout({ cwd: scratch.root }));
  await running.pass();
  const passAfter = async (name) =>
    running.invalidate([scratch.path(name)]) && (await running.pass()).written;
  return { scratch, passAfter };
}

test("a shared file that changes while another of its dependants is analyzed", async () => {
  const { scratch, passAfter } = await warmProject({
    "a.ts": using,
    "b.ts": using,
    "tab.ts": 'export type Tab = "one";',
  });
  scratch.write({ "a.ts": using.replace("/a", "/{gone}"), "tab.ts": 'export type Tab = "two";' });
  expect(await passAfter("a.ts")).toEqual([]);
  expect(await passAfter("tab.ts")).toEqual(["b.generated.ts"]);
  expect(await passAfter("b.generated.ts")).toBe(false);
});

test("a new source that is first read as an import", async () => {
  const { scratch, passAfter } = await warmProject({ "a.ts": factory() });
  scratch.write({ "a.ts": using, "tab.ts": `export type Tab = "one";${factory()}` });
  expect(await passAfter("a.ts")).toEqual(["a.generated.ts"]);
  expect(await passAfter("tab.ts")).toEqual(["tab.generated.ts"]);
});
