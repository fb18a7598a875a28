import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  ContentProvider,
  ContentResolver,
  connectContent,
  serveContent,
} from "../../dist/content/index.js";
import { Uri, UriBuildError } from "../../dist/runtime/index.js";

const notes = Uri.parse("content://notes/all");
const scrap = Uri.parse("content://scrap/all");

function serve(permissions, overrides = {}) {
  const reached = [];
  const record = (name, result) => [name, () => reached.push(name) && result];
  const methods = [
    record("query", []),
    record("insert", notes),
    record("update", 1),
    record("delete", 1),
    record("call", 1),
    record("getType", "t"),
    record("secret", 1),
  ];
  const provider = () =>
    Object.assign(new ContentProvider(), Object.fromEntries(methods), overrides);
  const resolver = new ContentResolver();
  resolver.register("notes", provider(), { readPermission: "read", writePermission: "write" });
  resolver.register("scrap", provider());
  const { port1, port2 } = new MessageChannel();
  onTestFinished(() => port1.close());
  return {
    resolver,
    reached,
    stop: serveContent(resolver, port1, { permissions }),
    port: port2,
    serverPort: port1,
  };
}

function connect(...args) {
  const served = serve(...args);
  return { ...served, client: connectContent(served.port) };
}

test("without the read permission, a connection can neither query nor observe", async () => {
  const { client, reached } = connect(["write"]);
  await expect(client.query(notes)).rejects.toThrow(
    'Permission denied: query on "notes" needs the permission "read".',
  );
  await expect(client.query(Uri.parse("CONTENT://%6Eotes/all"))).rejects.toThrow(
    "Permission denied",
  );
  await expect(client.registerContentObserver(notes, true, () => {})).rejects.toThrow(
    "Permission denied",
  );
  expect(reached).toEqual([]);
  expect([await client.delete(notes), await client.query(scrap)]).toEqual([1, []]);
});

test("without the write permission, a connection can change nothing by any route", async () => {
  const { client, reached } = connect(["read"]);
  const [mine, theirs] = [scrap, notes].map((uri) => ({ type: "delete", uri }));
  const attempts = [
    client.insert(notes, {}),
    client.bulkInsert(notes, [{}]),
    client.update(notes, {}),
    client.delete(notes),
    client.call(notes, "x"),
    client.applyBatch([theirs]),
  ];
  await Promise.all(
    attempts.map((attempt) => expect(attempt).rejects.toThrow("Permission denied")),
  );
  for (const batch of [
    [mine, theirs],
    [theirs, mine],
  ])
    await expect(client.applyBatch(batch)).rejects.toThrow("one authority");
  expect(reached).toEqual([]);
  expect([
    await client.query(notes),
    await client.applyBatch([mine]),
    await client.applyBatch([]),
  ]).toEqual([[], [1], []]);
});

test.each(
  [
    null,
    "text",
    { kind: "query" },
    ["query", 1, "no list"],
    ["query", 1, [], [1]],
    ...[
      "register",
      "notifyChange",
      "constructor",
      "__proto__",
      "toString",
      "onCreate",
      "secret",
    ].map((method) => [method, 1, [notes], [notes]]),
  ].map((message) => [message]),
)("the message %j is refused, and the server goes on", async (message) => {
  const { port, reached } = serve(["read", "write"]);
  port.postMessage(message);
  const [[kind, , error]] = await once(port, "message");
  expect([kind, error.message, reached]).toEqual([
    "failure",
    expect.stringContaining("Malformed message"),
    [],
  ]);
  expect(await connectContent(port).query(notes)).toEqual([]);
});

test("a client reports a malformed message, and goes on", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const { client, serverPort } = connect(["read"]);
  serverPort.postMessage(42);
  expect(await client.query(notes)).toEqual([]);
  expect(logged.mock.calls[0][1].message).toContain("Malformed message");
});

test("Uri values survive the crossing wherever they are, and nothing else becomes one", async () => {
  const { client } = connect(["write"], { call: (uri, _, argument) => ({ uri, argument }) });
  const argument = {
    list: [scrap],
    map: new Map([[notes, new Set([scrap])]]),
    lookalike: { href: "a:b" },
    date: new Date(0),
    bytes: Uint8Array.of(1),
    nan: Number.NaN,
  };
  argument.self = argument;
  expect(await client.call(notes, "echo", argument)).toStrictEqual({ uri: notes, argument });
});

