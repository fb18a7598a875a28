/** That time is linear: ten times the input should cost about ten times as much. */
import { generate } from "../dist/generator.js";
import { interleave, loadSibling, report, scratch } from "./support.js";

/** Twice the linear ratio, as large inputs outgrow the processor's caches. Quadratic would be 100. */
const LINEAR = { atMost: 20 };

const { LinksMatcher } = await loadSibling(`
  /** @UriFactory @WithUriMatcher(all = true) */
  export interface Links {
    /** @UriBuilder("/item/{name}") */ item(name: string, tags: string[], /** @ParamMap */ others: Record<string, string[]>): string;
    /** @UriBuilder("/file/{name}--{part}.{ext}") */ file(name: string, part: string, ext: string): string;
    /** @UriBuilder("/tree/{...path}") */ tree(path: string[]): string;
  }`);
const matcher = new LinksMatcher();

const INPUTS = {
  slashes: ["item", (size) => `/item${"/".repeat(size)}a`],
  segments: ["tree", (size) => `/tree${"/a".repeat(size / 2)}`],
  escapes: ["item", (size) => `/item/${"%C3%A9%2".repeat(size / 8)}`],
  "repeated keys": ["item", (size) => `/item/a?${"tags=a&".repeat(size / 7)}`],
  "keys without values": ["item", (size) => `/item/a?${"x&".repeat(size / 2)}`],
  "a mixed segment's separator": ["file", (size) => `/file/a--${"b-.".repeat(size / 3)}c`],
};

async function compare(label, large, small, rounds) {
  const times = await interleave({ large, small }, rounds, 2);
  report(
    label,
    times.large / times.small,
    LINEAR,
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
