/** Templates, bases, object parameters and ranking. */
import { describe, expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { buildProject } from "../support/compile.js";
import { project } from "../support/scratch.js";

const files = {
  "schemas.ts": `
      import { jsonAdapter, schemaAdapter } from "boring-uri";
      import * as v from "valibot";
      import { z } from "zod";
      export const Filter = z.object({ text: z.string(), min: z.number().optional(), kind: z.enum(["b", "a"]) });
      export const Range = v.object({ from: v.number(), to: v.number() });
      export const filterJson = jsonAdapter(Filter);
      export const rangeJson = jsonAdapter(Range);
      export const email = schemaAdapter(z.email());
      export const hex = schemaAdapter(v.pipe(v.string(), v.hexadecimal(), v.transform((text) => parseInt(text, 16))), (n) => n.toString(16));
      export const slow = schemaAdapter(z.string().refine(async () => true));`,
  "links.ts": `
      import type { Int } from "boring-uri";
      import type { InferOutput } from "valibot";
      import type { z } from "zod";
      import type * as schemas from "./schemas.js";

      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Paths {
        /** @UriBuilder("/file/{name}.{ext}") @WithUriData */ file(name: string, ext: string): string;
        /** @UriBuilder("/@{handle}") */ handle(handle: string): string;
        /** @UriBuilder("/span/{from}--{to}") */ span(from: Int, to: Int): string;
        /** @UriBuilder("/words/{a} {b}") */ words(a: string, b: string): string;
        /** @UriBuilder("/café/é{n}") */ cafe(n: Int): string;
        /** @UriBuilder("/list/{page?}/{size?}") @WithUriData */ list(page?: Int, size?: Int): string;
        /** @UriBuilder("/tree/{...path}") */ tree(...path: string[]): string;
        /** @UriBuilder("/twice/{id}/{id}") @WithUriData */ twice(id: string): string;
        /** @UriBuilder("/doc/") */ doc(/** @Fragment */ section?: string): string;
        /** @UriBuilder("/") */ home(): string;
      }

      /** @UriFactory */
      export interface Raw {
        /** @UriBuilder("/{path}") */ go(/** @Path(encoded = true) */ path: string): string;
        /** @UriBuilder("/{page?}") */ page(page?: Int): string;
        /** @UriBuilder("/a") */ url(): URL;
      }

      /**
       * @UriFactory("https://example.com:8443/api", aliases = ["myapp://", "https://example.com:8443/api/v1", "http://old.example"])
       * @WithUriMatcher(all = true)
       */
      export interface Api {
        /** @UriBuilder("/user/{id}") @WithUriData @MimeType("text/user") */ user(id: Int): string;
        /** @UriBuilder("/@{handle}") */ handle(handle: string): string;
        /** @UriBuilder */ root(): string;
      }

      /** @UriFactory(scheme = "file", authority = "") @WithUriMatcher(all = true) */
      export interface Disk {
        /** @UriBuilder("/{...path}") */ at(path: string[]): string;
      }

      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Ranked {
        /** @UriBuilder("/r/{...rest}") */ rest(rest: string[]): string;
        /** @UriBuilder("/r/{x}") */ text(x: string): string;
        /** @UriBuilder("/r/{x}") */ number(x: number): string;
        /** @UriBuilder("/r/{x}") */ integer(x: Int): string;
        /** @UriBuilder("/r/{x}") */ listed(x: "a" | 7): string;
        /** @UriBuilder("/r/v{x}") */ mixed(x: string): string;
        /** @UriBuilder("/r/v{x}.json") */ longerMixed(x: string): string;
        /** @UriBuilder("/r/v1.json") */ constant(): string;
        /** @UriBuilder("/o/{...x}") */ orRest(x: string[]): string;
        /** @UriBuilder("/o/{x?}") */ orOptional(x?: string): string;
        /** @UriBuilder("/o") */ orEnd(): string;
        /** @UriBuilder("/b/me/settings") */ deadEnd(): string;
        /** @UriBuilder("/b/{x}/posts") */ backtracked(x: string): string;
        /** @UriBuilder("/e/{x}/{y}") */ equalFirst(x: "a" | "b", y: string): string;
        /** @UriBuilder("/e/{x}/z") */ equalSecond(x: "b" | "c"): string;
        /** @UriBuilder("/t") @MatchesTo("T") */ byId(id: Int): string;
        /** @UriBuilder("/t") @MatchesTo("T") */ byName(name: string): string;
      }

      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Schemas {
        /** @UriBuilder("/zod/{kind}") */ zod(filter: z.infer<typeof schemas.Filter>): string;
        /** @UriBuilder("/valibot") */ valibot(range?: InferOutput<typeof schemas.Range>): string;
        /** @UriBuilder("/json") */ json(
          /** @TypeAdapter(schemas.filterJson) */ filter: z.infer<typeof schemas.Filter>,
          /** @TypeAdapter(schemas.rangeJson) */ range?: InferOutput<typeof schemas.Range>): string;
        /** @UriBuilder("/text/{colour}") */ text(/** @TypeAdapter(schemas.hex) */ colour: number, /** @TypeAdapter(schemas.email) */ to: string[]): string;
      }`,
};
const made = await buildProject(
  project(files, { isolatedDeclarations: false }).install("zod", "valibot"),
);

const outcome = ({ route, params, error }) => (route ? [route, params] : error.reason);

describe("templates", () => {
  test.each([
    ["file", ["a.b", "tar.gz"], "/file/a.b.tar%2Egz", { name: "a.b", ext: "tar.gz" }],
    ["handle", ["a@b"], "/@a%40b", { handle: "a@b" }],
    ["span", [-1, -2], "/span/-1--%2D2", { from: -1, to: -2 }],
    ["words", ["x y", "z"], "/words/x%20y%20z", { a: "x y", b: "z" }],
    ["cafe", [1], "/caf%C3%A9/%C3%A91", { n: 1 }],
    ["list", [], "/list", {}],
    ["list", [2, 10], "/list/2/10", { page: 2, size: 10 }],
    ["tree", [], "/tree", { path: [] }],
    ["tree", ["a/b", "c"], "/tree/a%2Fb/c", { path: ["a/b", "c"] }],
    ["twice", ["a"], "/twice/a/a", { id: "a" }],
    ["doc", ["a b#"], "/doc/#a%20b%23", { section: "a b#" }],
    ["doc", [""], "/doc/#", { section: "" }],
    ["home", [], "/", {}],
  ])("%s(%j) is %s", (route, args, uri, params) => {
    expect(new made.PathsImpl()[route](...args)).toBe(uri);
    expect(outcome(new made.PathsMatcher().resolve(`any://origin${uri}`))).toStrictEqual([
      route,
      params,
    ]);
  });

  test("constant text matches however it is escaped", () => {
    for (const uri of ["/café/é1", "/caf%c3%a9/%c3%a91"])
      expect(new made.PathsMatcher().resolve(uri).params).toEqual({ n: 1 });
  });

  test.each([
    "/file/a",
    "/file/a.",
    "/file/.a",
    "/file/..a",
    "/file/a%2Eb",
    "/@",
    "/twice/a/b",
    "/tree/a/../b",
    "/list/x",
  ])("%s does not match", (uri) =>
    expect(outcome(new made.PathsMatcher().resolve(uri))).toBe("no-match"),
  );

  test("a data class needs a repeated variable to agree", () => {
    expect(new made.TwiceData("/twice/a/%61").id).toBe("a");
    expect(made.TwiceData.safeParse("/twice/a/b").error).toEqual({
      reason: "no-match",
      message: "The path does not fit /twice/{id}/{id}.",
    });
  });

  test("builders refuse what would read back otherwise", () => {
    const paths = new made.PathsImpl();
    expect(() => paths.list(undefined, 10)).toThrow('"size" must be left out when "page" is.');
    expect(() => paths.words("x", "y z")).toThrow('"b" must be free of " ".');
    expect(() => paths.tree("a", "..")).toThrow(UriBuildError);
  });

  test.each(["/other.example", "a/../b", "%2e%2e", "a//b"])(
    "the encoded value %s is refused",
    (path) => {
      expect(() => new made.RawImpl().go(path)).toThrow(UriBuildError);
    },
  );

  test("an encoded value cannot change the host with a backslash", () => {
    expect(new made.RawImpl().go("\\other.example")).toBe("/%5Cother.example");
  });
});

describe("bases", () => {
  test.each([
    "https://example.com:8443/api/user/42",
    "https://example.com:8443/api/v1/user/42",
    "http://old.example:80/user/42",
    "myapp://user/42",
    "MyApp:///user/42",
    "/api/user/42",
  ])("%s is read", (uri) => {
    expect(new made.ApiMatcher().resolve(uri).params).toEqual({ id: 42 });
    expect(new made.ApiMatcher().getType(uri)).toBe("text/user");
    expect(new made.UserData(uri).id).toBe(42);
  });

  test("a data class does not check the origin, but expects the main base's path", () => {
    expect(new made.UserData("http://localhost/api/user/42").id).toBe(42);
    expect(made.UserData.safeParse("http://localhost/user/42").success).toBe(false);
    expect(made.UserData.safeParse("http://localhost/apiary/user/42").success).toBe(false);
    expect(new made.ApiMatcher().getType("http://localhost/api/user/42")).toBeNull();
  });

  test("baseUri replaces the main base and keeps the aliases", () => {
    const options = { baseUri: "http://localhost:3000/x/" };
    const uri = new made.ApiImpl(options).user(1);
    const matcher = new made.ApiMatcher(options);
    expect(uri).toBe("http://localhost:3000/x/user/1");
    expect(new made.UserData(uri, options).id).toBe(1);
    const others = ["myapp://user/1", new made.ApiImpl().user(1)];
    expect([uri, ...others].map((text) => matcher.resolve(text).route)).toEqual([
      "user",
      "user",
      null,
    ]);
  });

  test("a deep link survives URL, whatever its first segment", () => {
    const api = new made.ApiImpl({ baseUri: "myapp://" });
    const uris = [api.user(42), api.handle("ada"), api.root()];
    expect(uris).toEqual(["myapp://user/42", "myapp:///@ada", "myapp://"]);
    expect(uris.map((uri) => new made.ApiMatcher().resolve(new URL(uri)).route)).toEqual([
      "user",
      "handle",
      "root",
    ]);
  });

  test("an empty authority builds file:///", () => {
    expect(new made.DiskImpl().at(["tmp", "a b"])).toBe("file:///tmp/a%20b");
    expect(new made.DiskMatcher().resolve("file:///tmp/a").params).toEqual({ path: ["tmp", "a"] });
    expect(new made.DiskMatcher().match("file://host/tmp/a")).toBe(-1);
  });

  test("a relative builder never gives an empty URI, nor a URL", () => {
    expect(new made.RawImpl().page()).toBe("/");
    expect(() => new made.RawImpl().url()).toThrow(/baseUri/);
    expect(new made.RawImpl({ baseUri: "https://a.example" }).url().href).toBe(
      "https://a.example/a",
    );
  });

  test.each([
    "example.com",
    "localhost:3000",
    "https://",
    "https:///a",
    "//a.example",
    "https://a b",
    "https://a.example?x",
    "https://a.example#x",
    "https://a.example/../b",
    "https://a.example:port",
    "https://a.example:99999",
    1,
  ])("the baseUri %j is refused at construction", (baseUri) => {
    expect(() => new made.ApiImpl({ baseUri })).toThrow(/baseUri must/);
    expect(() => new made.ApiMatcher({ baseUri })).toThrow(/baseUri must/);
    expect(() => new made.UserData("/user/1", { baseUri })).toThrow(/baseUri must/);
  });
});

describe("ranking", () => {
  test.each([
    ["/r/v1.json", "constant"],
    ["/r/v2.json", "longerMixed"],
    ["/r/v2", "mixed"],
    ["/r/7", "listed"],
    ["/r/8", "integer"],
    ["/r/8.5", "number"],
    ["/r/9007199254740993", "number"],
    ["/r/b", "text"],
    ["/r/a/b", "rest"],
    ["/r", "rest"],
    ["/o", "orEnd"],
    ["/o/a", "orOptional"],
    ["/o/a/b", "orRest"],
    ["/b/me/posts", "backtracked"],
    ["/e/b/z", "equalSecond"],
    ["/e/a/z", "equalFirst"],
    ["/t?id=1&name=a", "byId"],
    ["/t?id=x&name=a", "byName"],
  ])("%s goes to %s", (uri, route) => {
    expect(new made.RankedMatcher().resolve(uri).route).toBe(route);
  });

  test("when no tied route reads, the first one's issue is given", () => {
    expect(new made.RankedMatcher().resolve("/t").error).toMatchObject({
      reason: "missing",
      field: "id",
    });
  });
});

describe("schemas", () => {
  test.each([
    [
      "zod",
      [{ kind: "a", min: 1, text: "x" }],
      "/zod/a?text=x&min=1",
      { text: "x", min: 1, kind: "a" },
    ],
    ["valibot", [{ to: 2, from: 1 }], "/valibot?from=1&to=2", { from: 1, to: 2 }],
    ["valibot", [], "/valibot", {}],
    [
      "json",
      [{ text: "", kind: "b" }],
      "/json?filter=%7B%22text%22%3A%22%22%2C%22kind%22%3A%22b%22%7D",
      { filter: { text: "", kind: "b" } },
    ],
    [
      "text",
      [255, ["a@example.com"]],
      "/text/ff?to=a%40example.com",
      { colour: 255, to: ["a@example.com"] },
    ],
  ])("%s(%j)", (route, args, uri, params) => {
    expect(new made.SchemasImpl()[route](...args)).toBe(uri);
    expect(outcome(new made.SchemasMatcher().resolve(uri))).toStrictEqual([route, params]);
  });

  test.each([
    ["/json?filter={", "filter"],
    ['/json?filter={"text":1}', "filter"],
    ['/json?filter={"text":"","kind":"a"}&range={"from":1}', "range"],
    ["/text/zz", "colour"],
    ["/text/ff?to=nobody", "to"],
  ])("%s is invalid", (uri, field) => {
    expect(new made.SchemasMatcher().resolve(uri).error).toMatchObject({
      reason: "invalid",
      field,
    });
  });

  test("an asynchronous schema is refused", () => {
    expect(() => made.slow.deserialize("a")).toThrow("An adapter needs a synchronous schema.");
  });

  test("a missing object parameter is named", () => {
    expect(() => new made.SchemasImpl().zod()).toThrow('"filter" is required.');
  });
});
