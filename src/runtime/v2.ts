/**
 * What generated code builds its classes and objects from. Committed siblings depend on every name
 * and signature in the `v2` files, so additions are fine and changes need a `v3`.
 */
export { adapted } from "./adapted.js";
export { anyOf, matching } from "./checked-codecs.js";
export { oneOf } from "./codecs.js";
export { DataClass } from "./data-class.js";
export { routeObjectWith } from "./route-extras.js";
export {
  buildTarget,
  type Patterns,
  type RouteObject,
  routeObject,
  type Target,
} from "./route-object.js";
export { codeName, type Route, Router, route, type Unresolved } from "./router.js";
export type { NoFields } from "./template.js";
export { type VerbInput, VerbRouter } from "./verb-router.js";
