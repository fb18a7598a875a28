export { ContentUris } from "./content-uris.js";
export { UriBuildError, UriParseError } from "./errors.js";
export { jsonAdapter, schemaAdapter } from "./schema-adapters.js";
export type {
  Int,
  IsoDate,
  ParamsOf,
  RouteOf,
  SafeParseResult,
  TypeAdapter,
  UriInput,
  UriIssue,
  UriOptions,
} from "./types.js";
export { Uri } from "./uri.js";
export { UriMatcher } from "./uri-matcher.js";
