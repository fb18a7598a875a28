/** The siblings in fixtures/released are never regenerated: users have committed ones like them. */
import { cpSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { Uri } from "../../dist/runtime/index.js";
import { compile, load } from "../support/compile.js";
import { project, REPOSITORY } from "../support/scratch.js";

test.each(readdirSync(`${REPOSITORY}/fixtures/released`))(
  "what %s wrote still compiles and runs",
  async (release) => {
    const scratch = project();
    cpSync(`${REPOSITORY}/fixtures/released/${release}`, scratch.root, { recursive: true });
    expect(compile(scratch)).toBe("");
    const { FeaturesImpl, FeaturesMatcher, TypesData, RawData, ItemImpl } = await load(
      scratch,
      "features.generated.ts",
    );
    const features = new FeaturesImpl();
    const types = {
      slug: "s",
      big: 1n,
      n: 1.5,
      on: true,
      at: new Date(0),
      uri: Uri.parse("a:b"),
      url: new URL("a:c"),
    };
    const cases = [
      [features.types(...Object.values(types)), "types", types],
      [
        features.paths("n", "b.c", 2, ["x"]),
        "paths",
        { name: "n", kind: "b.c", page: 2, rest: ["x"] },
      ],
      [
        features.raw("a%20b", undefined, [1, 2], { k: "v" }, "p"),
        "raw",
        { path: "a%20b", colour: 255, ids: [1, 2], others: { k: "v" }, part: "p" },
      ],
      [features.byId({ id: 1 }), "byId", { id: 1 }],
      [
        features.byTags({ tags: ["t"] }, { k: ["v"] }),
        "byTags",
        { tags: ["t"], all: { k: ["v"] } },
      ],
    ];
    for (const [uri, route, params] of cases)
      expect(new FeaturesMatcher().resolve(uri)).toMatchObject({ route, params });
    expect(cases.map(([uri]) => String(uri)).slice(1, 3)).toEqual([
      "myapp:///@n.b%2Ec/2/x",
      "myapp://raw/a%20b?colour=ff&ids=1|2&k=v#p",
    ]);
    expect({ ...new TypesData(cases[0][0]) }).toEqual({ ...types, v: 2 });
    expect(RawData.safeParse("/other").error.reason).toBe("no-match");
    expect({ ...new ItemImpl("/a/1?id=2&id=3") }).toEqual({ firstId: "2", allIds: ["2", "3"] });

    // Its configuration still opens, and its sibling is still known as ours.
    expect((await scratch.generate()).diagnostics).toEqual([]);
  },
);
