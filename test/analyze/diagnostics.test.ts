/** Each source in fixtures/diagnostics stands beside the text that it must give. */
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { formatDiagnostic } from "../../dist/model/diagnostic.js";
import { diagnosticCodes } from "../support/codes.js";
import { project, REPOSITORY } from "../support/scratch.js";

const FIXTURES = `${REPOSITORY}/fixtures/diagnostics`;
const scratch = project();
cpSync(FIXTURES, scratch.root, { recursive: true });
const names = scratch.list().flatMap((file) => /^([^.]+)(?:\.d)?\.ts$/.exec(file)?.[1] ?? []);
const { diagnostics } = await scratch.generate({ cache: false });

test.each(names)("%s", async (name) => {
  const own = diagnostics.filter(({ file }) => file.startsWith(`${name}.`));
  expect(own).not.toEqual([]);
  await expect(`${own.map(formatDiagnostic).join("\n\n")}\n`).toMatchFileSnapshot(
    `${FIXTURES}/${name}.txt`,
  );
});

test("every diagnostic about a source has a fixture", () => {
  // The others are about the system, and are provoked in test/project and test/watch.
  const expected = diagnosticCodes().filter((code) => code <= "BU5001");
  expect([...new Set(diagnostics.map(({ code }) => code))].sort()).toEqual(expected);
});
