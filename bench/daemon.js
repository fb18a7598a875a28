/** The command on a large project: cold, warm, from save to sibling, and after many saves. */
import { fork, spawnSync } from "node:child_process";
import { on, once } from "node:events";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { createProject, fileName, moduleText } from "./daemon/project.js";
import { COMMAND, median, report } from "./support.js";

const PROBE = join(import.meta.dirname, "daemon/probe.cjs");
const sibling = (root, index) => join(root, fileName(index).replace(".ts", ".generated.ts"));

function measure(root, script, ...args) {
  const started = performance.now();
  const env = { ...process.env, REPORT_PEAK: "1" };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["-r", PROBE, script, ...args], {
    cwd: root,
    encoding: "utf8",
    env,
  });
  if (status !== 0) throw new Error(stdout + stderr);
  return { ms: performance.now() - started, mib: Number(stderr) / 1024, stdout };
}

function pass(root, analyzed) {
  const result = measure(root, COMMAND, "--once");
  if (!result.stdout.includes(` ${analyzed} analyzed, ${analyzed} written`))
    throw new Error(result.stdout);
  return result;
}

function measurePasses({ root, count }, rounds, withFullLoad) {
  const runs = { full: [], cold: [], warm: [], hash: [] };
  for (let round = 0; round < rounds; round++) {
    if (withFullLoad)
      runs.full.push(measure(root, join(import.meta.dirname, "daemon/full-load.cjs")));
    rmSync(join(root, "node_modules/.cache"), { recursive: true, force: true });
    for (let index = 0; index < count; index += 20) rmSync(sibling(root, index), { force: true });
    runs.cold.push(pass(root, count / 20));
    for (let again = 0; again < 3; again++) {
      runs.warm.push(pass(root, 0));
      runs.hash.push(measure(root, join(import.meta.dirname, "daemon/hash-all.js")));
    }
  }
  const summary = (list) => ({
    ms: median(list.map(({ ms }) => ms)),
    mib: median(list.map(({ mib }) => mib)),
  });
  return Object.fromEntries(Object.entries(runs).map(([name, list]) => [name, summary(list)]));
}

let saves = 0;

async function startDaemon({ root, count, usesZod }) {
  const child = fork(COMMAND, ["--log-format", "json"], {
    cwd: root,
    silent: true,
    execArgv: ["--expose-gc", "-r", PROBE],
  });
  const lines = on(createInterface({ input: child.stdout }), "line");
  const until = async (accepts) => {
    while (!accepts(JSON.parse((await lines.next()).value[0])));
  };
  await until(({ event }) => event === "ready");
  let turns = 0;
  return {
    /** Edits the next tagged file, and gives the time until its sibling has followed. */
    async save() {
      saves++;
      const index = (++turns * 20) % count;
      const text = moduleText(index, count, { version: saves, usesZod });
      const started = performance.now();
      writeFileSync(join(root, fileName(index)), text);
      await until(({ event, written }) => event === "pass" && written > 0);
      const ms = performance.now() - started;
      if (!readFileSync(sibling(root, index), "utf8").includes(`/v${saves}/`))
        throw new Error("The sibling is stale.");
      return ms;
    },
    async heap() {
      child.send("heap");
      return (await once(child, "message"))[0] / 2 ** 20;
    },
    stop: () => child.kill() && once(child, "close"),
  };
}

const ms = (ours, theirs) =>
  `${ours.toFixed(ours < 100 ? 1 : 0)} ms / ${theirs.toFixed(theirs < 100 ? 1 : 0)} ms`;
const mib = (ours, theirs) => `${ours.toFixed(0)} MiB / ${theirs.toFixed(0)} MiB`;

const compare = (label, ours, theirs, atMost, unit = ms) =>
  report(label, ours / theirs, { atMost }, unit(ours, theirs));

/** Each daemon's median, from saves in turn. */
async function timeSaves(...daemons) {
  const times = daemons.map(() => []);
  for (let round = 0; round < 100; round++) {
    for (const [index, daemon] of daemons.entries()) {
      times[index].push(await daemon.save());
      await setTimeout(30);
    }
  }
  return times.map(median);
}

async function timeFirstSave(project) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const daemon = await startDaemon(project);
    await setTimeout(4000);
    times.push(await daemon.save());
    await daemon.stop();
  }
  return median(times);
}

const small = createProject(2000);
const { full, cold, warm, hash } = measurePasses(small, 7, true);
console.log("2,000 files, 100 tagged");
compare("cold --once / full load", cold.ms, full.ms, 0.5);
compare("its peak memory / full load's", cold.mib, full.mib, 0.5, mib);
compare("warm --once / reading and hashing all", warm.ms, hash.ms, 1.5);
compare("first save after a warm start / full load", await timeFirstSave(small), full.ms, 0.04);

const large = createProject(20_000);
const largePasses = measurePasses(large, 3, false);
const [daemon, largeDaemon] = [await startDaemon(small), await startDaemon(large)];
const [save, largeSave] = await timeSaves(daemon, largeDaemon);
await largeDaemon.stop();
compare("save to sibling / full load", save, full.ms, 0.01);
const early = await daemon.heap();
for (let done = 100; done < 2000; done++) await daemon.save();
compare("heap after 2,000 saves / after 100", await daemon.heap(), early, 1.2, mib);
await daemon.stop();

console.log("20,000 files, 1,000 tagged, against 2,000");
compare("cold --once", largePasses.cold.ms, cold.ms, 10);
compare("warm --once", largePasses.warm.ms, warm.ms, 10);
compare("save to sibling", largeSave, save, 2);

console.log("2,000 files, 100 tagged, each with a z.infer type");
const withZod = createProject(2000, true);
const zod = measurePasses(withZod, 5, true);
compare("cold --once / full load", zod.cold.ms, zod.full.ms, 1);
compare("warm --once / reading and hashing all", zod.warm.ms, zod.hash.ms, 2);
const zodDaemon = await startDaemon(withZod);
compare("save to sibling / full load", ...(await timeSaves(zodDaemon)), zod.full.ms, 0.04);
await zodDaemon.stop();
