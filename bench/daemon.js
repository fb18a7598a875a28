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

function measurePasses(root, count, rounds, withFullLoad) {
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

async function startDaemon(root, count) {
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
  let saves = 0;
  return {
    /** Edits the next tagged file, and gives the time until its sibling has followed. */
    async save() {
      const index = (++saves * 20) % count;
      const text = moduleText(index, count, saves);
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
    stop: () => child.kill("SIGKILL"),
  };
}

const ms = (ours, theirs) =>
  `${ours.toFixed(ours < 100 ? 1 : 0)} ms / ${theirs.toFixed(theirs < 100 ? 1 : 0)} ms`;
const mib = (ours, theirs) => `${ours.toFixed(0)} MiB / ${theirs.toFixed(0)} MiB`;

const smallRoot = createProject(2000);
const { full, cold, warm, hash } = measurePasses(smallRoot, 2000, 7, true);
console.log("2,000 files, 100 tagged");
report("cold --once / full load", cold.ms / full.ms, { atMost: 0.45 }, ms(cold.ms, full.ms));
report(
  "its peak memory / full load's",
  cold.mib / full.mib,
  { atMost: 0.5 },
  mib(cold.mib, full.mib),
);
report(
  "warm --once / reading and hashing all",
  warm.ms / hash.ms,
  { atMost: 1.5 },
  ms(warm.ms, hash.ms),
);

const largeRoot = createProject(20_000);
const large = measurePasses(largeRoot, 20_000, 3, false);
const [daemon, largeDaemon] = [
  await startDaemon(smallRoot, 2000),
  await startDaemon(largeRoot, 20_000),
];
const times = [[], []];
for (let round = 0; round < 100; round++) {
  for (const [index, each] of [daemon, largeDaemon].entries()) {
    times[index].push(await each.save());
    await setTimeout(30);
  }
}
largeDaemon.stop();
const [save, largeSave] = times.map(median);
report("save to sibling / full load", save / full.ms, { atMost: 0.01 }, ms(save, full.ms));
const early = await daemon.heap();
for (let done = 100; done < 2000; done++) await daemon.save();
const late = await daemon.heap();
daemon.stop();
report("heap after 2,000 saves / after 100", late / early, { atMost: 1.2 }, mib(late, early));

console.log("20,000 files, 1,000 tagged, against 2,000");
report("cold --once", large.cold.ms / cold.ms, { atMost: 10 }, ms(large.cold.ms, cold.ms));
report("warm --once", large.warm.ms / warm.ms, { atMost: 10 }, ms(large.warm.ms, warm.ms));
report("save to sibling", largeSave / save, { atMost: 2 }, ms(largeSave, save));
