/** Every tag: where it goes, what it takes, and what it is for. */
import { isNear } from "./names.js";

export type Position = "interface" | "method" | "field" | "type";

/**
 * "flag" is a boolean that may also be read at run time; "any" is checked by the tag's reader; and
 * "pattern" is a string that keeps its backslashes.
 */
export type ArgumentKind =
  "string" | "strings" | "pattern" | "boolean" | "flag" | "reference" | "any";

export interface TagSpec {
  help: string;
  /** What may follow its name. */
  example: string;
  on: readonly Position[];
  takes: Readonly<Record<string, ArgumentKind>>;
  needs?: readonly string[];
  repeatable?: boolean;
  /** Other tools use the word too, so it says nothing outside our own declarations. */
  common?: boolean;
  /** A near miss is only a warning, as `@withRouter` has always been allowed in sources. */
  forgiving?: boolean;
}

const constant = (value: ArgumentKind, noun: string, example: string): TagSpec => ({
  help: `Adds a query parameter that is always this ${noun}.`,
  example: `({ name: "key", value: ${example} })`,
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
    help: "Generates builders for the methods of this interface, under a base.",
    example: '("https://example.com")',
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
  WithUriMatcher: {
    help: "Generates a matcher, which finds the route of any URI.",
    example: "({ all: true })",
    on: ["interface"],
    takes: { value: "string", all: "boolean" },
  },
  WithRoutes: {
    help: "Exports each method as an object with build, parse and update.",
    example: "",
    on: ["interface"],
    takes: { value: "string" },
    forgiving: true,
  },
  AppLink: {
    help: "Lists these routes in the files that let links open an app.",
    example: "",
    on: ["interface", "method"],
    takes: { value: "boolean" },
    forgiving: true,
  },
  UriData: {
    help: "Generates a class that reads these fields from a URI.",
    example: '("/photo/{id}")',
    on: ["interface"],
    takes: { value: "string", lenient: "boolean", ignoreCase: "boolean" },
  },
  UriBuilder: {
    help: "Makes this method a route. Fields that its path does not name go in the query.",
    example: '("/user/{id}")',
    on: ["method"],
    takes: { value: "string", encoded: "boolean", method: "string", aliases: "strings" },
  },
  WithUriData: {
    help: "Generates a class that reads this route's fields from a URI.",
    example: "",
    on: ["method"],
    takes: { value: "string" },
  },
  MatchesTo: {
    help: "Puts this route in the matcher, under a generated code.",
    example: '("USER")',
    on: ["method"],
    takes: { value: "string", enabled: "flag" },
  },
  MatcherCode: {
    help: "Puts this route in the matcher, under a number of your own.",
    example: "(100)",
    on: ["method"],
    takes: { value: "any", enabled: "flag" },
    needs: ["value"],
  },
  MimeType: {
    help: "Says what the matcher's getType answers for this route.",
    example: '("image/jpeg")',
    on: ["method"],
    takes: { value: "string" },
    needs: ["value"],
    common: true,
  },
  StringParam: constant("string", "text", '"text"'),
  BooleanParam: constant("boolean", "boolean", "true"),
  LongParam: constant("any", "whole number", "1"),
  DoubleParam: constant("any", "number", "2.5"),
  Path: {
    help: "Puts this field in the path or the host.",
    example: '("id")',
    on: ["field"],
    takes: { value: "string", encoded: "boolean", pattern: "pattern" },
    common: true,
  },
  Param: {
    help: "Puts this field in the query.",
    example: '("q")',
    on: ["field"],
    takes: { value: "string", separator: "string", aliases: "strings", style: "string" },
    common: true,
  },
  Fragment: {
    help: "Makes this field the fragment, or with a name, one key in it.",
    example: "",
    on: ["field"],
    takes: { value: "string", separator: "string", aliases: "strings", encoded: "boolean" },
    common: true,
  },
  ParamMap: {
    help: "Takes the query keys that no other field declares.",
    example: "",
    on: ["field"],
    takes: {},
  },
  DefaultValue: {
    help: "Stands in for a value that is absent or does not read.",
    example: "(1)",
    on: ["field"],
    takes: { value: "any" },
    needs: ["value"],
    common: true,
  },
  TypeAdapter: {
    help: "Names what turns this type into text and back.",
    example: "(colourAdapter)",
    on: ["field", "type"],
    takes: { value: "reference" },
    needs: ["value"],
  },
};

export const VERBS: readonly string[] = `GET HEAD POST PUT PATCH DELETE OPTIONS TRACE CONNECT QUERY
  COPY LOCK MKCALENDAR MKCOL MOVE PROPFIND PROPPATCH PURGE REPORT SEARCH UNLOCK`.split(/\s+/);
export const SEPARATORS: readonly string[] = [",", ";", ":", "|", " "];

/** An argument means the same in each tag that takes it. */
export const ARGUMENTS: Readonly<Record<string, { help: string; values?: readonly string[] }>> = {
  value: { help: "The main argument. As the first, it needs no name." },
  name: { help: "The key in the query." },
  scheme: { help: "The scheme of the base." },
  authority: { help: "The host of the base, with its port." },
  aliases: { help: "Older spellings, which are read but never written." },
  omitDefaults: { help: "Leaves a value out of URIs if it is the default." },
  lenient: { help: "Takes an optional value that does not read for absent." },
  ignoreCase: { help: "Reads constant text in any letter case." },
  readable: { help: "Escapes only what must be." },
  all: { help: "Puts every method in the matcher." },
  encoded: { help: "Whether the text is escaped already." },
  method: { help: "The HTTP verb.", values: VERBS },
  enabled: { help: "Whether the matcher takes this route." },
  pattern: { help: "A regular expression that the whole value must match." },
  separator: { help: "Joins a list into one value.", values: SEPARATORS },
  style: { help: "Writes a nested value with brackets.", values: ["deep"] },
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
