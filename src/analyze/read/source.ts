/** Reads one source, from its tags to its checked model. */
import type { Findings } from "../../model/analysis.js";
import { checkSource } from "../../model/check-source.js";
import type { SourceModel } from "../../model/model.js";
import { isInPackage } from "../../model/paths.js";
import { misplacedTag, sourceSyntax } from "../../model/problems/tags.js";
import { TAGS } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { adaptedDeclarationsOf, tagsOf } from "../tags/file-tags.js";
import { readTypeAdapter } from "./adapters.js";
import type { Context } from "./context.js";
import { readDataType } from "./data-types.js";
import { checkDecorators } from "./decorators.js";
import { readFactory } from "./factories.js";
import { checkLoadCycle } from "./load-cycle.js";
import { type Passage, reach } from "./reach.js";
import { checkStrays } from "./strays.js";
import { type InterfaceNode, isInterfaceNode, readInterface } from "./tagged-interface.js";
import { oneOf, readTags, reportFault } from "./tags.js";
import { checkHiddenFailures } from "./unresolved.js";

function interfacesOf(source: TS.SourceFile): InterfaceNode[] {
  const { byOwner } = tagsOf(source);
  return source.statements
    .filter(isInterfaceNode)
    .filter((node) => byOwner.get(node)?.some(({ name }) => TAGS[name].on.includes("interface")));
}

/** Half-typed code parses as something else, so nothing is generated from it. */
function checkSyntax(context: Context, reached: ReadonlySet<TS.Node>): void {
  const { source } = context;
  const program = context.files.program.outlined;
  // A "*/" inside a template is the cause of the syntax errors that follow it.
  const faults = tagsOf(source).all.filter((tag) => !TAGS[tag.name].common && tag.fault);
  if (
    program.getSyntacticDiagnostics(source).length > 0 &&
    faults.filter((tag) => reportFault(context, source, tag)).length > 0
  )
    return;

  for (const file of new Set([source, ...Array.from(reached, (node) => node.getSourceFile())])) {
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
    context.report(
      at,
      sourceSyntax(ts.flattenDiagnosticMessageText(first.messageText, " "), ts.version),
    );
  }
}

function readInterfaces(context: Context, nodes: InterfaceNode[]): SourceModel {
  const model: SourceModel = { factories: [], dataTypes: [] };
  for (const node of nodes) {
    const tags = readTags(context, node, "interface");
    const tag = oneOf(context, tags, ["UriFactory", "UriData"]);
    for (const { name, at } of tag?.name === "UriFactory" || tags.isBroken ? [] : tags.all)
      if (name.startsWith("With") || name === "AppLink")
        context.report(at, misplacedTag(name, "an interface that has @UriFactory"));
    const tagged = tag && readInterface(context, node);
    if (!tagged) continue;
    if (tag.name === "UriFactory") model.factories.push(readFactory(context, tagged, tag, tags));
    const dataType =
      tag.name === "UriData" && !tags.isBroken ? readDataType(context, tagged, tag) : undefined;
    if (dataType) model.dataTypes.push(dataType);
  }
  return model;
}

/** The first import of each name from each package or alias, the source's own before others. */
function entriesAmong({ source }: Context, passages: Passage[]): Passage[] {
  const own = passages.filter(({ importer }) => importer === source);
  const others = passages.filter(({ importer }) => !isInPackage(importer.fileName));
  const entries = new Map<string, Passage>();
  for (const passage of [...own, ...others]) {
    const key = `${passage.specifier}\0${passage.name}`;
    if (!passage.specifier.startsWith(".") && !entries.has(key)) entries.set(key, passage);
  }
  return [...entries.values()];
}

export function readSource(context: Context): Findings {
  const { source, diagnostics } = context;
  const hasTags = tagsOf(source).all.some(({ name }) => !TAGS[name].common);
  const interfaces = interfacesOf(source);
  context.roots.push(...interfaces, ...adaptedDeclarationsOf(source));
  const { declarations, passages, failures } = reach(context, context.roots, { followsTags: true });
  context.entries.push(...entriesAmong(context, passages));
  checkDecorators(context, interfaces);
  if (hasTags) checkSyntax(context, declarations);
  if (context.errorCount > 0) return { diagnostics, hasTags, adopted: [], idleTags: [] };

  const model = readInterfaces(context, interfaces);
  for (const node of adaptedDeclarationsOf(source)) readTypeAdapter(context, node);
  const idleTags = checkStrays(context, new Set(interfaces));
  checkSource(model, context.report);
  checkLoadCycle(context, model);
  if (failures.length > 0 && !diagnostics.some(({ code }) => code === "BU3006"))
    checkHiddenFailures(context, interfaces);

  for (const node of context.consumed) context.adopted.add(context.idOf(node));
  const generates = context.errorCount === 0 && interfaces.length > 0;
  return {
    ...(generates && { model }),
    diagnostics,
    hasTags,
    adopted: [...context.adopted],
    idleTags,
  };
}
