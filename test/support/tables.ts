/** A factory with a matcher, whose routes all have different parameters. */
export function largeTable(count, tags = "", more = "") {
  const methods = Array.from(
    { length: count },
    (_, n) => `/** @UriBuilder("/repos/{owner}/{repo}/r${n}/{id${n}}") */
      op${n}(args: { owner: string; repo: string; id${n}: Int; state${n}?: "open" | "closed" | "all${n}"; labels?: string; since?: string; page?: Int }): string;`,
  );
  return `import type { Int } from "boring-uri";
    /** @UriFactory("https://api.example") @WithUriMatcher(all = true) ${tags} */
    export interface Api { ${[...methods, more].join("\n")} }`;
}
