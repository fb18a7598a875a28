/** That time is linear: ten times the input should cost about ten times as much. */
import { generate } from "../dist/generator.js";
import { interleave, loadSibling, report, scratch } from "./support.js";

/** Somewhat above 10, as large results need fresh memory. Quadratic would be 100. */
const LINEAR = { atMost: 15 };

const { LinksMatcher } = await loadSibling(`
  /** @UriFactory @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/item/{name}") */ item(name: string, tags: string[], /** @ParamMap */ others: Record<string, string[]>): string;
    /** @UriBuilder("/file/{name}--{part}.{ext}") */ file(name: string, part: string, ext: string): string;
    /** @UriBuilder("/list") */ list(q: string | undefined, tags: string[]): string;
    /** @UriBuilder("/tree/{...path}") */ tree(path: string[]): string;
  }`);
const matcher = new LinksMatcher();

const INPUTS = {
  slashes: ["item", (size) => `/item${"/".repeat(size)}a`],
  segments: ["tree", (size) => `/tree${"/a".repeat(size / 2)}`],
  escapes: ["item", (size) => `/item/${"%C3%A9%2".repeat(size / 8)}`],
  "a repeated key": ["list", (size) => `/list?${"q=a&".repeat(size / 4)}`],
  "an array, beside a @ParamMap": ["item", (size) => `/item/a?${"tags=a&".repeat(size / 7)}`],
  "keys without values": ["item", (size) => `/item/a?${"x&".repeat(size / 2)}`],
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

for (const [name, [route, make]] of Object.entries(INPUTS)) {
  const resolve = (size) => {
    const uri = Buffer.from(make(size)).toString();
    return () => {
      if (matcher.resolve(uri).route !== route)
        throw new Error(`The input of ${name} did not resolve.`);
    };
  };
  await compare(`1 MiB / 100 KiB of ${name}`, resolve(1024 * 1024), resolve(100 * 1024), 21);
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

function generation(count) {
  const methods = Array.from(
    { length: count },
    (_, index) =>
      `/** @UriBuilder("/area${index % 40}/${index % 2 ? `page${index}/` : `page${index}-`}{id}") @WithUriData */\nroute${index}(id: number, tab?: "a" | "b"): string;`,
  );
  const cwd = scratch({
    "links.ts": `/** @UriFactory @WithUriMatcher(all = true) */\nexport interface Links {\n${methods.join("\n")}\n}`,
  });
  return async () => {
    if ((await generate({ cwd, cache: false })).diagnostics.length > 0)
      throw new Error("The routes did not generate.");
  };
}

await compare("generating 2,000 routes / 200", generation(2000), generation(200), 5);
