/** A quick look at a file's text, to tell whether it concerns us. It errs on the side of yes. */
import { ambientKey } from "../model/analysis.js";
import { originOf } from "../model/sibling.js";
import { mentionsTags } from "../model/tags.js";
import { decodeText, isUtf16 } from "./files.js";

export interface Facts {
  size: number;
  tagged: boolean;
  /** What our mark names, if the file is one that we generated. */
  origin: string | undefined;
  /** What the file may declare that needs no import. */
  ambientKeys: string[];
}

const DECLARATION_FILE = /\.d\.(?:[^./]+\.)?[mc]?ts$/;

const MODULE_SYNTAX = /^(?:import|export)\b/m;
const DECLARES_AMBIENT = /\bdeclare\s+(?:global\b|module\s*["'])/;
const DECLARATION =
  /\b(?:interface|type|enum|class|namespace|module|function|const|let|var)\s+(?=([\p{ID_Continue}$]+))/gu;
const AMBIENT_MODULE = /\bdeclare\s+module\s*["']([^"'\n]+)["']/g;

function ambientKeysOf(text: string): string[] {
  const names = Array.from(text.matchAll(DECLARATION), ([, name = ""]) => name);
  const modules = Array.from(text.matchAll(AMBIENT_MODULE), ([, specifier = ""]) =>
    ambientKey.module(specifier),
  );
  const augmented = modules.length > 0 ? names.map(ambientKey.augmented) : [];
  return [...names.map(ambientKey.global), ...modules, ...augmented];
}

/** Gives undefined for the many files that hold nothing of interest. */
export function factsOf(path: string, bytes: Buffer): Facts | undefined {
  const size = bytes.length;
  // Latin-1 costs no decoding, and all that is looked for at first is ASCII.
  const text = isUtf16(bytes) || bytes[0] === 0xef ? decodeText(bytes) : bytes.toString("latin1");
  const origin = text.startsWith("// Code generated")
    ? originOf(decodeText(bytes.subarray(0, 2048)))
    : undefined;
  if (origin !== undefined) return { size, tagged: false, origin, ambientKeys: [] };

  const isDeclaration = DECLARATION_FILE.test(path);
  const tags = isDeclaration ? "none" : mentionsTags(text);
  const tagged = tags === "ours" || (tags === "common" && text.includes("boring-uri"));
  const isAmbient =
    !MODULE_SYNTAX.test(text) || (text.includes("declare") && DECLARES_AMBIENT.test(text));
  const keys = new Set(isAmbient ? ambientKeysOf(decodeText(bytes)) : []);
  if (isDeclaration && text.includes("<reference")) keys.add(ambientKey.references);
  return tagged || keys.size > 0 ? { size, tagged, origin, ambientKeys: [...keys] } : undefined;
}
