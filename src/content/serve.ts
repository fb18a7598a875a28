import type { Uri } from "../runtime/uri.js";
import { authorityOf, checkBatch, demand } from "./arguments.js";
import type { ContentClient, Operation } from "./client.js";
import type { Port } from "./port.js";
import { type ContentResolver, registrationOf } from "./resolver.js";
import { listen, type Message, packError, send } from "./wire.js";

/** All that the far side can reach, with the permission that each needs. As on Android, a type needs none. */
const NEEDS = {
  query: "readPermission",
  registerContentObserver: "readPermission",
  getType: undefined,
  insert: "writePermission",
  bulkInsert: "writePermission",
  update: "writePermission",
  delete: "writePermission",
  applyBatch: "writePermission",
  call: "writePermission",
} as const satisfies Record<keyof ContentClient, string | undefined>;

const METHODS: ReadonlySet<string> = new Set(Object.keys(NEEDS));

/** Answers the calls that come over `port`. Gives the function that stops it. */
export function serveContent(
  resolver: ContentResolver,
  port: Port,
  options: { permissions: string[] },
): () => void {
  demand(Array.isArray(options?.permissions), '"permissions" to be an array of names');
  const granted = new Set(options.permissions);
  /** An observer is entered before it is registered, so that a release in between is not missed. */
  const observers = new Map<number, (() => void) | undefined>();
  let isOpen = true;

  function authorize(method: keyof ContentClient, target: unknown): void {
    const uri = method === "applyBatch" ? checkBatch(target as Operation[]) : target;
    const kind = NEEDS[method];
    const needed = kind && (method !== "applyBatch" || uri) && registrationOf(resolver, uri)[kind];
    if (typeof needed !== "string" || granted.has(needed)) return;
    throw new Error(
      `Permission denied: ${method} on "${authorityOf(uri)}" needs the permission "${needed}".`,
    );
  }

  async function observe(id: number, [uri, descendants]: unknown[]): Promise<void> {
    demand(!observers.has(id), "an id that no observer has");
    observers.set(id, undefined);
    try {
      const stop = await resolver.registerContentObserver(
        uri as Uri,
        descendants as boolean,
        (changed) => send(port, "change", id, changed.href),
      );
      if (observers.has(id) && !observers.get(id)) observers.set(id, stop);
      else stop();
    } catch (error) {
      observers.delete(id);
      throw error;
    }
  }

  function release(id: number): void {
    observers.get(id)?.();
    observers.delete(id);
  }

  async function answer(message: Message | undefined): Promise<void> {
    const id = message?.id ?? null;
    try {
      if (
        id === null ||
        !message ||
        !METHODS.has(message.kind) ||
        !Array.isArray(message.payload)
      ) {
        throw new TypeError("Malformed message: it is no call of a documented method.");
      }
      const method = message.kind as keyof ContentClient;
      const [first, second, third] = message.payload;
      authorize(method, first);
      const result = await (method === "registerContentObserver"
        ? observe(id, message.payload)
        : resolver[method](first, second, third));
      if (isOpen) send(port, "result", id, result);
    } catch (error) {
      if (isOpen) send(port, "failure", id, packError(error));
    }
  }

  function end(): void {
    isOpen = false;
    stopListening();
    for (const id of observers.keys()) release(id);
  }

  const stopListening = listen(
    port,
    (message) => {
      if (message?.kind === "close") end();
      else if (message?.kind === "release" && message.id !== null) release(message.id);
      // Answering a failure with a failure could go on for ever.
      else if (message?.kind !== "failure") void answer(message);
    },
    end,
  );
  return () => {
    if (!isOpen) return;
    end();
    send(port, "close", null);
  };
}
