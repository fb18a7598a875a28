/**
 * Runs on Windows' Node, and puts the built command through its paces. Wine has no pipes to the
 * system around it, so what is seen goes to a file, where windows.test.ts judges it.
 */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

const [command, root, report] = process.argv.slice(2);
const at = (name) => join(root, name);
const read = (name) => fs.readFileSync(at(name), "utf8");
const names = () => fs.readdirSync(at("src")).sort();
const edit = (name, from, to) => fs.writeFileSync(at(name), read(name).replace(from, to));
const seen = { platform: process.platform };

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...args], {
    cwd: root,
    encoding: "utf8",
  });
  return { status, output: stdout + stderr };
}

/** Wine takes a rename that changes only the case for none at all. */
function changeCase(from, to) {
  fs.renameSync(at(from), at("src/between"));
  fs.renameSync(at("src/between"), at(to));
}

async function watchAndEdit() {
  // Wine's recursive watch misses the folders that were there before it.
  const daemon = spawn(process.execPath, [command, "src", "--log-format", "json"], { cwd: root });
  let output = "";
  daemon.stdout.on("data", (text) => {
    output += text;
  });
  const until = async (step, holds) => {
    const deadline = Date.now() + 60_000;
    const isSo = () => {
      try {
        return holds();
      } catch {
        return false;
      }
    };
    while (!isSo() && Date.now() < deadline) await setTimeout(50);
    seen[step] = isSo() || output;
  };
  const holds = (text) => () => read("src/Small.generated.ts").includes(text);

  await until("ready", () => output.includes('"ready"'));
  edit("src/small.ts", "/one", "/saved");
  await until("saved", holds("/saved"));

  changeCase("src/small.ts", "src/Small.ts");
  await until("renamed", () => names().includes("Small.generated.ts") && holds("from Small.ts")());

  // A file that is open cannot be replaced.
  const lock = fs.openSync(at("src/Small.generated.ts"), "r");
  edit("src/Small.ts", "/saved", "/locked");
  await until("refused", () => output.includes("BU5002"));
  await setTimeout(1500);
  fs.closeSync(lock);
  await until("released", holds("/locked"));

  fs.renameSync(at("node_modules/tabs"), at("node_modules/.tabs"));
  fs.cpSync(at("node_modules/.tabs"), at("node_modules/tabs"), { recursive: true });
  edit("node_modules/tabs/index.d.ts", "first", "installed");
  await until("installed", holds('"installed"'));

  daemon.kill();
  await once(daemon, "close");
}

try {
  seen.checkBefore = run("--check");
  seen.once = run("--once");
  seen.siblings = Object.fromEntries(
    names().flatMap((name) =>
      name.includes(".generated.") ? [[`src/${name}`, read(`src/${name}`)]] : [],
    ),
  );
  seen.checkAfter = run("--check");
  seen.init = { ...run("--init"), scripts: JSON.parse(read("package.json")).scripts };
  await watchAndEdit();
  seen.afterWatching = names().filter((name) => /small/i.test(name));
  changeCase("src/Small.ts", "src/SMALL.ts");
  seen.renamedOnce = { ...run("--once"), names: names().filter((name) => /small/i.test(name)) };
  seen.checkAtEnd = run("--check");
} catch (error) {
  seen.crash = error.stack;
}
fs.writeFileSync(report, JSON.stringify(seen));
