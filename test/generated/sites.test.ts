/** Bases with placeholders, wildcards or a hash, and opaque ones. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { UriBuildError } from "../../dist/runtime/index.js";
import { build } from "../support/compile.js";

const made = await build(`import type { Int, Uri } from "boring-uri";
  type Lang = "de" | "fr";
  /** @UriFactory("https://example.com/{lang?}", aliases = ["app://"]) @WithRoutes @WithUriMatcher(all = true) */
  export interface Local {
    /** @UriBuilder("/about") */ about(lang?: Lang): string;
    /** @UriBuilder("/{page?}") */ home(lang?: Lang, page?: Int): string;
  }

  /** @UriFactory("https://{tenant}.api-{region}.example.com/v1", aliases = ["http://{region}.{tenant}.*.test:3000"]) @WithRoutes @WithUriMatcher(all = true) */
  export interface Cloud {
    /** @UriBuilder("/user/{id}") @WithUriData */ user(tenant: string, region: "eu" | "us", id: Int): string;
    /** @UriBuilder("/status") */ status(/** @Path("tenant") */ name?: string, /** @DefaultValue("eu") */ region?: "eu" | "us"): URL;
  }
  /** @UriFactory("https://example.com", aliases = ["https://*.example.com", "https://pr-{*}.preview.example/app"]) @WithUriMatcher(all = true) */
  export interface Wild { /** @UriBuilder("/a") */ a(): string }
  /** @UriFactory("https://{tenant}.example.com", aliases = ["/old"]) @WithUriMatcher(all = true) */
  export interface Bills { /** @UriBuilder("/bill") */ bill(tenant: "a" | undefined): string }
  /** @UriFactory("https://example.com:8443") @WithUriMatcher(all = true) */
  export interface Own { /** @UriBuilder("/{...path}") */ own(path: string[]): string }
  /** @UriFactory("https://example.com:8443", ignoreCase = true) @WithUriMatcher(all = true) */
  export interface OwnSite { /** @UriBuilder("/{...path}") */ own(path: string[]): string }

  /** @UriFactory("https://example.com/app/#") @WithRoutes @WithUriMatcher(all = true) */
  export interface Hashed {
    /** @UriBuilder("/person/{id}") @WithUriData */ person(id: Int, tab?: string, /** @Fragment */ part?: string): string;
    /** @UriBuilder("/{page?}") */ start(page?: Int, q?: string): string;
  }
  /** @UriFactory(aliases = ["/#", "/#!"]) @WithRoutes("Link") @WithUriMatcher(all = true) */
  export interface Moved {
    /** @UriBuilder("/") */ root(q?: string): string;
    /** @UriBuilder("/post/{id}") */ post(id: Int): string;
  }

  /** @UriFactory("/app/#!") @WithRoutes */
  export interface Bang { /** @UriBuilder("/{page?}") */ bang(page?: Int): string }

  /** @UriFactory("mailto:") @WithRoutes @WithUriMatcher(all = true) */
  export interface Mail {
    /** @UriBuilder("{to?}") @WithUriData */
    mail(args: { to?: string; subject?: string; body?: string; cc?: string; /** @ParamMap */ headers?: Record<string, string> }): string;
  }
  /** @UriFactory("tel:") @WithUriMatcher(all = true) */
  export interface Tel {
    /** @UriBuilder("{number}") */ global(number: string): Uri;
    /** @UriBuilder("{number};phone-context={context}") */ local(number: string, context: string): URL;
  }
  /** @UriFactory("geo:") @WithUriMatcher(all = true) */
  export interface Geo {
    /** @UriBuilder("{lat},{lng}") */ point(lat: number, lng: number, q?: string): string;
    /** @UriBuilder("{lat},{lng},{alt}") */ high(lat: number, lng: number, alt: number): string;
    /** @UriBuilder("{lat},{lng};crs={crs};u={u}") */ rough(lat: number, lng: number, crs: string, u: number): string;
  }`);

describe("a base with an optional segment", () => {
  test.each([
    ["about", {}, "/about"],
    ["about", { lang: "de" }, "/de/about"],
    ["home", {}, ""],
    ["home", { page: 2 }, "/2"],
    ["home", { lang: "fr", page: 2 }, "/fr/2"],
  ])("%s builds %o as %s", (route, params, path) => {
    expect(made.localRoutes[route].build(params)).toBe(`https://example.com${path}`);
    for (const uri of [`https://example.com${path}`, `app://${path.slice(1)}`])
      expect(new made.LocalMatcher().resolve(uri)).toEqual({
        route,
        params,
        code: expect.any(Number),
      });
  });
});