test("errors survive the crossing, and what cannot cross is an error too", async () => {
  const thrown = [
    Object.assign(new RangeError("Too far."), { code: "FAR" }),
    new UriBuildError("Bad.", "id"),
    "plain text",
  ];
  const { client } = connect(["write"], {
    call: (_, __, index) => (index in thrown ? Promise.reject(thrown[index]) : () => {}),
  });
  const caught = await Promise.all(
    [0, 1, 2, 3, () => {}].map((index) => client.call(notes, "x", index).catch((error) => error)),
  );
  expect(caught.slice(0, 3).map((error) => error.constructor)).toEqual([
    RangeError,
    UriBuildError,
    Error,
  ]);
  const uncloneable = { message: expect.stringContaining("could not be cloned") };
  expect(caught).toMatchObject([
    { message: "Too far.", code: "FAR" },
    { field: "id" },
    { message: "plain text" },
    uncloneable,
    uncloneable,
  ]);
  expect(await client.delete(notes)).toBe(1);
});

test.each([
  ["the client closes", ({ client }) => client.close()],
  ["the server stops", ({ stop }) => stop()],
  ["the port closes", ({ port }) => port.close()],
])("when %s, pending calls reject and observers are released", async (_, end) => {
  const connection = connect(["read", "write"], { call: () => new Promise(() => {}) });
  const { client, resolver, serverPort } = connection;
  await client.registerContentObserver(notes, false, () => {});
  const pending = client.call(notes, "never");
  end(connection);
  await expect(pending).rejects.toThrow("The content connection is closed.");
  await expect(client.query(notes)).rejects.toThrow("The content connection is closed.");
  const posted = vi.spyOn(serverPort, "postMessage");
  await vi.waitFor(() => {
    posted.mockClear();
    resolver.notifyChange(notes);
    expect(posted).not.toHaveBeenCalled();
  });
});

test("an observer hears changes until it is stopped", async () => {
  const { client, resolver, serverPort } = connect(["read"]);
  const heard = [];
  const stop = await client.registerContentObserver(notes, false, (uri) => heard.push(uri));
  resolver.notifyChange(notes);
  await client.query(notes);
  stop();
  await client.query(notes);
  const posted = vi.spyOn(serverPort, "postMessage");
  resolver.notifyChange(notes);
  expect([heard, posted.mock.calls]).toStrictEqual([[notes], []]);
});

test("10,000 concurrent calls all get their own answers", async () => {
  const waiting = [];
  const call = (_, __, n) =>
    new Promise((resolve) => {
      // Answered in reverse, once all have arrived.
      if (waiting.push(() => resolve(n * 2)) === 10_000)
        for (const answer of waiting.reverse()) answer();
    });
  const { client } = connect(["write"], { call });
  const numbers = Array.from({ length: 10_000 }, (_, n) => n);
  expect(await Promise.all(numbers.map((n) => client.call(notes, "double", n)))).toEqual(
    numbers.map((n) => n * 2),
  );
});

test("a port carries one connection at a time", () => {
  const { resolver, port, serverPort } = connect([]);
  expect(() => connectContent(port)).toThrow("already carries");
  expect(() => serveContent(resolver, serverPort, { permissions: [] })).toThrow("already carries");
});

test.each(["port1", "port2"])(
  "calls reject on a channel whose %s was closed before",
  async (end) => {
    const channel = new MessageChannel();
    const closed = once(channel[end], "close");
    channel[end].close();
    await closed;
    await expect(connectContent(channel.port1).query(notes)).rejects.toThrow("closed");
  },
);

test("a Worker of Node's carries a connection until it ends", async () => {
  const worker = new Worker(
    `import(${JSON.stringify(new URL("../../dist/content/index.js", import.meta.url))}).then((content) => {
      const resolver = new content.ContentResolver();
      resolver.register("notes", Object.assign(new content.ContentProvider(), { query: () => [{ id: 1 }] }));
      content.serveContent(resolver, require("node:worker_threads").parentPort, { permissions: [] });
    });`,
    { eval: true },
  );
  const client = connectContent(worker);
  expect(await client.query(notes)).toEqual([{ id: 1 }]);
  await worker.terminate();
  await expect(client.query(notes)).rejects.toThrow("closed");
  await expect(connectContent(worker).query(notes)).rejects.toThrow("closed");
  expect(() => connectContent({})).toThrow("Pass a MessagePort, a Worker");
});
