/** `boring-uri/vite`: the same passes as the command's, driven by Vite's own watcher. */
import { existsSync } from "node:fs";
import type { ErrorPayload, Plugin, ResolvedConfig, ViteDevServer } from "vite";
import { ABSENT, FOLDER } from "./model/analysis.js";
import { formatDiagnostic, isError } from "./model/diagnostic.js";
import { child, isInPackage, resolve, slash, upwards } from "./model/paths.js";
import { type ProjectOptions, resolveLayout } from "./project/options.js";
import { type PassResult, Project } from "./project/project.js";
import { Scheduler } from "./watch/scheduler.js";
import { isRelevantFile } from "./watch/targets.js";

/** Paths are relative to Vite's root, which is also where sources are searched by default. */
export type PluginOptions = Omit<ProjectOptions, "cwd">;

const NAME = "boring-uri";
/** Vite's watcher can drop the last write of a burst, so each change is looked at once more. */
const SECOND_LOOK_MS = 120;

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

class Generation {
  readonly scheduler: Scheduler;
  readonly #project: Project;
  readonly #config: ResolvedConfig;
  #server: ViteDevServer | undefined;
  #watched = new Set<string>();
  overlay: ErrorPayload | undefined;

  constructor(config: ResolvedConfig, options: PluginOptions) {
    // Beside the package.json, so that a root in a subfolder gets no node_modules of its own.
    const home =
      [...upwards(config.root)].find((folder) => existsSync(child(folder, "package.json"))) ??
      config.root;
    const cacheDir = options.cacheDir ?? child(home, "node_modules/.cache/boring-uri");
    this.#config = config;
    this.#project = new Project(resolveLayout({ ...options, cacheDir, cwd: config.root }));
    const listener = {
      onPass: (result: PassResult) => this.#report(result),
      onDiagnostic: this.#log,
    };
    this.scheduler = new Scheduler(this.#project, listener, async () => this.#watchInputs());
  }

  /** The files and folders that results rest on. Vite watches only its root and what modules import. */
  inputs(): string[] {
    const { files, inventory } = this.#project;
    const present = files
      .knownPaths()
      .filter((path) => isRelevantFile(path) && ![ABSENT, FOLDER].includes(files.state(path)));
    return [...inventory.roots, ...present].filter((path) => !isInPackage(path));
  }

  attach(server: ViteDevServer): void {
    this.#server = server;
    this.#watched = new Set();
    server.watcher.on("all", (event, file) => {
      const path = slash(file);
      if (!event.endsWith("Dir") && !isRelevantFile(path)) return;
      this.scheduler.notify(path);
      setTimeout(() => this.scheduler.notify(path), SECOND_LOOK_MS).unref();
    });
    // A page that loads, or reloads, while errors stand must show them too.
    server.ws.on(
      "connection",
      (socket) => this.overlay && socket.send(JSON.stringify(this.overlay)),
    );
  }

  #watchInputs(): false {
    const { root } = this.#project.layout;
    const outside = this.#server
      ? this.inputs().filter(
          (path) => !`${path}/`.startsWith(`${root}/`) && !this.#watched.has(path),
        )
      : [];
    for (const path of outside) this.#watched.add(path);
    if (outside.length > 0) this.#server?.watcher.add(outside);
    return false;
  }

  readonly #log = (diagnostic: PassResult["diagnostics"][number]): void => {
    this.#config.logger[isError(diagnostic) ? "error" : "warn"](
      `${formatDiagnostic(diagnostic)}\n`,
    );
  };

  /** With no watcher there is no later chance, as in `vite build` and `vitest run`. */
  get failsOnErrors(): boolean {
    return this.#config.command === "build" || this.#config.server.watch === null;
  }

  #report(result: PassResult): void {
    for (const diagnostic of result.diagnostics)
      if (!this.failsOnErrors || !isError(diagnostic)) this.#log(diagnostic);
    const wasShown = this.overlay !== undefined;
    this.overlay = overlayOf(this.#project.layout.root, result);
    // A fix may change no module, and then only a reload takes the overlay away.
    if (this.overlay || wasShown) this.#server?.ws.send(this.overlay ?? { type: "full-reload" });
  }
}

/** Generates siblings before the first module loads, and keeps them current in development. */
export default function boringUri(options: PluginOptions = {}): Plugin {
  let generation: Generation;
  return {
    name: NAME,
    enforce: "pre",
    configResolved(config) {
      generation = new Generation(config, options);
    },
    async configureServer(server) {
      generation.attach(server);
      // Before the dependency scan, which reads the siblings' imports.
      await generation.scheduler.flush();
    },
    async buildStart() {
      await generation.scheduler.flush();
      if (generation.failsOnErrors && this.meta.watchMode)
        for (const path of generation.inputs()) this.addWatchFile(path);
      if (generation.failsOnErrors && generation.overlay)
        this.error(generation.overlay.err.message);
    },
    watchChange(path) {
      if (generation.failsOnErrors) generation.scheduler.notify(slash(path));
    },
    async closeBundle() {
      await generation.scheduler.settle();
    },
  };
}
