/** The command on a large project: cold, warm, from save to sibling, and after many saves. */
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { compare, mib, PROBE, sibling, startDaemon, timeSaves } from "./daemon/processes.js";
import { createProject } from "./daemon/project.js";
import { COMMAND, median } from "./support.js";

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
