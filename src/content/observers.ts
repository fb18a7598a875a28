/** Observers in a tree of authorities and segments, so that a change visits only those that it concerns. */
import type { Uri } from "../runtime/uri.js";
import { authorityOf } from "./arguments.js";

export type Listener = (changed: Uri) => void;

declare const console: { error(...parts: unknown[]): void };

/** For a fault that has no caller to reject. */
export function reportFault(what: string, error: unknown): void {
  console.error(`boring-uri/content: ${what}:`, error);
}

/** An observer's failure is neither the writer's nor the other observers'. */
export function tell(listener: Listener, changed: Uri): void {
  const report = (error: unknown) => reportFault("an observer threw", error);
  try {
    const result: unknown = listener(changed);
    if (result instanceof Promise) result.catch(report);
  } catch (error) {
    report(error);
  }
}

interface Observer {
  listener: Listener;
  descendants: boolean;
}

class Node {
  readonly observers = new Set<Observer>();
  readonly children = new Map<string, Node>();
  readonly parent: Node | undefined;
  readonly key: string;

  constructor(parent?: Node, key = "") {
    this.parent = parent;
    this.key = key;
  }
}

export class Observers {
  readonly #root = new Node();

  add(uri: Uri, descendants: boolean, listener: Listener): () => void {
    let node = this.#root;
    for (const key of [authorityOf(uri), ...uri.pathSegments]) {
      const child = node.children.get(key) ?? new Node(node, key);
      node.children.set(key, child);
      node = child;
    }
    const observer = { listener, descendants };
    node.observers.add(observer);
    return () => {
      if (!node.observers.delete(observer)) return;
      for (let at = node; at.parent && at.observers.size + at.children.size === 0; at = at.parent)
        at.parent.children.delete(at.key);
    };
  }

  /** As on Android, a change concerns the observers at its URI, those below it, and those above that asked for descendants. */
  notify(uri: Uri): void {
    const concerned: [Node, Observer][] = [];
    let node: Node | undefined = this.#root;
    for (const key of [authorityOf(uri), ...uri.pathSegments]) {
      for (const observer of node.observers)
        if (observer.descendants) concerned.push([node, observer]);
      node = node.children.get(key);
      if (!node) break;
    }
    const below = node ? [node] : [];
    for (const at of below) {
      for (const observer of at.observers) concerned.push([at, observer]);
      for (const child of at.children.values()) below.push(child);
    }
    // An earlier listener may have removed a later one.
    for (const [at, observer] of concerned)
      if (at.observers.has(observer)) tell(observer.listener, uri);
  }
}