describe("host variables", () => {
  const { userRoute, statusRoute } = made;
  const matcher = new made.CloudMatcher();
  const values = { tenant: "acme-1", region: "eu", id: 7 };

  test("are built and read, under aliases too", () => {
    expect(userRoute.build(values)).toBe("https://acme-1.api-eu.example.com/v1/user/7");
    for (const uri of [
      "https://u@ACME-1.api-EU.example.com:443/v1/user/7",
      "http://eu.acme-1.x_y.test:3000/user/7",
    ]) {
      expect(matcher.resolve(uri).params).toStrictEqual(values);
      expect({ ...new made.UserData(uri) }).toStrictEqual(values);
    }
  });

  test.each([
    "https://a.b.api-eu.example.com/v1/user/7",
    "https://api-eu.example.com/v1/user/7",
    "https://-a.api-eu.example.com/v1/user/7",
    "https://a.api-asia.example.com/v1/user/7",
    "https://a.api-eu.example.com.evil.example/v1/user/7",
    "https://a.api-eu.example.com@evil.example/v1/user/7",
    "https://evil.example\\@a.api-eu.example.com/v1/user/7",
    "https://a.api-eu.example.com:8443/v1/user/7",
    "http://a.api-eu.example.com/v1/user/7",
  ])("%s does not match", (uri) => {
    expect(matcher.match(uri)).toBe(-1);
  });

  test("a URI without that origin lacks the field", () => {
    expect(matcher.resolve("/v1/user/7").error).toMatchObject({
      reason: "missing",
      field: "tenant",
    });
    expect(userRoute.safeParse("https://other.example/v1/user/7").error.reason).toBe("missing");
    expect(userRoute.safeParse("https://a.api-asia.example.com/v1/user/7").error.field).toBe(
      "region",
    );
    expect(statusRoute.parse("/v1/status")).toStrictEqual({ region: "eu" });
    expect(() => statusRoute.build({})).toThrow('"name" is required');
  });

  test("an alias without an origin takes any host, and has none", () => {
    expect(new made.BillsMatcher().resolve("https://www.example.com/old/bill")).toMatchObject({
      route: "bill",
      params: { tenant: undefined },
    });
  });

  test("a route object reads them at another scheme or port, and never drops a change", () => {
    for (const uri of [
      "http://a.api-us.example.com/v1/status",
      "https://a.api-us.example.com:8443/v1/status",
    ]) {
      expect(statusRoute.parse(uri)).toStrictEqual({ name: "a", region: "us" });
      expect(statusRoute.update(uri, { name: "b" })).toBe(uri.replace("//a", "//b"));
    }
    expect(() => statusRoute.update("/v1/status", { region: "us" })).toThrow(UriBuildError);
  });

  test("no value changes the domain, the port or the user", () => {
    const unit = fc.constantFrom(
      ..."aZ1-_.:@/\\?#%[]{}$& \t\n。．ß\u212a",
      "%2e",
      "{region}",
      "$&",
    );
    const values = fc.oneof(
      fc.string({ unit, maxLength: 4 }),
      fc.stringMatching(/^[a-z\d-]{0,66}$/),
      fc.constant("a".repeat(64)),
    );
    let built = 0;
    fc.assert(
      fc.property(values, (tenant) => {
        const make = () => userRoute.build({ tenant, region: "us", id: 1 });
        if (!/^(?!-)[a-z\d-]{1,63}(?<!-)$/.test(tenant))
          return void expect(make).toThrow(UriBuildError);
        const { host, username, pathname } = new URL(make());
        expect([host, username, pathname]).toEqual([
          `${tenant}.api-us.example.com`,
          "",
          "/v1/user/1",
        ]);
        built++;
      }),
      { seed: 1, numRuns: 2000 },
    );
    expect(built).toBeGreaterThan(100);
  });

  test("baseUri holds the same variables, or has no origin", () => {
    const baseUri = "http://{tenant}.{region}.localhost:3000";
    expect(userRoute.build(values, { baseUri })).toBe("http://acme-1.eu.localhost:3000/user/7");
    expect(
      new made.CloudMatcher({ baseUri }).resolve("http://acme-1.eu.localhost:3000/user/7").params,
    ).toEqual(values);
    expect(userRoute.build(values, { baseUri: "" })).toBe("/user/7");
    for (const baseUri of [
      "https://example.com",
      "https://{tenant}.{region}",
      "https://{tenant}.{region}.1",
      "https://{tenant}{region}.a",
      "https://{tenant}.{region}.*.a",
      "tel:",
      1,
    ])
      for (const Class of [made.CloudImpl, made.CloudMatcher])
        expect(() => new Class({ baseUri })).toThrow(TypeError);
  });

  test("update changes a label, and safeParseParams takes one from the path's record", () => {
    expect(userRoute.update("http://me@eu.a.X.test:3000/user/7?x#y", { tenant: "b", id: 8 })).toBe(
      "http://me@eu.b.X.test:3000/user/8?x#y",
    );
    expect(statusRoute.update("/v1/status?x", {})).toBe("/v1/status?x");
    expect(() => userRoute.update(userRoute.build(values), { tenant: "evil.example/" })).toThrow(
      UriBuildError,
    );
    expect(userRoute.safeParseParams({ tenant: "ACME-1", region: "eu", id: "7" }).data).toEqual(
      values,
    );
    expect(userRoute.safeParseParams({ tenant: "a.b", region: "eu", id: "7" }).error.reason).toBe(
      "invalid",
    );
    expect(userRoute.pattern).toBe("/v1/user/:id");
  });
});

