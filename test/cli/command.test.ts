import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import manifest from "../../package.json";
import { COMMAND, parseEvents, run } from "../support/command.js";
import { withFaults } from "../support/faults.js";
import { factory, project, Scratch } from "../support/scratch.js";

test("--help and --version", () => {
  expect(run(new Scratch(), "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--once"),
  });
  expect(run(new Scratch(), "--version")).toMatchObject({
    status: 0,
    stdout: `${manifest.version}\n`,
  });
});

test.each([
  [["--onse"], "Unknown option '--onse'."],
  [["--once", "--watch"], "--once and --watch cannot be used together."],
  [["--log-format", "xml"], '--log-format must be one of pretty, json, but is "xml".'],
  [["--once", "nowhere"], 'Cannot use "nowhere": no such file or directory (ENOENT).'],
  [["--once", "-p", "."], 'Cannot use "./tsconfig.json"'],
  [["--once", "notes.txt"], '"notes.txt" is neither a folder nor a TypeScript file.'],
])("%j is wrong usage", (args, message) => {
  const { status, stderr } = run(new Scratch({ "notes.txt": "" }), ...args);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

test("a pass ends in one line, and a diagnostic shows its spot and remedy", () => {
  const { status, stdout } = run(
    project({ "src/a.ts": factory("/user/{userId}", "id: string"), "b.ts": factory() }),
    "--once",
  );
  expect(stdout.replace(/\d+ ms/, "0 ms")).toMatchInlineSnapshot(`
    "src/a.ts(4,26): error BU2003: The template names {userId}, but go() has no such path field.

      4 |   /** @UriBuilder("/user/{userId}") */
        |                          ~~~~~~~~
      Rename "id", or tag it: /** @Path("userId") */ id

    boring-uri: done in 0 ms: 2 sources, 2 analyzed, 1 written, 0 removed, 1 error.
    "
  `);
  expect(status).toBe(1);
});

test("JSON output is one event a line", () => {
  const { stdout } = run(
    project({ "src/a.ts": factory("/100%s/{x}"), "b.ts": factory() }),
    "--once",
    "--log-format",
    "json",
  );
  expect(parseEvents(stdout)).toMatchObject([
    {
      event: "diagnostic",
      file: "src/a.ts",
      line: 4,
      column: 27,
      severity: "error",
      code: "BU2003",
      msg: expect.stringContaining("{x}"),
      remedy: expect.any(String),
    },
    { event: "pass", analyzed: 2, written: 1, removed: 0, errors: 1, msg: expect.any(String) },
  ]);
});

test("--log-level chooses what is said", () => {
  const scratch = project({ "a.ts": factory() });
  expect(run(scratch, "--once", "--log-level", "debug").stdout).toContain("Wrote a.generated.ts\n");
  expect(run(scratch, "--once", "--log-level", "warn").stdout).toBe("");
});

test("finding no tag is a warning that says where it looked", () => {
  const scratch = new Scratch({ "src/a.ts": "export {};" });
  expect(run(scratch, "--once", "src")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(
      `warning BU5008: No boring-uri tags were found in ${scratch.path("src")}.`,
    ),
  });
});

test("a terminal gets colour unless NO_COLOR is set, and progress when a pass is slow", () => {
  const scratch = project({ "a.ts": factory("/{x}") });
  const onTerminal = (speed, env) => {
    const terminal = withFaults(
      scratch,
      `for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: true, getColorDepth: () => 8 });
      let now = 0;
      performance.now = () => (now += ${speed});`,
    );
    return spawnSync(process.execPath, [...terminal, COMMAND, "--once", "--no-cache"], {
      cwd: scratch.root,
      encoding: "utf8",
      env,
    });
  };
  const slow = onTerminal(2000, {});
  expect(slow.stdout).toContain("\x1b[31merror BU2003\x1b[39m");
  expect(slow.stderr).toContain("Analyzing: 0 of 1 source");
  const quick = onTerminal(1, { NO_COLOR: "1" });
  expect(quick.stdout + quick.stderr).not.toContain("\x1b");
});
