/** Readers refuse more than this, so builders do too. Both count UTF-16 code units. */
export const MAX_URI_LENGTH: number = 2 * 1024 * 1024;
export const MAX_NUMBER_LENGTH = 4096;
/** Of a pattern, and of the text that it is tried on. */
export const MAX_PATTERN_LENGTH = 4096;
