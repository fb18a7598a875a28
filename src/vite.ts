/** `boring-uri/vite`: the same passes as the command's, driven by Vite's own watcher. */
import { dirname } from "node:path";
import type { ErrorPayload, Plugin, ResolvedConfig, ViteDevServer } from "vite";
import { ABSENT, FOLDER } from "./model/analysis.js";
import { formatDiagnostic, isError } from "./model/diagnostic.js";
import { isInPackage, isInside, resolve, slash } from "./model/paths.js";
import { type ProjectOptions, resolveLayout } from "./project/options.js";
import { type PassResult, Project } from "./project/project.js";
import { Scheduler } from "./watch/scheduler.js";
import { isRelevantFile, outlyingPaths } from "./watch/targets.js";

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
  /** Where folders that results reach through a link really are, as events name those. */
  readonly #links = new Map<string, string>();
  overlay: ErrorPayload | undefined;

  constructor(config: ResolvedConfig, options: PluginOptions) {
    this.#config = config;
    this.#project = new Project(resolveLayout({ ...options, cwd: config.root }));
    const listener = {
      onPass: (result: PassResult) => this.#report(result),
      onDiagnostic: this.#log,
    };
    this.scheduler = new Scheduler(this.#project, listener, async () => this.#watchInputs());
  }

  /** The files that results rest on. No folders: given one, `vite build --watch` never stops building. */
  inputs(): string[] {
    const { files } = this.#project;
    return files
      .knownPaths()
      .filter((path) => isRelevantFile(path) && ![ABSENT, FOLDER].includes(files.state(path)))
      .map((path) => files.realPath(path))
      .filter((path) => !isInPackage(path));
  }

  /** `vite build --watch` tells of no new file, so each of its builds looks for them. */
  noteChange(path: string): void {
    for (const changed of [path, ...this.#project.inventory.roots]) this.#notify(changed);
  }

  #notify(path: string): void {
    this.scheduler.notify(path);
    for (const [linked, real] of this.#links)
      if (isInside(real, path)) this.scheduler.notify(linked + path.slice(real.length));
  }

  attach(server: ViteDevServer): void {
    this.#server = server;
    this.#watched = new Set();
    server.watcher.on("all", (event, file) => {
      const path = slash(file);
      if (!event.endsWith("Dir") && !isRelevantFile(path)) return;
      if (event.startsWith("unlink")) this.#watched.delete(path);
      this.#notify(path);
      setTimeout(() => this.#notify(path), SECOND_LOOK_MS).unref();
    });
    // A page that loads, or reloads, while errors stand must show them too.
    server.ws.on(
      "connection",
      (socket) => this.overlay && socket.send(JSON.stringify(this.overlay)),
    );
  }

  /** Vite watches only its root and what modules import, so it is told of what lies outside. */
  #watchInputs(): false {
    if (!this.#server) return false;
    const { layout, inventory, files } = this.#project;
    const targets = new Set(inventory.roots);
    for (const path of outlyingPaths(this.#project)) {
      const folder = files.realPath(dirname(path));
      if (isInPackage(`${folder}/`)) continue;
      if (folder !== dirname(path)) this.#links.set(dirname(path), folder);
      // A whole folder, for files that are yet to come, unless that would take in the root's neighbours.
      if (!isInside(folder, layout.root)) targets.add(folder);
      else if (![ABSENT, FOLDER].includes(files.state(path))) targets.add(path);
    }
    const fresh = [...targets].filter(
      (path) => !isInside(layout.root, path) && !this.#watched.has(path),
    );
    for (const path of fresh) this.#watched.add(path);
    if (fresh.length > 0) this.#server.watcher.add(fresh);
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
      if (generation.failsOnErrors) generation.noteChange(slash(path));
    },
    async closeBundle() {
      await generation.scheduler.settle();
    },
  };
}
