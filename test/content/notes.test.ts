import { cpSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { Uri, UriParseError } from "../../dist/runtime/index.js";
import { compile, load } from "../support/compile.js";
import { project, REPOSITORY } from "../support/scratch.js";

const scratch = project({}, { types: ["node"] }).install("@types/node", "@types/sql.js", "sql.js");
cpSync(`${REPOSITORY}/fixtures/notes`, scratch.root, { recursive: true });
expect(compile(scratch)).toBe("");
const { openNotes, uris } = await load(scratch, "client.ts");
const all = uris.notes();

function open(name) {
  const client = openNotes(scratch.path(name));
  onTestFinished(() => client.close());
  return client;
}

test("each operation crosses to the worker, observers fire, and the file keeps the rows", async () => {
  const notes = open("operations.db");
  const changed = [];
  await notes.registerContentObserver(all, true, (uri) => changed.push(uri.lastPathSegment));

  expect(await notes.insert(all, { title: "Milk" })).toStrictEqual(uris.note(1));
  expect(await notes.bulkInsert(all, [{ title: "Tea" }, { title: "Eggs" }])).toBe(2);
  expect(await notes.update(uris.note(2), { body: "green" })).toBe(1);
  expect(await notes.update(uris.note(2), { body: "black" }, { where: { id: 3 } })).toBe(0);
  expect(await notes.delete(all, { where: { title: "Milk" } })).toBe(1);
  expect(
    await notes.applyBatch([
      { type: "insert", uri: all, values: { title: "Jam" } },
      { type: "update", uri: all, values: { body: "-" }, where: { body: null } },
      { type: "delete", uri: uris.note(3) },
    ]),
  ).toStrictEqual([uris.note(4), 2, 1]);
  expect([await notes.getType(all), await notes.getType(uris.note(2))]).toEqual([
    "vnd.android.cursor.dir/note",
    "vnd.android.cursor.item/note",
  ]);
  expect(await notes.call(all, "count")).toBe(2);
  expect(
    await notes.query(all, {
      projection: ["title"],
      orderBy: [{ column: "title", descending: true }],
      limit: 1,
      offset: 1,
    }),
  ).toEqual([{ title: "Jam" }]);
  expect(changed.join("")).toBe("123214343");
  await expect(notes.query(Uri.withAppendedPath(all, "x"))).rejects.toThrow(UriParseError);

  notes.close();
  expect(await open("operations.db").query(all)).toEqual([
    { id: 2, title: "Tea", body: "green" },
    { id: 4, title: "Jam", body: "-" },
  ]);
});

test("a failing batch leaves the database as it was, and tells no observer", async () => {
  const notes = open("batch.db");
  await notes.insert(all, { title: "Milk" });
  const changed = [];
  await notes.registerContentObserver(all, true, (uri) => changed.push(uri));
  const insert = { type: "insert", uri: all, values: { title: "Twice" } };
  await expect(notes.applyBatch([{ type: "delete", uri: all }, insert, insert])).rejects.toThrow(
    "UNIQUE",
  );
  for (const client of [notes, open("batch.db")])
    expect(await client.query(all, { projection: ["title"] })).toEqual([{ title: "Milk" }]);
  expect(changed).toEqual([]);
});

test("users' text stays text", async () => {
  const notes = open("text.db");
  const text = "x'); DROP TABLE notes; --";
  await notes.bulkInsert(all, [{ title: text }, { title: "Other" }]);
  const attempts = [
    notes.query(all, { projection: [text] }),
    notes.query(all, { orderBy: [{ column: text }] }),
    notes.delete(all, { where: { [text]: 1 } }),
    notes.insert(all, { [text]: 1 }),
    notes.update(all, { [text]: 1 }),
  ];
  await Promise.all(
    attempts.map((attempt) => expect(attempt).rejects.toThrow("Notes have no column")),
  );
  expect(await notes.query(all, { where: { title: text } })).toEqual([
    { id: 1, title: text, body: null },
  ]);
});
