/** A field's type is what the whole program of its tsconfig says. */
import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { readFields } from "../support/fields.js";
import { factory, project, Scratch } from "../support/scratch.js";

const using = (type, name, from) =>
  factory("/a", `x: ${type}`, `import type { ${name} } from "${from}";`);
const CORE = { "node_modules/core/index.d.ts": "export interface Q { a: string }" };
const PLUG = 'import "core"; declare module "core" { interface Q { b?: string } }';
const KEYS = using("keyof Q", "Q", "core");
const tsconfig = (compilerOptions, rest = { include: ["src"] }) => ({
  "tsconfig.json": {
    compilerOptions: { module: "preserve", strict: true, lib: ["es2022"], ...compilerOptions },
    ...rest,
  },
});
const TAB = 'export type Tab = "new";';
const STALE = 'export type Tab = "stale";';

test.each([
  [
    "a package that adds to another",
    {
      ...CORE,
      "node_modules/plug/index.d.ts": PLUG,
      "src/a.ts": `import "plug";${using("Q", "Q", "core")}`,
    },
    ["a: text", "b?: text"],
  ],
  ...Object.entries({
    "`types`": { ...tsconfig({ types: ["plug"] }), "node_modules/@types/plug/index.d.ts": PLUG },
    "`@types`, under TypeScript 5": {
      "node_modules/typescript/package.json": { version: "5.9.3" },
      "node_modules/@types/plug/index.d.ts": PLUG,
    },
    "a `paths` library": {
      ...tsconfig({ paths: { lib: ["./libs/plug.ts"] } }),
      "libs/plug.ts": PLUG,
      "src/b.ts": 'import "lib";',
    },
    "a file that only an import reaches": {
      "src/b.ts": 'export const b = 1;\n\nexport * from "../far/one";',
      "far/one.ts": 'import type {} from /* ! */ "./two";',
      "far/two.ts": PLUG,
    },
    "a dynamic import": {
      "src/b.ts": "export const b = /`/;\nexport const load = () => import(`../far/two`);",
      "far/two.ts": PLUG,
    },
    "a reference line": {
      "src/b.ts": '/// <reference path="../far/two.d.ts" />\nexport {};',
      "far/two.d.ts": PLUG,
    },
    "a JavaScript file's import": {
      ...tsconfig({ allowJs: true }),
      "src/b.js": 'require("../far/two");',
      "far/two.ts": PLUG,
    },
    "the JSX runtime": {
      ...tsconfig({ jsx: "react-jsx", jsxImportSource: "plug" }),
      "src/b.tsx": "export {};",
      "node_modules/plug/jsx-runtime.d.ts": PLUG,
    },
    "an included dot-folder": {
      ...tsconfig({}, { include: ["src", ".nuxt/*.d.ts"] }),
      ".nuxt/types.d.ts": PLUG,
    },
  }).map(([name, files]) => [
    `an augmentation from ${name}`,
    { ...CORE, "src/a.ts": KEYS, ...files },
    ["x: a|b"],
  ]),
  [
    "no augmentation that nothing reaches",
    { ...CORE, "src/a.ts": KEYS, "far/two.ts": PLUG, "node_modules/@types/plug/index.d.ts": PLUG },
    ["x: a"],
  ],
  [
    "a global in a folder that git ignores",
    {
      ".gitignore": "made",
      "src/made/g.d.ts": 'type Tab = "new";',
      "src/a.ts": factory("/a", "x: Tab"),
    },
    ["x: new"],
  ],
  [
    "a script whose export is in a comment",
    { "src/g.ts": '/*\nexport {};\n*/ type Tab = "new";', "src/a.ts": factory("/a", "x: Tab") },
    ["x: new"],
  ],
  [
    "a UMD global",
    { "src/g.d.ts": `${TAB}\nexport as namespace Lib;`, "src/a.ts": factory("/a", "x: Lib.Tab") },
    ["x: new"],
  ],
  [
    "`imports` into the output folder",
    {
      ...tsconfig({ module: "nodenext", rootDir: "src", outDir: "dist" }),
      "package.json": { type: "module", imports: { "#*": "./dist/*.js" } },
      "src/tab.ts": TAB,
      "dist/tab.d.ts": STALE,
      "src/a.ts": using("Tab", "Tab", "#tab"),
    },
    ["x: new"],
  ],
  [
    "JSON",
    {
      "src/en.json": { hello: "", bye: "" },
      "src/a.ts": factory(
        "/a",
        "x: keyof typeof messages & string",
        'import messages from "./en.json";',
      ),
    },
    ["x: bye|hello"],
  ],
  [
    "JavaScript",
    {
      ...tsconfig({ allowJs: true }),
      "src/b.js":
        '/** @typedef {object} Q\n * @property {"one"} z\n * @property {number} [y] */\nexport const PATH = "/a";',
      "src/a.ts": using("Q", "Q, PATH", "./b.js").replace('"/a"', "PATH"),
    },
    ["z: one", "y?: number"],
  ],
  ...["require", "import"].map((condition) => [
    `the ${condition} condition`,
    {
      ...tsconfig({ module: "nodenext" }),
      "package.json": { type: condition === "import" ? "module" : "commonjs" },
      "node_modules/tabs/package.json": {
        exports: { [condition]: "./new.js", default: "./old.js" },
      },
      "node_modules/tabs/new.d.ts": TAB,
      "node_modules/tabs/old.d.ts": STALE,
      "src/a.ts": using("Tab", "Tab", "tabs"),
    },
    ["x: new"],
  ]),
  [
    "an import that only a bundler would follow",
    {
      ...tsconfig({ module: "nodenext" }),
      "package.json": { type: "module" },
      ...CORE,
      "src/a.ts": KEYS,
    },
    ["x: a"],
  ],
  [
    "arrays, under noLib",
    { ...tsconfig({ noLib: true, lib: undefined }), "src/a.ts": factory("/a", "x: string[]") },
    ["x: text"],
  ],
  [
    "keys, whatever the values import",
    {
      "src/a.ts": factory(
        "/a",
        "x: keyof typeof pages",
        'import Home from "./Home.vue"; const pages = { home: Home };',
      ),
    },
    ["x: home"],
  ],
  [
    "null, where strict is off",
    { ...tsconfig({ strict: false }), "src/a.ts": factory("/a", "x: string | null") },
    ["x?: text"],
  ],
  [
    "URL and newer built-ins, under a narrow lib",
    {
      ...tsconfig({ lib: ["es5"] }),
      "src/a.ts": factory(
        "/a",
        "x: URL, y: (typeof A)[0]",
        "const A = Object.values({ a: 1 } as const);",
      ),
    },
    ["x: url", "y: 1"],
  ],
  [
    "no tsconfig, and not its ignored output",
    {
      "tsconfig.json": null,
      "package.json": {},
      ".gitignore": "dist",
      "dist/g.d.ts": 'type Tab = "stale";',
      "src/g.ts": 'type Tab = "new";',
      "src/a.ts": factory("/a", "x: Tab, y: URL"),
    },
    ["x: new", "y: url"],
  ],
  [
    "a constant that only a tag imports",
    {
      "far/path.ts": 'export const PATH = "/{x}";',
      "src/a.ts": factory("/a", "x: string").replace('"/a"', 'import("../far/path").PATH'),
    },
    ["x: text"],
  ],
])("it sees %s", async (_, files, fields) => {
  expect(await readFields(new Scratch({ ...tsconfig({}), ...files }))).toEqual({
    routes: { go: fields },
    problems: "",
  });
});

