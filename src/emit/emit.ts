import { generatedClasses } from "../model/check-source.js";
import type { SourceModel } from "../model/model.js";
import { header } from "../model/sibling.js";
import { builderClass } from "./builder.js";
import { dataTypeClass, routeDataClass } from "./data-class.js";
import { matcherClass } from "./matcher.js";
import { type EmitOptions, Scope } from "./scope.js";
import { paragraphs } from "./syntax.js";

/** The text of the sibling of the source called `sourceName`. It depends on the arguments alone. */
export function emit(model: SourceModel, sourceName: string, options: EmitOptions): string {
  const shapes = [...model.factories.flatMap(({ routes }) => routes), ...model.dataTypes];
  const scope = new Scope(
    options,
    generatedClasses(model).map(({ name }) => name),
    shapes.flatMap(({ fields }) => fields.map(({ name }) => name)),
  );
  const declarations = [
    ...model.factories.flatMap((factory) => {
      const context = { scope, owner: factory.self };
      return [
        builderClass(context, factory),
        ...factory.routes.map((route) => routeDataClass(context, factory, route)),
        matcherClass(context, factory),
      ];
    }),
    ...model.dataTypes.map((dataType) => dataTypeClass({ scope, owner: dataType.self }, dataType)),
  ];
  const lines = paragraphs([
    [header(sourceName), ...scope.importLines()],
    scope.hoistedLines(),
    ...declarations,
  ]);
  return `${lines.join("\n")}\n`;
}
