import { watch } from "../generator.js";
import { ConfigurationError } from "../project/json-file.js";
import { resolveLayout, UsageError } from "../project/options.js";
import { type PassResult, Project } from "../project/project.js";
import { version } from "../project/version.js";
import { type Flags, HELP, parseFlags } from "./flags.js";
import { createLogger, type Logger } from "./logger.js";
import { Reporter } from "./reporter.js";

const FINE = 0;
const FAILED = 1;
const MISUSED = 2;

function exitCodeOf({ misconfigured, errors }: PassResult): number {
  if (misconfigured) return MISUSED;
  return errors > 0 ? FAILED : FINE;
}

async function runOnce(flags: Flags, reporter: Reporter): Promise<number> {
  const result = await new Project(resolveLayout(flags.project)).pass({
    mode: flags.mode === "check" ? "check" : "write",
    locking: flags.mode === "lock" ? (flags.force ? "force" : "add") : undefined,
    onProgress: reporter.onProgress,
  });
  reporter.onPass(result);
  return exitCodeOf(result);
}

async function runWatcher(flags: Flags, reporter: Reporter, log: Logger): Promise<number> {
  const stopped = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });
  let first: PassResult | undefined;
  const watcher = await watch({
    ...flags.project,
    ...reporter,
    poll: flags.poll,
    onPass(result) {
      first ??= result;
      reporter.onPass(result);
    },
  });
  if (!first?.misconfigured) {
    log.info({ event: "ready" }, "boring-uri: watching for changes.");
    // Something must keep the process alive even if every watch has failed or its folder is gone.
    const alive = setInterval(() => undefined, 2 ** 30);
    await stopped;
    clearInterval(alive);
  }
  await watcher.close();
  return first?.misconfigured ? MISUSED : FINE;
}

async function runQuery(flags: Flags, reporter: Reporter, log: Logger): Promise<number> {
  const project = new Project(resolveLayout(flags.project));
  const result = await project.pass({ mode: "read", onProgress: reporter.onProgress });
  reporter.endProgress();
  result.diagnostics.forEach(reporter.onDiagnostic);
  const { explainUri, listRoutes } = await import("./routes.js");
  if (flags.mode === "list") listRoutes(project.models, log);
  else explainUri(project.models, flags.uri, log);
  return exitCodeOf(result);
}

async function runInit(reporter: Reporter, log: Logger): Promise<number> {
  const { init } = await import("./init/init.js");
  try {
    const failures = init(resolveLayout({}).root, log);
    failures.forEach(reporter.onDiagnostic);
    return failures.length > 0 ? FAILED : FINE;
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    reporter.onDiagnostic(error.diagnostic);
    return MISUSED;
  }
}

async function dispatch(flags: Flags): Promise<number> {
  if (flags.mode === "help" || flags.mode === "version") {
    process.stdout.write(flags.mode === "help" ? HELP : `${version()}\n`);
    return FINE;
  }
  if (flags.mode === "lsp") {
    (await import("../editor/server.js")).serve(flags);
    return FINE;
  }
  const log = createLogger(flags);
  const reporter = new Reporter(log);
  if (flags.mode === "init") return runInit(reporter, log);
  if (flags.mode === "list" || flags.mode === "explain") return runQuery(flags, reporter, log);
  return flags.mode === "watch" ? runWatcher(flags, reporter, log) : runOnce(flags, reporter);
}

/** Runs the command, and gives its exit code. */
export async function run(args: string[]): Promise<number> {
  try {
    return await dispatch(parseFlags(args));
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(`boring-uri: ${error.message}\nSee boring-uri --help.\n`);
    return MISUSED;
  }
}
