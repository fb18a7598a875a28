/** The names that generated things get. */
import { distance } from "fastest-levenshtein";

/** Words that no declaration can take, and the globals that generated code relies on. */
const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends
  false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield
  arguments eval undefined require exports globalThis
  BigInt Date NonNullable Object Parameters Record ReturnType URL WeakMap`.split(/\s+/),
);

/** Words that cannot name a class, besides those: built-in types, and the parameters in its body. */
const RESERVED_FOR_CLASSES = new Set(
  `any bigint boolean never number object string symbol unknown
  as asserts infer is keyof readonly type unique code options reader uri`.split(/\s+/),
);

export function isIdentifierName(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text);
}

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

export function isClassName(name: string): boolean {
  return isIdentifierName(name) && !RESERVED.has(name) && !RESERVED_FOR_CLASSES.has(name);
}

function withFirst(text: string, change: (first: string) => string): string {
  const [first = ""] = text;
  return change(first) + text.slice(first.length);
}

export function capitalize(text: string): string {
  return withFirst(text, (first) => first.toUpperCase());
}

export function decapitalize(text: string): string {
  return withFirst(text, (first) => first.toLowerCase());
}

/** `phone_number`, `phone-number` and `PHONE_NUMBER` all give `phoneNumber`. */
export function camelCase(text: string): string {
  const words = text
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
  return decapitalize(words.map(capitalize).join("")) || text;
}

/** `getId` and `isOpen` give `id` and `open`. */
export function fieldNameOfMethod(method: string): string {
  return method.replace(/^(?:get|is|has|are)(\p{Lu})/u, (_, capital: string) =>
    capital.toLowerCase(),
  );
}

/** A method's name as the start of others: `buildUserUri` gives `UserUri`. */
export function stemOf(method: string): string {
  const name = isIdentifierName(method) ? method : camelCase(method);
  return capitalize(name.replace(/^build(?=\p{Lu})/u, ""));
}

export function dataClassName(method: string): string {
  return `${stemOf(method)}Data`;
}

/** `user` and `Route` give `userRoute` and `UserRouteParams`. */
export function routeObjectNames(method: string, suffix: string): { value: string; input: string } {
  const name = stemOf(method) + suffix;
  // A method that starts with a capital of its own keeps it.
  return { value: /^\p{Lu}/u.test(method) ? name : decapitalize(name), input: `${name}Params` };
}

export function routeTableName(factory: string, suffix: string): string {
  return `${decapitalize(factory)}${suffix}s`;
}

/** `userPhoto` and `parseHTMLPage` give `USER_PHOTO` and `PARSE_HTML_PAGE`. */
export function upperSnakeCase(name: string): string {
  return name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/([A-Z])([A-Z][a-z])/g, "$1_$2")
    .replace(/[-\s.]+/g, "_")
    .toUpperCase();
}

/** A generated matcher code: FNV-1a, cut to 31 bits. Users store these, so it can never change. */
export function generatedCode(factory: string, base: string, name: string): number {
  const text = `${factory}\0${base}\0${name}`;
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash & 0x7fffffff || 1;
}

function sortedLetters(word: string): string {
  return [...word].sort().join("");
}

export function isNear(word: string, name: string): boolean {
  if (Math.abs(word.length - name.length) > 2) return false;
  const edits = distance(word, name);
  // Two swapped letters count as two edits, but are one slip.
  return (
    edits === 1 || (edits === 2 && (name.length > 9 || sortedLetters(word) === sortedLetters(name)))
  );
}

/** The one name that a word is a slip for, in any letter case. */
export function slipFor(word: string, names: readonly string[]): string | undefined {
  const lower = word.toLowerCase();
  const [near, other] = names.filter(
    (name) => name.toLowerCase() === lower || isNear(lower, name.toLowerCase()),
  );
  return other === undefined ? near : undefined;
}
