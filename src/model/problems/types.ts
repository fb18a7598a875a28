/** BU3xxx: types, adapters and defaults. */
import { error, type Problem } from "../diagnostic.js";

export const noAdapter = (field: string, type: string, isRecord: boolean): Problem =>
  error(
    3001,
    `"${field}" has the type ${type}, which has no text form.`,
    [
      "Put /** @TypeAdapter(myAdapter) */ on the field or on its type, with:",
      `export const myAdapter: TypeAdapter<${type}> = { serialize: (value) => …, deserialize: (text) => … };`,
      ...(isRecord
        ? ["Or tag the field @ParamMap, to make each of its keys a query parameter."]
        : []),
    ].join("\n"),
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

export const unresolvedType = (field: string): Problem =>
  error(
    3006,
    `The type of "${field}" is missing, does not resolve, or refers to itself.`,
    "Declare the type, and check that its import leads to a file that exports it.",
  );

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
