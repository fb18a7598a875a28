import { expect, onTestFinished, test, vi } from "vitest";
import { ContentProvider, ContentResolver } from "../../dist/content/index.js";
import { Uri } from "../../dist/runtime/index.js";

const at = (path = "") => Uri.parse(`content://notes${path}`);

function resolverWith(overrides) {
  const resolver = new ContentResolver();
  resolver.register("notes", Object.assign(new ContentProvider(), overrides));
  return resolver;
}

test("onCreate is awaited once under concurrent first calls, which keep their order", async () => {
  const log = [];
  const resolver = resolverWith({
    async onCreate() {
      await new Promise(setImmediate);
      log.push("created");
    },
    call: (_, method) => log.push(method),
  });
  expect(log).toEqual([]);
  await Promise.all(["a", "b", "c"].map((method) => resolver.call(at(), method)));
  expect(log).toEqual(["created", "a", "b", "c"]);
});

test("an onCreate that fails is tried again at the next use", async () => {
  const onCreate = vi.fn().mockImplementationOnce(() => {
    throw new Error("No disk.");
  });
  const resolver = resolverWith({ onCreate, query: () => [] });
  await expect(resolver.query(at())).rejects.toThrow("No disk.");
  expect([await resolver.query(at()), await resolver.query(at())]).toEqual([[], []]);
  expect(onCreate).toHaveBeenCalledTimes(2);
});

test("bulkInsert and applyBatch default to one call at a time", async () => {
  const resolver = resolverWith({
    insert: (_, { id }) => at(`/${id}`),
    update: (_, values, { where }) => values.n + where.n,
    delete: () => 0,
  });
  expect(await resolver.bulkInsert(at(), [{ id: 1 }, { id: 2 }])).toBe(2);
  const batch = [
    { type: "insert", uri: at(), values: { id: 3 } },
    { type: "update", uri: at(), values: { n: 1 }, where: { n: 2 } },
    { type: "delete", uri: at() },
  ];
  expect([await resolver.applyBatch(batch), await resolver.applyBatch([])]).toEqual([
    [at("/3"), 3, 0],
    [],
  ]);
});

test.each([
  [(resolver) => resolver.query(Uri.parse("content://other")), 'Unknown authority "other"'],
  [
    (resolver) => resolver.registerContentObserver(Uri.parse("content://other"), true, () => {}),
    'Unknown authority "other"',
  ],
  [(resolver) => resolver.query(Uri.parse("https://notes")), "Expected a content:// URI"],
  [(resolver) => resolver.query("content://notes"), "Expected a Uri."],
  [(resolver) => resolver.query(at(), { where: "1 = 1" }), 'Expected "where" to be an object'],
  [
    (resolver) => resolver.query(at(), { limit: "1; --" }),
    'Expected "limit" and "offset" to be whole numbers',
  ],
  [
    (resolver) => resolver.applyBatch([{ type: "query", uri: at() }]),
    "Expected an operation of the type",
  ],
  [(resolver) => resolver.insert(at(), {}), 'insert is unsupported by the provider of "notes".'],
  [
    async (resolver) => resolver.register("notes", new ContentProvider()),
    'The authority "notes" is already registered.',
  ],
])("a wrong call gets a clear error, and the resolver goes on (%$)", async (act, message) => {
  const resolver = resolverWith({ query: () => [{ id: 1 }] });
  await expect(act(resolver)).rejects.toThrow(message);
  expect(await resolver.query(at())).toEqual([{ id: 1 }]);
});

test.each([
  ["/a", ["+", "/a", "/a+", "/a/1", "/a/1+"]],
  ["/a/1?x=1", ["+", "/a+", "/a/1", "/a/1+"]],
  ["/a/2", ["+", "/a+"]],
  ["/ab", ["+"]],
])("a change at %s reaches %j, where + marks descendants", async (path, expected) => {
  const resolver = resolverWith({});
  const told = [];
  for (const observed of ["", "/a", "/a/1"]) {
    for (const mark of ["", "+"])
      await resolver.registerContentObserver(at(observed), mark === "+", (uri) =>
        told.push([observed + mark, uri]),
      );
  }
  resolver.notifyChange(at(path));
  resolver.notifyChange(Uri.parse(`content://other${path}`));
  expect(told).toEqual(expected.map((name) => [name, at(path)]));
});

test("an observer that throws is reported and harms no other; one that is stopped hears no more", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => logged.mockRestore());
  const resolver = resolverWith({});
  const listener = vi.fn();
  const stopFirst = await resolver.registerContentObserver(at("/a"), false, () => JSON.parse("{"));
  const stop = await resolver.registerContentObserver(at("/a"), false, listener);
  resolver.notifyChange(at("/a"));
  expect(logged).toHaveBeenCalledExactlyOnceWith(
    "boring-uri/content: an observer threw:",
    expect.any(SyntaxError),
  );
  stopFirst();
  stop();
  await resolver.registerContentObserver(at("/a"), false, listener);
  stop();
  resolver.notifyChange(at("/a"));
  expect(listener).toHaveBeenCalledTimes(2);
});

test("a key that is not known is refused, as passing over it would delete or allow too much", async () => {
  const remove = vi.fn(() => 1);
  const resolver = resolverWith({ delete: remove });
  await expect(resolver.delete(at(), { id: 1 })).rejects.toThrow('the selection to have no "id"');
  await expect(resolver.applyBatch([{ type: "delete", uri: at(), id: 1 }])).rejects.toThrow(
    'no "id"',
  );
  await expect(resolver.query(at(), { order: [] })).rejects.toThrow('no "order"');
  expect(remove).not.toHaveBeenCalled();

  const provider = new ContentProvider();
  expect(() => resolver.register("a", provider, { read: "x" })).toThrow('no "read"');
  expect(() => resolver.register("a", provider, { readPermission: ["x"] })).toThrow("to be a name");
  expect(() => resolver.register("a", ContentProvider)).toThrow("an instance");
});
