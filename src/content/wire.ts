/**
 * What crosses a port. A message is `[kind, id, payload, uris]`. RPC libraries were passed over:
 * the fixed list of methods, the permissions and the values below are all that there is to it.
 */
import { UriBuildError, UriParseError } from "../runtime/errors.js";
import { Uri } from "../runtime/uri.js";
import { isRecord } from "./arguments.js";
import { type Port, subscribe } from "./port.js";

/** Calls `visit` on each value inside `root`, and puts what it gives in that value's place. */
function replaceWithin(root: object, visit: (value: object) => object): void {
  const seen = new Set<object>([root]);
  const look = (value: unknown) => {
    if (typeof value !== "object" || value === null) return value;
    const replacement = visit(value);
    if (!(replacement instanceof Uri) && !ArrayBuffer.isView(value)) seen.add(value);
    return replacement;
  };
  for (const holder of seen) {
    if (holder instanceof Map || holder instanceof Set) {
      const before = [...holder.entries()];
      const after = before.map(([key, value]) => [look(key), look(value)]);
      if (
        after.every(
          ([key, value], index) => key === before[index]?.[0] && value === before[index]?.[1],
        )
      )
        continue;
      holder.clear();
      for (const [key, value] of after)
        holder instanceof Map ? holder.set(key, value) : holder.add(key);
      continue;
    }
    for (const key of Object.keys(holder)) {
      const value = (holder as Record<string, unknown>)[key];
      const replacement = look(value);
      if (!Object.is(replacement, value))
        Object.defineProperty(holder, key, { value: replacement });
    }
  }
}

/**
 * Cloning strips a `Uri` of its class but keeps its identity, so the message lists the objects that
 * were one. Unlike a marker property, no data of the user's can be mistaken for that.
 */
export function send(port: Port, kind: string, id: number | null, payload?: unknown): void {
  const message = [kind, id, payload];
  const uris: Uri[] = [];
  replaceWithin(message, (value) => {
    if (value instanceof Uri) uris.push(value);
    return value;
  });
  if (uris.length > 0) message.push(uris);
  port.postMessage(message);
}

export interface Message {
  kind: string;
  id: number | null;
  payload: unknown;
}

function unpack(data: unknown): Message | undefined {
  if (!Array.isArray(data)) return undefined;
  const [kind, id, payload, uris = []] = data;
  if (typeof kind !== "string" || (id !== null && typeof id !== "number") || !Array.isArray(uris))
    return undefined;
  const revived = new Map<object, Uri>();
  for (const uri of uris) {
    if (!isRecord(uri) || typeof uri["href"] !== "string") return undefined;
    revived.set(uri, Uri.parse(uri["href"]));
  }
  const message = { kind, id, payload };
  if (revived.size > 0) replaceWithin(message, (value) => revived.get(value) ?? value);
  return message;
}

/** `onMessage` gets undefined for one that is malformed. Gives the function that stops listening. */
export function listen(
  port: Port,
  onMessage: (message: Message | undefined) => void,
  onClose: () => void,
): () => void {
  return subscribe(port, (data) => onMessage(unpack(data)), onClose);
}

/** An error's name, message and simple properties. Its stack stays behind, as it tells of the other side's files. */
export function packError(error: unknown): Record<string, unknown> {
  if (!isRecord(error)) return { message: String(error) };
  const simple = Object.entries(error).filter(
    ([key, value]) => key !== "stack" && ["string", "number", "boolean"].includes(typeof value),
  );
  const text = (value: unknown, otherwise: string) =>
    typeof value === "string" ? value : otherwise;
  return {
    ...Object.fromEntries(simple),
    name: text(error["name"], "Error"),
    message: text(error["message"], "The provider failed."),
  };
}

const ERROR_CLASSES = Object.entries({
  TypeError,
  RangeError,
  SyntaxError,
  URIError,
  UriParseError,
  UriBuildError,
});

export function unpackError(packed: unknown): Error {
  const properties = isRecord(packed) ? packed : {};
  const error = Object.assign(new Error(), properties);
  const known = ERROR_CLASSES.find(([name]) => name === properties["name"]);
  return known ? Object.setPrototypeOf(error, known[1].prototype) : error;
}
