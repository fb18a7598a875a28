/** What the benchmarks share: scratch projects, interleaved timing and the report. */
import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";

export const REPOSITORY = resolve(import.meta.dirname, "..");

/** A folder with the package installed, removed when the process ends. */
export function scratch(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "boring-uri-bench-")));
  process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  for (const [name, text] of Object.entries({ "package.json": '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, "node_modules"));
  symlinkSync(REPOSITORY, join(root, "node_modules/boring-uri"), "junction");
  return root;
}

export const COMMAND = join(REPOSITORY, "dist/cli/main.js");

/** Generates the sibling of one source, and gives its text and folder. */
export function generateSibling(source) {
  const root = scratch({ "links.ts": source });
  // In a process of its own, as the generator's use of the runtime would colour how V8 compiles it.
  execFileSync(process.execPath, [COMMAND, "--once", "--log-level", "warn"], {
    cwd: root,
    stdio: "inherit",
  });
  return { root, text: readFileSync(join(root, "links.generated.ts"), "utf8") };
}

/** The exports of a source's real sibling. */
export function loadSibling(source) {
  const { root, text } = generateSibling(source);
  const path = join(root, "links.generated.js");
  writeFileSync(path, transformSync(text, { loader: "ts", target: "es2022" }).code);
  return import(pathToFileURL(path).href);
}

/** A seeded generator of whole numbers below a limit. */
export function random(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function median(values) {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Runs the contenders in turn, so that a slow moment costs them all. Gives each one's median time in ms. */
export async function interleave(contenders, rounds, warmUps = 3) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    for (const [name, contender] of Object.entries(contenders)) {
      const started = performance.now();
      await contender();
      if (round >= 0) times[name].push(performance.now() - started);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, list]) => [name, median(list)]));
}

/** Prints a ratio with its target, which is `{ atLeast }`, `{ atMost }` or none. Tells whether it is met. */
export function report(label, ratio, { atLeast, atMost } = {}, detail = "") {
  const isMet = ratio >= (atLeast ?? -Infinity) && ratio <= (atMost ?? Infinity);
  const bound = atLeast === undefined ? atMost && `<= ${atMost}` : `>= ${atLeast}`;
  const verdict = bound ? `${bound} ${isMet ? "met" : "MISSED"}` : "";
  console.log(
    `${label.padEnd(52)}${ratio.toPrecision(3).padStart(8)}  ${verdict.padEnd(15)}${detail}`,
  );
  return isMet;
}
