/** Random changes under a running watcher must end where a cold run does. */
import { renameSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { startDaemon } from "../support/command.js";
import { factory, project } from "../support/scratch.js";

const SOURCES = ["a.ts", "b.ts", "x/c.ts", "x/d.ts", "x/y/e.ts", "z/f.ts"];
/** It is only ever saved slowly, and so must never lose its sibling. */
const KEPT = "kept/g.ts";
const source = fc.constantFrom(...SOURCES);
const version = fc.nat(99);

const tagged = (n) =>
  factory(
    `/v${n}`,
    n % 2 ? "tab: Tab" : "tab: Tab, mode: Mode",
    'import type { Tab } from "@/index.js";',
  );
const shared = {
  "lib/index.ts": (n) => `export * from "./tab${n % 2}.js";`,
  "lib/tab0.ts": (n) => `export enum Tab { A = "zero${n}" }`,
  "lib/tab1.ts": (n) => `export type Tab = "one${n}" | "b";`,
  "globals.d.ts": (n) => `type Mode = "mode${n}";`,
  "boring-uri.config.json": (n) => JSON.stringify({ importExtension: n % 2 ? ".js" : "none" }),
};
const sharedFile = fc.constantFrom(...Object.keys(shared));

const step = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(fc.constant("edit"), source, version) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("editShared"), sharedFile, version) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("saveSlowly"), source, version) },
  fc.tuple(fc.constant("untag"), source),
  fc.tuple(fc.constant("rename"), source, source),
  fc.tuple(
    fc.constant("remove"),
    fc.oneof(source, sharedFile, fc.constantFrom("x/y", "z", "lib", "a.generated.ts")),
  ),
  fc.tuple(
    fc.constant("damage"),
    fc.oneof(source, sharedFile),
    fc.constantFrom("", "export {", factory("/{gone}")),
  ),
);

test.each([1, 2, 3, 4])("seed %i", async (seed) => {
  const valid = Object.fromEntries(Object.entries(shared).map(([name, text]) => [name, text(0)]));
  const options = { paths: { "@/*": ["./lib/*"] } };
  const scratch = project(
    { ...valid, "a.ts": tagged(0), "x/c.ts": tagged(1), [KEPT]: tagged(2) },
    options,
  );
  const daemon = await startDaemon(scratch, "--log-level", "debug");
  const actions = {
    async saveSlowly(name, n) {
      const emptied = n % 3 ? "" : null;
      scratch.write({ [name]: emptied, [KEPT]: emptied });
      await setTimeout(n * 4);
      scratch.write({ [name]: tagged(n), [KEPT]: n % 2 ? tagged(n) : factory("/{gone}") });
    },
    edit: (name, n) => scratch.write({ [name]: tagged(n) }),
    editShared(name, n) {
      valid[name] = shared[name](n);
      scratch.write({ [name]: valid[name] });
    },
    untag: (name) => scratch.write({ [name]: "export {};" }),
    rename(from, to) {
      if (from === to || !scratch.has(from)) return;
      scratch.write({ [to]: "" });
      renameSync(scratch.path(from), scratch.path(to));
    },
    remove: (name) => scratch.write({ [name]: null }),
    damage: (name, text) => scratch.write({ [name]: text }),
  };

  // The pauses are input, not waiting: they vary where in a pass each change lands.
  for (const [[action, ...args], pause] of fc.sample(
    fc.tuple(step, fc.constantFrom(0, 0, 2, 10, 40, 200)),
    { seed, numRuns: 60 },
  )) {
    await actions[action](...args);
    if (pause > 0) await setTimeout(pause);
  }
  // Only what is broken is mended, so that a missed change cannot be made up for.
  for (const [name, text] of Object.entries(valid))
    if (!scratch.has(name) || scratch.read(name) !== text) scratch.write({ [name]: text });
  const left = [...SOURCES, KEPT].filter((name) => scratch.has(name));
  for (const name of left)
    if (/\{gone\}|^export \{$/.test(scratch.read(name))) scratch.write({ [name]: tagged(7) });

  const cold = project(
    { ...valid, ...Object.fromEntries(left.map((name) => [name, scratch.read(name)])) },
    options,
  );
  expect((await cold.generate({ cache: false })).errors).toBe(0);
  await expect.poll(() => scratch.siblings(), { timeout: 30_000 }).toEqual(cold.siblings());
  expect([await daemon.stop(), daemon.stderr]).toEqual([0, ""]);
  expect(scratch.siblings()).toEqual(cold.siblings());
  const removed = daemon.events.filter(({ event }) => event === "removed").map(({ file }) => file);
  expect(removed).not.toContain("kept/g.generated.ts");
});
