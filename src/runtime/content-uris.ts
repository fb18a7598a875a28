import type { Uri } from "./uri.js";

function toId(text: string): bigint {
  const id = /^[+-]?\d+$/.test(text) ? BigInt(text.replace("+", "")) : null;
  if (id === null || BigInt.asIntN(64, id) !== id) {
    throw new RangeError("An id must be a signed 64-bit integer.");
  }
  return id;
}

function appendId(builder: Uri.Builder, id: bigint | number): Uri.Builder {
  if (typeof id === "number" && !Number.isSafeInteger(id)) {
    throw new RangeError("An id must be a safe integer or a bigint.");
  }
  return builder.appendEncodedPath(String(toId(String(id))));
}

/** Helpers for `content://` URIs whose last segment is a row's id. */
export const ContentUris: {
  appendId(builder: Uri.Builder, id: bigint | number): Uri.Builder;
  withAppendedId(uri: Uri, id: bigint | number): Uri;
  /** Gives -1 if there is no segment, and throws if the last one is no id. */
  parseId(uri: Uri): bigint;
  /** Throws if the last segment is missing or is no id. */
  removeId(uri: Uri): Uri;
} = {
  appendId,
  withAppendedId: (uri, id) => appendId(uri.buildUpon(), id).build(),
  parseId: (uri) => toId(uri.lastPathSegment ?? "-1"),
  removeId(uri) {
    const segments = uri.pathSegments;
    toId(segments.pop() ?? "");
    const builder = uri.buildUpon().path(null);
    for (const segment of segments) builder.appendPath(segment);
    return builder.build();
  },
};
