/** The type of a field in the deep style, as a tree of objects, records, arrays and scalars. */
import { MAX_DEEP_LEVELS, MAX_DEEP_NODES } from "../../model/limits.js";
import type { Codec, DeepNode, DeepProperty } from "../../model/model.js";
import { duplicateKey } from "../../model/problems/declarations.js";
import { cannotCombine } from "../../model/problems/tags.js";
import { notDeep } from "../../model/problems/types.js";
import { type TS, ts } from "../compiler.js";
import { adaptationOf } from "./adaptation.js";
import { codecOfParts, objectKind } from "./built-ins.js";
import type { Context } from "./context.js";
import {
  distinctLiterals,
  readConversion,
  type Subject,
  warnOfUnusedAdapter,
} from "./conversion.js";
import type { Member } from "./members.js";
import { isStructure, propertiesOf } from "./structures.js";
import { readTags, type Tag } from "./tags.js";
import {
  absentOf,
  annotationOf,
  elementOf,
  partsOf,
  typeRefOf,
  type WrittenType,
  writtenType,
} from "./written-type.js";

/** A part of the type. Its name is its key, as in `filter[created]`. */
type Part = Omit<Subject, "holds">;

const ADAPT = "Give that part a @TypeAdapter, or change its type.";

class Tree {
  readonly #context: Context;
  /** The types that the current part lies within. */
  readonly #outer: TS.Type[] = [];
  #count = 0;

  constructor(context: Context) {
    this.#context = context;
  }

