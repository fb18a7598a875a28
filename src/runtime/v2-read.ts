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
export { into, safeConstruct } from "./data-class.js";
export { mixed } from "./mixed.js";
export { constants, otherParam, otherParams } from "./other-params.js";
export { keys } from "./query.js";
export { emptiable, joined } from "./query-lists.js";
export type { Reader } from "./reader.js";
export { fillAny } from "./split-params.js";
export { nothing, template } from "./template.js";
