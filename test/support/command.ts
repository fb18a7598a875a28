/** Runs the built command. */
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFailed, onTestFinished } from "vitest";
import { REPOSITORY } from "./scratch.js";

export const COMMAND = join(REPOSITORY, "dist/cli/main.js");

export function run(scratch, ...args) {
  return spawnSync(process.execPath, [COMMAND, ...args], { cwd: scratch.root, encoding: "utf8" });
}

export function parseEvents(text) {
  return text.trim().split("\n").filter(Boolean).map(JSON.parse);
}

/** The command, running until the test ends. */
export class Daemon {
  events = [];
  stderr = "";
  #waiting = [];

  constructor(scratch, args = [], nodeArgs = []) {
    this.process = spawn(
      process.execPath,
      [...nodeArgs, COMMAND, "--log-format", "json", ...args],
      { cwd: scratch.root },
    );
    this.exited = once(this.process, "close");
    this.process.stderr.on("data", (text) => {
      this.stderr += text;
    });
    createInterface({ input: this.process.stdout }).on("line", (line) => {
      this.events.push(JSON.parse(line));
      this.#waiting = this.#waiting.filter((check) => !check());
    });
    onTestFinished(() => this.stop("SIGKILL"));
    // A test that times out does not say what it was waiting for.
    onTestFailed(() => console.error("The command's last events:", this.events.slice(-8)));
  }

  /** The first event from now on that `accepts`; it is asked as each one arrives. */
  next(accepts) {
    return new Promise((resolve, reject) => {
      this.#waiting.push(() => {
        const event = this.events.at(-1);
        if (!accepts(event)) return false;
        resolve(event);
        return true;
      });
      this.exited.then(() => reject(new Error(`The command ended.\n${this.stderr}`)));
    });
  }

  /** Makes a change, and gives the first pass after it for which `isDone` holds. */
  after(change, isDone = () => true) {
    const pass = this.next((event) => event.event === "pass" && isDone(event));
    change();
    return pass;
  }

  get passes() {
    return this.events.filter(({ event }) => event === "pass");
  }

  async stop(signal = "SIGTERM") {
    this.process.kill(signal);
    const [code] = await this.exited;
    return code;
  }
}

export async function startDaemon(scratch, ...args) {
  const daemon = new Daemon(scratch, args);
  await daemon.next(({ event }) => event === "ready");
  return daemon;
}
