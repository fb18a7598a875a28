/** One process in which real generated code races libraries. It prints its results as JSON. */
import { deepStrictEqual } from "node:assert";
import querystring from "fast-querystring";
import findMyWay from "find-my-way";
import { Memoirist } from "memoirist";
import { compile, match } from "path-to-regexp";
import qs from "qs";
import { interleave, loadSibling, random } from "../support.js";

const BASE = "https://example.com";
const INPUTS = 4000;
/** Many short rounds, so that the contenders meet the same conditions. */
const ROUNDS = 301;

const next = random(1);
const PLAIN = [
  "students",
  "admins",
  "ada",
  "grace-hopper",
  "typescript",
  "news",
  "v2",
  "summer_2026",
  "photo",
  "lisbon",
];
const AWKWARD = ["John Doe", "R&D", "café", "a/b", "50% off", "東京", "c++", "ada@example.com"];
/** A quarter of the values need escaping. */
const word = () =>
  (next(4) === 0 ? AWKWARD[next(AWKWARD.length)] : PLAIN[next(PLAIN.length)]) + next(100);
/** As text that came over a network is: in one piece. */
const received = (text) => Buffer.from(text).toString();

let sink = 0;
const results = [];

/** Checks that the contenders agree, then gives each one's time per input in ns. */
async function race(inputs, contenders, normalize, consume) {
  const [ours, ...peers] = Object.values(contenders);
  for (const input of inputs)
    for (const peer of peers) deepStrictEqual(normalize(ours(input)), normalize(peer(input)));
  const loop = (contender) => () => {
    for (const input of inputs) sink += consume(contender(input));
  };
  const loops = Object.entries(contenders).map(([name, contender]) => [name, loop(contender)]);
  const times = Object.entries(await interleave(Object.fromEntries(loops), ROUNDS, 80));
  return Object.fromEntries(times.map(([name, ms]) => [name, (ms * 1e6) / inputs.length]));
}

function compare(work, { ours, ...peers }, targets) {
  Object.entries(peers).forEach(([name, peer], index) => {
    results.push({ label: `${work}, times ${name}`, ours, peer, atLeast: targets[index] });
  });
}

async function buildAndRead(asObject) {
  const kind = asObject ? " by a route object" : "";
  const { LinksImpl, UserData, userRoute } = await loadSibling(`
    import type { Int } from "boring-uri";
    /** @UriFactory("${BASE}") ${asObject ? "@WithRoutes" : ""} */
    export interface Links {
      /** @UriBuilder("/user/{group}/{id}") ${asObject ? "" : "@WithUriData"} */
      user(group: string, id: Int, name: string, /** @Param("tag") */ tags: string[]): string;
    }`);
  const { user } = new LinksImpl();
  const values = Array.from({ length: INPUTS }, () => ({
    group: word(),
    id: next(1e6),
    name: word(),
    tags: [word(), word()],
  }));

  const toPath = compile("/user/:group/:id");
  const builders = {
    ours: asObject ? userRoute.build : ({ group, id, name, tags }) => user(group, id, name, tags),
    "path-to-regexp + fast-querystring": ({ group, id, name, tags }) =>
      `${BASE}${toPath({ group, id: String(id) })}?${querystring.stringify({ name, tag: tags })}`,
    "new URL": ({ group, id, name, tags }) => {
      const url = new URL(`${BASE}/user/${encodeURIComponent(group)}/${id}`);
      url.searchParams.append("name", name);
      for (const tag of tags) url.searchParams.append("tag", tag);
      return url.href;
    },
  };
  // Reading a character makes the engine join a string that it still holds in pieces.
  compare(
    `build${kind}`,
    await race(
      values,
      builders,
      (uri) => uri.replaceAll("+", "%20"),
      (uri) => uri.charCodeAt(uri.length - 1),
    ),
    [1.5, 4],
  );

  const fromPath = match("/user/:group/:id");
  const readers = {
    ours: asObject ? userRoute.parse : (uri) => new UserData(uri),
    "path-to-regexp + fast-querystring": (uri) => {
      const mark = uri.indexOf("?");
      const { group, id } = fromPath(uri.slice(uri.indexOf("/", 8), mark)).params;
      const { name, tag } = querystring.parse(uri.slice(mark + 1));
      return { group, id: Number(id), name, tags: Array.isArray(tag) ? tag : [tag] };
    },
    "new URL": (uri) => {
      const { pathname, searchParams } = new URL(uri);
      const [, , group, id] = pathname.split("/");
      return {
        group: decodeURIComponent(group),
        id: Number(id),
        name: searchParams.get("name"),
        tags: searchParams.getAll("tag"),
      };
    },
  };
  const uris = values.map((value) => received(builders.ours(value)));
  const consume = ({ group, id, name, tags }) => group.length + id + name.length + tags[1].length;
  compare(`read${kind}`, await race(uris, readers, (data) => ({ ...data }), consume), [2.5, 3.5]);
}

