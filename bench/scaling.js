/** That time is linear: ten times the input should cost about ten times as much. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../dist/generator.js";
import { interleave, loadSibling, REPOSITORY, report, scratch } from "./support.js";

/** Somewhat above 10, as large results need fresh memory. Quadratic would be 100. */
const LINEAR = { atMost: 15 };

const { LinksMatcher } = await loadSibling(`
  /** @UriFactory @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/item/{name}") */ item(name: string, tags: string[], /** @ParamMap */ others: Record<string, string[]>): string;
    /** @UriBuilder("/file/{name}--{part}.{ext}") */ file(name: string, part: string, ext: string): string;
    /** @UriBuilder("/pair/{name}.{ext}") */ pair(name: string, ext: string): string;
    /** @UriBuilder("/post/{id}-{slug}") */ post(id: number, slug: string): string;
    /** @UriBuilder("/part/{a}-{n}-{b}.{ext}") */ part(a: string, n: bigint, b: string, ext: "x" | "y.z"): string;
    /** @UriBuilder("/list") */ list(q: string | undefined, tags: string[]): string;
    /** @UriBuilder("/tree/{...path}") */ tree(path: string[]): string;
    /** @UriBuilder("/g/{...group}/-/issues/{n}") */ issue(group: string, n: number): string;
    /** @UriBuilder("/g/{...name}:cancel") */ cancel(name: string[]): string;
    /** @UriBuilder("/deep") */ deep(/** @Param(style = "deep") */ f: { list?: { a: string }[]; map?: Record<string, string> }): string;
  }`);
const matcher = new LinksMatcher();

/** Pairs of 32 characters, each with a number of its own, in no order. */
const numbered = (size, before, after) =>
  Array.from({ length: size / 32 }, (_, index) => {
    const digits = String((index * 7919) % 1000003).padStart(
      32 - before.length - after.length,
      "1",
    );
    return before + digits + after;
  }).join("");

const INPUTS = {
  "brackets in one deep key": ["deep", (size) => `/deep?f[other]${"[a]".repeat(size / 3)}=1`],
  slashes: ["item", (size) => `/item${"/".repeat(size)}a`],
  segments: ["tree", (size) => `/tree${"/a".repeat(size / 2)}`],
  escapes: ["item", (size) => `/item/${"%C3%A9%2".repeat(size / 8)}`],
  "a repeated key": ["list", (size) => `/list?${"q=a&".repeat(size / 4)}`],
  "an array, beside a @ParamMap": ["item", (size) => `/item/a?${"tags=a&".repeat(size / 7)}`],
  "keys without values": ["item", (size) => `/item/a?${"x&".repeat(size / 2)}`],
  "an earlier split": ["post", (size) => `/post/1-${"a-".repeat(size / 2)}`],
  "dots between two texts": ["pair", (size) => `/pair/${".".repeat(size)}`],
  "splits that all fail": [null, (size) => `/part/${"a-.".repeat(size / 3)}x`],
  "a mixed segment's separator": ["file", (size) => `/file/a--${"b-.".repeat(size / 3)}c`],
};

async function compare(label, large, small, rounds, target = LINEAR) {
  const times = await interleave({ large, small }, rounds, 2);
  report(
    label,
    times.large / times.small,
    target,
    `${times.large.toFixed(2)} ms / ${times.small.toFixed(2)} ms`,
  );
}

function resolving([route, make], size) {
  const uri = Buffer.from(make(size)).toString();
  return () => {
    if (matcher.resolve(uri).route !== route)
      throw new Error(`An input did not resolve to ${route}.`);
  };
}

const KIB = 1024;
for (const [name, input] of Object.entries(INPUTS))
  await compare(
    `1 MiB / 100 KiB of ${name}`,
    resolving(input, 1024 * KIB),
    resolving(input, 100 * KIB),
    21,
  );

