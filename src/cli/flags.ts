import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { type ProjectOptions, UsageError } from "../project/options.js";

export const HELP = `Usage: boring-uri [paths…] [options]

Generates URI builders, data classes and matchers beside the tagged sources in
the given folders and files (default: the current folder), and keeps watching.

  --once                     Run one pass, then exit
  --check                    Change no sibling; fail if any is missing, stale or orphaned
  --watch                    Keep watching (the default)
  --init                     Add npm scripts, VS Code tasks and ignores for linters
  --lock                     Record all routes as published, so that later passes check them
  --force                    With --lock: drop the recorded forms that are broken
  --list                     Show all routes
  --explain <uri>            Show which route takes a URI ("POST /pets" too), or why none does
  --lsp                      Serve an editor, on standard input and output

  -p, --project <tsconfig>   Use this tsconfig instead of each file's own
  --cache-dir <dir>          Default: node_modules/.cache/boring-uri
  --no-cache                 Neither read nor write the cache
  --poll                     Poll, for network and container file systems
  --log-format <format>      pretty (default) or json
  --log-level <level>        trace, debug, info (default), warn, error, fatal or silent
  -h, --help
  -v, --version

Exit codes: 0 fine; 1 errors in sources, or --check found a difference;
2 wrong usage or configuration.
`;

const MODES = ["once", "check", "watch", "init", "lock", "list", "explain", "lsp"] as const;
const FORMATS = ["pretty", "json"] as const;
const LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

export interface Flags {
  mode: (typeof MODES)[number] | "help" | "version";
  project: ProjectOptions;
  /** What `--explain` was given. */
  uri: string;
  poll: boolean;
  force: boolean;
  format: (typeof FORMATS)[number];
  level: (typeof LEVELS)[number];
}

const OPTIONS = {
  once: { type: "boolean" },
  check: { type: "boolean" },
  watch: { type: "boolean" },
  init: { type: "boolean" },
  lock: { type: "boolean" },
  force: { type: "boolean" },
  list: { type: "boolean" },
  explain: { type: "string" },
  lsp: { type: "boolean" },
  // Clients of language servers add these by themselves.
  stdio: { type: "boolean" },
  clientProcessId: { type: "string" },
  project: { type: "string", short: "p" },
  "cache-dir": { type: "string" },
  "no-cache": { type: "boolean" },
  poll: { type: "boolean" },
  "log-format": { type: "string", default: "pretty" },
  "log-level": { type: "string", default: "info" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function choice<T extends string>(flag: string, value: string, allowed: readonly T[]): T {
  if (allowed.includes(value as T)) return value as T;
  throw new UsageError(`--${flag} must be one of ${allowed.join(", ")}, but is "${value}".`);
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Node's advice on positional arguments that start with "-" would mislead after a typo.
    throw new UsageError((error as Error).message.replace(/\. To specify a positional.*/s, "."));
  }
}

export function parseFlags(args: string[]): Flags {
  const { values, positionals } = parse(args);
  const [word = ""] = positionals;
  if ([...MODES, "help", "version"].includes(word) && !existsSync(word))
    throw new UsageError(`There is no folder "${word}". Did you mean --${word}?`);
  // npm keeps the flags of `npm run watch --once` and `npx --no boring-uri --once` for itself.
  if (MODES.every((name) => values[name] === undefined)) {
    for (const name of ["once", "check"] as const)
      if (process.env[`npm_config_${name}`] === "true") values[name] = true;
  }
  // --check and --lock are one pass anyway, so --once adds nothing to them.
  const [mode = "watch", other] = MODES.filter(
    (name) => values[name] !== undefined && !(name === "once" && (values.check || values.lock)),
  );
  if (other) throw new UsageError(`--${mode} and --${other} cannot be used together.`);
  if ((values.stdio ?? values.clientProcessId) && mode !== "lsp")
    throw new UsageError("--stdio and --clientProcessId go with --lsp.");
  if (values.force && mode !== "lock") throw new UsageError("--force goes with --lock.");
  return {
    mode: values.help ? "help" : values.version ? "version" : mode,
    project: {
      paths: positionals,
      project: values.project,
      cacheDir: values["cache-dir"],
      cache: !values["no-cache"],
    },
    uri: values.explain ?? "",
    force: values.force ?? false,
    poll: values.poll ?? false,
    format: choice("log-format", values["log-format"], FORMATS),
    level: choice("log-level", values["log-level"], LEVELS),
  };
}