test("the library is the project's", async () => {
  const fieldsUnder = async (lib) =>
    (await readFields(project({ "a.ts": factory("/a", "x: Intl.DateTimeFormatOptions") }, { lib })))
      .routes.go;
  expect(await fieldsUnder(["es2022"])).toHaveLength(20);
  expect(await fieldsUnder(["es2022"])).toContain("dateStyle?: full|long|medium|short");
  expect(await fieldsUnder(["es5"])).toHaveLength(13);
});

test("a namespace that the project adds to keeps its other members", async () => {
  const files = {
    "env.d.ts": "namespace NodeJS { interface ProcessEnv { A: string } }",
    "a.ts": factory("/a", "x: NodeJS.Platform"),
  };
  const { routes } = await readFields(project(files, { types: ["node"] }).install("@types/node"));
  expect(routes.go[0]).toContain("linux");
});

test.each([[{}], [{ "tabs/dist/index.d.ts": STALE }]])(
  "a referenced project is read from its sources (%j)",
  async (built) => {
    const scratch = new Scratch({
      "tabs/package.json": { name: "tabs", exports: "./dist/index.js" },
      "tabs/tsconfig.json": {
        compilerOptions: { composite: true, rootDir: "src", outDir: "dist" },
        include: ["src"],
      },
      "tabs/src/index.ts": `/** @TypeAdapter(codes) */ export type Code = string; ${TAB}
      export declare const codes: { serialize(x: string): string; deserialize(x: string): string };`,
      "app/tsconfig.json": { references: [{ path: "../tabs" }] },
      "app/a.ts": using("Tab, y: Code", "Code, Tab", "tabs"),
      ...built,
    }).link("node_modules/tabs", "tabs");
    expect((await scratch.generate()).diagnostics).toEqual([]);
    expect(scratch.read("app/a.generated.ts")).toContain('["new"]');
    expect(scratch.read("app/a.generated.ts")).toMatch(/codes[\w, ]* \} from "tabs"/);
  },
);