// These hold so many objects that V8 must move them, which it need not at 100 KiB. A second step
// shows whether that cost grows too: linear is 2, and quadratic 4.
const LARGE = {
  "deep keys of a record": ["deep", (size) => `/deep?${numbered(size, "f[map][k", "]=b&")}`],
  "a rest in the middle": ["issue", (size) => `/g${"/-/issues/1".repeat(size / 11)}`],
  "a rest before text": ["cancel", (size) => `/g${"/a:cancel".repeat(size / 9)}`],
  "deep indexes": ["deep", (size) => `/deep?${numbered(size, "f[list][", "][a]=b&")}`],
};
for (const [name, input] of Object.entries(LARGE)) {
  const [small, middle, large] = [100, 1000, 2000].map((size) => resolving(input, size * KIB));
  await compare(`1,000 / 100 KiB of ${name}`, middle, small, 21, {});
  await compare(`2,000 / 1,000 KiB of ${name}`, large, middle, 21, { atMost: 2.6 });
}

// Reading this is so quick that the operating system's time to supply the array shows, for anyone.
const longArray = (size) => Buffer.from(`/list?q=&${"tags=a&".repeat(size / 7)}`).toString();
for (const [name, read] of Object.entries({
  "an array alone": (uri) => matcher.resolve(uri).params.tags,
  "the same, by URLSearchParams": (uri) => new URLSearchParams(uri).getAll("tags"),
})) {
  const [large, small] = [longArray(1024 * 1024), longArray(100 * 1024)];
  await compare(
    `1 MiB / 100 KiB of ${name}`,
    () => read(large),
    () => read(small),
    21,
    {},
  );
}

function generation(methodOf, count) {
  const cwd = scratch({
    "links.ts": `import type { Int } from "boring-uri";
      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Links {\n${Array.from({ length: count }, (_, index) => methodOf(index)).join("\n")}\n}`,
    // Without the DOM's library, whose cost would hide the routes'.
    "tsconfig.json":
      '{ "compilerOptions": { "module": "nodenext", "lib": ["es2022"], "noEmit": true, "skipLibCheck": true } }',
  });
  const run = async () => {
    if ((await generate({ cwd, cache: false })).diagnostics.length > 0)
      throw new Error("The routes did not generate.");
  };
  return Object.assign(run, { cwd });
}

const plain = (index) =>
  `/** @UriBuilder("/area${index % 40}/${index % 2 ? `page${index}/` : `page${index}-`}{id}") @WithUriData */\nroute${index}(id: number, tab${index}?: "a" | "b"): string;`;
const [many, few] = [generation(plain, 2000), generation(plain, 200)];
await compare("generating 2,000 routes / 200", many, few, 5);

const alike = (index) =>
  `/** @UriBuilder("/{id}.r${index}.{ext}") */ route${index}(id: Int, ext: string): string;`;
await compare(
  "generating 1,600 routes of one rank / 200",
  generation(alike, 1600),
  generation(alike, 200),
  5,
  { atMost: 10 },
);

const tsc = join(REPOSITORY, "node_modules/typescript/bin/tsc");
const compiling =
  ({ cwd }) =>
  () =>
    execFileSync(process.execPath, [tsc], { cwd });
await compare("compiling 2,000 routes / 200", compiling(many), compiling(few), 1, { atMost: 10 });

/** With `isChanged`, every route differs from its record, and so is compared link by link. */
function checking(methodOf, count, isChanged) {
  const { cwd } = generation(methodOf, count);
  execFileSync(process.execPath, [join(REPOSITORY, "dist/cli/main.js"), "--lock"], { cwd });
  const source = join(cwd, "links.ts");
  if (isChanged)
    writeFileSync(source, readFileSync(source, "utf8").replaceAll('"a" | "b"', '"a" | "b" | "c"'));
  return async () => {
    if ((await generate({ cwd })).diagnostics.length > 0) throw new Error("A link broke.");
  };
}
const unmixed = (index) => plain(index).replace("-{id}", "/{id}");
for (const [name, methodOf, isChanged, target] of [
  ["locked", plain, false],
  ["changed", unmixed, true],
  // A matcher tries the mixed segments of one place in turn, and here those grow from 5 to 50.
  ["changed, half of them mixed", plain, true, {}],
]) {
  const [large, small] = [2000, 200].map((count) => checking(methodOf, count, isChanged));
  await compare(`checking 2,000 routes / 200, ${name}`, large, small, 3, target);
}
