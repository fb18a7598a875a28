/**
 * What generated code builds its classes and objects from. Committed siblings depend on every name
 * and signature in the three `v2` files, so additions are fine and changes need a `v3`.
 */
export { adapted } from "./adapted.js";
export { oneOf } from "./codecs.js";
export { DataClass } from "./data-class.js";
export {
  buildTarget,
  type Patterns,
  type RouteObject,
  routeObject,
  type Target,
} from "./route-object.js";
export { codeName, type Route, Router, route, type Unresolved } from "./router.js";
