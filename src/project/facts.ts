/** A quick look at a file's text, to tell whether it concerns us. It errs on the side of yes. */
import { mentionsTags } from "../model/tags.js";
import { decodeText, isUtf16, originIn } from "./files.js";

export interface Facts {
  size: number;
  tagged: boolean;
  /** What our mark names, if the file is one that we generated. */
  origin: string | undefined;
  /** In a declaration file: the first tag that would generate something in a source. */
  idleTag?: { name: string; line: number; column: number };
}

const DECLARATION_FILE = /\.d\.(?:[^./]+\.)?[mc]?ts$/;

const AT_SIGN = 0x40;

function idleTagIn(text: string): Facts["idleTag"] {
  const found = /(?<=\*[ \t]*)@(UriFactory|UriData)\b/.exec(text);
  if (!found) return undefined;
  const lines = text.slice(0, found.index).split("\n");
  return { name: found[1] as string, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Gives undefined for the many files that hold nothing of interest. */
export function factsOf(path: string, bytes: Buffer): Facts | undefined {
  const size = bytes.length;
  const origin = originIn(bytes);
  if (origin !== undefined) return { size, tagged: false, origin };
  if (!bytes.includes(AT_SIGN)) return undefined;
  if (DECLARATION_FILE.test(path)) {
    const idleTag = idleTagIn(decodeText(bytes));
    return idleTag && { size, tagged: false, origin, idleTag };
  }
  // Latin-1 costs no decoding, and all that is looked for is ASCII.
  const text = isUtf16(bytes) ? decodeText(bytes) : bytes.toString("latin1");
  const tags = mentionsTags(text);
  const tagged = tags === "ours" || (tags === "common" && text.includes("boring-uri"));
  return tagged ? { size, tagged, origin } : undefined;
}