async function deepStyle() {
  const { findRoute } = await loadSibling(`
    import type { Int } from "boring-uri";
    export interface Filter { created?: Int | { gt?: Int; lt?: Int }; owner?: { name: string }; tags?: string[]; meta?: Record<string, string> }
    /** @UriFactory @WithRoutes */
    export interface Links {
      /** @UriBuilder("/find") */
      find(/** @Param(style = "deep") */ filter: Filter): string;
    }`);
  // Fewer, as each takes qs ten times as long as the other peers.
  const values = Array.from({ length: INPUTS / 10 }, () => ({
    filter: {
      created: next(2) ? next(1e6) : { gt: next(1e6), lt: next(1e6) },
      owner: { name: word() },
      tags: [word(), word()],
      meta: { [PLAIN[next(PLAIN.length)]]: word() },
    },
  }));
  const builders = { ours: findRoute.build, qs: (value) => `/find?${qs.stringify(value)}` };
  const last = (uri) => uri.charCodeAt(uri.length - 1);
  compare("build in the deep style", await race(values, builders, String, last), [3]);
  const uris = values.map((value) => received(builders.ours(value)));
  const readers = { ours: findRoute.parse, qs: (uri) => qs.parse(uri.slice(uri.indexOf("?") + 1)) };
  const consume = ({ filter }) => filter.tags[1].length;
  compare("read in the deep style", await race(uris, readers, qs.stringify, consume), [3]);
}

const RESOURCES = [
  "users",
  "orders",
  "products",
  "invoices",
  "teams",
  "photos",
  "articles",
  "messages",
];
const SHAPES = [
  "",
  "/{id}",
  "/{id}/comments",
  "/{id}/comments/{item}",
  "/{id}/history/{item}/diff",
];

async function resolveAmong(count) {
  const templates = Array.from({ length: count }, (_, index) => {
    const resource = Math.floor(index / SHAPES.length);
    return `/api/${RESOURCES[resource % RESOURCES.length]}${resource >> 3 || ""}${SHAPES[index % SHAPES.length]}`;
  });
  const methods = templates.map((template, index) => {
    const parameters = [...template.matchAll(/\{(\w+)\}/g)].map(([, name]) => `${name}: string`);
    return `/** @UriBuilder("${template}") */ route${index}(${parameters.join(", ")}): string;`;
  });
  const { LinksMatcher } = await loadSibling(
    `/** @UriFactory("${BASE}") @WithUriMatcher(all = true) */\nexport interface Links {\n${methods.join("\n")}\n}`,
  );
  const matcher = new LinksMatcher();
  const memoirist = new Memoirist({
    onParam: (text) => (text.includes("%") ? decodeURIComponent(text) : text),
  });
  const router = findMyWay();
  templates.forEach((template, index) => {
    const path = template.replace(/\{(\w+)\}/g, ":$1");
    memoirist.add("GET", path, `route${index}`);
    router.on("GET", path, () => {}, `route${index}`);
  });

  const pathOf = (uri) => {
    const mark = uri.indexOf("?");
    return uri.slice(uri.indexOf("/", 8), mark < 0 ? uri.length : mark);
  };
  const contenders = {
    ours: (uri) => matcher.resolve(uri),
    memoirist: (uri) => memoirist.find("GET", pathOf(uri)),
    "find-my-way": (uri) => router.find("GET", pathOf(uri)),
  };
  const normalize = (found) =>
    found?.params ? [found.route ?? found.store, { ...found.params }] : null;
  const consume = (found) => found?.params?.id?.length ?? 0;
  const path = () => templates[next(count)].replace(/\{\w+\}/g, () => encodeURIComponent(word()));
  const query = () => (next(2) ? "?utm_source=mail" : "");
  const hits = Array.from({ length: INPUTS }, () => received(BASE + path() + query()));
  // Half fail at the second segment, and half at the last.
  const miss = () => (next(2) ? path().replace("/api/", "/api/old-") : `${path()}/gone/for/good`);
  const misses = Array.from({ length: INPUTS }, () => received(BASE + miss() + query()));
  compare(`resolve among ${count}`, await race(hits, contenders, normalize, consume), [1.1, 1]);
  compare(`miss among ${count}`, await race(misses, contenders, normalize, consume), [1, 1]);
}

// Each in a process of its own, as the peers' loops would otherwise be compiled for both.
if (process.argv[2] === "resolve") for (const count of [20, 200, 2000]) await resolveAmong(count);
else if (process.argv[2] === "deep") await deepStyle();
else await buildAndRead(process.argv[2] === "object");
if (!(sink > 0)) throw new Error("No result was consumed.");
console.log(JSON.stringify(results));
