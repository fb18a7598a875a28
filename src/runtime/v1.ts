/**
 * What generated code imports. Committed siblings depend on every name and signature here, so
 * additions are fine and changes need a `v2`.
 */
export { adapted } from "./adapted.js";
export { joinPath, resolveBase } from "./base.js";
export {
  asBigInt,
  asBoolean,
  asDate,
  asInt,
  asNumber,
  asText,
  asUri,
  type Codec,
  listOf,
  oneOf,
  urlOf,
} from "./codecs.js";
export {
  close,
  dataTemplate,
  type Fields,
  fields,
  open,
  safeParse,
  writable,
} from "./data-class.js";
export { queryReader } from "./query.js";
export type { UriReader } from "./reader.js";
export { codeName, type Route, Router, type Unresolved } from "./router.js";
export type { SafeParseResult, UriInput } from "./types.js";
export {
  after,
  elements,
  finish,
  finishUrl,
  optionalProperties,
  properties,
  refuse,
  segment,
  writeBigInt,
  writeBoolean,
  writeDate,
  writeEncoded,
  writeHref,
  writeInt,
  writeJoined,
  writeMap,
  writeNumber,
  writeSegment,
  writeText,
} from "./write.js";
