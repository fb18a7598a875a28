import { buildSync } from "esbuild";

/** What a bundler makes of a module in that folder, minified. */
export function bundle(resolveDir, contents, options = {}) {
  const usual = { bundle: true, minify: true, format: "esm", target: "es2022", write: false };
  return buildSync({ stdin: { contents, resolveDir }, ...usual, ...options }).outputFiles[0].text;
}
