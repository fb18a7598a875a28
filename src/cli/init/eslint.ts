/** Keeps ESLint away from generated files. A comment in them would not do: `--fix` deletes one that hides nothing. */
import { startOfExportedList } from "../../analyze/config-list.js";
import type { Document } from "./document.js";
import type { Level, Setup } from "./setup.js";

function addToFlatConfig({ advise }: Setup, { globs }: Level, document: Document): void {
  const { name, text } = document;
  const missing = globs.filter(
    (glob) => !["'", '"'].some((mark) => text.includes(mark + glob + mark)),
  );
  if (missing.length === 0) return;
  const isSingle =
    /(?:from |require\()'/.test(text) && missing.every((glob) => !/['\\]/.test(glob));
  const texts = missing.map((glob) => (isSingle ? `'${glob}'` : JSON.stringify(glob)));
  const entry = `{ ignores: [${texts.join(", ")}] },`;
  const at = startOfExportedList(name, text);
  if (at === undefined) {
    advise(name, `its list of configurations was not found. Add this entry to it:\n  ${entry}`);
    return;
  }
  const [gap = ""] = /^\r?\n[ \t]*/.exec(text.slice(at)) ?? [];
  document.text = text.slice(0, at) + (gap ? gap + entry : `${entry} `) + text.slice(at);
  document.additions.push(`ignores for ${missing.join(", ")}`);
}

export function addEslintIgnores(setup: Setup, levels: Level[]): void {
  for (const level of levels) {
    const flat = level.names.filter((name) => /^eslint\.config\.[cm]?[jt]s$/.test(name));
    for (const name of flat) addToFlatConfig(setup, level, level.open(name));
    const isOld =
      "eslintConfig" in level.manifest || level.names.some((name) => name.startsWith(".eslintrc"));
    if (isOld && flat.length === 0)
      for (const glob of level.globs) level.open(".eslintignore").addLine(glob);
  }
}
