/** `boring-uri/vite`: the command's watcher in development, and one pass before each build. */
import type { ErrorPayload, Plugin, ResolvedConfig, ViteDevServer } from "vite";
import { watch } from "./generator.js";
import { type Diagnostic, formatDiagnostic, isError } from "./model/diagnostic.js";
import { isFile } from "./model/file-system.js";
import { isInPackage, resolve } from "./model/paths.js";
import { type ProjectOptions, resolveLayout } from "./project/options.js";
import { type PassResult, Project } from "./project/project.js";

/** Paths are relative to Vite's root, which is also where sources are searched by default. */
export type PluginOptions = Omit<ProjectOptions, "cwd">;

const NAME = "boring-uri";

function overlayOf(root: string, { diagnostics }: PassResult): ErrorPayload | undefined {
  const errors = diagnostics.filter(isError);
  const [first] = errors;
  if (!first) return undefined;
  const loc = { file: resolve(root, first.file), line: first.line, column: first.column };
  return {
    type: "error",
    err: {
      plugin: NAME,
      message: errors.map(formatDiagnostic).join("\n\n"),
      stack: "",
      id: loc.file,
      loc,
    },
  };
}

function log({ logger }: ResolvedConfig, diagnostic: Diagnostic): void {
  logger[isError(diagnostic) ? "error" : "warn"](`${formatDiagnostic(diagnostic)}\n`);
}

/** With no watcher there is no later chance, as in `vite build` and `vitest run`. */
function isWatched({ command, server }: ResolvedConfig): boolean {
  return command === "serve" && server.watch !== null;
}

/** Vite's own watcher will not do: it skips packages, and spells paths as its root was given. */
async function watchFor(server: ViteDevServer, options: PluginOptions): Promise<void> {
  const { config, ws, close } = server;
  let overlay: ErrorPayload | undefined;
  const watcher = await watch({
    ...options,
    cwd: config.root,
    poll: config.server.watch?.usePolling,
    onDiagnostic: (diagnostic) => log(config, diagnostic),
    onPass(result) {
      for (const diagnostic of result.diagnostics) log(config, diagnostic);
      const wasShown = overlay !== undefined;
      overlay = overlayOf(config.root, result);
      // A fix may change no module, and then only a reload takes the overlay away.
      if (overlay || wasShown) ws.send(overlay ?? { type: "full-reload" });
    },
  });
  // A page that loads, or reloads, while errors stand must show them too.
  ws.on("connection", (socket) => overlay && socket.send(JSON.stringify(overlay)));
  // No hook says which server is closing, and in a restart one plugin can serve two.
  server.close = async () => {
    await watcher.close();
    await close.call(server);
  };
}

/** The files that results rest on. No folders: given one, `vite build --watch` never stops building. */
function inputsOf({ files }: Project): string[] {
  return files
    .knownPaths()
    .filter((path) => isFile(files.kind(path)) && !path.includes("/.git/"))
    .map((path) => (files.isBehindLink(path) ? files.realPath(path) : path))
    .filter((path) => !isInPackage(path));
}

/** Generates siblings before the first module loads, and keeps them current in development. */
export default function boringUri(options: PluginOptions = {}): Plugin {
  let config: ResolvedConfig;
  let project: Project | undefined;

  /** Gives the errors, having logged the rest. */
  async function generate(): Promise<ErrorPayload | undefined> {
    project ??= new Project(resolveLayout({ ...options, cwd: config.root }));
    // `vite build --watch` tells of no new file, so each of its builds looks at all of them.
    project.reset();
    const result = await project.pass();
    for (const diagnostic of result.diagnostics) if (!isError(diagnostic)) log(config, diagnostic);
    return overlayOf(config.root, result);
  }

  return {
    name: NAME,
    enforce: "pre",
    configResolved(resolved) {
      config = resolved;
      project = undefined;
    },
    // Before the dependency scan, which reads the siblings' imports.
    async configureServer(server) {
      if (isWatched(server.config)) await watchFor(server, options);
    },
    async buildStart() {
      if (isWatched(config)) return;
      const errors = await generate();
      for (const path of project && this.meta.watchMode ? inputsOf(project) : [])
        this.addWatchFile(path);
      if (errors) this.error(errors.err.message);
    },
  };
}
