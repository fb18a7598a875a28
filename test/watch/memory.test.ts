import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { Tree } from "../../dist/analyze/program/trees.js";
import { resolveLayout } from "../../dist/project/options.js";
import { Project } from "../../dist/project/project.js";
import { factory, project } from "../support/scratch.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

test("a long-lived project lets go of the syntax trees of old and deleted files", async () => {
  const trees = [];
  const { parse } = Tree.prototype;
  Tree.prototype.parse = function (text) {
    const file = parse.call(this, text);
    if (text.includes("@UriBuilder")) trees.push(new WeakRef(file));
    return file;
  };
  const scratch = project();
  const running = new Project(resolveLayout({ cwd: scratch.root, cache: false }));
  for (let save = 0; save < 30; save++) {
    const change = {
      "a.ts": factory(`/v${save}`),
      [`b${save}.ts`]: factory(),
      [`b${save - 1}.ts`]: null,
    };
    scratch.write(change);
    running.invalidate(Object.keys(change).map((name) => scratch.path(name)));
    await running.pass();
  }
  await setImmediate();
  collectGarbage();
  expect(trees).toHaveLength(60);
  // The two current files, and at most those of the one pass before.
  expect(trees.filter((tree) => tree.deref()).length).toBeLessThanOrEqual(4);
  expect(running.models).toHaveLength(2);
});
