import { Uri } from "../runtime/uri.js";
import { demand } from "./arguments.js";
import type { ContentClient } from "./client.js";
import { type Listener, reportFault, tell } from "./observers.js";
import type { Port } from "./port.js";
import { listen, type Message, send, unpackError } from "./wire.js";

/** Shared, so that a late answer to an earlier client of a port is not taken for a later one's. */
let lastId = 0;

const closed = () => new Error("The content connection is closed.");

/** A client of the resolver that is served at the other end of `port`. */
export function connectContent(port: Port): ContentClient & { close(): void } {
  const pending = new Map<
    number | null,
    { resolve(value: unknown): void; reject(error: Error): void }
  >();
  const listeners = new Map<number | null, Listener>();
  let isOpen = true;

  function request<T>(
    method: keyof ContentClient,
    args: unknown[],
    id: number = ++lastId,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (!isOpen) throw closed();
      // Recorded after sending, which throws for a value that cannot be cloned.
      send(port, method, id, args);
      pending.set(id, { resolve, reject });
    });
  }

  function end(): void {
    isOpen = false;
    stopListening();
    listeners.clear();
    for (const { reject } of pending.values()) reject(closed());
    pending.clear();
  }

  function receive(message: Message | undefined): void {
    const { kind, id = null, payload } = message ?? {};
    const call = pending.get(id);
    if (kind === "close") {
      end();
    } else if (kind === "change" && typeof payload === "string") {
      const listener = listeners.get(id);
      if (listener) tell(listener, Uri.parse(payload));
    } else if (call && (kind === "result" || kind === "failure")) {
      pending.delete(id);
      if (kind === "result") call.resolve(payload);
      else call.reject(unpackError(payload));
    } else {
      reportFault(
        "a message was dropped",
        kind === "failure"
          ? unpackError(payload)
          : new TypeError("Malformed message: it answers no call."),
      );
    }
  }

  const stopListening = listen(port, receive, end);
  return {
    query: (uri, options) => request("query", [uri, options]),
    insert: (uri, values) => request("insert", [uri, values]),
    bulkInsert: (uri, rows) => request("bulkInsert", [uri, rows]),
    update: (uri, values, selection) => request("update", [uri, values, selection]),
    delete: (uri, selection) => request("delete", [uri, selection]),
    getType: (uri) => request("getType", [uri]),
    applyBatch: (operations) => request("applyBatch", [operations]),
    call: (uri, method, argument) => request("call", [uri, method, argument]),
    async registerContentObserver(uri, descendants, listener) {
      demand(typeof listener === "function", "a listener");
      const id = ++lastId;
      // Entered first, as a change can arrive before the answer does.
      listeners.set(id, listener);
      try {
        await request("registerContentObserver", [uri, descendants], id);
      } catch (error) {
        listeners.delete(id);
        throw error;
      }
      return () => {
        if (listeners.delete(id)) send(port, "release", id);
      };
    },
    close() {
      if (!isOpen) return;
      end();
      send(port, "close", null);
    },
  };
}
