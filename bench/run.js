/** Runs the named benchmarks, or all, each in a process of its own. */
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";

const ALL = ["generated", "scaling", "content", "daemon", "factory", "editor"];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of names) {
  if (!ALL.includes(name))
    throw new Error(`There is no benchmark "${name}": choose from ${ALL.join(", ")}.`);
  console.log(`\n== ${name}`);
  execFileSync(process.execPath, [join(import.meta.dirname, `${name}.js`)], { stdio: "inherit" });
}
