/** Reads one source, from its tags to its checked model. */
import type { Findings } from "../../model/analysis.js";
import { checkSource } from "../../model/check-source.js";
import type { SourceModel } from "../../model/model.js";
import { misplacedTag, sourceSyntax } from "../../model/problems/tags.js";
import { TAGS } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { tagsOf } from "../tags/file-tags.js";
import { readTypeAdapter } from "./adapters.js";
import { type Context, statementOf } from "./context.js";
import { readDataType } from "./data-types.js";
import { readFactory } from "./factories.js";
import { checkLoadCycle } from "./load-cycle.js";
import { checkStrays } from "./strays.js";
import { type InterfaceNode, isInterfaceNode, readInterface } from "./tagged-interface.js";
import { oneOf, readTags, reportFault } from "./tags.js";

function interfacesOf(source: TS.SourceFile): InterfaceNode[] {
  const { byOwner } = tagsOf(source);
  return source.statements
    .filter(isInterfaceNode)
    .filter((node) => byOwner.get(node)?.some(({ name }) => TAGS[name].on.includes("interface")));
}

function adaptedTypesOf(source: TS.SourceFile): TS.Node[] {
  return [...tagsOf(source).byOwner]
    .filter(
      ([node]) =>
        isInterfaceNode(node) || ts.isClassDeclaration(node) || ts.isEnumDeclaration(node),
    )
    .filter(([, tags]) => tags.some(({ name }) => name === "TypeAdapter"))
    .map(([node]) => node);
}

/** The declarations from which loading starts. */
export function rootsOf(source: TS.SourceFile): TS.Node[] {
  return [...interfacesOf(source), ...adaptedTypesOf(source).map(statementOf)];
}

/** Half-typed code parses as something else, so nothing is generated from it. */
function checkSyntax(context: Context, program: TS.Program, reached: ReadonlySet<TS.Node>): void {
  const { source } = context;
  // A "*/" inside a template is the cause of the syntax errors that follow it.
  const faults = tagsOf(source).all.filter((tag) => !TAGS[tag.name].common && tag.fault);
  if (
    program.getSyntacticDiagnostics(source).length > 0 &&
    faults.filter((tag) => reportFault(context, source, tag)).length > 0
  )
    return;

  for (const file of context.loader.loaded) {
    if (file.isDeclarationFile) continue;
    const isReached = (offset: number) =>
      [...reached].some(
        (node) => node.getSourceFile() === file && node.pos <= offset && offset <= node.end,
      );
    const first = program
      .getSyntacticDiagnostics(file)
      .find(({ start }) => file === source || isReached(start));
    if (!first) continue;
    const at = context.placeIn(file, { start: first.start, end: first.start + first.length });
    context.report(at, sourceSyntax(ts.flattenDiagnosticMessageText(first.messageText, " ")));
  }
}

function readInterfaces(context: Context, nodes: InterfaceNode[]): SourceModel {
  const model: SourceModel = { factories: [], dataTypes: [] };
  for (const node of nodes) {
    const tags = readTags(context, node, "interface");
    const tag = oneOf(context, tags, ["UriFactory", "UriData"]);
    const matcherTag = tags.get("WithUriMatcher");
    if (matcherTag && tag?.name !== "UriFactory" && !tags.isBroken) {
      context.report(
        matcherTag.at,
        misplacedTag(matcherTag.name, "an interface that has @UriFactory"),
      );
    }
    const tagged = tag && readInterface(context, node);
    if (!tagged) continue;
    if (tag.name === "UriFactory")
      model.factories.push(readFactory(context, tagged, tag, matcherTag));
    const dataType =
      tag.name === "UriData" && !tags.isBroken ? readDataType(context, tagged, tag) : undefined;
    if (dataType) model.dataTypes.push(dataType);
  }
  return model;
}

export function readSource(
  context: Context,
  program: TS.Program,
  reached: ReadonlySet<TS.Node>,
): Findings {
  const { source, diagnostics } = context;
  const hasTags = tagsOf(source).all.some(({ name }) => !TAGS[name].common);
  if (hasTags) checkSyntax(context, program, reached);
  if (context.errorCount > 0) return { diagnostics, hasTags, adopted: [], unadopted: [] };

  const interfaces = interfacesOf(source);
  const model = readInterfaces(context, interfaces);
  for (const node of adaptedTypesOf(source)) readTypeAdapter(context, node);
  const unadopted = checkStrays(context, new Set(interfaces));
  checkSource(model, context.report);
  checkLoadCycle(context, model);

  for (const node of context.consumed) context.adopted.add(context.idOf(node));
  const generates = context.errorCount === 0 && interfaces.length > 0;
  return {
    ...(generates && { model }),
    diagnostics,
    hasTags,
    adopted: [...context.adopted],
    unadopted,
  };
}
