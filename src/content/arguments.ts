/** Checks what callers pass, so that a provider gets what its types promise even from another process. */
import { Uri } from "../runtime/uri.js";
import type { Operation } from "./client.js";

export function demand(condition: boolean, what: string): asserts condition {
  if (!condition) throw new TypeError(`Expected ${what}.`);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** An array with holes is refused, as `every` would skip them. */
function isListOf(value: unknown, accepts: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.length === Object.keys(value).length && value.every(accepts);
}

/** Routing and permissions both go by this, so they cannot disagree. */
export function authorityOf(uri: unknown): string {
  demand(uri instanceof Uri, "a Uri");
  const { scheme, authority } = uri;
  demand(
    scheme?.toLowerCase() === "content" && Boolean(authority),
    "a content:// URI with an authority",
  );
  return authority as string;
}

export function checkValues(values: unknown): void {
  demand(isRecord(values), "the values to be an object");
}

export function checkRows(rows: unknown): void {
  demand(isListOf(rows, isRecord), "the rows to be an array of objects");
}

/** A key that was passed over could widen a deletion or a permission, so none is. */
export function checkKeys(
  value: unknown,
  what: string,
  known: string[],
): asserts value is Record<string, unknown> {
  demand(isRecord(value), `${what} to be an object`);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  demand(unknown === undefined, `${what} to have no "${unknown}", but only ${known.join(", ")}`);
}

function checkWhere({ where = {} }: Record<string, unknown>): void {
  demand(isRecord(where), '"where" to be an object of columns and values');
}

export function checkSelection(selection: unknown = {}): void {
  checkKeys(selection, "the selection", ["where"]);
  checkWhere(selection);
}

export function checkOptions(options: unknown = {}): void {
  checkKeys(options, "the options", ["where", "projection", "orderBy", "limit", "offset"]);
  checkWhere(options);
  const { projection = [], orderBy = [], limit = 0, offset = 0 } = options;
  demand(
    isListOf(projection, (column) => typeof column === "string"),
    '"projection" to be an array of column names',
  );
  demand(
    isListOf(
      orderBy,
      (order) =>
        isRecord(order) &&
        typeof order["column"] === "string" &&
        typeof (order["descending"] ?? false) === "boolean",
    ),
    '"orderBy" to be an array of { column, descending? }',
  );
  demand(
    [limit, offset].every((count) => Number.isSafeInteger(count) && (count as number) >= 0),
    '"limit" and "offset" to be whole numbers, not negative',
  );
}

/** Gives a URI that stands for the whole batch, unless that is empty. */
export function checkBatch(operations: Operation[]): Uri | undefined {
  demand(isListOf(operations, isRecord), "the operations to be an array of objects");
  for (const operation of operations) {
    demand(
      ["insert", "update", "delete"].includes(operation.type),
      'an operation of the type "insert", "update" or "delete"',
    );
    demand(
      authorityOf(operation.uri) === authorityOf(operations[0]?.uri),
      "all operations of a batch to be for one authority",
    );
    if (operation.type !== "delete") checkValues(operation.values);
    checkKeys(operation, "an operation", ["type", "uri", "values", "where"]);
    checkWhere(operation);
  }
  return operations[0]?.uri;
}
