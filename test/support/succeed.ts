import { spawnSync } from "node:child_process";
import { expect } from "vitest";

/** For other people's tools: no colour, and no word to their makers. */
export const QUIET = {
  ...process.env,
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
  // Vitest's own value would change what they build.
  NODE_ENV: undefined,
};

/** Runs a program that must succeed, and gives its output. */
export function succeed(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    env: QUIET,
  });
  expect(status, `${command} ${args.join(" ")}\n${error ?? ""}${stdout}${stderr}`).toBe(0);
  return stdout;
}
