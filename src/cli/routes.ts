/** `--list` and `--explain`. */
import { type Hit, hitsIn, missOf, requestOf, shapesIn } from "../model/explain.js";
import type { Factory, Route, Shape, SourceModel } from "../model/model.js";
import { outline, templateText, withVerb } from "../model/template.js";
import { isOpaque, resolveSite } from "../runtime/site-uri.js";
import type { Logger } from "./logger.js";

const NEAREST = 3;

/** Users' text must not move the cursor or start a line. */
const printable = (text: string) =>
  text.replace(/\p{Cc}/gu, (mark) => JSON.stringify(mark).slice(1, -1));

function describe(shape: Shape | Route, factory?: Factory) {
  const { file, line, column } = shape.at;
  const code = factory?.matcher && "code" in shape ? shape.code : undefined;
  const event = {
    factory: factory?.name ?? null,
    route: shape.name,
    base: factory?.base.text ?? "",
    template: templateText(shape.template),
    aliases: (shape.aliases ?? []).map(templateText),
    method: ("method" in shape && shape.method) || null,
    code: code?.value ?? null,
    codeName: code?.name ?? null,
    enabled: typeof code?.enabled === "object" ? "at run time" : (code?.enabled ?? true),
    file,
    line,
    column,
  };
  return {
    event,
    name: factory ? `${factory.name}.${shape.name}` : shape.name,
    uri: withVerb(
      shape,
      resolveSite(undefined, event.base) + outline(shape).slice(isOpaque(event.base) ? 1 : 0),
    ),
    code: code ? `${code.name ?? code.value}${code.enabled === false ? " (disabled)" : ""}` : "-",
    place: `${file}:${line}:${column}`,
  };
}

export function listRoutes(models: SourceModel[], log: Logger): void {
  const rows = shapesIn(models)
    .map(([shape, factory]) => describe(shape, factory))
    .sort((a, b) => Number(a.event.file > b.event.file) - Number(a.event.file < b.event.file));
  const cells = [
    ["ROUTE", "URI", "CODE", "SOURCE"],
    ...rows.map(({ name, uri, code, place }) => [name, uri, code, place].map(printable)),
  ];
  const widths = [0, 1, 2].map((column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  const [head, ...lines] = cells.map((row) =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  "),
  );
  if (rows.length > 0) log.info({ event: "routes", count: rows.length }, "%s", head);
  for (const [index, { event }] of rows.entries())
    log.info({ event: "route", ...event }, "%s", lines[index]);
}

function fieldLine({ field, text }: Hit["fields"][number]): string {
  const isAbsent = text === undefined || (Array.isArray(text) && text.length === 0);
  const notes = [
    field.location === "fragmentKey" ? "fragment" : field.location,
    ...(field.fallback ? [`default ${JSON.stringify(field.fallback.join(","))}`] : []),
    ...(field.codec.kind === "adapter" ? ["adapter not run"] : []),
  ];
  return `  ${field.name} = ${isAbsent ? "absent" : JSON.stringify(text)}  (${notes.join(", ")})`;
}

function reportHit({ factory, shape, isInMatcher, fields, issue }: Hit, log: Logger): void {
  const { event, name, uri, place } = describe(shape, factory);
  const lines = [
    `${name} takes it: ${uri} (${place})`,
    ...fields.map(fieldLine),
    ...(issue ? [`  Reading it fails (${issue.reason}): ${issue.message}`] : []),
    ...(isInMatcher || !factory ? [] : ["  No matcher holds this route."]),
    ...(event.enabled === "at run time" ? ["  Whether it is enabled is decided at run time."] : []),
  ];
  const texts = Object.fromEntries(fields.map(({ field, text }) => [field.name, text ?? null]));
  log.info(
    { event: "match", ...event, fields: texts, error: issue ?? null },
    "%s",
    lines.map(printable).join("\n"),
  );
}

export function explainUri(models: SourceModel[], given: string, log: Logger): void {
  const { uri, verb } = requestOf(given);
  const factories = models.flatMap((model) => model.factories);
  const hits = hitsIn(models, uri, verb);
  for (const hit of hits) reportHit(hit, log);
  if (hits.length > 0) return;

  const nearest = factories
    .flatMap((factory) => factory.routes.map((route) => missOf(factory, route, uri, verb)))
    .sort((a, b) => b.score - a.score)
    .slice(0, NEAREST)
    .map(({ factory, route, reason }) => ({ ...describe(route, factory), reason }));
  const lines = [
    `No route takes it.${nearest.length > 0 ? " The nearest:" : ""}`,
    ...nearest.flatMap(({ name, uri: shape, place, reason }) => [
      `  ${name}: ${shape} (${place})`,
      `    ${reason}`,
    ]),
  ];
  log.info(
    { event: "no-match", nearest: nearest.map(({ event, reason }) => ({ ...event, reason })) },
    "%s",
    lines.map(printable).join("\n"),
  );
}
