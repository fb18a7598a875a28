/** The watcher and the language server, running on a project, and how their figures are compared. */
import { fork } from "node:child_process";
import { on, once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { COMMAND, median, report } from "../support.js";
import { fileName, moduleText } from "./project.js";

export const PROBE = join(import.meta.dirname, "probe.cjs");
export const sibling = (root, index) => join(root, fileName(index).replace(".ts", ".generated.ts"));

const controlsOf = (child) => ({
  async heap() {
    child.send("heap");
    return (await once(child, "message"))[0] / 2 ** 20;
  },
  stop: () => child.kill() && once(child, "close"),
});

let saves = 0;

/** A watcher that is ready. Its `write` gives the time until a sibling has followed. */
export async function startWatcher(root) {
  const child = fork(COMMAND, ["--log-format", "json"], {
    cwd: root,
    silent: true,
    execArgv: ["--expose-gc", "-r", PROBE],
  });
  const lines = on(createInterface({ input: child.stdout }), "line");
  const until = async (accepts) => {
    while (!accepts(JSON.parse((await lines.next()).value[0])));
  };
  await until(({ event }) => event === "ready");
  return {
    async write(name, text) {
      const started = performance.now();
      writeFileSync(join(root, name), text);
      await until(({ event, written }) => event === "pass" && written > 0);
      return performance.now() - started;
    },
    ...controlsOf(child),
  };
}

export async function startDaemon({ root, count, usesZod }) {
  const { write, ...controls } = await startWatcher(root);
  let turns = 0;
  return {
    /** Edits the next tagged file, and gives the time until its sibling has followed. */
    async save() {
      saves++;
      const index = (++turns * 20) % count;
      const ms = await write(
        fileName(index),
        moduleText(index, count, { version: saves, usesZod }),
      );
      if (!readFileSync(sibling(root, index), "utf8").includes(`/v${saves}/`))
        throw new Error("The sibling is stale.");
      return ms;
    },
    ...controls,
  };
}

/** The language server, whose `save` is a keystroke in a tagged file: from its sending to its diagnostics. */
export async function startServer({ root, count }) {
  const child = fork(COMMAND, ["--lsp"], {
    cwd: root,
    silent: true,
    execArgv: ["--expose-gc", "-r", PROBE],
  });
  const connection = createMessageConnection(child.stdout, child.stdin);
  let onDiagnostics;
  connection.onNotification("textDocument/publishDiagnostics", (given) => onDiagnostics(given));
  connection.listen();
  const rootUri = pathToFileURL(root).href;
  await connection.sendRequest("initialize", { processId: null, capabilities: {}, rootUri });
  const uri = `${rootUri}/${fileName(0)}`;
  const textDocument = {
    uri,
    languageId: "typescript",
    version: 0,
    text: moduleText(0, count, {}),
  };
  connection.sendNotification("textDocument/didOpen", { textDocument });
  await connection.sendRequest("workspace/symbol", { query: "" });
  let version = 0;
  return {
    async save() {
      // Each other text has a warning, which shows that it was analyzed.
      const warnings = ++version % 2;
      const text = moduleText(0, count, { version }).replace("/{id}", warnings ? "/:id" : "/{id}");
      const started = performance.now();
      const { diagnostics } = await new Promise((resolve) => {
        onDiagnostics = resolve;
        const change = { textDocument: { uri, version }, contentChanges: [{ text }] };
        connection.sendNotification("textDocument/didChange", change);
      });
      if (diagnostics.length !== warnings) throw new Error("The diagnostics are stale.");
      return performance.now() - started;
    },
    ...controlsOf(child),
  };
}

const ms = (ours, theirs) =>
  `${ours.toFixed(ours < 100 ? 1 : 0)} ms / ${theirs.toFixed(theirs < 100 ? 1 : 0)} ms`;
export const mib = (ours, theirs) => `${ours.toFixed(0)} MiB / ${theirs.toFixed(0)} MiB`;

export const compare = (label, ours, theirs, atMost, unit = ms) =>
  report(label, ours / theirs, { atMost }, unit(ours, theirs));

/** Each daemon's median, from saves in turn. */
export async function timeSaves(...daemons) {
  const times = daemons.map(() => []);
  for (let round = 0; round < 100; round++) {
    for (const [index, daemon] of daemons.entries()) {
      times[index].push(await daemon.save());
      await setTimeout(30);
    }
  }
  return times.map(median);
}
