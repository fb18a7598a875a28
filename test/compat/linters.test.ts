/** Linters and formatters, on siblings and on tags. */
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { ArgumentParser } from "../../dist/analyze/tags/arguments.js";
import { declaration, PRELUDE, realize, settled } from "../generated/declarations.js";
import { run } from "../support/command.js";
import { project, REPOSITORY } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";
import { featureProject, TOOLS } from "./tools.js";

const read = (name) => readFileSync(`${REPOSITORY}/${name}`, "utf8");
const BIOME = `${REPOSITORY}/node_modules/.bin/biome`;
const [ESLINT, PRETTIER] = ["eslint", "prettier"].map((name) => `${TOOLS}/.bin/${name}`);
const TYPED = "{ languageOptions: { parserOptions: { projectService: true } } }";
const configOf = (list) => `import tseslint from "typescript-eslint";\nexport default [${list}];\n`;

function withTools(scratch) {
  for (const name of [
    "typescript-eslint",
    "prettier-plugin-jsdoc",
    "eslint-plugin-jsdoc",
    "eslint-plugin-tsdoc",
  ])
    scratch.link(`node_modules/${name}`, `${TOOLS}/${name}`);
  return scratch;
}

test("siblings raise nothing under strictTypeChecked or Biome's rules, even when not ignored", async () => {
  const factories = fc.sample(declaration, { seed: 5, numRuns: 60 }).map(
    (
      drawn,
      nth,
    ) => `/** @UriFactory("https://a.example"${drawn.options.map((name) => `, ${name} = true`).join("")})
      ${nth % 2 ? "@WithRoutes" : ""} @WithUriMatcher(all = true) */
      export interface Links${nth} {\n${realize(settled(drawn), `go${nth}`, nth % 3 ? "@WithUriData" : "").source}\n}`,
  );
  const scratch = await featureProject(
    {
      "src/drawn.ts": PRELUDE + factories.join("\n"),
      "src/readme.ts": /```ts\n(.*?)```/s.exec(read("README.md"))[1],
      "eslint.config.js": configOf(`...tseslint.configs.strictTypeChecked, ${TYPED}`),
    },
    { erasableSyntaxOnly: false },
  );
  const siblings = Object.keys(withTools(scratch).siblings());
  expect(succeed(scratch.root, ESLINT, "--max-warnings", "0", ...siblings)).toBe("");
  expect(
    succeed(scratch.root, BIOME, "lint", "--error-on-warnings", "--reporter=json", ...siblings),
  ).toContain('"diagnostics":[]');
});

test.each([
  [
    "strict",
    `...tseslint.configs.strictTypeChecked, ...tseslint.configs.stylisticTypeChecked, ${TYPED}, { rules: { curly: "error", eqeqeq: "error" } }`,
  ],
  [
    "lax",
    'tseslint.configs.base, { files: ["**/*.ts"], linterOptions: { reportUnusedDisableDirectives: "error" } }',
  ],
])(
  "after --init in a package, tools at a monorepo's root leave siblings and tags whole (%s)",
  async (_, list) => {
    const scratch = withTools(
      project({
        "package.json": { type: "module", workspaces: ["app"] },
        "app/package.json": { type: "module" },
        "eslint.config.js": configOf(`{ ignores: ["*.js"] }, ${list}`),
        "biome.json": { javascript: { formatter: { quoteStyle: "single" } } },
        ".prettierrc": { plugins: ["prettier-plugin-jsdoc"], printWidth: 60 },
      }),
    );
    for (const page of ["templates", "queries", "options"])
      scratch.write({ [`app/${page}.ts`]: /```ts\n(.*?)```/s.exec(read(`docs/${page}.md`))[1] });
    cpSync(`${REPOSITORY}/fixtures/http/api.ts`, scratch.path("app/api.ts"));
    const app = { root: scratch.path("app") };
    expect(run(app, "--init").stdout).toContain("prettier-plugin-jsdoc cuts");
    expect(run(app, "--once").status).toBe(0);
    const [before, source] = [scratch.siblings(), scratch.read("app/templates.ts")];

    expect(succeed(scratch.root, ESLINT, "--fix", "--max-warnings", "0", ".")).toBe("");
    succeed(scratch.root, BIOME, "check", "--write", "--error-on-warnings", "app");
    for (const { root } of [scratch, app]) succeed(root, PRETTIER, "--write", ".");
    expect(scratch.read("app/templates.ts")).not.toBe(source);
    expect(scratch.siblings()).toEqual(before);
    expect(run(app, "--check", "--no-cache")).toMatchObject({
      status: 0,
      stdout: expect.not.stringContaining("BU"),
    });
  },
);

