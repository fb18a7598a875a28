/** A unit's options and root files, as the compiler reads them. */
import type { Unit, Variant } from "../../model/analysis.js";
import { child, upwards } from "../../model/paths.js";
import { type TS, ts } from "../compiler.js";
import type { DiskHost } from "./host.js";

/** Where there is no tsconfig. */
const DEFAULTS = {
  strict: true,
  target: "esnext",
  module: "preserve",
  jsx: "preserve",
  allowJs: true,
  types: ["*"],
};

const ALL_LIBRARIES = ["lib.esnext.d.ts", "lib.dom.d.ts"];

export function readTsconfig(path: string, host: DiskHost): TS.ParsedCommandLine | undefined {
  const quiet = { ...host, onUnRecoverableConfigFileDiagnostic: () => undefined };
  return ts.getParsedCommandLineOfConfigFile(path, undefined, quiet as TS.ParseConfigFileHost);
}

/** Whether the project's own compiler, and so its editor, is older than TypeScript 6. */
function hasOlderCompiler(folder: string, host: DiskHost): boolean {
  const manifest = Array.from(upwards(folder), (above) =>
    child(above, "node_modules/typescript/package.json"),
  ).find((path) => host.fileExists(path));
  return /"version"\s*:\s*"[0-5]\./.test((manifest && host.readFile(manifest)) ?? "");
}

/** What TypeScript 5 takes for options that are not given, where 6 differs. */
function applyOlderDefaults(options: TS.CompilerOptions): void {
  const { CommonJS, ES2015, ESNext } = ts.ModuleKind;
  options.types ??= ["*"];
  options.libReplacement ??= true;
  if (options.module === CommonJS || (options.module ?? options.target) === undefined)
    options.moduleResolution ??= ts.ModuleResolutionKind.Node10;
  // There, these meant the "classic" rules, which find no package.
  const module = options.module ?? ES2015;
  if (module >= ES2015 && module <= ESNext)
    options.moduleResolution ??= ts.ModuleResolutionKind.Node10;
}

export function readConfig(unit: Unit, { wide }: Variant, host: DiskHost): TS.ParsedCommandLine {
  const config =
    unit.tsconfig === undefined
      ? ts.parseJsonConfigFileContent(
          { compilerOptions: DEFAULTS, include: unit.include, exclude: unit.exclude },
          host,
          unit.folder,
        )
      : readTsconfig(unit.tsconfig, host);
  if (!config) throw new Error("the tsconfig cannot be read");
  const { options } = config;
  if (unit.tsconfig !== undefined && hasOlderCompiler(unit.folder, host))
    applyOlderDefaults(options);
  // `null` in a type counts even where `strict` is off.
  options.strictNullChecks = true;
  if (wide) {
    options.noLib = false;
    options.noResolve = false;
    options.lib = [...(options.lib ?? []), ...ALL_LIBRARIES];
    options.types = [...(options.types ?? []), "*"];
    // The sources of a referenced project may need its globals, as its output would not.
    for (const reference of config.projectReferences ?? []) {
      const { fileNames = [] } =
        readTsconfig(ts.resolveProjectReferencePath(reference), host) ?? {};
      config.fileNames.push(...fileNames.filter((path) => /\.d\.[mc]?ts$/.test(path)));
    }
  }
  return config;
}

/** The options that bear on types. Those that hold paths matter only through where imports lead. */
export function describeOptions(options: TS.CompilerOptions): string {
  const isPath = (value: unknown) => typeof value === "string" && /^(?:[a-z]:)?\//i.test(value);
  return JSON.stringify(
    Object.entries(options).filter(
      ([name, value]) => name !== "paths" && value !== undefined && ![value].flat().some(isPath),
    ),
  );
}
