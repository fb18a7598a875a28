import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { COMMAND } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project } from "../support/scratch.js";

function runWithFaults(scratch, body) {
  return spawnSync(process.execPath, [...withFaults(scratch, body), COMMAND, "--once"], {
    cwd: scratch.root,
    encoding: "utf8",
  });
}

async function edited() {
  const scratch = project({ "src/a.ts": factory("/old") });
  await scratch.generate();
  return scratch.write({ "src/a.ts": factory("/new") });
}

test("SIGKILL in mid-write leaves no partial sibling, and the next pass removes the temp file", async () => {
  const scratch = await edited();
  const good = scratch.read("src/a.generated.ts");
  const { signal } = runWithFaults(
    scratch,
    `wrap("writeFileSync", (real, path, text) => { real(path, text.slice(0, 100)); process.kill(process.pid, "SIGKILL"); });`,
  );
  expect([signal, scratch.read("src/a.generated.ts")]).toEqual(["SIGKILL", good]);
  expect(scratch.list("src/")).toHaveLength(3);
  await scratch.generate();
  expect(scratch.list("src/")).toEqual(["src/a.generated.ts", "src/a.ts"]);
  expect(scratch.read("src/a.generated.ts")).toContain("/new");
});

test("the temp file of a run that is still going is left to it", async () => {
  const scratch = project({ "a.ts": factory(), [`.boring-uri-${process.ppid}-x.tmp`]: "" });
  await scratch.generate();
  expect(scratch.has(`.boring-uri-${process.ppid}-x.tmp`)).toBe(true);
});

test("a rename stays within the target's folder, and is retried when refused for a moment", async () => {
  const scratch = await edited();
  const { status, stdout } = runWithFaults(
    scratch,
    `let refusals = 2;
    wrap("renameSync", (real, from, to) => {
      const folder = (path) => path.slice(0, path.lastIndexOf("/"));
      if (folder(from) !== folder(to)) throw fault("EXDEV");
      if (refusals-- > 0) throw fault("EPERM");
      real(from, to);
    });`,
  );
  expect(status, stdout).toBe(0);
  expect(scratch.read("src/a.generated.ts")).toContain("/new");
});

test("a sibling that cannot be written is an error, and stays whole", async () => {
  const scratch = await edited();
  const { status, stdout } = runWithFaults(
    scratch,
    `wrap("renameSync", () => { throw fault("EACCES"); });`,
  );
  expect(stdout).toContain(
    "src/a.generated.ts(1,1): error BU5002: This file could not be written or removed: permission denied (EACCES).",
  );
  expect([status, scratch.list("src/")]).toEqual([1, ["src/a.generated.ts", "src/a.ts"]]);
  expect(scratch.read("src/a.generated.ts")).toContain("/old");
});

test.each([1, 2])("a source that vanishes at its read number %i is simply gone", async (nth) => {
  const scratch = (await edited()).write({ "src/b.ts": factory() });
  const { status, stdout, stderr } = runWithFaults(
    scratch,
    `let reads = 0;
    wrap("openSync", (real, path, ...rest) => {
      if (String(path).endsWith("src/a.ts") && ++reads === ${nth}) fs.unlinkSync(path);
      return real(path, ...rest);
    });`,
  );
  expect([status, stderr], stdout).toEqual([0, ""]);
  expect(scratch.list("src/")).toEqual(["src/b.generated.ts", "src/b.ts"]);
});

test("a source that cannot be read is an error, and keeps its sibling", async () => {
  const scratch = await edited();
  const { status, stdout } = runWithFaults(
    scratch,
    `wrap("openSync", (real, path, ...rest) => {
      if (String(path).endsWith("src/a.ts")) throw fault("EACCES");
      return real(path, ...rest);
    });`,
  );
  expect(stdout).toContain(
    "src/a.ts(1,1): error BU5003: This could not be read: permission denied (EACCES).",
  );
  expect([status, scratch.has("src/a.generated.ts")]).toEqual([1, true]);
});
