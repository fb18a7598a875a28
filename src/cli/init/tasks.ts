/** VS Code tasks, with a problem matcher for what the command prints. */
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

const TASKS = [
  {
    label: "boring-uri: watch",
    type: "shell",
    command: "npx --no -- boring-uri",
    isBackground: true,
    problemMatcher: {
      ...PROBLEM_MATCHER,
      background: { beginsPattern: `^${PASS_BEGINS}`, endsPattern: `^${PASS_ENDS}` },
    },
  },
  {
    label: "boring-uri: generate",
    type: "shell",
    command: "npx --no -- boring-uri --once",
    group: "build",
    problemMatcher: PROBLEM_MATCHER,
  },
];

export function addTasks(document: Document): void {
  const labels = document.list("tasks").map((task) => isObject(task) && task["label"]);
  for (const task of TASKS.filter(({ label }) => !labels.includes(label))) {
    if (document.json.value["version"] === undefined) document.set(["version"], "2.0.0");
    document.set(["tasks", -1], task);
    document.additions.push(`the task "${task.label}"`);
  }
}
