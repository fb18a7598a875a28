/** What generated code builds with, as `write.…`. */
export { joinPath as join, resolveBase as base } from "./base-uri.js";
export { writeIsoDate as isoDate } from "./checked-codecs.js";
export { distinct } from "./forms.js";
export { writeRawFragment as rawFragment } from "./fragments.js";
export { plainParts } from "./mixed-spelling.js";
export { joinSite, resolveSite as site, withLabel as label } from "./site-uri.js";
export { afterAnyCase, plain, plainPairs } from "./spelling.js";
export {
  after,
  elements,
  finish,
  finishUrl as url,
  isEmpty,
  optionalProperties,
  properties,
  refuse,
  segment as asSegment,
  writeBigInt as bigint,
  writeBoolean as boolean,
  writeDate as date,
  writeEncoded as encoded,
  writeHref as href,
  writeInt as int,
  writeJoined as joined,
  writeMap as map,
  writeNumber as number,
  writeSegment as segment,
  writeText as text,
} from "./write.js";
export { isWrittenAs, notEmpty, segmentsOf, writeSpaced as spaced } from "./write-lists.js";
