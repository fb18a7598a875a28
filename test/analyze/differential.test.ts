/** Random projects and edits, judged by a plain program of the TypeScript that the tests use. */
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { startDaemon } from "../support/command.js";
import { libraryHost } from "../support/compile.js";
import { readFields } from "../support/fields.js";
import { Scratch } from "../support/scratch.js";
import { filesOf, KNOBS, SOURCES } from "./parts.js";

function askCompiler(scratch) {
  const { fileNames, options, projectReferences } = ts.getParsedCommandLineOfConfigFile(
    scratch.path("tsconfig.json"),
    undefined,
    ts.sys,
  );
  // As an editor's host does.
  const host = {
    ...libraryHost(scratch, options),
    useSourceOfProjectReferenceRedirect: () => true,
  };
  const program = ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
  const checker = program.getTypeChecker();
  const describe = (name, full) => {
    const type = checker.getNonNullableType(full);
    const values = (type.isUnion() ? type.types : [type]).map(({ value }) => value).sort();
    return `${name}${type === full ? "" : "?"}: ${type === checker.getStringType() ? "text" : values.join("|")}`;
  };
  const methods = SOURCES.flatMap(
    (name) => program.getSourceFile(scratch.path(name)).statements.at(-1).members,
  );
  return methods.map(({ name, parameters: [parameter] }) => {
    const type = checker.getTypeAtLocation(parameter);
    const fields =
      type.flags & ts.TypeFlags.Object
        ? type.getProperties().map((each) => describe(each.name, checker.getTypeOfSymbol(each)))
        : [describe("x", type)];
    return [name.text, fields.sort()];
  });
}

const seeds = Array.from({ length: Number(process.env.SEEDS ?? 4) }, (_, index) => index + 1);

test.each(seeds)("seed %i", async (seed) => {
  const number = fc.noBias(fc.nat(59));
  const knobs = fc.sample(number, { seed, numRuns: KNOBS });
  const edit = fc.array(fc.tuple(fc.noBias(fc.nat(KNOBS - 1)), number), {
    minLength: 1,
    maxLength: 4,
  });
  let files = filesOf(knobs);
  const scratch = new Scratch(files).link("node_modules/shared", "shared");
  const cached = { cache: true, cacheDir: new Scratch().root };
  const daemon = await startDaemon(scratch);

  for (const [step, changes] of fc.sample(edit, { seed, numRuns: 8 }).entries()) {
    for (const [index, value] of changes) knobs[index] = value;
    const before = files;
    files = filesOf(knobs);
    const isChanged = ([name, content]) => JSON.stringify(content) !== JSON.stringify(before[name]);
    scratch.write(Object.fromEntries(Object.entries(files).filter(isChanged)));

    const cold = await readFields(scratch);
    expect(cold.problems).toBe("");
    const sorted = Object.entries(cold.routes).map(([name, fields]) => [name, fields.toSorted()]);
    expect(Object.fromEntries(sorted)).toEqual(Object.fromEntries(askCompiler(scratch)));
    expect(await readFields(scratch, cached)).toEqual(cold);
    const alone = await readFields(scratch, { paths: [SOURCES[step % SOURCES.length]] });
    expect(Object.keys(alone.routes)).not.toEqual([]);
    expect(cold.routes).toMatchObject(alone.routes);
    const staleSiblings = async () =>
      (await scratch.generate({ check: true, ...cached })).diagnostics;
    await expect.poll(staleSiblings, { timeout: 30_000, interval: 150 }).toEqual([]);
  }
  expect([await daemon.stop(), daemon.stderr]).toEqual([0, ""]);
  expect((await scratch.generate({ check: true, cache: false })).diagnostics).toEqual([]);
});
