/** The features that Boring YURI has, as its users would write them. */
import { describe, expect, test } from "vitest";
import { UriParseError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const BASE = "https://example.com";

const made = await build({
  "user.ts": `
      import type { TypeAdapter } from "boring-uri";
      /** @TypeAdapter(UserAdapter) */
      export class User {
        id: number; name: string;
        constructor(id: number, name: string) { this.id = id; this.name = name; }
      }
      export const constructed: string[] = [];
      export class UserAdapter implements TypeAdapter<User> {
        constructor() { constructed.push("UserAdapter"); }
        serialize(user: User): string { return user.id + ";" + user.name; }
        deserialize(text: string): User { const [id, name = ""] = text.split(";"); return new User(Number(id), name); }
      }
      export const latLng: TypeAdapter<[number, number]> = {
        serialize: (pair) => pair.join(","),
        deserialize: (text) => text.split(",").map(Number) as [number, number],
      };`,
  "flags.ts": `
      export const OFF = false;
      export const runtime: { debug: boolean } = { debug: true };`,
  "links.ts": `
      import type { Uri } from "boring-uri";
      import { OFF } from "./flags.js";
      import type { User } from "./user.js";

      /**
       * @UriFactory(scheme = "https", authority = "example.com")
       * @WithUriMatcher
       */
      export interface Links {
        /** @UriBuilder("/user") */
        user(/** @Param */ name: string, /** @Param("phone_number") */ phone: string): string;
        /** @UriBuilder("/user/{group}/{id}") @MatcherCode(100) */
        member(/** @Path */ id: number, /** @Path */ group: string): Uri;
        /** @UriBuilder("user") */
        users(/** @Param("id") */ ids: number[]): URL;
        /** @UriBuilder("/user") @WithUriData */
        buildProfile(/** @Param("data") */ user: User): string;
        /** @UriBuilder("/place") @WithUriData */
        place(/** @Param @TypeAdapter(import("./user.js").latLng) */ latlng: [number, number]): string;
        /** @UriBuilder("/way") @WithUriData */
        way(/** @Param("latlng") @TypeAdapter(import("./user.js").latLng) */ points: [number, number][]): string;
        /**
         * @UriBuilder("/map") @WithUriData
         * @BooleanParam(name = "sensor", value = true)
         * @DoubleParam(name = "zoom", value = 2.5)
         */
        map(lat: number, lng: number): string;
        /**
         * @UriBuilder("/media") @WithUriData("MediaSearch")
         * @StringParam(name = "type", value = "photo")
         * @StringParam(name = "type", value = "video")
         * @LongParam(name = "max_id", value = 9007199254740993)
         */
        huge(query: string): string;
        /**
         * @UriBuilder("/media") @WithUriData
         * @StringParam(name = "type", value = "photo")
         * @StringParam(name = "type", value = "video")
         */
        media(query: string): string;
        /** @UriBuilder("/user") @WithUriData */
        byQuery(/** @Param @DefaultValue("d14bee5") */ id: string | null): string;
        /** @UriBuilder("/user/{id}") @WithUriData */
        byPath(/** @Path @DefaultValue("d14bee5") */ id: string | null): string;
        /** @UriBuilder("/a b/é%2F", encoded = false) */
        escaped(): string;
        /** @UriBuilder("/a%20b/{path}/") @WithUriData */
        encoded(/** @Path(encoded = true) */ path: string): string;
        /** @UriBuilder("/one") @MatchesTo("shared") */
        one(): string;
        /** @UriBuilder("/two") @MatchesTo("SHARED") */
        two(): string;
        /** @UriBuilder("/off") @MatchesTo(enabled = {@link OFF}) */
        switchedOff(): string;
        /** @UriBuilder("/debug") @MatcherCode(0, enabled = import("./flags.js").runtime.debug) */
        debug(): string;
      }

      /** @UriFactory("https://example.com") @WithUriMatcher("Second") */
      export interface Other {
        /** @UriBuilder("/one") @MatchesTo("SHARED") */
        one(): string;
      }`,
  "file.ts": `
      import type { Int } from "boring-uri";
      /** @UriData("/{*}/{id}") */
      export interface FileData {
        /** @Path */ getId(): Int;
        /** @Param */ getFileSize(): Int;
      }
      export interface MediaData { /** @Param */ readonly mediaType: string }
      export interface PlayableData { /** @Param */ get duration(): Int }`,
  "data.ts": `
      import type { Int } from "boring-uri";
      import type { FileData, MediaData, PlayableData } from "./file.js";
      /** @UriData */
      export interface Numbered { /** @Param("id") @DefaultValue("42") */ getId(): number }
      /** @UriData */
      export interface Bare { /** @Path */ getId(): Int }
      /** @UriData("/video/{id}") */
      export interface VideoData extends MediaData, PlayableData, FileData { thumbnail: string }
      /** @UriData */
      export interface ClipData extends FileData { isMuted(): boolean | undefined }`,
});
const links = new made.LinksImpl();

describe("builders", () => {
  test.each([
    ["user", ["John Doe", "+15417543010"], "/user?name=John%20Doe&phone_number=%2B15417543010"],
    ["member", [42, "students"], "/user/students/42"],
    ["users", [[42, 24]], "/user?id=42&id=24"],
    ["place", [[53.893009, 27.567444]], "/place?latlng=53.893009%2C27.567444"],
    [
      "way",
      [
        [
          [1, 2],
          [3.5, 4],
        ],
      ],
      "/way?latlng=1%2C2&latlng=3.5%2C4",
    ],
    ["map", [37.773972, -122.431297], "/map?lat=37.773972&lng=-122.431297&sensor=true&zoom=2.5"],
    ["media", ["Cute Cats"], "/media?query=Cute%20Cats&type=photo&type=video"],
    ["byQuery", [null], "/user?id=d14bee5"],
    ["byPath", [null], "/user/d14bee5"],
    ["escaped", [], "/a%20b/%C3%A9%252F"],
    ["encoded", ["x%2Fy/z ?#%"], "/a%20b/x%2Fy/z%20%3F%23%25/"],
  ])("%s(%j)", (method, args, expected) => {
    const detached = links[method];
    expect(String(detached(...args))).toBe(BASE + expected);
  });

  test("return what they declare", () => {
    expect(links.member(1, "a").pathSegments).toEqual(["user", "a", "1"]);
    expect(links.users([1])).toBeInstanceOf(URL);
  });

  test("construct an adapter class once, on first use", () => {
    expect(made.constructed).toEqual([]);
    const uri = links.buildProfile(new made.User(42, "John Doe"));
    expect(uri).toBe(`${BASE}/user?data=42%3BJohn%20Doe`);
    expect(new made.ProfileData(uri).user).toStrictEqual(new made.User(42, "John Doe"));
    expect(made.constructed).toEqual(["UserAdapter"]);
  });
});

describe("data classes", () => {
  test("have constants as properties", () => {
    expect({ ...new made.MediaData(links.media("Cute Cats")) }).toEqual({
      query: "Cute Cats",
      type: ["photo", "video"],
    });
    expect({ ...new made.MapData(links.map(1, 2)) }).toEqual({
      lat: 1,
      lng: 2,
      sensor: true,
      zoom: 2.5,
    });
    expect(new made.MediaSearch(links.huge("a")).maxId).toBe(9007199254740993n);
  });

  test("convert a tuple, and each of an array of them", () => {
    expect(new made.PlaceData(links.place([1.5, 2])).latlng).toEqual([1.5, 2]);
    expect(
      new made.WayData(
        links.way([
          [1, 2],
          [3, 4],
        ]),
      ).points,
    ).toEqual([
      [1, 2],
      [3, 4],
    ]);
  });

  test("give the default for what is absent or unreadable", () => {
    expect(new made.ByQueryData(`${BASE}/user`).id).toBe("d14bee5");
    expect(new made.ByPathData(`${BASE}/user`).id).toBe("d14bee5");
    expect(new made.NumberedImpl(`${BASE}/?id=d14bee5`).getId()).toBe(42);
  });

  test("leave an encoded value undecoded", () => {
    expect(new made.EncodedData(links.encoded("x%2Fy")).path).toBe("x%2Fy");
  });

  test("take path members from the first segments when there is no template", () => {
    expect(new made.BareImpl("content://p/42").getId()).toBe(42);
    expect(() => new made.BareImpl("content://p/user/42")).toThrow(UriParseError);
    expect(made.BareImpl.safeParse("content://p/user/42")).toEqual({
      success: false,
      error: { reason: "invalid", field: "id", message: '"id" must be an integer.' },
    });
  });

  test("inherit members across files, and a parent reads its children's URIs", () => {
    const uri = "content://p/video/24?mediaType=video%2Fmp4&fileSize=400&duration=300&thumbnail=t";
    const video = new made.VideoDataImpl(uri);
    expect(JSON.stringify(video)).toBe('{"mediaType":"video/mp4","duration":300,"thumbnail":"t"}');
    expect([video.getId(), video.getFileSize(), String(video)]).toEqual([24, 400, uri]);
    expect(new made.FileDataImpl(uri).getId()).toBe(24);
    expect(new made.FileDataImpl("content://p/video/24/frames?fileSize=1").getId()).toBe(24);
    expect(new made.ClipDataImpl(`${uri}&muted`).isMuted()).toBe(true);
  });
});

describe("matchers", () => {
  test("share a code within a factory, and not between factories", () => {
    const matcher = new made.LinksMatcher();
    const { SHARED } = made.LinksMatcher.MatcherCode;
    expect([matcher.match(links.one()), matcher.match(links.two())]).toEqual([SHARED, SHARED]);
    expect(new made.Second().match(links.one())).toBe(made.Second.MatcherCode.SHARED);
    expect(made.Second.MatcherCode.SHARED).not.toBe(SHARED);
  });

  test("have codes that never change, as users store them", () => {
    expect(made.LinksMatcher.MatcherCode).toMatchInlineSnapshot(`
      {
        "SHARED": 1977758003,
        "SWITCHED_OFF": 2086568397,
      }
    `);
  });

  test("hold only the methods that have a code", () => {
    const matcher = new made.LinksMatcher();
    expect(matcher.match(links.member(1, "a"))).toBe(100);
    expect(matcher.match(links.map(1, 2))).toBe(made.LinksMatcher.NO_MATCH);
    expect(matcher.getType).toBeUndefined();
  });

  test("name their codes", () => {
    const { codeName, MatcherCode } = made.LinksMatcher;
    expect([codeName(MatcherCode.SHARED), codeName(100), codeName(-1)]).toEqual([
      "SHARED",
      "100",
      "-1",
    ]);
  });

  test("keep the constant of a disabled route, which never matches", () => {
    expect(new made.LinksMatcher().match(links.switchedOff())).toBe(-1);
    expect(made.LinksMatcher.MatcherCode.SWITCHED_OFF).toBeGreaterThan(0);
  });

  test("read a flag that is no constant at run time", () => {
    const matcher = new made.LinksMatcher();
    expect(matcher.match(links.debug())).toBe(0);
    made.runtime.debug = false;
    expect(matcher.match(links.debug())).toBe(-1);
  });
});