test("a chain of imports that is too long for the compiler's stack is followed to its end", async () => {
  const chain = Array.from({ length: 2500 }, (_, n) => [`far/${n}.ts`, `import "./${n + 1}";`]);
  const files = {
    ...Object.fromEntries(chain),
    "far/2500.ts": PLUG,
    "src/a.ts": `import "../far/0";${KEYS}`,
  };
  expect((await readFields(new Scratch({ ...tsconfig({}), ...CORE, ...files }))).routes.go).toEqual(
    ["x: a|b"],
  );
});

test("the imports of a source that the tsconfig leaves out change no other's result", async () => {
  const files = {
    "far/two.ts": PLUG,
    "far/a.ts": `import "./two";${KEYS.replace("go", "far")}`,
    "far/b.ts": KEYS,
  };
  const { routes } = await readFields(new Scratch({ ...tsconfig({}), ...CORE, ...files }));
  expect(routes).toEqual({ far: ["x: a|b"], go: ["x: a"] });
});

test("an @types package that is installed later takes the error away", async () => {
  const scratch = project({
    "package.json": { devDependencies: { "@types/tabs": "1" } },
    "a.ts": factory("/a", "x: Tab"),
  });
  scratch.write({ "node_modules/@types/other/index.d.ts": "" });
  expect((await scratch.generate()).errors).toBe(1);
  scratch.write({ "node_modules/@types/tabs/index.d.ts": 'type Tab = "a";' });
  expect(await scratch.generate()).toMatchObject({ errors: 0, written: ["a.generated.ts"] });
});

test("under moduleSuffixes, the sibling imports an adapter without the suffix", async () => {
  const adapter =
    "export const upper: { serialize(x: string): string; deserialize(x: string): string } = { serialize: String, deserialize: String };";
  const source = factory("/a", '/** @TypeAdapter(import("./ad.js").upper) */ x: string');
  const scratch = project(
    { "ad.ios.ts": adapter, "ad.android.ts": adapter, "a.ts": source },
    { moduleSuffixes: [".ios", ""] },
  );
  await scratch.generate();
  expect(scratch.read("a.generated.ts")).toContain('import { upper } from "./ad.js";');
  expect(compile(scratch)).toBe("");
});

test("a source does not rest on its own sibling, even once that exists", async () => {
  const source = (type) =>
    factory("/a", `x: ${type}`, 'import type { LinksImpl } from "./a.generated.js";');
  const scratch = project({ "a.ts": source("string") });
  await scratch.generate();
  scratch.write({ "a.ts": source("keyof LinksImpl & string") });
  expect((await readFields(scratch)).problems).toContain("is the sibling that is being generated");
});

