import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "./support/command.js";
import { compile } from "./support/compile.js";
import { project, REPOSITORY } from "./support/scratch.js";

test.each(["example", "http", "notes"])(
  "the siblings committed in fixtures/%s are current",
  (name) => {
    const { status, stdout } = run(
      { root: REPOSITORY },
      `fixtures/${name}`,
      "--check",
      "--no-cache",
    );
    expect(status, stdout).toBe(0);
  },
);

test("the example builds, reads and matches its URIs", () => {
  const scratch = project({}, { types: ["node"] }).install("@types/node");
  cpSync(`${REPOSITORY}/fixtures/example/src`, scratch.root, { recursive: true });
  expect(compile(scratch)).toBe("");
  expect(
    execFileSync(process.execPath, [scratch.path("out/main.js")], { encoding: "utf8" }),
  ).toMatchInlineSnapshot(`
    "https://photos.example/user/42?tab=likes
    https://photos.example/search?q=cute%20cats&tags=indoor,black%2Cwhite&page=1
    https://photos.example/map?at=53.9%2C27.56&zoom=2.5#old%20town
    {"id":42,"tab":"likes"}
    {"text":"cute cats","tags":["indoor","black,white"],"page":1}
    photos://user/me -> ownProfile {}
    /download/sunset.v2.png -> download {"name":"sunset.v2","format":"png"}
    /search -> "text" is missing; it must be text.
    /nowhere -> No route fits the URI.
    content://example.photos.media/video/24?fileSize=400&duration=12.5 is a VIDEO (video/mp4)
    File 24 plays for 12.5 s
    "
  `);
});
