/** Says why a type does not resolve. The checker only gives `any`, or even a type that looks whole. */
import { dirname } from "node:path";
import type { Problem } from "../../model/diagnostic.js";
import { ABSENT } from "../../model/file-system.js";
import { child, upwards } from "../../model/paths.js";
import * as problems from "../../model/problems/types.js";
import { type TS, ts } from "../compiler.js";
import type { Context } from "./context.js";
import { type Failure, type Passage, reach } from "./reach.js";

const OUR_TYPES = new Set(["Int", "IsoDate", "Uri", "TypeAdapter"]);

function importCause(
  context: Context,
  { specifier, importer, module, name }: Passage,
): problems.Cause {
  const file = context.nameOf(importer);
  if (module) return problems.missingExport(name ?? "", specifier, file);
  const { program } = context.files;
  const path = program.locate(specifier, importer);
  if (
    path !== undefined &&
    program.file(path) === program.file(context.job.sibling) &&
    program.file(path)
  )
    return problems.ownSibling(specifier, file);
  if (specifier.endsWith(".json") || (path !== undefined && !program.file(path)))
    return problems.untypedImport(specifier, file);
  const isPlugAndPlay =
    !specifier.startsWith(".") &&
    [...upwards(dirname(context.source.fileName))].some(
      (folder) => context.state(child(folder, ".pnp.cjs")) !== ABSENT,
    );
  return (isPlugAndPlay ? problems.plugAndPlay : problems.failedImport)(specifier, file);
}

function causeOf(context: Context, { node, passage }: Failure): problems.Cause {
  if (passage) return importCause(context, passage);
  const name = node.getText();
  return OUR_TYPES.has(name)
    ? problems.notImported(name)
    : problems.undeclared(name, context.nameOf(node.getSourceFile()));
}

/** `annotations` are those that the type comes from, the nearest first. */
export function unresolvedType(context: Context, name: string, annotations: TS.Node[]): Problem {
  // A package's own faults come last, as they are often in parts that nobody uses.
  for (const entersPackages of [false, true]) {
    for (const roots of [...annotations.map((node) => [node]), context.roots]) {
      const [failure] = reach(context, roots, { entersPackages }).failures;
      if (failure) return problems.unresolvedType(name, causeOf(context, failure));
    }
  }
  return problems.unresolvedType(name);
}

/** Whether the name only makes a member `any`, which is an error wherever a field uses that member. */
function isPlainlyInMember(name: TS.Node): boolean {
  const isMember = (node: TS.Node) =>
    ts.isPropertySignature(node) ||
    ts.isClassElement(node) ||
    (ts.isObjectLiteralElement(node) && !ts.isSpreadAssignment(node)) ||
    ts.isArrowFunction(node);
  const hides = (node: TS.Node) =>
    ts.isTypeOperatorNode(node) ||
    ts.isConditionalTypeNode(node) ||
    ts.isSpreadAssignment(node) ||
    ts.isComputedPropertyName(node);
  const around = ts.findAncestor(name, (node) => isMember(node) || hides(node));
  return around !== undefined && isMember(around);
}

/** A name that does not resolve need not spoil a type: `keyof Missing & string` is any text. */
export function checkHiddenFailures(context: Context, interfaces: readonly TS.Node[]): void {
  for (const failure of reach(context, interfaces).failures) {
    if (isPlainlyInMember(failure.node)) continue;
    const problem = problems.unresolvedPart(failure.node.getText(), causeOf(context, failure));
    context.report(context.place(failure.node), problem);
  }
}
