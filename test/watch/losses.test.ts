/** Changes that no watch on the searched folders tells of, and saves that take their time. */
import { renameSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { Daemon, startDaemon } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project, Scratch, using } from "../support/scratch.js";

const wrote = ({ written }) => written > 0;
const tab = (value) => `export type Tab = "${value}";`;

/** Makes a change, after which the sibling must come to hold the value. */
async function expectToFollow(scratch, daemon, value, change, sibling = "a.generated.ts") {
  await daemon.after(change, (pass) => wrote(pass) && scratch.read(sibling).includes(`"${value}"`));
  expect(scratch.read(sibling)).toContain(value);
}

test.each([[""], [null]])(
  "a source that is %j for a while keeps its sibling, even if it comes back with an error",
  async (content) => {
    const scratch = project({ "a.ts": factory(), "b.ts": factory() });
    const daemon = await startDaemon(scratch);
    const good = scratch.read("a.generated.ts");
    await daemon.after(() => scratch.write({ "a.ts": content, "b.ts": factory("/b") }), wrote);
    await daemon.after(
      () => scratch.write({ "a.ts": factory("/{gone}") }),
      ({ errors }) => errors === 1,
    );
    expect(scratch.read("a.generated.ts")).toBe(good);
    await daemon.after(
      () => scratch.write({ "a.ts": content }),
      ({ removed }) => removed === 1,
    );
    expect(scratch.has("a.generated.ts")).toBe(false);
  },
);

test("a single pass waits for a source that has just been emptied", async () => {
  const scratch = project({ "a.ts": factory() });
  await scratch.generate();
  const pass = scratch.write({ "a.ts": "" }).generate();
  // The pause is the editor's.
  await setTimeout(400);
  scratch.write({ "a.ts": factory("/b") });
  expect(await pass).toMatchObject({ removed: [], written: ["a.generated.ts"] });
});

test("the target of a link is followed, also when it is removed and made anew", async () => {
  const scratch = new Scratch({ "app/a.ts": using("./tab.js"), "shared/tab.ts": tab("one") });
  const daemon = await startDaemon({
    root: scratch.link("app/tab.ts", "shared/tab.ts").path("app"),
  });
  const follow = (value) =>
    expectToFollow(
      scratch,
      daemon,
      value,
      () => scratch.write({ "shared/tab.ts": tab(value) }),
      "app/a.generated.ts",
    );
  await follow("two");
  await daemon.after(
    () => scratch.write({ shared: null }),
    ({ errors }) => errors === 1,
  );
  await follow("six");
});

test.each(["made/deep", "node_modules/made"])(
  "a dependency in %s is followed after its parent is renamed and made anew",
  async (folder) => {
    const scratch = project({
      ".gitignore": "made",
      "a.ts": using(`./${folder}/tab.js`),
      [`${folder}/tab.ts`]: tab("one"),
    });
    const daemon = await startDaemon(scratch);
    const [parent] = folder.split("/");
    await expectToFollow(scratch, daemon, "two", () => {
      renameSync(scratch.path(parent), scratch.path(".old"));
      scratch.write({ [`${folder}/tab.ts`]: tab("two") });
    });
    await expectToFollow(scratch, daemon, "six", () =>
      scratch.write({ [`${folder}/tab.ts`]: tab("six") }),
    );
  },
);

test("a searched folder is followed after another has taken its place", async () => {
  const scratch = project({ "src/a.ts": factory("/a", 'x: "one"') });
  const daemon = await startDaemon(scratch, "src");
  const write = (value) => scratch.write({ "src/a.ts": factory("/a", `x: "${value}"`) });
  const swap = () => {
    renameSync(scratch.path("src"), scratch.path(".old"));
    write("two");
  };
  await expectToFollow(scratch, daemon, "two", swap, "src/a.generated.ts");
  await expectToFollow(scratch, daemon, "six", () => write("six"), "src/a.generated.ts");
});

test("a global is seen when its ignored folder appears", async () => {
  const scratch = project({ ".gitignore": "made", "a.ts": factory("/a", "tab: Tab") });
  const daemon = await startDaemon(scratch);
  await expectToFollow(scratch, daemon, "one", () =>
    scratch.write({ "made/deep/g.d.ts": 'type Tab = "one";' }),
  );
});

test("a sibling that is locked is written when it is free again", async () => {
  const scratch = project({ "a.ts": factory() });
  const lock = `wrap("renameSync", (real, ...paths) => { if (fs.existsSync(".locked")) throw fault("EBUSY"); real(...paths); });`;
  const daemon = new Daemon(scratch, [], withFaults(scratch, lock));
  await daemon.next(({ event }) => event === "ready");
  await daemon.after(
    () => scratch.write({ ".locked": "", "a.ts": factory("/b") }),
    ({ errors }) => errors === 1,
  );
  expect(await daemon.after(() => scratch.write({ ".locked": null }))).toMatchObject({
    written: 1,
    errors: 0,
  });
});

test("no folder of a package is watched, as Windows could then not rename it", async () => {
  const scratch = project({ "a.ts": using("tabs"), "node_modules/tabs/index.d.ts": tab("one") });
  const spy = `wrap("watch", (real, path, ...rest) => { console.error(path); return real(path, ...rest); });`;
  const daemon = new Daemon(scratch, [], withFaults(scratch, spy));
  await daemon.next(({ event }) => event === "ready");
  await expectToFollow(scratch, daemon, "two", () =>
    scratch.write({ "node_modules/tabs/index.d.ts": tab("two") }),
  );
  expect(daemon.stderr).toContain(scratch.root);
  expect(daemon.stderr).not.toContain("node_modules");
});

test("saving a file that no result rests on analyzes nothing", async () => {
  const main = (value) => `import type { Links } from "./a.js";\nexport const value = ${value};`;
  const scratch = project({ "a.ts": `import "./main.js";${factory()}`, "main.ts": main(1) });
  const daemon = await startDaemon(scratch);
  expect(await daemon.after(() => scratch.write({ "main.ts": main(2) }))).toMatchObject({
    analyzed: 0,
  });
});
