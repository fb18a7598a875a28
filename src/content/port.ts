/** The kinds of thing that can carry a connection. */

type Listener = (event: never) => void;

/** What is needed of a `MessagePort` or a browser's `Worker`. */
interface EventTargetPort {
  postMessage(message: unknown): void;
  addEventListener(
    type: "message" | "messageerror" | "close",
    listener: (event: object) => void,
  ): void;
  removeEventListener(
    type: "message" | "messageerror" | "close",
    listener: (event: object) => void,
  ): void;
  start?(): void;
}

/** What is needed of Node's `Worker`, or of Electron's `MessagePortMain`. */
interface EmitterPort {
  postMessage(message: unknown): void;
  on(type: "message", listener: Listener): unknown;
  off(type: "message", listener: Listener): unknown;
  start?(): void;
}

export type Port = EventTargetPort | EmitterPort;

/** What Node's ports and workers tell of themselves. A browser's port does not say if it is closed. */
interface NodeState {
  threadId?: number;
  hasRef?(): boolean;
  ref?(): void;
  unref?(): void;
}

function isClosed(port: NodeState): boolean {
  if (port.threadId === -1) return true;
  if (port.hasRef?.() !== false) return false;
  // Only an open port can be made to keep the process alive.
  port.ref?.();
  const isOpen = port.hasRef();
  port.unref?.();
  return !isOpen;
}

/** Two clients would take each other's answers, and two servers would run each call twice. */
const portsInUse = new WeakSet<Port>();

/** Gives the function that stops listening. */
export function subscribe(
  port: Port,
  onData: (data: unknown) => void,
  onClose: () => void,
): () => void {
  const methods = port as unknown as Record<
    string,
    ((type: string, listener: Listener) => void) | undefined
  >;
  const isTarget = typeof methods?.["addEventListener"] === "function";
  const [add, remove] = isTarget
    ? (["addEventListener", "removeEventListener"] as const)
    : (["on", "off"] as const);
  if (typeof port?.postMessage !== "function" || !methods[add])
    throw new TypeError("Pass a MessagePort, a Worker, or a worker's parentPort.");
  if (portsInUse.has(port)) throw new Error("The port already carries a content connection.");
  // A worker of Node's gives the message itself, which is an array.
  const receive = (event: { data?: unknown }) => onData(Array.isArray(event) ? event : event?.data);
  const listeners = Object.entries({
    message: receive,
    messageerror: receive,
    close: onClose,
    ...(!isTarget && { exit: onClose }),
  });
  const wasClosed = isClosed(port as NodeState);
  for (const [type, listener] of listeners) methods[add]?.(type, listener);
  portsInUse.add(port);
  port.start?.();
  if (wasClosed) void Promise.resolve().then(onClose);
  return () => {
    portsInUse.delete(port);
    for (const [type, listener] of listeners) methods[remove]?.(type, listener);
  };
}
