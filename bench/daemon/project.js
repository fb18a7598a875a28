/** A large project: files of about 60 lines with 3 imports each, one in 20 tagged and using an imported type. */
import { cpSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, random, scratch } from "../support.js";

export const fileName = (index) => `src/area${Math.floor(index / 50)}/module${index}.ts`;

export function moduleText(index, count, { version = 0, usesZod = false } = {}) {
  const next = random(index + 1);
  const others = [0, 1, 2].map(
    (slot) => (index + 1 + slot + 3 * next(Math.floor(count / 3) - 1)) % count,
  );
  const imports = others.map(
    (other) =>
      `import { describe${other}, type Item${other}, type Kind${other} } from "../${fileName(other).slice(4, -3)}.js";`,
  );
  const functions = others.map(
    (other) => `
/** Merges one item into another, keeping the later date. */
export function merge${index}With${other}(item: Item${index}, other: Item${other}, kind: Kind${other}): Item${index} {
  const tags = [...new Set([...item.tags, ...other.tags])].sort();
  if (kind === "archived") {
    return { ...item, tags };
  }
  const updated = item.updated > other.updated ? item.updated : other.updated;
  const title = \`\${item.title} / \${describe${other}(other)}\`;
  return { ...item, title, tags, updated };
}`,
  );
  const schema = `
const query${index} = z.object({ page: z.number().optional(), sort: z.enum(["new", "top${index}"]) });`;
  const hasSchema = usesZod && index % 20 === 0;
  if (hasSchema) imports.push('import { z } from "zod";');
  const tagged = `${hasSchema ? schema : ""}
/** @UriFactory("https://example.com") @WithUriMatcher(all = true) */
export interface Links${index} {
  /** @UriBuilder("/area${index}/v${version}/{id}") @WithUriData */
  item(id: number, kind?: Kind${others[0]}): string;
  /** @UriBuilder("/area${index}/search") */
  search(/** @Param("q") */ text: string, tags: string[]${hasSchema ? `, query: z.infer<typeof query${index}>` : ""}): string;
}`;
  return `${imports.join("\n")}

export type Kind${index} = "draft" | "published" | "archived";

export interface Item${index} {
  id: number;
  title: string;
  kind: Kind${index};
  tags: string[];
  updated: Date;
}

export function describe${index}(item: Item${index}): string {
  const parts = [item.title, item.kind];
  for (const tag of item.tags) {
    if (tag.length > 0) {
      parts.push(tag.toLowerCase());
    }
  }
  return parts.join(", ");
}
${functions.join("\n")}
${index % 20 === 0 ? tagged : ""}
`;
}

export function createProject(count, usesZod = false) {
  const files = Array.from({ length: count }, (_, index) => [
    fileName(index),
    moduleText(index, count, { usesZod }),
  ]);
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [] };
  const root = scratch({
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    ...Object.fromEntries(files),
  });
  // A copy, so that it is a package of the project's and not a link to one.
  if (usesZod)
    cpSync(join(REPOSITORY, "node_modules/zod"), join(root, "node_modules/zod"), {
      recursive: true,
    });
  return { root, count, usesZod };
}
