import { exportedNames, implName } from "../model/check-source.js";
import type { DataType, SourceModel } from "../model/model.js";
import { header } from "../model/sibling.js";
import { outline } from "../model/template.js";
import { dataClass } from "./data-class.js";
import { factoryCode } from "./factory.js";
import { declareReader } from "./reader.js";
import { type EmitOptions, Scope, type Site } from "./scope.js";
import { abridged, lineComment, paragraphs } from "./syntax.js";
import { basesCode, declareTemplates } from "./template.js";
import { textOf } from "./wrap.js";

function dataTypeCode(site: Site, dataType: DataType): string {
  const reader = declareReader(site, dataType, dataType.name);
  const { type, typeLines, readLines } = reader;
  const bases = dataType.ignoreCase ? basesCode(site, dataType.name, [""], "anyCase") : undefined;
  const { whole: template, lines } = declareTemplates(site, dataType, reader, {
    bases,
    hasSites: bases !== undefined,
  });
  return textOf(
    paragraphs([
      [lineComment(abridged(outline(dataType)))],
      typeLines,
      readLines,
      lines,
      dataClass(site, dataType, { name: implName(dataType), type, template }),
    ]),
  );
}

/** The text of the sibling of the source called `sourceName`. It depends on the arguments alone. */
export function emit(model: SourceModel, sourceName: string, options: EmitOptions): string {
  const shapes = [...model.factories.flatMap(({ routes }) => routes), ...model.dataTypes];
  const scope = new Scope(
    options,
    exportedNames(model).map(({ name }) => name),
    shapes.flatMap(({ fields }) => fields.map(({ name }) => name)),
  );
  const declarations = [
    ...model.factories.flatMap((factory) => factoryCode({ scope, owner: factory.self }, factory)),
    ...model.dataTypes.map((dataType) => dataTypeCode({ scope, owner: dataType.self }, dataType)),
  ];
  const head = paragraphs([[header(sourceName), ...scope.importLines()], ...scope.hoistedLines()]);
  return `${[textOf(head), ...declarations].filter(Boolean).join("\n\n")}\n`;
}
