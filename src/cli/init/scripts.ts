/** The scripts in package.json. */
import { isObject, type JsonObject } from "../../project/json-file.js";
import type { Logger } from "../logger.js";
import type { Document } from "./document.js";

const SCRIPTS = [
  {
    names: ["watch", "watch:uris"],
    command: "boring-uri",
    isServedBy: /^boring-uri(?!.*--(?:once|check|init|lock|list|explain))(?: |$)/,
  },
  {
    names: ["check:uris", "boring-uri:check"],
    command: "boring-uri --check",
    isServedBy: /\bboring-uri\b.*--check/,
  },
];

const GENERATE = "boring-uri --once";

/** The compiler passes on an outdated sibling, so a build must generate first. */
function addToBuild(manifest: Document, scripts: JsonObject, runsHooks: boolean): void {
  const { build, prebuild } = scripts;
  if (typeof build !== "string" || /\bboring-uri\b|\bcheck:uris\b/.test(`${prebuild} ${build}`))
    return;
  const name = runsHooks ? "prebuild" : "build";
  const old = scripts[name];
  manifest.set(["scripts", name], old ? `${GENERATE} && ${old}` : GENERATE);
  manifest.additions.push(old ? `"${GENERATE}" to the script "${name}"` : `the script "${name}"`);
}

/** `runsHooks` says that the package manager runs `prebuild` before `build`. */
export function addScripts(manifest: Document, runsHooks: boolean, log: Logger): void {
  const scripts = manifest.json.value["scripts"] ?? {};
  if (!isObject(scripts))
    throw manifest.json.error("scripts", '"scripts" must be an object.', "Change the value.");
  for (const { names, command, isServedBy } of SCRIPTS) {
    if (Object.values(scripts).some((script) => isServedBy.test(String(script)))) continue;
    const name = names.find((candidate) => !Object.hasOwn(scripts, candidate));
    if (name !== names[0])
      log.info(
        { event: "kept", file: manifest.name },
        `${manifest.name}: kept your script "${names[0]}".`,
      );
    if (name === undefined) continue;
    manifest.set(["scripts", name], command);
    manifest.additions.push(`the script "${name}"`);
  }
  addToBuild(manifest, scripts, runsHooks);
}
