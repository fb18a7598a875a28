/**
 * The head of a file: its text up to the end of its last import. `docs/contributing.md` says why
 * the rest cannot change which files a program holds. Each doubt is settled by taking more text.
 */

/** What may import from anywhere in a file, or declare outside it. A comment may hide either. */
const NEEDS_WHOLE =
  /\b(?:(?:import|require|defer)\s*\(|(?:import|require|defer|from|global|module|as)\s*\/[*/]|global\s*\{|module\s*["']|as\s+namespace\b|resolution-mode)/;
const MODULE_NAME = /\b(?:from|import)\s*(?=["'])/g;
const FIRST_EXPORT = /^export\b/m;
/** A backslash carries a string over to the next line. */
const REST_OF_LINE = /(?:[^\\\r\n]|\\\r?[\s\S])*/y;

/** Undefined if only the whole text will do. */
export function headOf(text: string): string | undefined {
  if (NEEDS_WHOLE.test(text)) return undefined;
  let last = -1;
  for (const { 0: found, index } of text.matchAll(MODULE_NAME)) last = index + found.length;
  // Without an import, an export must show that the file is a module.
  if (last < 0) last = text.search(FIRST_EXPORT);
  if (last < 0) return undefined;
  REST_OF_LINE.lastIndex = last;
  REST_OF_LINE.test(text);
  return text.slice(0, REST_OF_LINE.lastIndex);
}
