/** A large project: files of about 60 lines with 3 imports each, one in 20 tagged and using an imported type. */
import { random, scratch } from "../support.js";

export const fileName = (index) => `src/area${Math.floor(index / 50)}/module${index}.ts`;

export function moduleText(index, count, version = 0) {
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
  const tagged = `
/** @UriFactory("https://example.com") @WithUriMatcher(all = true) */
export interface Links${index} {
  /** @UriBuilder("/area${index}/v${version}/{id}") @WithUriData */
  item(id: number, kind?: Kind${others[0]}): string;
  /** @UriBuilder("/area${index}/search") */
  search(/** @Param("q") */ text: string, tags: string[]): string;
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

export function createProject(count) {
  const files = Array.from({ length: count }, (_, index) => [
    fileName(index),
    moduleText(index, count),
  ]);
  const compilerOptions = { strict: true, target: "es2022", module: "nodenext", types: [] };
  return scratch({
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    ...Object.fromEntries(files),
  });
}
