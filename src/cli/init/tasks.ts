/** VS Code tasks, with a problem matcher for what the command prints. */
import { existsSync, readFileSync } from "node:fs";
import { child, upwards } from "../../model/paths.js";
import { isObject } from "../../project/json-file.js";
import { PASS_BEGINS, PASS_ENDS } from "../reporter.js";
import type { Document } from "./document.js";

const PROBLEM_MATCHER = {
  owner: "boring-uri",
  source: "boring-uri",
  fileLocation: ["relative", `\${workspaceFolder}`],
  pattern: {
    regexp: "^(\\S.*?)\\((\\d+),(\\d+)\\): (error|warning) (BU\\d+): (.*)$",
    file: 1,
    line: 2,
    column: 3,
    severity: 4,
    code: 5,
    message: 6,
  },
};

interface Runner {
  name: string;
  lock: string;
  prefix: string;
}

const NPM = { name: "npm", lock: "package-lock.json", prefix: "npx --no-install" };
/** How each package manager runs a package's command. PowerShell would drop a `--`. */
const RUNNERS: Runner[] = [
  { name: "pnpm", lock: "pnpm-lock.yaml", prefix: "pnpm exec" },
  { name: "yarn", lock: "yarn.lock", prefix: "yarn run" },
  NPM,
];
/** What release 0.1 wrote. */
const FRAGILE_PREFIX = "npx --no --";

export function runnerIn(root: string): Runner {
  for (const folder of upwards(root)) {
    const manifest = child(folder, "package.json");
    const text = existsSync(manifest) ? readFileSync(manifest, "utf8") : "";
    const named = /"packageManager"\s*:\s*"(\w+)@/.exec(text)?.[1];
    const runner =
      RUNNERS.find(({ name }) => name === named) ??
      RUNNERS.find(({ lock }) => existsSync(child(folder, lock)));
    if (runner) return runner;
  }
  return NPM;
}

const TASKS = [
  {
    label: "boring-uri: watch",
    type: "shell",
    command: "boring-uri",
    isBackground: true,
    problemMatcher: {
      ...PROBLEM_MATCHER,
      background: { beginsPattern: `^${PASS_BEGINS}`, endsPattern: `^${PASS_ENDS}` },
    },
  },
  {
    label: "boring-uri: generate",
    type: "shell",
    command: "boring-uri --once",
    group: "build",
    problemMatcher: PROBLEM_MATCHER,
  },
];

export function addTasks({ prefix }: Runner, document: Document): void {
  const known = document.list("tasks").map((task) => (isObject(task) ? task : {}));
  for (const task of TASKS) {
    const command = `${prefix} ${task.command}`;
    const index = known.findIndex(({ label }) => label === task.label);
    if (index < 0) {
      if (document.json.value["version"] === undefined) document.set(["version"], "2.0.0");
      document.set(["tasks", -1], { ...task, command });
      document.additions.push(`the task "${task.label}"`);
    } else if (known[index]?.["command"] === `${FRAGILE_PREFIX} ${task.command}`) {
      document.set(["tasks", index, "command"], command);
      document.additions.push(`a command that works in every shell to "${task.label}"`);
    }
  }
}
