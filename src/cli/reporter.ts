/** What the command says about passes. IDE tasks and users' scripts match these lines and events. */
import { type Diagnostic, isError } from "../model/diagnostic.js";
import type { PassResult } from "../project/project.js";
import { isTerminal, type Logger } from "./logger.js";

export const PASS_BEGINS = "boring-uri: generating";
export const PASS_ENDS = "boring-uri: done";

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export class Reporter {
  readonly #log: Logger;
  readonly #showsProgress: boolean;
  #nextProgress = performance.now() + PROGRESS_AFTER_MS;
  #isProgressShown = false;

  constructor(log: Logger) {
    this.#log = log;
    this.#showsProgress = log.isLevelEnabled("info") && isTerminal(process.stderr);
  }

  readonly onPassStart = (): void => {
    this.#nextProgress = performance.now() + PROGRESS_AFTER_MS;
    this.#log.info({ event: "start" }, `${PASS_BEGINS}...`);
  };

  readonly onProgress = (done: number, total: number): void => {
    if (!this.#showsProgress || performance.now() < this.#nextProgress) return;
    this.#nextProgress = performance.now() + PROGRESS_EVERY_MS;
    this.#isProgressShown = true;
    process.stderr.write(`${CLEAR_LINE}Analyzing: ${done} of ${count(total, "source")}`);
  };

  readonly onDiagnostic = (diagnostic: Diagnostic): void => {
    this.endProgress();
    const { file, line, column, length, severity, code, message, remedy, sourceLine } = diagnostic;
    const event = {
      event: "diagnostic",
      file,
      line,
      column,
      length,
      severity,
      code,
      remedy,
      sourceLine,
      example: diagnostic.example,
    };
    this.#log[isError(diagnostic) ? "error" : "warn"](event, "%s", message);
  };

  readonly onPass = (result: PassResult): void => {
    const { sources, analyzed, written, removed, errors, diagnostics } = result;
    this.endProgress();
    for (const diagnostic of diagnostics) this.onDiagnostic(diagnostic);
    for (const file of written) this.#log.debug({ event: "written", file }, "Wrote %s", file);
    for (const file of removed) this.#log.debug({ event: "removed", file }, "Removed %s", file);
    const warnings = diagnostics.length - errors;
    const milliseconds = Math.round(result.milliseconds);
    const figures = [
      count(sources, "source"),
      `${analyzed} analyzed`,
      `${written.length} written`,
      `${removed.length} removed`,
      count(errors, "error"),
      ...(warnings > 0 ? [count(warnings, "warning")] : []),
    ];
    this.#log.info(
      {
        event: "pass",
        sources,
        analyzed,
        written: written.length,
        removed: removed.length,
        errors,
        warnings,
        milliseconds,
      },
      `${PASS_ENDS} in ${milliseconds} ms: ${figures.join(", ")}.`,
    );
  };

  endProgress(): void {
    if (this.#isProgressShown) process.stderr.write(CLEAR_LINE);
    this.#isProgressShown = false;
  }
}
