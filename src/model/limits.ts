/** What the generator refuses, so that no input makes it slow. */
export const MAX_SOURCE_BYTES: number = 8 * 1024 * 1024;
export const MAX_ARGUMENT_DEPTH = 32;
export const MAX_SEGMENTS = 256;
