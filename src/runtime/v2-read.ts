/** What generated code reads with, as `read.…`. */
export {
  asBigInt as bigint,
  asBoolean as boolean,
  asDate as date,
  asInt as int,
  asNumber as number,
  asText as text,
  asUri as uri,
  type Codec,
  listOf,
  urlOf,
} from "./codecs.js";
export { mixed } from "./mixed.js";
export { constants, otherParam, otherParams } from "./other-params.js";
export { parse, safeConstruct } from "./parse.js";
export { keys } from "./query.js";
export type { Reader } from "./reader.js";
export { template } from "./template.js";
