/** Help on a tag, and an example of a template. It is Markdown, in which users' text stands only as code. */
import type { Spot } from "../analyze/inspect/spots.js";
import { exampleUri } from "../model/example-uri.js";
import { plainValues } from "../model/example-values.js";
import { shapesIn } from "../model/explain.js";
import { formOf, formsOf } from "../model/forms.js";
import type { Factory, Field, Place, Route, Shape, SourceModel } from "../model/model.js";
import { ARGUMENTS, TAGS, type TagName } from "../model/tags.js";
import { withVerb } from "../model/template.js";
import { parseSite } from "../runtime/site.js";

function fenced(lines: string[]): string {
  const text = lines.join("\n");
  const fence = "`".repeat(
    Math.max(2, ...Array.from(text.matchAll(/`+/g), ([run]) => run.length)) + 1,
  );
  return `${fence}text\n${text}\n${fence}`;
}

function helpOn(tag: TagName): string {
  const { help, example, takes } = TAGS[tag];
  const names = Object.keys(takes).filter((name) => name !== "value");
  const list = names.map((name) => `- \`${name}\`: ${ARGUMENTS[name]?.help}`);
  return [fenced([`@${tag}${example}`]), help, list.join("\n")].join("\n\n").trim();
}

const PLACES: Record<Field["location"], string> = {
  host: "host",
  path: "path",
  query: "query",
  map: "other keys of the query",
  fragment: "fragment",
  fragmentKey: "key of the fragment",
};

function exampleOf(shape: Shape, factory: Factory | undefined): string | undefined {
  const route = ("constants" in shape ? shape : { constants: [], ...shape }) as unknown as Route;
  // A default is worth showing too.
  const spelling = { base: parseSite(""), ...factory, omitDefaults: false } as Factory;
  return formsOf(route)
    .filter((form) => !formOf(form).isAlias)
    .sort((a, b) => formOf(a).lacks.length - formOf(b).lacks.length)
    .map((form) =>
      exampleUri({
        factory: spelling,
        form,
        base: spelling.base.text,
        values: plainValues(form, true),
      }),
    )
    .find((uri) => uri !== undefined);
}

function describe(shape: Shape, factory: Factory | undefined, types: Map<string, string>): string {
  const example = exampleOf(shape, factory);
  const fields = shape.fields.map(({ name, key, location, absent, fallback }) => {
    const notes = [
      PLACES[location] +
        (key !== name && location !== "map" && location !== "fragment" ? ` as ${key}` : ""),
      ...(fallback
        ? [`default ${fallback.join(", ")}`]
        : absent === "required"
          ? []
          : ["optional"]),
    ];
    return `${name}: ${types.get(name) ?? "unknown"}  (${notes.join(", ")})`;
  });
  const blocks = [example === undefined ? [] : [withVerb(shape, example)], fields];
  return blocks
    .filter(({ length }) => length > 0)
    .map(fenced)
    .join("\n\n");
}

const isAt = ({ at }: Shape, { file, line, column }: Place) =>
  at.file === file && at.line === line && at.column === column;

/** A source with errors has no model, and so no example. */
export function hoverText(spot: Spot, models: readonly SourceModel[]): string | undefined {
  if (spot.kind === "argument")
    return Object.hasOwn(ARGUMENTS, spot.name) ? ARGUMENTS[spot.name]?.help : undefined;
  if (spot.kind === "tag") return helpOn(spot.tag);
  const [found] = shapesIn(models).filter(([shape]) => isAt(shape, spot.of));
  return found ? describe(...found, spot.types) : helpOn(spot.tag);
}
