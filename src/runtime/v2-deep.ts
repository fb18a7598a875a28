/** What generated code describes deep query fields with, as `deep.…`. */
export { declaredKeys, field, flattening } from "./deep.js";
export { array, either, object, optional, record, scalar } from "./deep-nodes.js";
