import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect } from "vitest";
import { project, REPOSITORY } from "../support/scratch.js";

export const TOOLS = `${import.meta.dirname}/node_modules`;

/** Runs a program that must succeed, and gives its output. */
export function succeed(cwd, command, ...args) {
  const env = {
    ...process.env,
    NO_COLOR: "1",
    TURBO_TELEMETRY_DISABLED: "1",
    TURBO_NO_UPDATE_NOTIFIER: "1",
    DO_NOT_TRACK: "1",
  };
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env,
  });
  expect(status, `${command} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A project with sources that use every feature, and their siblings. */
export async function featureProject(files = {}, compilerOptions = {}) {
  const scratch = project(files, compilerOptions);
  for (const name of [
    "example/src/links.ts",
    "example/src/media.ts",
    "example/src/model.ts",
    "released/v0.1/features.ts",
    "released/v0.2/objects.ts",
  ]) {
    cpSync(`${REPOSITORY}/fixtures/${name}`, scratch.path(`src/${name.split("/").at(-1)}`));
  }
  expect((await scratch.generate()).diagnostics).toEqual([]);
  return scratch;
}
