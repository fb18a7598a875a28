/** What git tracks or does not ignore is a source. Git itself is the judge. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { startDaemon } from "../support/command.js";
import { factory, Scratch } from "../support/scratch.js";

const git = (cwd, ...args) =>
  execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
const sources = (...names) => Object.fromEntries(names.map((name) => [name, factory()]));

test("through negations, forced files and submodules", async () => {
  const scratch = new Scratch({
    ".gitignore": "lib/\nout\nvendor\n*.local.ts\n*.generated.ts\nmade*",
    "p/.gitignore": "!lib/\n!made*",
    "out/.gitignore": "!not-back.ts",
    "vendor/sub/.gitignore": "own.ts",
    ...sources(
      "lib/a.ts",
      "p/lib/a.ts",
      "p/lib/deep/a.ts",
      "p/lib/a.local.ts",
      "p/lib/out/a.ts",
      "p/made [x]/a.ts",
    ),
    ...sources(
      "out/deep/forced.ts",
      "out/deep/other.ts",
      "out/not-back.ts",
      "forced.local.ts",
      "other.local.ts",
    ),
    ...sources("vendor/sub/lib/a.ts", "vendor/sub/own.ts", "vendor/other.ts"),
  });
  const sub = scratch.path("vendor/sub");
  for (const args of [["init"], ["add", "."], ["commit", "-m", "All"]]) git(sub, ...args);
  git(scratch.root, "init");
  git(scratch.root, "add", "--force", "out/deep/forced.ts", "forced.local.ts", "vendor/sub");
  const listed = (cwd) =>
    git(cwd, "ls-files", "--cached", "--others", "--exclude-standard", "*.ts").trim().split("\n");
  const expected = [...listed(scratch.root), ...listed(sub).map((name) => `vendor/sub/${name}`)];
  expect(expected).toHaveLength(6);
  const { written } = await scratch.generate();
  expect(written.map((name) => name.replace(".generated", "")).sort()).toEqual(expected.sort());
});

test("the watcher takes up a source when it is added by force", async () => {
  const scratch = new Scratch({ ".gitignore": "lib", ...sources("a.ts", "lib/b.ts") });
  git(scratch.root, "init");
  const daemon = await startDaemon(scratch);
  const wrote = ({ written }) => written > 0;
  await daemon.after(() => git(scratch.root, "add", "--force", "lib/b.ts"), wrote);
  await daemon.after(() => scratch.write({ "lib/b.ts": factory("/b") }), wrote);
  expect(scratch.read("lib/b.generated.ts")).toContain("/b");
});
