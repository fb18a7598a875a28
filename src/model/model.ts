/** What a source declares, as plain JSON: the cache, `--list` and the emitter need no compiler. */

import type { ParsedBase } from "../runtime/origins.js";

/** A spot in a file. The path is relative to the project's root; lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  length: number;
}

/** Something the sibling can import. `from` is a package, or a file's path if it starts with ".". */
export interface Import {
  from: string;
  /** The exported name; "default" for a default export. */
  name: string;
  /** What the user calls it. */
  local: string;
}

/** A value of the user's: an import, and the properties that lead from it. */
export interface ValueRef {
  import: Import;
  members: string[];
}

/** A type of the user's: by name, or else as text around the interface that it is derived from. */
export type TypeRef = { import: Import } | { before: string; after: string };

export type Literal = string | number | boolean;

export type BuiltIn =
  "text" | "int" | "number" | "bigint" | "boolean" | "date" | "isoDate" | "uri" | "url";

/**
 * How one value becomes text. `type` is there when the kind does not tell it, as with a brand.
 * Otherwise, `alias` may be the user's name for it.
 */
export type Codec =
  | { kind: BuiltIn; type?: TypeRef; alias?: Import }
  | { kind: "listed"; values: Literal[]; type?: TypeRef; alias?: Import }
  | { kind: "union"; values: Literal[]; kinds: BuiltIn[]; type?: TypeRef; alias?: Import }
  | { kind: "adapter"; adapter: ValueRef; type: TypeRef }
  | { kind: "pattern"; pattern: string; of: Codec; type?: never }
  | { kind: "deep"; node: DeepNode; type: TypeRef };

/** A value in the deep style, or a part of one. */
export type DeepNode =
  | { kind: "scalar"; codec: Codec }
  | { kind: "array" | "record"; of: DeepNode }
  | { kind: "object"; properties: DeepProperty[] }
  | { kind: "either"; one: DeepNode; many: DeepNode };

export interface DeepProperty extends Pick<Field, "name" | "key" | "absent"> {
  node: DeepNode;
}

export interface Field {
  name: string;
  /** The declared name, if the member is a method such as `getId`. */
  method?: string;
  doc: string;
  at: Place;
  location: "host" | "path" | "query" | "map" | "fragment" | "fragmentKey";
  /** The placeholder or the key. */
  key: string;
  /** More keys that readers accept. */
  aliases?: string[];
  codec: Codec;
  /** Set if `codec` converts each element of an array (for a map, of each value). */
  array?: "mutable" | "readonly";
  /** What stands for an absent value; "no-key" is `x?:`. */
  absent: "required" | "no-key" | "undefined" | "null";
  /** Whether builders may be given null for it, and null or undefined among its elements. */
  acceptsNull?: boolean;
  acceptsGaps?: boolean;
  /** The default's unescaped text; for an array, that of each element. */
  fallback?: string[];
  encoded?: boolean;
  separator?: string;
  /** Whether a value that does not read counts as absent, and such an element is dropped. */
  lenient?: boolean;
}

export interface Variable {
  name: string;
  at: Place;
}

/** Constant text is held escaped, as builders write it. With `hasRest`, the first part is a rest. */
export type Segment =
  | { kind: "constant"; text: string }
  | { kind: "mixed"; parts: (string | Variable)[]; hasRest?: boolean }
  | { kind: "any" }
  | ({ kind: "variable" | "optional" | "rest" } & Variable);

export interface Template {
  segments: Segment[];
  trailingSlash: boolean;
}

/** What builders and readers have in common. */
export interface Shape {
  name: string;
  doc: string;
  at: Place;
  template: Template;
  /** More templates that readers accept. */
  aliases?: Template[];
  /** How many segments of each template are the base's. */
  start?: number;
  fields: Field[];
  ignoreCase?: boolean;
}

export interface Parameter {
  name: string;
  rest?: boolean;
  /** For an object parameter: the fields that its properties are. */
  spread?: { fields: string[]; optional: boolean; type: TypeRef };
}

export interface Constant {
  kind: "string" | "boolean" | "long" | "double";
  key: string;
  text: string;
  at: Place;
}

export interface Named {
  name: string;
  at: Place;
}

export interface Code {
  value: number;
  /** Only generated codes have one. */
  name?: string;
  enabled: boolean | ValueRef;
  mimeType?: string;
  at: Place;
}

export interface Route extends Shape {
  parameters: Parameter[];
  constants: Constant[];
  /** Its HTTP verb, in upper case. */
  method?: string;
  /** Where its template is written, where one more alias would go, and the `@AppLink` that marks it. */
  templateAt?: Place;
  aliasSlot?: { at: Place; was: string; before: string; after: string };
  appLink?: Place;
  returns: "string" | "uri" | "url";
  /** For a subtype of `string`. */
  returnType?: TypeRef;
  dataClass?: Named;
  code?: Code;
}

export interface Factory {
  name: string;
  doc: string;
  at: Place;
  self: Import;
  /** Its text is "" for a bare factory. From a placeholder on, it is part of each route's template. */
  base: ParsedBase;
  aliases: ParsedBase[];
  routes: Route[];
  ignoreCase?: boolean;
  omitDefaults?: boolean;
  readable?: boolean;
  matcher?: Named;
  /** With what the name of each route object ends. */
  routeObjects?: Named;
}

/** A `@UriData` interface. */
export interface DataType extends Shape {
  self: Import;
}

export interface SourceModel {
  factories: Factory[];
  dataTypes: DataType[];
}
