/** Makes the command's own `node:fs` misbehave, for faults that a test cannot time or cause. */
import { pathToFileURL } from "node:url";

/** Node's arguments for running `body` first. There, `wrap(name, (real, ...args) => …)` replaces a function. */
export function withFaults(scratch, body) {
  scratch.write({
    ".faults.mjs": `
      import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      import { constants } from "node:os";
      const fault = (code) => Object.assign(new Error(code), { code, errno: -constants.errno[code] });
      const wrap = (name, replacement) => {
        const real = fs[name];
        fs[name] = (...args) => replacement(real, ...args);
      };
      ${body}
      syncBuiltinESMExports();`,
  });
  return ["--import", pathToFileURL(scratch.path(".faults.mjs")).href];
}