test.each([
  ["https://www.example.com/a", true],
  ["https://pr-12.preview.example/app/a", true],
  ["https://a.b.example.com/a", false],
  ["https://.example.com/a", false],
  ["https://evilexample.com/a", false],
  ["https://pr-.preview.example/app/a", false],
])("a wildcard is one label: %s matches is %s", (uri, matches) => {
  expect(new made.WildMatcher().match(uri) > 0).toBe(matches);
});

test.each(["Own", "OwnSite"])("%sMatcher takes no text that a browser sends elsewhere", (name) => {
  const matcher = new made[`${name}Matcher`]();
  const origin = "https://example.com:8443";
  const texts = [""];
  for (const text of texts)
    if (text.length < 5) texts.push(...[..."/\\\t\n a"].map((unit) => text + unit));
  const taken = [...texts, `${origin}:443/a`, `${origin}\\@a/a`].filter(
    (text) => matcher.match(text) > 0,
  );
  expect(taken).toEqual(expect.arrayContaining(["/a", "/ a", "/a\\a"]));
  expect(taken.filter((text) => URL.parse(text, origin)?.origin !== origin)).toEqual([]);
});

describe("hash routing", () => {
  const { personRoute, startRoute } = made;
  const matcher = new made.HashedMatcher();

  test("the template and its query follow the #", () => {
    const values = { id: 42, tab: "a b", part: "c" };
    const uri = personRoute.build(values);
    expect(uri).toBe("https://example.com/app/#/person/42?tab=a%20b#c");
    expect(personRoute.parse(new URL(uri))).toStrictEqual(values);
    expect(String(new made.PersonData(uri))).toBe(uri);
    expect(startRoute.build({ q: "a" })).toBe("https://example.com/app/#/?q=a");
    expect([personRoute.pattern, personRoute.build({ id: 1 }, { baseUri: "" })]).toEqual([
      "/person/:id",
      "/person/1",
    ]);
  });

  test.each([
    ["https://example.com/app?tab=outer#/person/1", "person", { id: 1 }],
    ["/app/#person/1", "person", { id: 1 }],
    ["#/person/1", "person", { id: 1 }],
    ["https://example.com/app/?q=outer", "start", {}],
    ["/app#", "start", {}],
    ["https://example.com/app/person/1", null, undefined],
    ["https://example.com/#/person/1", null, undefined],
    ["https://other.example/app/#/person/1", null, undefined],
  ])("%s is %s", (uri, route, params) => {
    const found = matcher.resolve(uri);
    expect([found.route, found.params]).toStrictEqual([route, params]);
  });

  test("#! is a hash like any other", () => {
    const { build, parse, update, safeParse, pattern } = made.bangRoute;
    expect([build(), parse("/app"), parse("/app#!/2"), pattern]).toEqual([
      "/app/#!/",
      {},
      { page: 2 },
      "/:page?",
    ]);
    expect([update("/app/", { page: 2 }), safeParse("/app#/2").success]).toEqual([
      "/app/#!/2",
      false,
    ]);
  });

  test("update keeps what comes before the #", () => {
    expect(personRoute.update("/app?utm=x#/person/1?y=1", { tab: "a" })).toBe(
      "/app?utm=x#/person/1?tab=a&y=1",
    );
    expect(startRoute.update("/app?utm=x", { page: 2 })).toBe("/app?utm=x#/2");
    expect(made.postLink.update("/#!/post/1", { id: 2 })).toBe("/#!/post/2");
  });

  test.each([
    ["/#/post/1", "post", { id: 1 }],
    ["https://a.example/#!/post/1", "post", { id: 1 }],
    ["/post/1#/post/2", "post", { id: 1 }],
    ["/?q=a#top", "root", { q: "a" }],
  ])("as an alias, it keeps old links open: %s", (uri, route, params) => {
    expect(new made.MovedMatcher().resolve(uri)).toMatchObject({ route, params });
  });
});

