/** Where imports lead: by the compiler's rules, except for our own package and in a wide program. */
import { basename } from "node:path";
import { isInside, RUNTIME_SOURCES } from "../../model/paths.js";
import { SOURCE_EXTENSION } from "../../model/sibling.js";
import { type TS, ts } from "../compiler.js";
import { IS_CASE_SENSITIVE } from "./host.js";

/** The tool's own copy answers for these, whether or not the package is installed yet. */
const OWN_ENTRIES = new Map([
  ["boring-uri", "index"],
  ["boring-uri/v1", "v1"],
  ["boring-uri/v2", "v2"],
  ["boring-uri/v2/deep", "v2-deep"],
  ["boring-uri/v2/read", "v2-read"],
  ["boring-uri/v2/write", "v2-write"],
]);

const BUNDLER: TS.CompilerOptions = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};
/** The second reaches past a package's `exports`, as the old `node` rules do. */
const LENIENT_RULES = [BUNDLER, { ...BUNDLER, resolvePackageJsonExports: false }];

export function canonical(path: string): string {
  return IS_CASE_SENSITIVE ? path : path.toLowerCase();
}

export interface Request {
  specifier: string;
  importer: string;
  mode: TS.ResolutionMode;
  /** The referenced project that the importer belongs to. */
  reference?: TS.ResolvedProjectReference | undefined;
}

export class Resolver {
  readonly cache: TS.ModuleResolutionCache;
  readonly #options: TS.CompilerOptions;
  readonly #lenient: { options: TS.CompilerOptions; cache: TS.ModuleResolutionCache }[];

  constructor(folder: string, options: TS.CompilerOptions, isLenient: boolean) {
    this.#options = options;
    this.cache = ts.createModuleResolutionCache(folder, canonical, options);
    this.#lenient = (isLenient ? LENIENT_RULES : []).map((rules) => {
      const lenient = { ...options, ...rules };
      return {
        options: lenient,
        cache: ts.createModuleResolutionCache(folder, canonical, lenient),
      };
    });
  }

  resolve(
    { specifier, importer, mode, reference }: Request,
    host: TS.ModuleResolutionHost,
  ): TS.ResolvedModuleWithFailedLookupLocations {
    const own = isInside(RUNTIME_SOURCES, importer)
      ? basename(specifier, ".js")
      : OWN_ENTRIES.get(specifier);
    if (own !== undefined) {
      const resolvedFileName = `${RUNTIME_SOURCES}/${own}.ts`;
      return { resolvedModule: { resolvedFileName, extension: ts.Extension.Ts } };
    }
    const { cache } = this;
    const exact = ts.resolveModuleName(
      specifier,
      importer,
      this.#options,
      host,
      cache,
      reference,
      mode,
    );
    for (const { options, cache } of exact.resolvedModule ? [] : this.#lenient) {
      const found = ts.resolveModuleName(specifier, importer, options, host, cache);
      if (SOURCE_EXTENSION.test(found.resolvedModule?.resolvedFileName ?? "")) return found;
    }
    return exact;
  }
}
