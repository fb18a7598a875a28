/** What generated code reads with, as `read.…`. */

export { asIsoDate as isoDate, lenient, lenientListOf } from "./checked-codecs.js";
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
export { fillAny, filling, fillRest, fillWithout } from "./fills.js";
export { endsWith, forms, joinable, last, reads } from "./forms.js";
export { fragmentQuery, rawFragment } from "./fragments.js";
export { mixed } from "./mixed.js";
export { plainMixed } from "./mixed-plain.js";
export { mixedAnyCase } from "./mixed-spelling.js";
export { template } from "./origins.js";
export { constants, otherParam, otherParams } from "./other-params.js";
export { keys } from "./query.js";
export { emptiable, joined } from "./query-lists.js";
export type { Reader } from "./reader.js";
export { label, sites } from "./site.js";
export { nothing, plainTemplate } from "./template.js";