/** Each tag with arguments in the text, as its name and what they parse to. */
function tagsIn(text) {
  const bare = text.replace(/\n *\*(?!\/)/g, " ");
  return Array.from(bare.matchAll(/@([A-Z]\w+)\(/g), ({ 0: start, 1: name, index }) => {
    const parser = new ArgumentParser(name, bare, 0, index + start.length - 1);
    const parsed = parser.attempt();
    expect(parsed, text).not.toBeInstanceOf(Error);
    const given = JSON.stringify(parsed, (key, value) =>
      key === "start" || key === "end" ? undefined : value,
    );
    return { name, given, text: bare.slice(index, parser.position) };
  });
}

test("every tag that the manual or a remedy teaches survives prettier-plugin-jsdoc", async () => {
  const require = createRequire(`${TOOLS}/`);
  const options = { parser: "typescript", plugins: [require.resolve("prettier-plugin-jsdoc")] };
  const inFolder = (folder, ending) =>
    readdirSync(`${REPOSITORY}/${folder}`).flatMap((name) =>
      name.endsWith(ending) ? read(`${folder}/${name}`) : [],
    );
  const pages = [read("README.md"), ...inFolder("docs", ".md")].join("\n");
  const blocks = Array.from(pages.matchAll(/^```tsx?\n(.*?)^```/gms), ([, code]) => code).filter(
    (code) => code.includes("@Uri"),
  );
  const remedies = inFolder("fixtures/diagnostics", ".txt")
    .join("\n")
    .replace(/^ *\d+ \|.*|^\S.*/gm, "");
  const prose = `${pages.replace(/^```.*?^```/gms, "")}\n${remedies}`
    .replaceAll("…", "x")
    .replaceAll("{ name: value, x }", "");
  const inline = tagsIn(prose).map(({ text }) => `/** ${text} */\nexport interface A {}`);
  expect(inline.length).toBeGreaterThan(50);
  const meaning = (code) => tagsIn(code).map(({ name, given }) => name + given);
  for (const code of [...blocks, ...inline])
    expect(meaning(await require("prettier").format(code, options)), code).toEqual(meaning(code));
});

test("the manual's entry quiets eslint-plugin-jsdoc and TSDoc", () => {
  const [, entry] = /```js\n(.*?)```/s.exec(read("docs/linters.md"));
  const scratch = withTools(
    project({
      "links.ts": /```ts\n(.*?)```/s.exec(read("docs/queries.md"))[1],
      "eslint.config.js": `import jsdoc from "eslint-plugin-jsdoc";\nimport tsdoc from "eslint-plugin-tsdoc";\n${configOf(
        `tseslint.configs.base, jsdoc.configs["flat/recommended-typescript"], { plugins: { tsdoc }, rules: { "tsdoc/syntax": "warn" } }, ${entry}`,
      )}`,
    }),
  );
  expect(succeed(scratch.root, ESLINT, "--max-warnings", "0", "links.ts")).toBe("");
});

test.each([
  ["BASE", false],
  ["{@link BASE}", true],
])("organizing imports keeps the one behind @UriFactory(%s): %s", (reference, isKept) => {
  const scratch = project({
    "base.ts": 'export const BASE = "/a";',
    "links.ts": `import { BASE } from "./base.js";\n/** @UriFactory(${reference}) */\nexport interface Links {}`,
  });
  const fileName = scratch.path("links.ts");
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getScriptFileNames: () => [fileName],
    getScriptVersion: () => "0",
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ""),
    getCompilationSettings: () => ({ noLib: true }),
    getDefaultLibFileName: () => "lib.d.ts",
  });
  const edits = service
    .organizeImports({ type: "file", fileName }, {}, {})
    .flatMap(({ textChanges }) => textChanges);
  expect(edits.every(({ newText }) => newText.includes("BASE"))).toBe(isKept);
});
