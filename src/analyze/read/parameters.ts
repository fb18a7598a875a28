/** A builder's parameters as fields, with those of a plain object type spread out. */
import type { Parameter, Template } from "../../model/model.js";
import { occurrences } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import { adaptationOf } from "./adaptation.js";
import type { Context } from "./context.js";
import type { FieldSource } from "./fields.js";
import type { Member } from "./members.js";
import { isStructure, propertiesOf } from "./structures.js";
import { readTags } from "./tags.js";
import type { TypePath } from "./type-path.js";
import { annotationOf, typeRefOf, writtenType } from "./written-type.js";

function spreadMembers(
  context: Context,
  { name, tags, written, declaration }: FieldSource,
  template: Template | undefined,
): Member[] | undefined {
  if (
    tags.all.length > 0 ||
    tags.isBroken ||
    !isStructure(context.checker, written.type) ||
    context.checker.getIndexInfosOfType(written.type).length > 0 ||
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
  return propertiesOf(context, written, annotationOf(declaration));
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
