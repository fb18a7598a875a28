import { readdirSync, readFileSync } from "node:fs";
import { REPOSITORY } from "./scratch.js";

/** Every code that the source defines, sorted. */
export function diagnosticCodes() {
  const folder = `${REPOSITORY}/src/model/problems`;
  const text = readdirSync(folder)
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("");
  return [
    ...new Set(
      Array.from(text.matchAll(/(?:error|warning)\(\s*(\d{4})/g), ([, number]) => `BU${number}`),
    ),
  ].sort();
}
