import type { Uri } from "../runtime/uri.js";
import {
  authorityOf,
  checkBatch,
  checkKeys,
  checkOptions,
  checkRows,
  checkSelection,
  checkValues,
  demand,
} from "./arguments.js";
import type { ContentClient, Operation, QueryOptions, Row, Selection } from "./client.js";
import { type Listener, Observers } from "./observers.js";
import type { ContentProvider } from "./provider.js";

/** What a connection must have been granted. Without one, that kind of access is open. */
export interface Permissions {
  readPermission?: string;
  writePermission?: string;
}

interface Registration extends Permissions {
  provider: ContentProvider;
}

// Outside the class, so that `serveContent` can ask for permissions without that being public.
const registries = new WeakMap<ContentResolver, Map<string, Registration>>();
const creations = new WeakMap<ContentProvider, Promise<void>>();

export function registrationOf(resolver: ContentResolver, uri: unknown): Registration {
  const authority = authorityOf(uri);
  const registration = registries.get(resolver)?.get(authority);
  if (!registration)
    throw new Error(`Unknown authority "${authority}": no provider is registered for it.`);
  return registration;
}

async function create(provider: ContentProvider): Promise<void> {
  // Later, so that the promise is on record before onCreate can call back or throw.
  await undefined;
  try {
    await provider.onCreate();
  } catch (error) {
    creations.delete(provider);
    throw error;
  }
}

/** Routes calls to providers by authority. It trusts its own process: permissions are for connections. */
export class ContentResolver implements ContentClient {
  static readonly SCHEME_CONTENT = "content";

  readonly #registry = new Map<string, Registration>();
  readonly #observers = new Observers();

  constructor() {
    registries.set(this, this.#registry);
  }

  register(authority: string, provider: ContentProvider, permissions: Permissions = {}): void {
    demand(
      typeof authority === "string" && /^[^/?#]+$/.test(authority),
      'an authority such as "com.example.notes"',
    );
    demand(typeof provider?.onCreate === "function", "an instance of a ContentProvider");
    checkKeys(permissions, "the permissions", ["readPermission", "writePermission"]);
    demand(
      Object.values(permissions).every((name) => name === undefined || typeof name === "string"),
      "each permission to be a name",
    );
    if (this.#registry.has(authority))
      throw new Error(`The authority "${authority}" is already registered.`);
    this.#registry.set(authority, { ...permissions, provider });
  }

  /** Tells the observers that the URI concerns, before it returns. */
  notifyChange(uri: Uri): void {
    this.#observers.notify(uri);
  }

  /** Every call waits on the same promise, so calls reach the provider in the order they were made. */
  async #provider(uri: Uri): Promise<ContentProvider> {
    const { provider } = registrationOf(this, uri);
    if (!creations.has(provider)) creations.set(provider, create(provider));
    await creations.get(provider);
    return provider;
  }

  async query(uri: Uri, options?: QueryOptions): Promise<Row[]> {
    checkOptions(options);
    return (await this.#provider(uri)).query(uri, options);
  }

  async insert(uri: Uri, values: Row): Promise<Uri> {
    checkValues(values);
    return (await this.#provider(uri)).insert(uri, values);
  }

  async bulkInsert(uri: Uri, rows: Row[]): Promise<number> {
    checkRows(rows);
    return (await this.#provider(uri)).bulkInsert(uri, rows);
  }

  async update(uri: Uri, values: Row, selection?: Selection): Promise<number> {
    checkValues(values);
    checkSelection(selection);
    return (await this.#provider(uri)).update(uri, values, selection);
  }

  async delete(uri: Uri, selection?: Selection): Promise<number> {
    checkSelection(selection);
    return (await this.#provider(uri)).delete(uri, selection);
  }

  async getType(uri: Uri): Promise<string | null> {
    return (await this.#provider(uri)).getType(uri);
  }

  async applyBatch(operations: Operation[]): Promise<(Uri | number)[]> {
    const uri = checkBatch(operations);
    return uri ? (await this.#provider(uri)).applyBatch(operations) : [];
  }

  async call(uri: Uri, method: string, argument?: unknown): Promise<unknown> {
    demand(typeof method === "string", "the method to be a name");
    return (await this.#provider(uri)).call(uri, method, argument);
  }

  async registerContentObserver(
    uri: Uri,
    descendants: boolean,
    listener: Listener,
  ): Promise<() => void> {
    demand(
      typeof descendants === "boolean" && typeof listener === "function",
      "a boolean and a listener",
    );
    registrationOf(this, uri);
    return this.#observers.add(uri, descendants, listener);
  }
}
