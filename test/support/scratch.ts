/** Projects in the temp folder, in which the built package is installed. */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterAll } from "vitest";
import { generate } from "../../dist/generator.js";

export const REPOSITORY = resolve(import.meta.dirname, "../..");

/** The flags under which the contract says that siblings compile. */
export const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitOverride: true,
  noPropertyAccessFromIndexSignature: true,
  isolatedDeclarations: true,
  declaration: true,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
  target: "es2022",
  module: "nodenext",
  types: [],
  skipLibCheck: true,
};

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export class Scratch {
  root = realpathSync(mkdtempSync(join(tmpdir(), "boring-uri-test-")));

  constructor(files = {}) {
    folders.push(this.root);
    this.write(files);
  }

  path(name) {
    return join(this.root, name);
  }

  /** An object is written as JSON, and null removes the file. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const path = this.path(name);
      if (content === null) {
        rmSync(path, { recursive: true, force: true });
        continue;
      }
      mkdirSync(dirname(path), { recursive: true });
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(path, isRaw ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  link(name, target) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    symlinkSync(resolve(this.root, target), this.path(name), "junction");
    return this;
  }

  /** Links packages from the repository's own install. */
  install(...names) {
    for (const name of names) {
      this.link(
        `node_modules/${name}`,
        name === "boring-uri" ? REPOSITORY : join(REPOSITORY, "node_modules", name),
      );
    }
    return this;
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return existsSync(this.path(name));
  }

  /** All files outside node_modules, sorted. */
  list(folder = "") {
    return readdirSync(this.path(folder), { withFileTypes: true })
      .filter(({ name }) => name !== "node_modules")
      .flatMap((entry) =>
        entry.isDirectory() ? this.list(`${folder}${entry.name}/`) : [folder + entry.name],
      )
      .sort();
  }

  /** The text of each sibling, by name. */
  siblings() {
    return Object.fromEntries(
      this.list()
        .filter((name) => name.includes(".generated.") && !name.endsWith(".json"))
        .map((name) => [name, this.read(name)]),
    );
  }

  generate(options = {}) {
    return generate({ cwd: this.root, ...options });
  }
}

/** An ES module project with the strictest flags. */
export function project(files = {}, compilerOptions = {}) {
  return new Scratch({
    "package.json": { type: "module" },
    "tsconfig.json": { compilerOptions: { ...STRICTEST, ...compilerOptions } },
    ...files,
  }).install("boring-uri");
}

/** A source with one factory of one route. */
export function factory(path = "/a", parameters = "", head = "") {
  return `${head}\n/** @UriFactory("https://example.com") */\nexport interface Links {\n  /** @UriBuilder("${path}") */\n  go(${parameters}): string;\n}\n`;
}

/** A source whose one route has a type `Tab` that it imports. */
export function using(from) {
  return factory("/a", "tab: Tab", `import type { Tab } from "${from}";`);
}
