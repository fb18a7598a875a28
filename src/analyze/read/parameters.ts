/** A builder's parameters as fields, with those of a plain object type spread out. */
import type { Parameter, Template } from "../../model/model.js";
import { occurrences } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import { adaptationOf } from "./adaptation.js";
import type { Context } from "./context.js";
import type { FieldSource } from "./fields.js";
import { type Member, membersOf, whyUnreachable } from "./members.js";
import { readTags } from "./tags.js";
import type { TypePath } from "./type-path.js";
import { annotationOf, typeRefOf, writtenType } from "./written-type.js";

/** Whether the type is only data: no class, array, function, index signature or method. */
function isPlainObject({ checker }: Context, type: TS.Type): boolean {
  const isObject = (part: TS.Type) =>
    part.flags & ts.TypeFlags.Object && !((part.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class);
  return (
    (type.isIntersection() ? type.types : [type]).every(isObject) &&
    !checker.isArrayLikeType(type) &&
    checker.getIndexInfosOfType(type).length + type.getCallSignatures().length === 0 &&
    type.getProperties().length > 0 &&
    type
      .getProperties()
      .every((property) => checker.getTypeOfSymbol(property).getCallSignatures().length === 0)
  );
}

function spreadMembers(
  context: Context,
  { name, tags, written, declaration }: FieldSource,
  template: Template | undefined,
): Member[] | undefined {
  if (
    tags.all.length > 0 ||
    tags.isBroken ||
    !isPlainObject(context, written.type) ||
    adaptationOf(context, written).declaration
  )
    return undefined;
  // The template asks for the object as one value, so what it lacks is an adapter.
  if (
    template &&
    occurrences(template).some((variable) => variable.name === name) &&
    !written.type.getProperty(name)
  )
    return undefined;
  const annotation = written.node ?? annotationOf(declaration);
  const named = written.names.flatMap(
    (symbol) => symbol.declarations?.filter(ts.isInterfaceDeclaration) ?? [],
  );
  const { members } = membersOf(
    context,
    written.type,
    [annotationOf(declaration), annotation, ...named].filter((node) => node !== undefined),
  );
  return members.filter((member) => !whyUnreachable(member));
}

export interface Parameters {
  parameters: Parameter[];
  sources: FieldSource[];
}

export function readParameters(
  context: Context,
  signature: TS.Signature,
  owner: TS.Node,
  method: TypePath,
  template: Template | undefined,
): Parameters {
  const result: Parameters = { parameters: [], sources: [] };
  for (const [index, symbol] of signature.parameters.entries()) {
    const node = symbol.valueDeclaration;
    const declaration = node && ts.isParameter(node) ? node : undefined;
    const rest = declaration?.dotDotDotToken !== undefined;
    const source: FieldSource = {
      name: declaration && !ts.isIdentifier(declaration.name) ? `args${index || ""}` : symbol.name,
      at: context.place(declaration ?? owner),
      declaration,
      tags: readTags(context, declaration, "field"),
      written: writtenType(
        context,
        context.checker.getTypeOfSymbol(symbol),
        declaration?.type,
        method.parameter(index, rest),
      ),
      isOptional: declaration?.questionToken !== undefined,
    };
    const members = spreadMembers(context, source, template);
    if (!members) {
      result.parameters.push({ name: source.name, ...(rest && { rest }) });
      result.sources.push(source);
      continue;
    }
    const optional = source.written.allowsNull || source.written.allowsUndefined;
    result.parameters.push({
      name: source.name,
      spread: {
        fields: members.map(({ name }) => name),
        optional,
        type: typeRefOf(context, source.written),
      },
    });
    for (const { name, type, declaration: property, isOptional } of members) {
      result.sources.push({
        name,
        at: property ? context.place(property) : source.at,
        declaration: property,
        tags: readTags(context, property, "field"),
        written: writtenType(
          context,
          type,
          annotationOf(property),
          source.written.path.property(name),
          source.written,
        ),
        isOptional: isOptional || optional,
      });
    }
  }
  return result;
}
