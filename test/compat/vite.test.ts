import { expect, test } from "vitest";
import { factory, project } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";
import { TOOLS } from "./tools.js";

test("under Vite 5, it builds, follows an edit, and lets the process end", () => {
  const scratch = project({
    "links.ts": factory("/first"),
    "main.ts":
      'import { LinksImpl } from "./links.generated.js";\nexport const uri = new LinksImpl().go();',
    "drive.js": `
      import { readFileSync, writeFileSync } from "node:fs";
      import { setTimeout } from "node:timers/promises";
      import boringUri from "boring-uri/vite";
      import { build, createServer, version } from "vite";
      const config = () => ({ configFile: false, logLevel: "silent", plugins: [boringUri()] });
      const lib = { entry: "main.ts", formats: ["es"], fileName: "main" };
      const [{ output }] = await build({ ...config(), build: { write: false, lib } });
      const server = await createServer({ ...config(), server: { middlewareMode: true, hmr: false } });
      await server.restart();
      const load = async () => (await server.ssrLoadModule("/main.ts")).uri;
      const first = await load();
      writeFileSync("links.ts", readFileSync("links.ts", "utf8").replace("first", "second"));
      while ((await load()) === first) await setTimeout(50);
      console.log(version[0], output[0].code.includes("/first"), first, await load());
      await server.close();`,
  }).link("node_modules/vite", `${TOOLS}/vite-5`);
  expect(succeed(scratch.root, "timeout", "120", process.execPath, "drive.js")).toBe(
    "5 true https://example.com/first https://example.com/second\n",
  );
});
