/** One factory of the size of a real API's: an edit in the watcher against a cold run. */
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { compare, startWatcher } from "./daemon/processes.js";
import { COMMAND, median, scratch } from "./support.js";

const ROUTES = 1200;
const EDITS = 15;

function source(version) {
  const methods = Array.from({ length: ROUTES }, (_, n) => {
    const query = n % 3 ? "" : 'state?: "open" | "closed"; q?: string; page?: Int';
    return `/** @UriBuilder("/{owner}/{shop}/r${n || `v${version}`}/{id}") */
      op${n}(args: { owner: string; shop: string; id: Int; ${query} }): string;`;
  });
  return `import type { Int } from "boring-uri";
    /** @UriFactory("https://api.example") @WithRoutes */
    export interface Api {\n${methods.join("\n")}\n}`;
}

const files = {
  "api.ts": source(0),
  "tsconfig.json": '{ "compilerOptions": { "module": "nodenext" } }',
};
const cwd = scratch(files);

function coldRun() {
  for (const name of ["api.generated.ts", "node_modules/.cache"])
    rmSync(join(cwd, name), { recursive: true, force: true });
  const started = performance.now();
  execFileSync(process.execPath, [COMMAND, "--once"], { cwd });
  return performance.now() - started;
}

const watcher = await startWatcher(scratch(files));
const [edits, colds] = [[], []];
for (let version = 1; version <= EDITS; version++) {
  // The watcher saves its cache when it is idle.
  await setTimeout(1000);
  colds.push(coldRun());
  edits.push(await watcher.write("api.ts", source(version)));
}
await watcher.stop();
compare("an edit among 1,200 routes / a cold run", median(edits), median(colds), 0.25);
compare("the first edit / a cold run", edits[0], median(colds));
