/** Generated code against libraries: building, reading and resolving. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { median, report } from "./support.js";

/** V8 compiles the same code a little differently in each process, which moves a ratio by up to 10%. */
const PROCESSES = 7;

const runs = Array.from({ length: PROCESSES }, () =>
  ["class", "object", "deep", "resolve"].flatMap((part) =>
    JSON.parse(
      execFileSync(process.execPath, [join(import.meta.dirname, "generated/race.js"), part]),
    ),
  ),
);

runs[0].forEach(({ label, atLeast }, index) => {
  const results = runs.map((run) => run[index]);
  const ratios = results.map(({ ours, peer }) => peer / ours);
  const time = (side) => `${median(results.map((result) => result[side])).toFixed(0)} ns`;
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  report(label, median(ratios), { atLeast }, `${time("ours")} / ${time("peer")}, ${range}`);
});
