/** The tags of a source that no interface has read. None that is meant for us goes unmentioned. */
import type { Findings } from "../../model/analysis.js";
import { notExported } from "../../model/problems/declarations.js";
import {
  misplacedTag,
  tagOnValue,
  tagTakenForProse,
  unusedExportedTags,
  unusedPrivateTags,
} from "../../model/problems/tags.js";
import { describePositions, TAGS } from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { tagsOf } from "../tags/file-tags.js";
import type { WrittenTag } from "../tags/scan.js";
import { type Context, statementOf } from "./context.js";
import { exportNames } from "./imports.js";
import { isInterfaceNode } from "./tagged-interface.js";
import { reportFault } from "./tags.js";

/** Whether the tag would be in its place, were the declaration around it in use. */
function suits({ name }: WrittenTag, owner: TS.Node | undefined): boolean {
  if (!owner) return false;
  const { on } = TAGS[name];
  if (ts.isMethodSignature(owner))
    return on.includes("method") || (on.includes("field") && owner.parameters.length === 0);
  if (ts.isPropertySignature(owner)) return on.includes("method") || on.includes("field");
  return on.includes("field") && (ts.isParameter(owner) || ts.isGetAccessor(owner));
}

function valueKind(statement: TS.Node): string | undefined {
  if (ts.isClassDeclaration(statement)) return "a class";
  if (ts.isFunctionDeclaration(statement)) return "a function";
  return ts.isVariableStatement(statement) ? "a constant" : undefined;
}

/** `tagged` are the statements that have `@UriFactory` or `@UriData`. */
export function checkStrays(context: Context, tagged: ReadonlySet<TS.Node>): Findings["idleTags"] {
  const { source } = context;
  // After an error, reading stops early and leaves tags unread that are in their places.
  const wasThorough = context.errorCount === 0;
  const idleTags = new Map<string, Findings["idleTags"][number]>();
  for (const tag of tagsOf(source).all) {
    const { owner, name } = tag;
    if (owner && context.consumed.has(owner)) continue;
    const { common, on } = TAGS[name];
    const statement = statementOf(owner ?? tag.parent);
    const isOurs = tagged.has(statement);
    const isSuitable = suits(tag, owner);
    const isShared = isSuitable && !isOurs && isInterfaceNode(statement);
    if (common && !isOurs && !isShared) continue;
    if (common && tag.fault && (tag.misspelt || !isOurs)) continue;
    if (reportFault(context, source, tag)) continue;

    const at = context.placeIn(source, tag);
    if (isShared) {
      const id = context.idOf(statement);
      const isExported = exportNames(context, statement, false).length > 0;
      const diagnostic = context.diagnose(
        at,
        (isExported ? unusedExportedTags : unusedPrivateTags)(name, statement.name.text),
      );
      if (!idleTags.has(id)) idleTags.set(id, { id, diagnostic });
    } else if (owner && isInterfaceNode(owner) && on.includes("interface") && owner !== statement) {
      context.report(context.place(owner), notExported(owner.name.text));
    } else if (owner && ts.isObjectLiteralElement(owner) && on.includes("field")) {
      // It may be a schema's property, which another source reads as a field.
    } else if (wasThorough || !isSuitable || !isOurs) {
      const kind = on.includes("type") ? undefined : valueKind(statement);
      context.report(
        at,
        kind ? tagOnValue(name, kind) : misplacedTag(name, describePositions(name)),
      );
    }
  }
  for (const { name, reason, owner, ...span } of tagsOf(source).unseen) {
    if (!TAGS[name].common && !(owner && context.consumed.has(owner)))
      context.report(context.placeIn(source, span), tagTakenForProse(name, reason));
  }
  return [...idleTags.values()];
}
