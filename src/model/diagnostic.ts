import type { Place } from "./model.js";

/** What is wrong and what to do about it. A code, once released, keeps its meaning. */
export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
  remedy: string;
  /** A URI that shows it. */
  example?: string;
  fix?: Fix;
}

/** A remedy that is one edit. It applies only where the source does hold `was`, which a reference does not. */
export interface Fix {
  title: string;
  was: string;
  text: string;
  /** Where `was` starts, if not where the diagnostic does. */
  at?: Place;
}

export function withFix(problem: Problem, fix: Fix | undefined): Problem {
  return fix ? { ...problem, fix } : problem;
}

export function respelling(was: string, text: string): Fix {
  return { title: `Write ${text}`, was, text };
}

export interface Diagnostic extends Problem, Place {
  /** The text of the line, where there is one to show. */
  sourceLine?: string;
}

export type Report = (at: Place, problem: Problem) => void;

export function error(code: number, message: string, remedy: string): Problem {
  return { severity: "error", code: `BU${code}`, message, remedy };
}

export function warning(code: number, message: string, remedy: string): Problem {
  return { ...error(code, message, remedy), severity: "warning" };
}

/** A problem with a file as a whole. */
export function aboutFile(file: string, problem: Problem): Diagnostic {
  return { ...problem, file, line: 1, column: 1, length: 0 };
}

export function isError(diagnostic: Problem): boolean {
  return diagnostic.severity === "error";
}

/** The form that tsc uses, which editors and CI systems already link to the source. */
export function headline({ file, line, column, severity, code, message }: Diagnostic): string {
  // A line break from a user's text would otherwise start a line of its own.
  return `${file}(${line},${column}): ${severity} ${code}: ${message}`.replace(/\p{Cc}/gu, " ");
}

const EXCERPT_WIDTH = 160;

/** The source line with the spot underlined, and the remedy. */
export function details({ line, column, length, sourceLine, remedy }: Diagnostic): string[] {
  const advice = remedy.split("\n").map((text) => `  ${text}`);
  if (sourceLine === undefined) return advice;
  const skipped = column > EXCERPT_WIDTH - 40 ? column - 40 : 0;
  const shown = sourceLine.slice(skipped, skipped + EXCERPT_WIDTH).replace(/\p{Cc}/gu, " ");
  const start = column - 1 - skipped;
  const underline = "~".repeat(Math.max(1, Math.min(length, shown.length - start)));
  const gutter = " ".repeat(String(line).length);
  return ["", `  ${line} | ${shown}`, `  ${gutter} | ${" ".repeat(start)}${underline}`, ...advice];
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  return [headline(diagnostic), ...details(diagnostic)].join("\n");
}

/** In order of place, and once each: a fault in a shared file is found through every dependant. */
export function arrange(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const unique = new Map(diagnostics.map((diagnostic) => [headline(diagnostic), diagnostic]));
  return [...unique.values()].sort(
    (a, b) =>
      Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column,
  );
}
