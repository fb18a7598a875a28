/** A quick look at a file's text, to tell whether it concerns us. It errs on the side of yes. */
import { mentionsTags } from "../model/tags.js";
import { decodeText, isUtf16, originIn } from "./files.js";

export interface Facts {
  size: number;
  tagged: boolean;
  /** What our mark names, if the file is one that we generated. */
  origin: string | undefined;
}

const DECLARATION_FILE = /\.d\.(?:[^./]+\.)?[mc]?ts$/;

/** Gives undefined for the many files that hold nothing of interest. */
export function factsOf(path: string, bytes: Buffer): Facts | undefined {
  const size = bytes.length;
  const origin = originIn(bytes);
  if (origin !== undefined) return { size, tagged: false, origin };
  if (DECLARATION_FILE.test(path) || !bytes.includes(0x40)) return undefined;
  // Latin-1 costs no decoding, and all that is looked for is ASCII.
  const text = isUtf16(bytes) ? decodeText(bytes) : bytes.toString("latin1");
  const tags = mentionsTags(text);
  const tagged = tags === "ours" || (tags === "common" && text.includes("boring-uri"));
  return tagged ? { size, tagged, origin } : undefined;
}
