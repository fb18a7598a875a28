/** What the generator refuses, so that no input makes it slow. */
export const MAX_SOURCE_BYTES: number = 8 * 1024 * 1024;
export const MAX_ARGUMENT_DEPTH = 32;
export const MAX_SEGMENTS = 256;
/** Each optional segment that may be absent before others doubles a route's forms. */
export const MAX_SKIPPABLE = 6;
/** Of a type in the deep style. */
export const MAX_DEEP_LEVELS = 32;
export const MAX_DEEP_NODES = 4096;