describe("opaque bases", () => {
  // The URIs are those that RFC 6068 gives as examples in sections 2, 5 and 6.
  test.each([
    ["mailto:chris@example.com", { to: "chris@example.com" }],
    ["mailto:bill+ietf@example.org", { to: "bill+ietf@example.org" }],
    [
      "mailto:infobot@example.com?subject=current-issue",
      { to: "infobot@example.com", subject: "current-issue" },
    ],
    [
      "mailto:infobot@example.com?body=send%20current-issue%0D%0Asend%20index",
      { to: "infobot@example.com", body: "send current-issue\r\nsend index" },
    ],
    ["mailto:gorby%25kremvax@example.com", { to: "gorby%kremvax@example.com" }],
    [
      "mailto:unlikely%3Faddress@example.com?blat=foop",
      { to: "unlikely?address@example.com", headers: { blat: "foop" } },
    ],
    ["mailto:Mike%26family@example.org", { to: "Mike&family@example.org" }],
    [
      "mailto:user@example.org?subject=caf%C3%A9&body=caf%C3%A9",
      { to: "user@example.org", subject: "café", body: "café" },
    ],
    [
      "mailto:user@%E7%B4%8D%E8%B1%86.example.org?subject=Test&body=NATTO",
      { to: "user@納豆.example.org", subject: "Test", body: "NATTO" },
    ],
  ])("%s is built and read", (uri, values) => {
    expect(made.mailRoute.build(values)).toBe(uri);
    expect(made.mailRoute.parse(new URL(uri))).toStrictEqual(values);
  });

  test.each([
    ["mailto:%22not%40me%22@example.org", { to: '"not@me"@example.org' }],
    ["mailto:addr1@an.example,addr2@an.example", { to: "addr1@an.example,addr2@an.example" }],
    [
      "mailto:?to=addr1@an.example,addr2@an.example",
      { headers: { to: "addr1@an.example,addr2@an.example" } },
    ],
    [
      "mailto:joe@example.com?cc=bob@example.com&body=hello",
      { to: "joe@example.com", body: "hello", cc: "bob@example.com" },
    ],
    [
      "mailto:list@example.org?In-Reply-To=%3C3469A91.D10AF4C@example.com%3E",
      { to: "list@example.org", headers: { "In-Reply-To": "<3469A91.D10AF4C@example.com>" } },
    ],
    ["MAILTO:a@b?subject=1+1", { to: "a@b", subject: "1+1" }],
  ])("%s is read", (uri, values) => {
    expect(new made.MailMatcher().resolve(uri).params).toStrictEqual(values);
  });

  // RFC 3966, section 6, and RFC 5870, sections 1 and 6.
  test.each([
    ["Tel", "tel:+1-201-555-0123", "global", { number: "+1-201-555-0123" }],
    [
      "Tel",
      "tel:7042;phone-context=example.com",
      "local",
      { number: "7042", context: "example.com" },
    ],
    [
      "Tel",
      "tel:863-1234;phone-context=+1-914-555",
      "local",
      { number: "863-1234", context: "+1-914-555" },
    ],
    ["Geo", "geo:13.4125,103.8667", "point", { lat: 13.4125, lng: 103.8667 }],
    ["Geo", "geo:48.201,16.3695,183", "high", { lat: 48.201, lng: 16.3695, alt: 183 }],
    [
      "Geo",
      "geo:48.198634,16.371648;crs=wgs84;u=40",
      "rough",
      { lat: 48.198634, lng: 16.371648, crs: "wgs84", u: 40 },
    ],
  ])("%s: %s is built and read", (name, uri, route, params) => {
    expect(String(new made[`${name}Impl`]()[route](...Object.values(params)))).toBe(uri);
    expect(new made[`${name}Matcher`]().resolve(uri)).toMatchObject({ route, params });
  });

  test("only that scheme is read, and + is a space under others", () => {
    for (const uri of ["tel:1", "mailto://a@b", "/a@b", "https://example.com/a"])
      expect([made.MailData.safeParse(uri).success, new made.MailMatcher().match(uri)]).toEqual([
        false,
        -1,
      ]);
    expect(new made.GeoMatcher().resolve("geo:48.2010,0?q=a+b").params).toEqual({
      lat: 48.201,
      lng: 0,
      q: "a b",
    });
    expect(made.mailRoute.update("mailto:a@b?x=1", { to: undefined, subject: "Hi there" })).toBe(
      "mailto:?subject=Hi%20there&x=1",
    );
  });
});
