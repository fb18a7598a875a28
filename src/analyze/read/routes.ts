/** A factory's method as a route. */
import { checkRoute } from "../../model/check-shape.js";
import type { Route, Segment, Template } from "../../model/model.js";
import { dataClassName } from "../../model/names.js";
import * as problems from "../../model/problems/declarations.js";
import { placedAt } from "../../model/template.js";
import { type TS, ts } from "../compiler.js";
import { proseOf } from "../tags/file-tags.js";
import { objectKind } from "./built-ins.js";
import type { Context } from "./context.js";
import { readField, type Surroundings } from "./fields.js";
import { type Member, whyUnreachable } from "./members.js";
import { readParameters } from "./parameters.js";
import {
  aliasSlotOf,
  type CodeOwner,
  checkSpelling,
  readAliases,
  readCode,
  readConstants,
  readTemplate,
  readVerb,
} from "./route-tags.js";
import { readTags, type Tag } from "./tags.js";
import type { TypePath } from "./type-path.js";
import { unresolvedType } from "./unresolved.js";
import { annotationOf, typeRefOf, writtenType } from "./written-type.js";

function readSignature(context: Context, member: Member, node: TS.Node): TS.Signature | undefined {
  const { name, type, isOptional } = member;
  const at = context.place(node);
  const refuse = (reason: string) => context.report(at, problems.unsupportedMember(name, reason));
  const reason = whyUnreachable(member);
  if (reason) return refuse(reason);
  if (type.flags & ts.TypeFlags.Any)
    return context.report(at, unresolvedType(context, name, [node]));
  if (isOptional) return refuse("a builder cannot be optional");
  const [signature, overload] = type.getCallSignatures();
  if (!signature || type.getProperties().length > 0)
    return refuse("a factory can hold only methods");
  if (overload) return context.report(at, problems.overloadedMethod(name));
  if (signature.thisParameter) return refuse("builders work when detached, so they take no `this`");
  return signature.typeParameters ? context.report(at, problems.generic(`${name}()`)) : signature;
}

function readReturn(
  context: Context,
  name: string,
  signature: TS.Signature,
  node: TS.Node,
  method: TypePath,
): Pick<Route, "returns" | "returnType"> | undefined {
  const type = signature.getReturnType();
  const at = context.place(signature.declaration?.type ?? node);
  const text = context.checker.getStringType();
  if (type === text) return { returns: "string" };
  if (
    !(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never)) &&
    context.checker.isTypeAssignableTo(type, text)
  ) {
    const written = writtenType(
      context,
      type,
      annotationOf(signature.declaration),
      method.result(),
    );
    return { returns: "string", returnType: typeRefOf(context, written) };
  }
  const kind = objectKind(context, type, at);
  if (kind && kind !== "date") return { returns: kind };
  const isUnknown =
    type.flags & ts.TypeFlags.Any && signature.declaration?.type?.kind !== ts.SyntaxKind.AnyKeyword;
  return context.report(
    at,
    problems.wrongReturnType(
      name,
      isUnknown ? "a type that is missing or does not resolve" : context.describe(type),
    ),
  );
}

/** What a factory passes on to each of its routes. */
export interface RouteOwner extends CodeOwner, Omit<Surroundings, "template"> {
  node: TS.Node;
  path: TypePath;
  /** The segments of the base with which every template starts. */
  start: Segment[];
  hasObjects: boolean;
  appLink: Tag | undefined;
  ignoreCase: boolean;
}

/** Gives undefined if the method has faults, having reported all that do not follow from another. */
export function readRoute(
  context: Context,
  member: Member,
  factory: RouteOwner,
): Route | undefined {
  const { name, declaration } = member;
  const node = declaration ?? factory.node;
  const at = context.place(node);
  const errorsBefore = context.errorCount;
  const tags = readTags(context, declaration, "method");
  const signature = readSignature(context, member, node);
  if (!signature) return undefined;

  const builder = tags.get("UriBuilder");
  if (!builder && !tags.isBroken) return context.report(at, problems.untaggedMethod(name));
  const own = builder && !tags.isBroken ? readTemplate(context, builder) : undefined;
  // A base's variables are reported where their fields are missing.
  const start = factory.start.map((segment) => placedAt(segment, at));
  const withStart = (each: Template) => ({ ...each, segments: [...start, ...each.segments] });
  const template = own && withStart(own);
  const aliases = builder && own ? readAliases(context, builder).map(withStart) : [];
  const method = builder && readVerb(context, builder);
  const { parameters, sources } = readParameters(
    context,
    signature,
    node,
    factory.path.property(name),
    template,
  );
  const fields = sources.map((source) => readField(context, source, { ...factory, template }));
  if (builder && template) checkSpelling(context, builder, template, sources, factory.host);
  const returns = readReturn(context, name, signature, node, factory.path.property(name));
  if (tags.isBroken) return undefined;

  const constants = readConstants(context, tags);
  const code = readCode(context, tags, factory, name, at);
  if (!template || !fields.every((field) => field !== undefined)) return undefined;
  const dataTag = tags.get("WithUriData");
  const mark = tags.get("AppLink") ?? factory.appLink;
  const route: Route = {
    name,
    doc: declaration ? proseOf(declaration) : "",
    at,
    template,
    ...(aliases.length > 0 && { aliases }),
    ...(start.length > 0 && { start: start.length }),
    ...(factory.ignoreCase && { ignoreCase: true }),
    ...(method && { method }),
    ...(builder?.arguments.has("value") && { templateAt: builder.placeOf() }),
    ...(builder && aliasSlotOf(builder)),
    ...(mark && mark.constant() !== false && { appLink: mark.at }),
    fields,
    parameters,
    constants,
    ...(returns ?? { returns: "string" }),
    ...(dataTag && {
      dataClass: { name: dataTag.string() ?? dataClassName(name), at: dataTag.placeOf() },
    }),
    ...(code && { code }),
  };
  checkRoute(route, factory.host, factory.hasObjects, context.report);
  return context.errorCount === errorsBefore ? route : undefined;
}
