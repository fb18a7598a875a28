/** A declaration's tags, checked against the table of tags and with their references resolved. */
import { type Fix, withFix } from "../../model/diagnostic.js";
import type { Place, ValueRef } from "../../model/model.js";
import * as problems from "../../model/problems/tags.js";
import {
  type ArgumentKind,
  describePositions,
  type Position,
  TAGS,
  type TagName,
} from "../../model/tags.js";
import { type TS, ts } from "../compiler.js";
import { hasValidBytes } from "../program/trees.js";
import type { Value } from "../tags/arguments.js";
import { synonymsOn, tagsOf } from "../tags/file-tags.js";
import type { WrittenTag } from "../tags/scan.js";
import type { Context } from "./context.js";
import { importValue } from "./imports.js";
import { type ConstantValue, constantOf, type Referent, resolveReference } from "./references.js";

export interface TagArgument {
  at: Place;
  /** As written, for messages. */
  text: string;
  /** Whether `at` covers a string that is spelt just as its value, so that offsets carry over. */
  isVerbatim: boolean;
  constant?: ConstantValue;
  referent?: Referent;
  /** For a flag that is read at run time. */
  imported?: ValueRef;
}

export class Tag {
  readonly name: TagName;
  readonly at: Place;
  readonly arguments: Map<string, TagArgument> = new Map();
  /** Whether its arguments stand in braces. */
  readonly isObject: boolean;

  constructor(name: TagName, at: Place, isObject = false) {
    this.isObject = isObject;
    this.name = name;
    this.at = at;
  }

  constant(name = "value"): ConstantValue | undefined {
    return this.arguments.get(name)?.constant;
  }

  string(name = "value"): string | undefined {
    const value = this.constant(name);
    return typeof value === "string" ? value : undefined;
  }

  strings(name: string): string[] {
    return (this.constant(name) ?? []) as string[];
  }

  placeOf(name = "value"): Place {
    return this.arguments.get(name)?.at ?? this.at;
  }
}

export interface Tags {
  all: Tag[];
  get(name: TagName): Tag | undefined;
  /** Some tag had a fault, which is reported. What seems to be missing may be that tag. */
  isBroken: boolean;
}

const isString = (value: ConstantValue) => typeof value === "string";
const isBoolean = (value: ConstantValue) => typeof value === "boolean";

const KINDS: Record<ArgumentKind, { expected: string; accepts(value: ConstantValue): boolean }> = {
  string: { expected: "a string", accepts: isString },
  pattern: { expected: "a string", accepts: isString },
  strings: {
    expected: "an array of strings",
    accepts: (value) => Array.isArray(value) && value.every(isString),
  },
  boolean: { expected: "true or false", accepts: isBoolean },
  flag: { expected: "a boolean", accepts: isBoolean },
  reference: { expected: "a reference, without quotes", accepts: () => false },
  any: { expected: "a value", accepts: () => true },
};

function readConstant(
  context: Context,
  tag: Tag,
  value: Value,
  owner: TS.Node,
): ConstantValue | undefined {
  if (value.kind === "literal") {
    const isHuge =
      typeof value.value === "number" &&
      /^-?\d+$/.test(value.text) &&
      !Number.isSafeInteger(value.value);
    return isHuge ? BigInt(value.text) : value.value;
  }
  if (value.kind === "array") {
    const items = value.items.map((item) => readConstant(context, tag, item, owner));
    return items.every((item) => item !== undefined) ? items : undefined;
  }
  const at = context.placeIn(owner.getSourceFile(), value);
  const referent = resolveReference(context, value, owner);
  const constant = referent && constantOf(context, referent.symbol);
  if (constant !== undefined) return constant;
  const problem = (referent ? problems.notConstant : problems.unresolvedReference)(value.text);
  const isOfRunTime = referent !== undefined || /\benv\b/.test(value.text);
  return context.report(
    at,
    tag.name === "UriFactory" && isOfRunTime ? problems.withBaseUri(problem) : problem,
  );
}

function canBeFlag({ checker }: Context, symbol: TS.Symbol): boolean {
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  return checker.isTypeAssignableTo(type, checker.getBooleanType());
}

