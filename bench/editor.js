/** The language server against the watcher, each on its own copy of the project of 2,000 files. */
import { compare, mib, startDaemon, startServer, timeSaves } from "./daemon/processes.js";
import { createProject } from "./daemon/project.js";

const [server, daemon] = [
  await startServer(createProject(2000)),
  await startDaemon(createProject(2000)),
];
compare("diagnostics after a keystroke / save to sibling", ...(await timeSaves(server, daemon)), 1);
await daemon.stop();
const early = await server.heap();
for (let done = 100; done < 2000; done++) await server.save();
compare("heap after 2,000 edits / after 100", await server.heap(), early, 1.2, mib);
await server.stop();
