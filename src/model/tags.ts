/** Every tag: where it goes, and what it takes. */
import { distance } from "fastest-levenshtein";

export type Position = "interface" | "method" | "field" | "type";

/**
 * "flag" is a boolean that may also be read at run time; "any" is checked by the tag's reader; and
 * "pattern" is a string that keeps its backslashes.
 */
export type ArgumentKind =
  "string" | "strings" | "pattern" | "boolean" | "flag" | "reference" | "any";

export interface TagSpec {
  on: readonly Position[];
  takes: Readonly<Record<string, ArgumentKind>>;
  needs?: readonly string[];
  repeatable?: boolean;
  /** Other tools use the word too, so it says nothing outside our own declarations. */
  common?: boolean;
  /** A near miss is only a warning, as `@withRouter` has always been allowed in sources. */
  forgiving?: boolean;
}

const constant = (value: ArgumentKind): TagSpec => ({
  on: ["method"],
  takes: { name: "string", value },
  needs: ["name", "value"],
  repeatable: true,
});

export type TagName =
  | "UriFactory"
  | "WithUriMatcher"
  | "WithRoutes"
  | "AppLink"
  | "UriData"
  | "UriBuilder"
  | "WithUriData"
  | "MatchesTo"
  | "MatcherCode"
  | "MimeType"
  | "StringParam"
  | "BooleanParam"
  | "LongParam"
  | "DoubleParam"
  | "Path"
  | "Param"
  | "Fragment"
  | "ParamMap"
  | "DefaultValue"
  | "TypeAdapter";

export const TAGS: Readonly<Record<TagName, TagSpec>> = {
  UriFactory: {
    on: ["interface"],
    takes: {
      value: "string",
      scheme: "string",
      authority: "string",
      aliases: "strings",
      omitDefaults: "boolean",
      lenient: "boolean",
      ignoreCase: "boolean",
      readable: "boolean",
    },
  },
  WithUriMatcher: { on: ["interface"], takes: { value: "string", all: "boolean" } },
  WithRoutes: { on: ["interface"], takes: { value: "string" }, forgiving: true },
  AppLink: { on: ["interface", "method"], takes: { value: "boolean" }, forgiving: true },
  UriData: {
    on: ["interface"],
    takes: { value: "string", lenient: "boolean", ignoreCase: "boolean" },
  },
  UriBuilder: {
    on: ["method"],
    takes: { value: "string", encoded: "boolean", method: "string", aliases: "strings" },
  },
  WithUriData: { on: ["method"], takes: { value: "string" } },
  MatchesTo: { on: ["method"], takes: { value: "string", enabled: "flag" } },
  MatcherCode: { on: ["method"], takes: { value: "any", enabled: "flag" }, needs: ["value"] },
  MimeType: { on: ["method"], takes: { value: "string" }, needs: ["value"], common: true },
  StringParam: constant("string"),
  BooleanParam: constant("boolean"),
  LongParam: constant("any"),
  DoubleParam: constant("any"),
  Path: {
    on: ["field"],
    takes: { value: "string", encoded: "boolean", pattern: "pattern" },
    common: true,
  },
  Param: {
    on: ["field"],
    takes: { value: "string", separator: "string", aliases: "strings", style: "string" },
    common: true,
  },
  Fragment: {
    on: ["field"],
    takes: { value: "string", separator: "string", aliases: "strings", encoded: "boolean" },
    common: true,
  },
  ParamMap: { on: ["field"], takes: {} },
  DefaultValue: { on: ["field"], takes: { value: "any" }, needs: ["value"], common: true },
  TypeAdapter: { on: ["field", "type"], takes: { value: "reference" }, needs: ["value"] },
};

/** Too far off for slips, and too common to count anywhere but on a declaration that we read. */
export const SYNONYMS: ReadonlyMap<string, TagName> = new Map(
  Object.entries({
    WithUriMatcher: ["UriMatcher", "WithMatcher"],
    WithUriData: ["WithData"],
    WithRoutes: ["Routes"],
    MatchesTo: ["Match", "Matches", "MatchTo"],
    MimeType: ["Mime"],
    BooleanParam: ["BoolParam"],
    LongParam: ["IntParam", "IntegerParam"],
    DoubleParam: ["NumberParam", "FloatParam"],
    Path: ["PathParam", "PathVariable"],
    Param: ["Query", "QueryParam", "RequestParam", "SearchParam"],
    Fragment: ["Hash"],
    ParamMap: ["QueryMap"],
    DefaultValue: ["Default"],
    TypeAdapter: ["Adapter"],
  }).flatMap(([name, words]) => words.map((word) => [word, name as TagName] as const)),
);

const POSITION_NAMES: Record<Position, string> = {
  interface: "an exported interface",
  method: "a method of a @UriFactory interface",
  field: "a builder's parameter, or a property of an object parameter or a @UriData interface",
  type: "a class, interface, enum or type alias",
};

export function describePositions(tag: TagName): string {
  return TAGS[tag].on.map((position) => POSITION_NAMES[position]).join("; or on ");
}

const NAMES = Object.keys(TAGS) as TagName[];
const BY_LOWER_CASE = new Map(NAMES.map((name) => [name.toLowerCase(), name]));
/** Other tools' spellings, which are ours only when "(" follows directly. */
const BORROWED = new Set(["param", "path", "defaultValue", "defaultvalue", "fragment"]);

export interface Recognized {
  name: TagName;
  misspelt: boolean;
}

function sortedLetters(word: string): string {
  return [...word].sort().join("");
}

function isNear(word: string, name: string): boolean {
  if (Math.abs(word.length - name.length) > 2) return false;
  const edits = distance(word, name);
  // Two swapped letters count as two edits, but are one slip.
  return (
    edits === 1 || (edits === 2 && (name.length > 9 || sortedLetters(word) === sortedLetters(name)))
  );
}

/** The tag that `@word` is, or is a slip for. */
export function recognize(word: string, hasArguments: boolean): Recognized | undefined {
  if (BORROWED.has(word) && !hasArguments) return undefined;
  const lower = word.toLowerCase();
  const exact = BY_LOWER_CASE.get(lower);
  if (exact) return { name: exact, misspelt: false };
  const near = NAMES.find((name) => isNear(lower, name.toLowerCase()));
  if (!near || (TAGS[near].common && !hasArguments && !/^[A-Z]/.test(word))) return undefined;
  return { name: near, misspelt: true };
}

const WORD = /@([A-Za-z]\w*)(\(?)/g;
const MAX_REMEMBERED = 10_000;
const remembered = new Map<string, Recognized | undefined>();

/** A quick look, without parsing: whether text may hold tags that only we use, or common ones. */
export function mentionsTags(text: string): "ours" | "common" | "none" {
  let found: "common" | "none" = "none";
  if (!text.includes("@")) return found;
  if (remembered.size > MAX_REMEMBERED) remembered.clear();
  for (const [token, word = "", parenthesis] of text.matchAll(WORD)) {
    if (!remembered.has(token)) {
      // A copy, as a slice of the text would keep the whole file in memory.
      remembered.set([...token].join(""), recognize(word, parenthesis === "("));
    }
    const tag = remembered.get(token);
    if (tag && !TAGS[tag.name].common) return "ours";
    if (tag) found = "common";
  }
  return found;
}
