/** Files that a pass has seen and chokidar has not, as they were gone again when it looked. */
import { describe, expect, test } from "vitest";
import { Daemon } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project, using } from "../support/scratch.js";

/** Only chokidar asks asynchronously. It gets no answer while `.held` exists, as on a busy machine. */
const HOLD = `
  for (const name of ["lstat", "stat"]) {
    const real = fs.promises[name];
    fs.promises[name] = async (...args) => {
      while (fs.existsSync(".held")) await new Promise((resolve) => setTimeout(resolve, 10));
      return real(...args);
    };
  }`;

const TAB = 'export type Tab = "one";';

describe.each([[[]], [["--poll"]]])("with the flags %j", (flags) => {
  /** Makes files, waits for the pass that has seen them, and removes one before chokidar looks. */
  async function comeAndGo(scratch, { made, gone, isDone }) {
    const daemon = new Daemon(scratch, flags, withFaults(scratch, HOLD));
    await daemon.next(({ event }) => event === "ready");
    await daemon.after(
      () => scratch.write({ ".held": "", ...made }),
      ({ written }) => written > 0,
    );
    await daemon.after(() => scratch.write({ [gone]: null, ".held": null }), isDone);
    return daemon;
  }

  test.each([
    ["tab", "tab.ts"],
    ["made/deep/tab", "made"],
  ])("the import of %s fails again when %s is gone", async (name, gone) => {
    const scratch = project({ "a.ts": using(`./${name}.js`) });
    const daemon = await comeAndGo(scratch, {
      made: { [`${name}.ts`]: TAB },
      gone,
      isDone: ({ errors }) => errors > 0,
    });
    expect(daemon.events.findLast(({ code }) => code)).toMatchObject({ file: "a.ts" });
  });

  test("a source that is gone loses its sibling", async () => {
    const scratch = project({ "a.ts": using("./b.js") });
    await comeAndGo(scratch, {
      made: { "b.ts": factory("/b", "", TAB) },
      gone: "b.ts",
      isDone: ({ removed }) => removed > 0,
    });
    expect(scratch.has("b.generated.ts")).toBe(false);
  });

  test("a new sibling that is gone is written again", async () => {
    const scratch = project({ "a.ts": using("tabs") });
    await comeAndGo(scratch, {
      made: { "node_modules/tabs/index.d.ts": TAB },
      gone: "a.generated.ts",
      isDone: ({ written }) => written > 0,
    });
    expect(scratch.read("a.generated.ts")).toContain('"one"');
  });
});
