/** All output goes through pino: as JSON lines, or rendered for people. */
import { createRequire } from "node:module";
import { styleText } from "node:util";
import type Pino from "pino";
import { type Diagnostic, details, headline } from "../model/diagnostic.js";
import type { Flags } from "./flags.js";

const pino: typeof Pino = createRequire(import.meta.url)("pino");

export type Logger = Pino.Logger;

export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env["TERM"] !== "dumb";
}

function render(line: string, colour: boolean): string {
  const record = JSON.parse(line);
  if (record.event !== "diagnostic") return `${record.msg}\n`;
  const diagnostic: Diagnostic = { ...record, message: record.msg };
  const tint = (text: string) =>
    colour ? styleText(diagnostic.severity === "error" ? "red" : "yellow", text) : text;
  const title = headline(diagnostic).replace(`${diagnostic.severity} ${diagnostic.code}`, tint);
  const rest = details(diagnostic).map((text) => text.replace(/(?<=^ +\| +)~+$/, tint));
  return `${[title, ...rest].join("\n")}\n\n`;
}

export function createLogger({ format, level }: Pick<Flags, "format" | "level">): Logger {
  const { stdout, stderr } = process;
  const colour = isTerminal(stdout) && !process.env["NO_COLOR"];
  let isOpen = true;
  // Siblings matter more than the report of them, so the work goes on without its reader.
  stderr.on("error", () => undefined);
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (isOpen)
      stderr.write(`boring-uri: standard output is closed (${error.code}); going on without it.\n`);
    isOpen = false;
  });
  const write = (line: string) =>
    isOpen && stdout.write(format === "json" ? line : render(line, colour));
  return pino(
    { level, base: null, formatters: { level: (label) => ({ level: label }) } },
    { write },
  );
}
