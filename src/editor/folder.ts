/** One folder of the workspace: the command's passes over it, which write nothing. */
import type { Question } from "../analyze/analyzer.js";
import type { Diagnostic } from "../model/diagnostic.js";
import type { Place, SourceModel } from "../model/model.js";
import { isInside, resolve } from "../model/paths.js";
import { Project } from "../project/project.js";
import { follow, type Watching } from "../watch/watch.js";

export interface FolderOptions {
  root: string;
  /** The root itself, or one file in it. */
  scope: string;
  poll: boolean;
  onPass(): void;
  /** For a problem that belongs to no file. */
  onTrouble(diagnostic: Diagnostic): void;
}

/** It is the rule in an editor, where most folders have no tags. */
const NOTHING_FOUND = "BU5008";

export class Folder {
  /** Their paths are absolute. */
  diagnostics: Diagnostic[] = [];
  readonly scope: string;
  readonly #options: FolderOptions;
  readonly #project: Project;
  #watching: Promise<Watching> | undefined;

  constructor(options: FolderOptions) {
    const { root, scope } = options;
    this.scope = scope;
    this.#options = options;
    this.#project = new Project(
      { root, paths: [scope], project: undefined, cacheDir: undefined },
      true,
    );
  }

  holds(path: string): boolean {
    return isInside(this.scope, path);
  }

  /** The place with an absolute path. */
  absolute<T extends Place>(place: T): T {
    return { ...place, file: resolve(this.#options.root, place.file) };
  }

  /** Undefined says that the editor has closed the file. */
  setText(path: string, text: string | undefined): void {
    const { files } = this.#project;
    files.setUnsaved(path, text);
    // An import may reach it through a link.
    const paths = [path, ...files.linksTo(path)];
    this.#watching?.then(({ scheduler }) => {
      for (const each of paths) scheduler.notify(each);
    }, this.#ignore);
  }

  /** Whoever started the watching has been told of its failure. */
  readonly #ignore = (): void => undefined;

  /** Nothing is searched or watched before this. */
  start(): Promise<Watching> {
    const { poll, onPass, onTrouble } = this.#options;
    this.#watching ??= follow(this.#project, "rehearse", {
      poll,
      onDiagnostic: onTrouble,
      onPass: ({ diagnostics }) => {
        this.diagnostics = diagnostics
          .filter(({ code }) => code !== NOTHING_FOUND)
          .map(({ fix, ...others }) => ({
            ...this.absolute(others),
            ...(fix && { fix: { ...fix, at: this.absolute(fix.at ?? others) } }),
          }));
        onPass();
      },
    });
    return this.#watching;
  }

  /** Waits for any pass that is due. */
  async settle(): Promise<void> {
    await (await this.#watching)?.scheduler.flush();
  }

  async models(): Promise<SourceModel[]> {
    await this.start();
    await this.settle();
    return this.#project.models;
  }

  /** Undefined for a file that the command leaves out. */
  async inspect<T>(path: string, question: Question<T>): Promise<T | undefined> {
    const { scheduler } = await this.start();
    return scheduler.afterFlush(async () => {
      const task = this.#project.taskOf(path);
      return task && this.#project.results.inspect(task, question);
    });
  }

  async close(): Promise<void> {
    await (await this.#watching)?.close();
  }
}
