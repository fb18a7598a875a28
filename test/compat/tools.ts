import { cpSync } from "node:fs";
import { expect } from "vitest";
import { project, REPOSITORY } from "../support/scratch.js";

export const TOOLS = `${import.meta.dirname}/node_modules`;

/** A project with sources that use every feature, and their siblings. */
export async function featureProject(files = {}, compilerOptions = {}) {
  const scratch = project(
    { "boring-uri.config.json": { appLinks: { expo: "app-links.generated.json" } }, ...files },
    compilerOptions,
  );
  for (const name of [
    "example/src/links.ts",
    "example/src/media.ts",
    "example/src/model.ts",
    "released/v0.1/features.ts",
    "released/v0.2/objects.ts",
    "released/v0.3/kinds.ts",
  ]) {
    cpSync(`${REPOSITORY}/fixtures/${name}`, scratch.path(`src/${name.split("/").at(-1)}`));
  }
  expect((await scratch.generate()).diagnostics).toEqual([]);
  return scratch;
}
