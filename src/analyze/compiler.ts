import { createRequire } from "node:module";
import type * as TsMorph from "ts-morph";

// `import` would first scan all of ts-morph for its export names, which takes a fifth longer.
const tsMorph: typeof TsMorph = createRequire(import.meta.url)("ts-morph");

export const Project: typeof TsMorph.Project = tsMorph.Project;
export const ts: typeof TsMorph.ts = tsMorph.ts;
export type { ts as TS } from "ts-morph";
