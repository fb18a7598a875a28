import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { project, REPOSITORY } from "../support/scratch.js";

export const TOOLS = `${import.meta.dirname}/node_modules`;

export const CONFIG = { appLinks: { expo: "app-links.generated.json" } };

/** A project with sources that use every feature, and their siblings. */
export async function featureProject(files = {}, compilerOptions = {}) {
  const scratch = project({ "boring-uri.config.json": CONFIG, ...files }, compilerOptions);
  for (const name of [
    "example/src/links.ts",
    "example/src/media.ts",
    "example/src/model.ts",
    "released/v0.1/features.ts",
    "released/v0.2/objects.ts",
    "released/v0.3/kinds.ts",
    "released/v0.4/files.ts",
    "released/v0.4/plain.ts",
  ]) {
    const text = readFileSync(`${REPOSITORY}/fixtures/${name}`, "utf8");
    const isCopy = files["boring-uri.config.json"]?.runtime;
    scratch.write({
      [`src/${name.split("/").at(-1)}`]: isCopy
        ? text.replace('"boring-uri"', '"./uri/index.js"')
        : text,
    });
  }
  expect((await scratch.generate()).diagnostics).toEqual([]);
  return scratch;
}
