import type { Uri } from "../runtime/uri.js";
import type { Operation, QueryOptions, Row, Selection } from "./client.js";

type Answer<T> = T | Promise<T>;

function unsupported(operation: string, uri: Uri): Promise<never> {
  return Promise.reject(
    new Error(`${operation} is unsupported by the provider of "${uri.authority}".`),
  );
}

/** Answers the URIs of one authority. Override what you offer; the rest rejects as unsupported. */
export class ContentProvider {
  /** Awaited before the first use. If it fails, the next use tries again. */
  onCreate(): Answer<void> {}

  query(uri: Uri, _options?: QueryOptions): Answer<Row[]> {
    return unsupported("query", uri);
  }

  insert(uri: Uri, _values: Row): Answer<Uri> {
    return unsupported("insert", uri);
  }

  update(uri: Uri, _values: Row, _selection?: Selection): Answer<number> {
    return unsupported("update", uri);
  }

  delete(uri: Uri, _selection?: Selection): Answer<number> {
    return unsupported("delete", uri);
  }

  getType(uri: Uri): Answer<string | null> {
    return unsupported("getType", uri);
  }

  call(uri: Uri, _method: string, _argument?: unknown): Answer<unknown> {
    return unsupported("call", uri);
  }

  /** Inserts one row at a time. Override it to use a transaction. */
  bulkInsert(uri: Uri, rows: Row[]): Answer<number> {
    return inTurn(rows, (values) => this.insert(uri, values)).then((uris) => uris.length);
  }

  /** Applies one operation at a time, and stops at the first that fails. Override it to use a transaction. */
  applyBatch(operations: Operation[]): Answer<(Uri | number)[]> {
    return inTurn<Operation, Uri | number>(operations, (operation) => {
      if (operation.type === "insert") return this.insert(operation.uri, operation.values);
      const selection = operation.where ? { where: operation.where } : {};
      return operation.type === "update"
        ? this.update(operation.uri, operation.values, selection)
        : this.delete(operation.uri, selection);
    });
  }
}

async function inTurn<T, R>(items: T[], action: (item: T) => Answer<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await action(item));
  return results;
}
