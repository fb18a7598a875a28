/** `--init`: adds what a project lacks, and changes nothing that it has. */
import { existsSync, realpathSync } from "node:fs";
import { aboutFile, type Diagnostic } from "../../model/diagnostic.js";
import { slash } from "../../model/paths.js";
import { cannotWrite } from "../../model/problems/files.js";
import { describeError, Files } from "../../project/files.js";
import { isObject } from "../../project/json-file.js";
import { UsageError } from "../../project/options.js";
import { Settings } from "../../project/settings.js";
import { writeAtomically } from "../../project/write.js";
import type { Logger } from "../logger.js";
import { Document } from "./document.js";
import { addFormatterIgnores } from "./formatters.js";
import { addTasks } from "./tasks.js";

const SCRIPTS = [
  {
    names: ["watch", "watch:uris"],
    command: "boring-uri",
    isServedBy: /^boring-uri(?!.*--(?:once|check|init|list|explain))(?: |$)/,
  },
  {
    names: ["check:uris", "boring-uri:check"],
    command: "boring-uri --check",
    isServedBy: /\bboring-uri\b.*--check/,
  },
];

function addScripts(manifest: Document, log: Logger): void {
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
}

/** Gives the files that could not be written. A `ConfigurationError` comes before any is. */
export function init(root: string, log: Logger): Diagnostic[] {
  const files = new Files();
  const documents: Document[] = [];
  const open = (name: string) => {
    const document = new Document(root, files, name);
    if (!document.exists && existsSync(document.path))
      throw new UsageError(`${name} cannot be read.`);
    documents.push(document);
    return document;
  };
  const manifest = open("package.json");
  if (!manifest.exists)
    throw new UsageError(
      "There is no package.json here. Run --init in your project's folder, or npm init first.",
    );
  addScripts(manifest, log);
  addTasks(root, open(".vscode/tasks.json"));
  addFormatterIgnores(
    root,
    new Settings(root, files, undefined).configOf(root),
    manifest.json.value,
    open,
  );

  const changed = documents.filter(({ additions }) => additions.length > 0);
  if (changed.length === 0) log.info({ event: "init", added: [] }, "Everything is set up already.");
  return changed.flatMap(({ name, path, exists, text, additions }) => {
    try {
      // A link stays a link.
      writeAtomically(exists ? slash(realpathSync(path)) : path, text);
    } catch (error) {
      return [aboutFile(name, cannotWrite(describeError(error)))];
    }
    log.info(
      { event: "init", file: name, added: additions },
      "%s",
      `${name}: added ${additions.join(", ")}.`,
    );
    return [];
  });
}
