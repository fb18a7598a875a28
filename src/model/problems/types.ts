/** BU3xxx: types, adapters and defaults. */
import { error, type Problem, warning } from "../diagnostic.js";

/** `could` is what else the field could be. */
export const noAdapter = (
  field: string,
  type: string,
  could: { map: boolean; deep: boolean },
): Problem =>
  error(
    3001,
    `"${field}" has the type ${type}, which has no text form.`,
    [
      "Put /** @TypeAdapter(myAdapter) */ on the field or on its type, with:",
      `export const myAdapter: TypeAdapter<${type}> = { serialize: (value) => …, deserialize: (text) => … };`,
      ...(could.map
        ? ["Or tag the field @ParamMap, to make each of its keys a query parameter."]
        : []),
      ...(could.deep
        ? [`Or tag it @Param({ style: "deep" }), to write it as ${field}[key]=value.`]
        : []),
    ].join("\n"),
  );

export const confusableUnion = (field: string, type: string, instead: string): Problem =>
  error(
    3001,
    `"${field}" has the type ${type}, and text does not show which member a value is.`,
    `Declare it as ${instead}, or give it a @TypeAdapter.`,
  );

export const adapterOfWrongType = (
  adapter: string,
  handles: string,
  field: string,
  type: string,
  isElement: boolean,
): Problem =>
  error(
    3002,
    `${adapter} converts ${handles}, but ${isElement ? `each element of "${field}"` : `"${field}"`} has the type ${type}.`,
    `Use an adapter that fits TypeAdapter<${type}>.${
      /\b(?:null|undefined)\b/.test(handles)
        ? " Null and undefined never pass through one; it throws to refuse text."
        : ""
    }`,
  );

export const valueNotExported = (name: string): Problem =>
  error(
    3003,
    `${name} is not exported, so the sibling cannot import it.`,
    "Export it from its file, and from its package's entry point if that is another package.",
  );

export const notAnAdapter = (name: string, reason: string): Problem =>
  error(
    3004,
    `${name} is not an adapter: ${reason}.`,
    "An adapter is an object, or a class that needs no arguments, with serialize(value): string and deserialize(text).",
  );

export const badDefault = (field: string, text: string, expected: string): Problem =>
  error(
    3005,
    `The default "${text}" of "${field}" does not read: it must be ${expected}.`,
    "Write the default as it would stand in the URI, unescaped.",
  );

/** Why a name does not resolve, and the remedy. */
export type Cause = [reason: string, remedy: string];

export const undeclared = (name: string, file: string): Cause => [
  `${name} is neither declared nor imported in ${file}`,
  'Import it. If it is global, have the tsconfig include its file, or list its package in "types".',
];

export const notImported = (name: string): Cause => [
  `${name} is not imported`,
  `Import it: import type { ${name} } from "boring-uri";`,
];

export const failedImport = (specifier: string, file: string): Cause => [
  `the import of "${specifier}" in ${file} leads to no file`,
  "Fix the path, install the package, or run the step that generates the file.",
];

export const missingExport = (name: string, specifier: string, file: string): Cause => [
  `the import of "${specifier}" in ${file} leads to no declaration of ${name}`,
  "Export it from there, or fix the name.",
];

export const untypedImport = (specifier: string, file: string): Cause => [
  `the import of "${specifier}" in ${file} leads to no types`,
  'Check the path. Then install or write its declarations, or set "allowJs" or "resolveJsonModule" in the tsconfig.',
];

export const plugAndPlay = (specifier: string, file: string): Cause => [
  `"${specifier}", which ${file} imports, cannot be read under Yarn Plug'n'Play`,
  'Set "nodeLinker: node-modules" in .yarnrc.yml and install again, or declare the type in your own code.',
];

export const ownSibling = (specifier: string, file: string): Cause => [
  `"${specifier}", which ${file} imports, is the sibling that is being generated`,
  "Declare the type without it, as a sibling cannot rest on itself.",
];

export const unresolvedType = (field: string, cause?: Cause): Problem =>
  cause
    ? error(3006, `The type of "${field}" does not resolve: ${cause[0]}.`, cause[1])
    : error(
        3006,
        `The type of "${field}" is missing, does not resolve, or refers to itself.`,
        "Declare the type, and check that tsc accepts it.",
      );

/** Only a warning, as the fields may not depend on that part. */
export const unresolvedPart = (name: string, [reason, remedy]: Cause): Problem =>
  warning(3006, `${name} does not resolve, so fields or values may be missing: ${reason}.`, remedy);

export const wrongFieldType = (field: string, use: string, expected: string): Problem =>
  error(
    3007,
    `"${field}" is used ${use}, so it must be ${expected}.`,
    "Change its type, or how it is used.",
  );

export const ambiguousLiterals = (field: string, text: string): Problem =>
  error(
    3008,
    `Two values of "${field}" are both written as "${text}".`,
    "Remove one, or add an adapter.",
  );

export const uriOfPackage = (): Problem =>
  error(
    3009,
    'This Uri comes from "boring-uri", but siblings use the copy in the "runtime" folder.',
    "Import Uri from that folder.",
  );

export const adapterNotUsed = (field: string, type: string): Problem =>
  warning(
    3010,
    `The type of "${field}" is made from ${type}, but is not converted by the adapter of ${type}. It gets the built-in form.`,
    `Declare it as ${type}, or give the field a @TypeAdapter. If the built-in form is meant, write the type without ${type}.`,
  );

export const notDeep = (name: string, reason: string, remedy: string): Problem =>
  error(3011, `"${name}" cannot be written in the deep style: ${reason}.`, remedy);