test.each([
  [
    "an import in a barrel",
    { "b.ts": 'export { Tab } from "./gone.js";' },
    'the import of "./gone.js" in b.ts leads to no file',
  ],
  [
    "a star in a barrel",
    { "b.ts": 'export * from "gone";' },
    'the import of "gone" in b.ts leads to no file',
  ],
  [
    "a package's import",
    {
      "b.ts": 'export * from "p";',
      "node_modules/p/package.json": {},
      "node_modules/p/index.d.ts": 'export type Tab = import("peer").Tab;',
    },
    'the import of "peer" in node_modules/p/index.d.ts leads to no file',
  ],
  [
    "a name that is not exported",
    { "b.ts": "export {};" },
    'the import of "./b.js" in a.ts leads to no declaration of Tab',
  ],
  ["JavaScript without allowJs", { "b.js": "export {};" }, '"allowJs"'],
  [
    "Yarn Plug'n'Play",
    { "b.ts": 'export * from "tabs";', ".pnp.cjs": "" },
    "under Yarn Plug'n'Play",
  ],
  ["a missing Int", { "b.ts": "export type Tab = Int;" }, 'import type { Int } from "boring-uri";'],
])("BU3006 names the cause: %s", async (_, files, cause) => {
  const { problems } = await readFields(
    project({ "a.ts": using("Tab", "Tab", "./b.js"), ...files }),
  );
  expect(problems).toMatch(/^a\.ts\(\d+,\d+\): error BU3006/);
  expect(problems).toContain(cause);
});

test.each(["keyof Gone & string", "Partial<Child>"])(
  "a name that fails inside %s is a warning",
  async (type) => {
    const head =
      'import type { Gone } from "./gone.js"; interface Child extends Gone { a: string }';
    const { problems } = await readFields(project({ "a.ts": factory("/a", `x: ${type}`, head) }));
    expect(problems).toContain(
      'warning BU3006: Gone does not resolve, so fields or values may be missing: the import of "./gone.js"',
    );
  },
);

test("a syntax error counts only in a declaration that is used", async () => {
  const problemsWith = async (text) =>
    (await readFields(project({ "a.ts": using("Tab", "Tab", "./b.js"), "b.ts": text }))).problems;
  expect(await problemsWith(`${TAB}\nfunction f() { let = ; }`)).toBe("");
  expect(await problemsWith('export type Tab = "a" | ;')).toContain("b.ts(1,25): error BU1017");
});

test("a referenced project has its own globals, and its adapters are imported from its output", async () => {
  const scratch = new Scratch({
    "lib/package.json": { name: "lib", main: "./dist/index.js" },
    "lib/tsconfig.json": {
      compilerOptions: { composite: true, rootDir: "src", outDir: "dist" },
      include: ["src"],
    },
    "lib/src/env.d.ts": 'declare const MODES: readonly ["dark"];',
    "lib/src/index.ts": 'export type { Code } from "./code.js"; export const mode = MODES[0];',
    "lib/src/code.ts": `/** @TypeAdapter(codes) */ export type Code = string;
      export declare const codes: { serialize(x: string): string; deserialize(x: string): string };`,
    "app/tsconfig.json": { references: [{ path: "../lib" }] },
    "app/a.ts": using("Code, y: typeof mode", "Code, mode", "lib"),
  }).link("node_modules/lib", "lib");
  expect((await scratch.generate()).diagnostics).toEqual([]);
  expect(scratch.read("app/a.generated.ts")).toContain(
    'import { codes } from "../lib/dist/code.js";',
  );
});

test("sources that the tsconfig leaves out share a program, until one of them brings in globals", async () => {
  const outsiders = ["a", "b", "c"].map((name) => [`far/${name}.ts`, KEYS.replace("go", name)]);
  const scratch = new Scratch({
    ...tsconfig({}),
    ...CORE,
    "plug.ts": PLUG,
    ...Object.fromEntries(outsiders),
  });
  const cached = { cache: true, cacheDir: ".cache" };
  expect((await readFields(scratch, cached)).routes).toEqual({
    a: ["x: a"],
    b: ["x: a"],
    c: ["x: a"],
  });
  expect(JSON.parse(scratch.read(".cache/boring-uri-cache.json"))[1].programs).toHaveLength(2);
  scratch.write({ "far/b.ts": `import "../plug";${KEYS.replace("go", "b")}` });
  expect((await readFields(scratch, cached)).routes).toEqual({
    a: ["x: a"],
    b: ["x: a|b"],
    c: ["x: a"],
  });
});
