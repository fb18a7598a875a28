import { expect, test } from "vitest";
import { ContentUris, Uri, UriMatcher, UriParseError } from "../../src/runtime/index.js";

test("a Uri is its text, and cannot change", () => {
  const uri = Uri.parse("https://example.com/a");
  expect(Object.entries(uri)).toEqual([["href", "https://example.com/a"]]);
  expect(JSON.stringify({ uri })).toBe('{"uri":"https://example.com/a"}');
  expect(uri).not.toEqual(Uri.parse("https://example.com/b"));
  expect(() => Object.assign(uri, { href: "" })).toThrow(TypeError);
  uri.pathSegments.push("b");
  expect(uri.pathSegments).toEqual(["a"]);
  expect(Uri.EMPTY.equals(Uri.parse(""))).toBe(true);
});

test("an id is a number or a bigint that fits 64 bits", () => {
  const notes = Uri.parse("content://p/notes");
  expect(ContentUris.appendId(notes.buildUpon(), 7).toString()).toBe("content://p/notes/7");
  for (const id of [1.5, 2 ** 53, 2n ** 63n])
    expect(() => ContentUris.withAppendedId(notes, id)).toThrow(RangeError);
});

test("a UriMatcher refuses a negative code", () => {
  expect(() => new UriMatcher().addURI("p", "a", UriMatcher.NO_MATCH)).toThrow(RangeError);
});

test("a UriParseError has a field only if its issue has one", () => {
  expect(new UriParseError({ reason: "no-match", message: "No." })).not.toHaveProperty("field");
});
