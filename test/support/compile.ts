/** Compiles and loads what the generator wrote. */
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import ts from "typescript";
import { expect } from "vitest";
import { formatDiagnostic } from "../../dist/model/diagnostic.js";
import { project } from "./scratch.js";

const libraries = new Map();

/** A host that parses each standard library only once. */
export function libraryHost(scratch, options) {
  const host = ts.createCompilerHost(options);
  const parse = host.getSourceFile;
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes("/typescript/lib/")) return parse(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, parse(name, ...rest));
    return libraries.get(name);
  };
  host.getCurrentDirectory = () => scratch.root;
  return host;
}

/** Type-checks a project and writes its JavaScript to `out`. Gives the errors as text. */
export function compile(scratch) {
  const config = ts.getParsedCommandLineOfConfigFile(
    scratch.path("tsconfig.json"),
    { rootDir: scratch.root, outDir: scratch.path("out") },
    { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
  );
  const host = libraryHost(scratch, config.options);
  const program = ts.createProgram(config.fileNames, config.options, host);
  const diagnostics = [...config.errors, ...ts.getPreEmitDiagnostics(program)];
  program.emit();
  return ts.formatDiagnostics(diagnostics, host);
}

export function load(scratch, name) {
  return import(pathToFileURL(scratch.path(`out/${name.replace(/\.ts$/, ".js")}`)).href);
}

/** Loads the sibling of a source that imports no other, without the time that checking its types takes. */
export function loadSibling(scratch, source) {
  for (const name of [source, `${source}.generated`]) {
    const { code } = transformSync(scratch.read(`${name}.ts`), { loader: "ts" });
    scratch.write({ [`out/${name}.js`]: code });
  }
  return load(scratch, `${source}.generated.ts`);
}

/** Generates, compiles and loads a project, giving the exports of all its modules together. */
export async function buildProject(scratch, expectedCodes = []) {
  const { diagnostics } = await scratch.generate({ cache: false });
  const others = diagnostics.filter(({ code }) => !expectedCodes.includes(code));
  expect(others.map(formatDiagnostic).join("\n")).toBe("");
  expect(compile(scratch)).toBe("");
  const modules = scratch.list().filter((name) => /^(?!out\/).*(?<!\.d)\.ts$/.test(name));
  return Object.assign({}, ...(await Promise.all(modules.map((name) => load(scratch, name)))));
}

/** `files` may be the text of one source. */
export function build(files, compilerOptions = {}) {
  return buildProject(
    project(typeof files === "string" ? { "links.ts": files } : files, compilerOptions),
  );
}
