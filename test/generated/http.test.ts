import { once } from "node:events";
import { cpSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { buildProject } from "../support/compile.js";
import { project, REPOSITORY } from "../support/scratch.js";

const scratch = project({}, { types: ["node"] }).install("@types/node");
cpSync(`${REPOSITORY}/fixtures/http`, scratch.root, { recursive: true });
const { createBookServer, BookClient } = await buildProject(scratch);
const server = createBookServer().listen(0, "127.0.0.1");
await once(server, "listening");
afterAll(() => server.close().closeAllConnections());
const origin = `http://127.0.0.1:${server.address().port}`;

test("one factory serves the client and the server", async () => {
  const client = new BookClient(origin);
  expect(await client.book(1)).toEqual({ id: 1, title: "Emma" });
  expect(await client.search("r & P")).toEqual([{ id: 2, title: "War & Peace" }]);
  expect(await client.search("Peace", 1)).toHaveLength(1);
});

test("the verb chooses among routes on one path", async () => {
  const client = new BookClient(origin);
  expect(await client.add("Persuasion")).toEqual({ id: 4 });
  expect((await fetch(`${origin}/api/books/4`, { method: "HEAD" })).status).toBe(200);
  expect((await fetch(`${origin}/api/books/4`, { method: "PUT" })).status).toBe(404);
  expect(await client.remove(4)).toEqual({});
  expect(await client.book(4)).toEqual({ message: "There is no such book." });
});

test.each([
  ["/api/authors", 404, { reason: "no-match" }],
  ["/api/books/emma", 404, { reason: "no-match" }],
  ["/api/books", 400, { reason: "missing", field: "text" }],
  ["/api/books?q=a&limit=ten", 400, { reason: "invalid", field: "limit" }],
])("%s is answered with %i", async (path, status, issue) => {
  const response = await fetch(origin + path);
  expect([response.status, await response.json()]).toMatchObject([status, issue]);
});
