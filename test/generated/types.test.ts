import { expect, test } from "vitest";
import { compile } from "../support/compile.js";
import { project } from "../support/scratch.js";

test("resolve narrows, a switch over it is exhaustive, and wrong arguments do not compile", async () => {
  const scratch = project({
    "links.ts": `
      import type { Int } from "boring-uri";
      export type UserId = string & { readonly brand: "user" };
      /** @UriFactory @WithUriMatcher(all = true) */
      export interface Links {
        /** @UriBuilder("/user/{id}") @WithUriData */
        user(id: UserId, tab?: "posts" | "likes", /** @DefaultValue(1) */ page?: Int): string;
        /** @UriBuilder("/search") */
        search(args: { tags: string[] }): string;
      }`,
    "use.ts": `
      import type { Int, UriIssue } from "boring-uri";
      import { LinksImpl, LinksMatcher, UserData } from "./links.generated.js";
      import type { UserId } from "./links.js";

      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      const is = <Expected>() => <Actual>(_: Actual, ..._same: Same<Actual, Expected> extends true ? [] : [never]) => {};

      const link = new LinksMatcher().resolve("");
      switch (link.route) {
        case "user":
          is<{ id: UserId; tab?: "likes" | "posts"; page: Int }>()(link.params);
          break;
        case "search":
          is<string[]>()(link.params.tags);
          // @ts-expect-error: another route's field
          link.params.id;
          break;
        case null:
          is<UriIssue>()(link.error);
          break;
        default:
          link satisfies never;
      }
      // @ts-expect-error: not narrowed
      link.params;
      // @ts-expect-error: not exhaustive
      if (link.route !== "user" && link.route !== null) link satisfies never;

      const links = new LinksImpl();
      links.user("a" as UserId, "likes", 2);
      // @ts-expect-error: not branded
      links.user("a");
      // @ts-expect-error: not listed
      links.user("a" as UserId, "other");
      // @ts-expect-error: missing
      links.search({});

      const parsed = UserData.safeParse("");
      if (parsed.success) {
        is<Int>()(parsed.data.page);
        // @ts-expect-error: readonly
        parsed.data.page = 2;
      }`,
  });
  await scratch.generate();
  expect(compile(scratch)).toBe("");
  expect(scratch.read("links.generated.ts")).not.toMatch(/\bany\b|@ts-/);
});
