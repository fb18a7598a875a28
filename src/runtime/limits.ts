/** Readers refuse more than this, so builders do too. Both count UTF-16 code units. */
export const MAX_URI_LENGTH: number = 2 * 1024 * 1024;
export const MAX_NUMBER_LENGTH = 4096;
