import type { TypeAdapter } from "./types.js";

/** The part of Standard Schema (standardschema.dev) that the adapters use. */
interface Schema<T> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Validation | Promise<Validation>;
    readonly types?: { readonly output: T } | undefined;
  };
}

interface Validation {
  readonly value?: unknown;
  readonly issues?: readonly { readonly message: string }[] | undefined;
}

function validate<T>(schema: Schema<T>, input: unknown): T {
  const result = schema["~standard"].validate(input);
  if ("then" in result) {
    // Nobody awaits it, so a rejection would otherwise end the process.
    result.catch(() => undefined);
    throw new TypeError("An adapter needs a synchronous schema.");
  }
  if (result.issues) throw new TypeError(result.issues.map((issue) => issue.message).join("; "));
  return result.value as T;
}

/** An adapter whose schema takes the text itself. Values are written by `serialize`, or `String`. */
export function schemaAdapter<T>(
  schema: Schema<T>,
  serialize: (value: T) => string = String,
): TypeAdapter<T> {
  return { serialize, deserialize: (text) => validate(schema, text) };
}

/** An adapter that writes JSON, and checks what it reads against the schema. */
export function jsonAdapter<T>(schema: Schema<T>): TypeAdapter<T> {
  return {
    serialize: (value) => JSON.stringify(value),
    deserialize: (text) => validate(schema, JSON.parse(text)),
  };
}