function readArgument(
  context: Context,
  tag: Tag,
  name: string,
  kind: ArgumentKind,
  value: Value,
  owner: TS.Node,
): TagArgument | undefined {
  const file = owner.getSourceFile();
  const at = context.placeIn(file, value);
  const written = file.text.slice(value.start, value.end);
  const text = value.kind === "reference" ? value.text : written;
  const argument = {
    at,
    text,
    isVerbatim: value.kind === "literal" && written.slice(1, -1) === value.value,
  };
  const refuse = () =>
    context.report(at, problems.wrongArgument(tag.name, name, KINDS[kind].expected));

  const referent = value.kind === "reference" ? resolveReference(context, value, owner) : undefined;
  if (referent && kind === "reference") return { ...argument, referent };
  if (referent && kind === "flag" && constantOf(context, referent.symbol) === undefined) {
    const imported = canBeFlag(context, referent.symbol)
      ? importValue(context, referent, at)
      : refuse();
    return imported && { ...argument, imported };
  }
  // As a string, "\d" would be "d". So it means what "\\d" does.
  if (kind === "pattern" && value.kind === "literal" && isString(value.value))
    return { ...argument, constant: written.slice(1, -1).replace(/\\(["'\\])/g, "$1") };
  const constant = readConstant(context, tag, value, owner);
  if (constant === undefined) return undefined;
  return KINDS[kind].accepts(constant) ? { ...argument, constant } : refuse();
}

function readTag(context: Context, written: WrittenTag, owner: TS.Node): Tag {
  const file = owner.getSourceFile();
  const { takes, needs = [] } = TAGS[written.name];
  const tag = new Tag(written.name, context.placeIn(file, written), written.isObject);
  const given = new Set<string>();
  for (const { name, value, ...span } of written.arguments) {
    const kind = Object.hasOwn(takes, name) ? takes[name] : undefined;
    if (!kind)
      context.report(
        context.placeIn(file, span),
        problems.unknownArgument(
          tag.name,
          name,
          Object.keys(takes),
          written.arguments.map((each) => each.name),
        ),
      );
    else if (given.has(name))
      context.report(context.placeIn(file, span), problems.repeated(`The argument "${name}"`));
    const argument = kind && readArgument(context, tag, name, kind, value, owner);
    if (argument) tag.arguments.set(name, argument);
    given.add(name);
  }
  for (const name of needs)
    if (!given.has(name)) context.report(tag.at, problems.missingArgument(tag.name, name));
  return tag;
}

/** Reports why a tag cannot be used, if it cannot. */
export function reportFault(context: Context, file: TS.SourceFile, tag: WrittenTag): boolean {
  const end = Math.max(tag.end, tag.fault?.end ?? 0);
  if (!hasValidBytes(file) && file.text.slice(tag.start, end).includes("\uFFFD")) {
    context.report(context.placeIn(file, tag), problems.invalidUtf8(tag.name));
    return true;
  }
  if (!tag.fault) return false;
  const { start = 0, ...fix } = tag.fault.fix ?? {};
  const placed = tag.fault.fix && {
    ...(fix as Fix),
    at: context.placeIn(file, { start, end: start }),
  };
  context.report(context.placeIn(file, tag.fault), withFix(tag.fault.problem, placed));
  return true;
}

/** An interface can be both a factory and a type with an adapter, so each reading skips the other's tags. */
function isForOtherReading(name: TagName, node: TS.Node, position: Position): boolean {
  const other = { interface: "type", type: "interface" }[position as string] as
    | Position
    | undefined;
  return (
    other !== undefined &&
    TAGS[name].on.includes(other) &&
    (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node))
  );
}

export function readTags(context: Context, node: TS.Node | undefined, position: Position): Tags {
  const errorsBefore = context.errorCount;
  const all: Tag[] = [];
  const get = (name: TagName) => all.find((tag) => tag.name === name);
  if (!node) return { all, get, isBroken: false };

  const file = node.getSourceFile();
  context.consumed.add(node);
  for (const { name, reason, owner, ...span } of tagsOf(file).unseen)
    if (owner === node)
      context.report(context.placeIn(file, span), problems.tagTakenForProse(name, reason));
  for (const { word, meant, ...span } of synonymsOn(node)) {
    if (TAGS[meant].on.includes(position))
      context.report(context.placeIn(file, span), problems.synonymOfTag(word, meant));
  }
  for (const written of tagsOf(file).byOwner.get(node) ?? []) {
    const { on, common, repeatable } = TAGS[written.name];
    const belongs = on.includes(position);
    // Only in its own place is a near miss of a common word likely to be ours: @Patch is no @Path.
    if (
      !belongs &&
      (isForOtherReading(written.name, node, position) ||
        (common && (written.misspelt || position === "type")))
    )
      continue;
    if (reportFault(context, file, written)) continue;
    const at = context.placeIn(file, written);
    if (!belongs)
      context.report(at, problems.misplacedTag(written.name, describePositions(written.name)));
    else if (!repeatable && get(written.name))
      context.report(at, problems.repeated(`@${written.name}`));
    else all.push(readTag(context, written, node));
  }
  return { all, get, isBroken: context.errorCount > errorsBefore };
}

/** The one tag out of `names`, which exclude each other. */
export function oneOf(context: Context, tags: Tags, names: readonly TagName[]): Tag | undefined {
  const [first, second] = tags.all.filter(({ name }) => names.includes(name));
  if (first && second) context.report(second.at, problems.conflictingTags(second.name, first.name));
  return first;
}
