/** Awkward projects, as a function of a few numbers. Changing one number is an edit. */

/** Where `Registry` and `Globals` get more members from, and the line that brings each in. */
const CARRIERS = [
  { path: "src/more.ts" },
  { path: "src/made/more.d.ts" },
  { path: "far/imported.ts", line: 'import "../far/imported.js";' },
  { path: "far/exported.ts", line: 'export * from "../far/exported.js";' },
  { path: "far/lazy.ts", line: 'export const lazy = () => import("../far/lazy.js");' },
  { path: "far/typed.ts", line: 'export type Typed = typeof import("../far/typed.js");' },
  { path: "libs/mapped.ts", line: 'import type {} from "@/mapped.js";' },
  { path: "node_modules/plug/index.d.ts", line: 'import "plug";' },
  { path: "node_modules/@types/listed/index.d.ts" },
  { path: "far/script.ts", line: 'import "./script.js";' },
];

/** The types that a parameter can have, with the imports that they need. */
export const TYPES = [
  ["Alias", 'import type { Alias } from "./types.js";'],
  ["Merged", 'import type { Merged } from "./barrel.js";'],
  ["Renamed", 'import type { Renamed } from "./barrel.js";'],
  ["all.Kind", 'import type * as all from "./barrel.js";'],
  ["keyof Globals", ""],
  ["Partial<Globals>", ""],
  ["Registry", 'import type { Registry } from "core";'],
  ['keyof import("core").Registry', ""],
  ["Shared", 'import type { Shared } from "shared";'],
  ["Mapped", 'import type { Mapped } from "@/tab.js";'],
  [
    "keyof typeof messages & string",
    'import messages from "./messages.json" with { type: "json" };',
  ],
  ["(typeof SIZES)[number]", 'import { SIZES } from "./sizes.js";'],
  ["Typedef", 'import type { Typedef } from "./sizes.js";'],
  ["Dual", 'import type { Dual } from "dual";'],
  [
    'Pick<Intl.NumberFormatOptions, Extract<keyof Intl.NumberFormatOptions, "notation" | "currency">>',
    "",
  ],
];

export const SOURCES = ["src/a.ts", "src/b.ts", "src/c.ts", "src/d.ts"];
export const KNOBS = 20 + CARRIERS.length * 2;

export function filesOf(knobs) {
  let next = 0;
  const knob = (limit) => knobs[next++] % limit;
  const word = (stem) => `"${stem}${knob(3)}"`;
  const sources = SOURCES.map((name) => {
    const methods = [...new Set([knob(TYPES.length), knob(TYPES.length)])];
    return [
      name,
      `${methods.map((index) => TYPES[index][1]).join("\n")}
      /** @UriFactory */
      export interface Links {
        ${methods.map((index) => `/** @UriBuilder */ ${name[4]}${index}(x: ${TYPES[index][0]}): string;`).join("\n")}
      }`,
    ];
  });
  const [isModule, lib, library, hasTypes] = [knob(2), knob(2), knob(2), knob(2)];
  const carriers = CARRIERS.map(({ path, line }, index) => {
    const [state, isImported] = [knob(4), knob(2)];
    const member = `m${index}${state === 3 ? "?" : ""}: "v${state}"`;
    const added = `import "core"; declare module "core" { interface Registry { ${member} } }
      declare global { interface Globals { ${member} } }`;
    return { path, text: state === 0 ? "export {};" : added, line: isImported ? line : undefined };
  });
  return {
    ...Object.fromEntries(sources),
    ...Object.fromEntries(carriers.map(({ path, text }) => [path, text])),
    // Comes and goes.
    ...(knob(2) === 0 && { "src/more.ts": null, "src/made/more.d.ts": null }),
    ".gitignore": "made",
    "package.json": { type: isModule ? "module" : "commonjs" },
    "tsconfig.json": {
      compilerOptions: {
        module: "nodenext",
        strict: true,
        allowJs: true,
        resolveJsonModule: true,
        lib: [lib ? "es2022" : "es2018"],
        types: hasTypes ? ["listed"] : [],
        paths: { "@/*": [`./libs/${library}/*`, "./libs/*"] },
      },
      include: ["src"],
      references: [{ path: "./shared" }],
    },
    "src/main.ts": `export const first = 1;\n${carriers.map(({ line }) => line ?? "").join("\n")}`,
    "src/script.js": 'import "../far/script.js";',
    "src/globals.d.ts": `interface Globals { g: ${word("global")} }`,
    "src/types.ts": `export type Alias = ${word("alias")} | "other";
      export interface Merged { z: Alias }
      export interface Merged { y?: Kind }
      export enum Kind { A = ${word("kind")}, B = "b" }`,
    "src/barrel.ts": `export * from "./types.js"; export type { ${knob(2) ? "Alias" : "Kind"} as Renamed } from "./types.js";`,
    "src/messages.json": `{ ${word("key")}: "", "hello": "" }`,
    "src/sizes.js": `/** @typedef {{ t?: ${word("def")} }} Typedef */ export const SIZES = /** @type {const} */ (["s", "m"]);`,
    "libs/0/tab.ts": 'export type Mapped = "zero";',
    "libs/1/tab.ts": 'export type Mapped = "one";',
    "node_modules/core/package.json": {},
    "node_modules/plug/package.json": {},
    "node_modules/core/index.d.ts": "export interface Registry { core: string }",
    "node_modules/dual/package.json": { exports: { import: "./i.mjs", require: "./r.cjs" } },
    "node_modules/dual/i.d.mts": 'export type Dual = "import";',
    "node_modules/dual/r.d.cts": 'export type Dual = "require";',
    "shared/package.json": { name: "shared", exports: "./dist/index.js" },
    "shared/tsconfig.json": {
      compilerOptions: { composite: true, rootDir: "src", outDir: "dist" },
      include: ["src"],
    },
    "shared/src/index.ts": `export type Shared = ${word("shared")};`,
  };
}
