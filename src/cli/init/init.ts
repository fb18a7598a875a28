/** `--init`: adds what a project lacks, and changes nothing that it has. */
import { existsSync, realpathSync } from "node:fs";
import { aboutFile, type Diagnostic } from "../../model/diagnostic.js";
import { slash } from "../../model/paths.js";
import { cannotWrite } from "../../model/problems/files.js";
import { describeError, Files } from "../../project/files.js";
import { UsageError } from "../../project/options.js";
import { Settings } from "../../project/settings.js";
import { writeAtomically } from "../../project/write.js";
import type { Logger } from "../logger.js";
import { Document } from "./document.js";
import { addEslintIgnores } from "./eslint.js";
import { addFormatterIgnores } from "./formatters.js";
import { addScripts } from "./scripts.js";
import { levelsOf } from "./setup.js";
import { addTasks, runnerIn } from "./tasks.js";

const EDITOR_PAGE = "node_modules/boring-uri/docs/editor.md";

/** Gives the files that could not be written. A `ConfigurationError` comes before any is. */
export function init(root: string, log: Logger): Diagnostic[] {
  const files = new Files();
  const documents = new Map<string, Document>();
  const open = (name: string) => {
    const document = documents.get(name) ?? new Document(root, files, name);
    if (!document.exists && existsSync(document.path))
      throw new UsageError(`${name} cannot be read.`);
    documents.set(name, document);
    return document;
  };
  const manifest = open("package.json");
  if (!manifest.exists)
    throw new UsageError(
      "There is no package.json here. Run --init in your project's folder, or npm init first.",
    );
  const runner = runnerIn(root);
  addScripts(manifest, runner.name === "npm", log);
  addTasks(runner, open(".vscode/tasks.json"));
  const advice: [file: string, message: string][] = [];
  const setup = {
    root,
    config: new Settings(root, files, undefined).configOf(root),
    open,
    advise: (file: string, message: string) => advice.push([file, message]),
  };
  const levels = levelsOf(setup);
  addFormatterIgnores(setup, levels);
  addEslintIgnores(setup, levels);

  const changed = [...documents.values()].filter(({ additions }) => additions.length > 0);
  for (const [file, message] of advice)
    log.warn({ event: "advice", file }, "%s", `${file}: ${message}`);
  if (changed.length + advice.length === 0)
    log.info({ event: "init", added: [] }, "Everything is set up already.");
  const failures = changed.flatMap(({ name, path, exists, mark, text, additions }) => {
    try {
      // A link stays a link.
      writeAtomically(exists ? slash(realpathSync(path)) : path, mark + text);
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
  if (changed.length > 0)
    log.info(
      { event: "hint", file: EDITOR_PAGE },
      `For completion and errors as you type, see ${EDITOR_PAGE}.`,
    );
  return failures;
}
