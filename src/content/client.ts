import type { Uri } from "../runtime/uri.js";

export type Row = Record<string, unknown>;

export interface Selection {
  /** Each column must equal its value. It is data, never SQL text. */
  where?: Row;
}

export interface QueryOptions extends Selection {
  projection?: string[];
  orderBy?: { column: string; descending?: boolean }[];
  limit?: number;
  offset?: number;
}

export type Operation =
  | { type: "insert"; uri: Uri; values: Row }
  | ({ type: "update"; uri: Uri; values: Row } & Selection)
  | ({ type: "delete"; uri: Uri } & Selection);

/** Reaches the provider that a `content://` URI names, in this process or another. */
export interface ContentClient {
  query(uri: Uri, options?: QueryOptions): Promise<Row[]>;
  insert(uri: Uri, values: Row): Promise<Uri>;
  bulkInsert(uri: Uri, rows: Row[]): Promise<number>;
  update(uri: Uri, values: Row, selection?: Selection): Promise<number>;
  delete(uri: Uri, selection?: Selection): Promise<number>;
  getType(uri: Uri): Promise<string | null>;
  /** All operations must be for one authority. */
  applyBatch(operations: Operation[]): Promise<(Uri | number)[]>;
  call(uri: Uri, method: string, argument?: unknown): Promise<unknown>;
  /** Gives the function that stops observing. */
  registerContentObserver(
    uri: Uri,
    descendants: boolean,
    listener: (changed: Uri) => void,
  ): Promise<() => void>;
}
