/** What siblings of release 0.1 import. They depend on every name and signature here. */
export { adapted } from "./adapted.js";
export { joinPath, resolveBase } from "./base-uri.js";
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
export { codeName, type Unresolved } from "./router.js";
export type { SafeParseResult, UriInput } from "./types.js";
export {
  close,
  dataTemplate,
  type Fields,
  fields,
  open,
  queryReader,
  type Route,
  Router,
  safeParse,
  type UriReader,
  writable,
} from "./v1-readers.js";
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