  #refuse({ name, at }: Part, reason: string, remedy = ADAPT): undefined {
    return this.#context.report(at, notDeep(name, reason, remedy));
  }

  node(part: Part, adapterTag?: Tag): DeepNode | undefined {
    const context = this.#context;
    const { type } = part.written;
    const isNested = (each: TS.Type) =>
      context.checker.isArrayType(each) || isStructure(context.checker, each);
    const isAdapted = adapterTag ?? adaptationOf(context, part.written).declaration;
    if (isAdapted || !partsOf(type).some(isNested)) return this.#scalar(part, adapterTag);
    if (this.#outer.includes(type) || this.#outer.length >= MAX_DEEP_LEVELS)
      return this.#refuse(
        part,
        `its type ${context.describe(type)} is recursive`,
        "Declare the levels that you need, or give it a @TypeAdapter.",
      );
    if (++this.#count > MAX_DEEP_NODES)
      return this.#refuse(part, `its type has more than ${MAX_DEEP_NODES} parts`);
    this.#outer.push(type);
    const node = type.isUnion() ? this.#either(part) : this.#nested(part);
    this.#outer.pop();
    return node;
  }

  #scalar(part: Part, adapterTag?: Tag): DeepNode | undefined {
    const holds = adapterTag ? "either" : "one";
    const { codec, array } = readConversion(this.#context, { ...part, holds }, adapterTag) ?? {};
    const node = codec && ({ kind: "scalar", codec } as const);
    return node && array ? { kind: "array", of: node } : node;
  }

  #nested(part: Part): DeepNode | undefined {
    const context = this.#context;
    const { name, written } = part;
    const element = elementOf(context, written);
    const [index, more] = element ? [] : context.checker.getIndexInfosOfType(written.type);
    if (!element && !index) return this.#object(part);
    if (
      index &&
      (more ||
        index.keyType !== context.checker.getStringType() ||
        written.type.getProperties().length > 0)
    )
      return this.#refuse(
        part,
        "a record must have any string as its keys, and no properties besides",
        "Declare it as a Record<string, …>, or with properties alone.",
      );
    const annotation =
      (written.node as TS.TypeReferenceNode | undefined)?.typeArguments?.[1] ??
      index?.declaration?.type;
    const inner =
      element ??
      writtenType(context, index?.type as TS.Type, annotation, written.path.value(), written);
    const of = this.node({ ...part, name: `${name}[]`, written: inner });
    return of && { kind: element ? "array" : "record", of };
  }

  #object(part: Part): DeepNode | undefined {
    const properties: DeepProperty[] = [];
    for (const member of propertiesOf(this.#context, part.written, undefined)) {
      const property = this.#property(part, member);
      // One fault is enough, as a recursive type would give one for each way through it.
      if (!property) return undefined;
      const first = properties.find(({ key }) => key === property.key);
      if (first)
        return this.#context.report(
          part.at,
          duplicateKey(
            `the query key "${part.name}[${first.key}]"`,
            `"${first.name}"`,
            `"${property.name}"`,
          ),
        );
      properties.push(property);
    }
    return { kind: "object", properties };
  }

  #property(
    outer: Part,
    { name, type, declaration, isOptional }: Member,
  ): DeepProperty | undefined {
    const context = this.#context;
    const tags = readTags(context, declaration, "field");
    const key = tags.get("Param")?.string() ?? name;
    const written = writtenType(
      context,
      type,
      annotationOf(declaration),
      outer.written.path.property(name),
      outer.written,
    );
    const isOwn = declaration && !declaration.getSourceFile().isDeclarationFile;
    const part = {
      name: `${outer.name}[${key}]`,
      at: isOwn ? context.place(declaration) : outer.at,
      written,
    };
    const isRename = (tag: Tag) =>
      tag.name === "Param" && [...tag.arguments.keys()].every((each) => each === "value");
    const misfit = tags.all.find((tag) => tag.name !== "TypeAdapter" && !isRename(tag));
    if (misfit)
      return context.report(
        misfit.at,
        cannotCombine(
          `This @${misfit.name}`,
          `the deep style of "${outer.name}"`,
          'a nested property takes only @Param("key") and @TypeAdapter',
        ),
      );
    if (/^$|[[\]]/.test(key))
      return this.#refuse(
        part,
        "a key is empty or has brackets",
        'Give the property another: /** @Param("key") */',
      );
    const node = tags.isBroken ? undefined : this.node(part, tags.get("TypeAdapter"));
    return node && { name, key, absent: absentOf(written, isOptional), node };
  }

  /** Builders tell the two apart by `typeof`, so the scalar is a primitive or a date. */
  #either(part: Part): DeepNode | undefined {
    const context = this.#context;
    const { checker } = context;
    const { written, at } = part;
    const parts = partsOf(written.type);
    if (
      parts.some((each) => checker.isArrayType(each)) &&
      !parts.some((each) => isStructure(checker, each))
    )
      return this.#scalar(part);
    const isObject = (each: TS.Type) =>
      each.flags & ts.TypeFlags.Object || isStructure(checker, each);
    const [object, other] = parts.filter(
      (each) => isObject(each) && objectKind(context, each, at) !== "date",
    );
    const scalars = parts.filter((each) => each !== object);
    const member = (type: TS.Type, isChosen: boolean): WrittenType => {
      const nodes = written.node && ts.isUnionTypeNode(written.node) ? written.node.types : [];
      const node = nodes.find((each) => checker.getTypeFromTypeNode(each) === type);
      const path = written.path.member((by, each) => isStructure(by, each) === isChosen);
      return writtenType(context, type, node, path, written);
    };
    const many = object && !other ? this.node({ ...part, written: member(object, true) }) : null;
    if (many === null || many?.kind === "scalar")
      return this.#refuse(
        part,
        "a union can hold only one plain object or record, beside primitives and dates",
        "Declare one object type with optional properties, or give the whole union a @TypeAdapter.",
      );
    const one =
      many &&
      (scalars.length === 1
        ? this.#scalar({ ...part, written: member(scalars[0] as TS.Type, false) })
        : this.#union(part, scalars));
    return one && many && { kind: "either", one, many };
  }

  #union(part: Part, scalars: TS.Type[]): DeepNode | undefined {
    const subject = { ...part, holds: "one" } as const;
    const found = codecOfParts(this.#context, scalars, part.at);
    if (!found)
      return this.#refuse(
        part,
        "text does not show which of its scalar types a value has",
        "Declare one of them, such as string, beside the object.",
      );
    warnOfUnusedAdapter(this.#context, subject, part.written);
    const codec = distinctLiterals(this.#context, subject, found);
    return codec && { kind: "scalar", codec };
  }
}

export function readDeepCodec(context: Context, part: Part): Codec | undefined {
  const { name, at, written } = part;
  if (adaptationOf(context, written).declaration)
    return context.report(
      at,
      notDeep(
        name,
        "its type has an adapter, which makes one text of it",
        'Remove style = "deep", or the adapter.',
      ),
    );
  const node = new Tree(context).node(part);
  return node && { kind: "deep", node, type: typeRefOf(context, written) };
}
