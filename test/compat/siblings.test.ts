/** Siblings, and the copy of the runtime, under other people's tools. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { project } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";
import { largeTable } from "../support/tables.js";
import { CONFIG, featureProject, TOOLS } from "./tools.js";

const STYLES = {
  "nodenext, ES modules": [{}, {}],
  "nodenext, CommonJS": [{ "package.json": { type: "commonjs" } }, { verbatimModuleSyntax: false }],
  bundler: [{}, { module: "esnext", moduleResolution: "bundler" }],
};

test.each(Object.entries(STYLES))(
  "compile with TypeScript 5.9, 6 and 7 under %s",
  async (_, [files, options]) => {
    const scratch = await featureProject(files, {
      ...options,
      skipLibCheck: false,
      outDir: "out",
      rootDir: "src",
    });
    const versions = ["typescript-5", "typescript", "typescript-7"].map((name) => {
      const tsc = (...args) =>
        succeed(scratch.root, process.execPath, `${TOOLS}/${name}/bin/tsc`, ...args);
      tsc("-p", ".");
      return tsc("--version");
    });
    expect(versions.join("")).toMatch(/ 5\.9\..* 6\..* 7\./s);
  },
);

test("run as CommonJS, also where an ES module cannot be required", async () => {
  const scratch = await featureProject(
    { "package.json": { type: "commonjs" } },
    { verbatimModuleSyntax: false, outDir: "out", rootDir: "src" },
  );
  succeed(scratch.root, process.execPath, `${TOOLS}/typescript/bin/tsc`);
  const script =
    'new (require("./out/media.generated.js").MediaUrisImpl)().buildPhotoUri(1, 2).lastPathSegment';
  for (const flags of [[], ["--no-experimental-require-module"]])
    expect(succeed(scratch.root, process.execPath, ...flags, "-p", script)).toBe("1\n");
});

test.each([
  ["the package", "boring-uri", {}],
  ["a copy of the runtime", "./src/uri/index.js", { runtime: "src/uri" }],
])(
  "compile with Hermes after React Native's transform, and work with %s",
  async (_, runtime, config) => {
    const scratch = await featureProject({
      "boring-uri.config.json": { ...CONFIG, ...config },
      "app.js": `
      import * as features from "./src/features.generated.js";
      import * as runtime from "${runtime}";
      import { LinksImpl, LinksMatcher, UserData } from "./src/links.generated.js";
      const uri = new LinksImpl().user(42);
      globalThis.kept = [features, runtime];
      globalThis.result = JSON.stringify([Object.keys(new UserData(uri)), new LinksMatcher().resolve("photos://help/é/b").params,
        new UserData(uri).toString(), runtime.Uri.parse("a://b?c=1&d").getQueryParameterNames(), new features.FeaturesMatcher().resolve("/raw/a?k=v").params]);`,
    });
    const require = createRequire(`${TOOLS}/`);
    const transform = (filename) =>
      require("@babel/core").transformSync(readFileSync(filename, "utf8"), {
        filename,
        babelrc: false,
        configFile: false,
        presets: [[require("@react-native/babel-preset"), { disableImportExportTransform: true }]],
      }).code;
    const plugin = {
      name: "babel",
      setup: (host) =>
        host.onLoad({ filter: /\.ts$|\/dist\/|app\.js$/ }, ({ path }) => ({
          contents: transform(path),
        })),
    };
    await build({
      entryPoints: [scratch.path("app.js")],
      outfile: scratch.path("bundle.js"),
      bundle: true,
      target: "es2019",
      nodePaths: [TOOLS],
      plugins: [plugin],
    });

    const folder = { linux: "linux64-bin", darwin: "osx-bin", win32: "win64-bin" }[
      process.platform
    ];
    succeed(
      scratch.root,
      `${TOOLS}/hermes-compiler/hermesc/${folder}/hermesc`,
      "-emit-binary",
      "-O",
      "-w",
      "-out",
      "bundle.hbc",
      "bundle.js",
    );
    const sandbox = {};
    runInNewContext(scratch.read("bundle.js"), sandbox);
    expect(JSON.parse(sandbox.result)).toEqual([
      ["id"],
      { topic: ["é", "b"] },
      "https://photos.example/user/42",
      ["c", "d"],
      { path: "a", colour: 255, others: { k: "v" } },
    ]);
  },
);

test("a matcher of 2,000 routes with different parameters compiles with each of them", async () => {
  const scratch = project({ "api.ts": largeTable(2000) }, { noEmit: true });
  expect((await scratch.generate()).diagnostics).toEqual([]);
  for (const name of ["typescript-5", "typescript", "typescript-7"])
    expect(succeed(scratch.root, process.execPath, `${TOOLS}/${name}/bin/tsc`)).toBe("");
});
