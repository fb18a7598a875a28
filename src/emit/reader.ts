/** Prints a plan's fields: the one function that reads a route, and the type that it gives. */
import { type KeyPlan, readsEmptyText } from "../model/codecs.js";
import { formsOf } from "../model/forms.js";
import type { DataType, Field, Route } from "../model/model.js";
import { type FieldPlan, type Pass, planOf } from "../model/plan.js";
import { codecCode, declaredKeysCode, fieldCodecCode, isForgiven } from "./codecs.js";
import type { Site } from "./scope.js";
import {
  array,
  block,
  literal,
  member,
  object,
  PURE,
  paragraphs,
  propertyKey,
  under,
} from "./syntax.js";
import { handedOver, indexCode, isFilled, placeCode } from "./template.js";
import { canLackKey, propertyLines, readType } from "./types.js";

type Shape = Route | DataType;

const MAX_INLINED_KEYS = 4;

/** The type of a route's fields and the function that reads them, with the lines that declare them. */
export interface Reader {
  type: string;
  read: string;
  /** The constant that has all the query keys that the route declares, if one does. */
  keys?: string | undefined;
  typeLines: string[];
  readLines: string[];
}

/** A member that is a method is held under the method's name, as a property may have the field's. */
export function keyOf({ method, name }: Field): string {
  return method ?? name;
}

function keyCode({ scope }: Site, { key, many, bare, separator, ...flags }: KeyPlan): string {
  const options = Object.keys(flags).map((name) => `${name}: true`);
  const given = [literal(separator ?? ""), ...(options.length > 0 ? [object(options)] : [])];
  const add = separator
    ? `${PURE} ${scope.read("joined")}(${given.join(", ")})`
    : flags.keepsEmpty && scope.read("emptiable");
  const properties = [
    ...(many ? ["many: true"] : []),
    ...(bare ? [`bare: ${literal(bare)}`] : []),
    ...(add ? [`add: ${add}`] : []),
  ];
  return properties.length === 0 ? literal(key) : object([`key: ${literal(key)}`, ...properties]);
}

/** One reading function while it is being written. */
class Body {
  readonly #site: Site;
  readonly #shape: Shape;
  readonly #local: (hint: string) => string;
  /** The locals that hold the fields' texts, and those of each pass's keys. */
  readonly #texts = new Map<Field, string>();
  readonly #passes: string[][];
  /** The statements that choose between a key and its aliases. */
  readonly #choices: string[] = [];

  constructor(site: Site, shape: Shape) {
    this.#site = site;
    this.#shape = shape;
    this.#local = site.scope.locals("from", "params");
    this.#passes = planOf(shape).passes.map(() => []);
    for (const field of handedOver(shape)) this.#texts.set(field, this.#local(field.name));
    for (const { field, slot } of planOf(shape).fields) {
      if (slot.from !== "key") continue;
      const names = slot.places.map(({ pass, index }, nth) => {
        const name = this.#local(nth === 0 ? field.name : `${field.name}Alias`);
        (this.#passes[pass] as string[])[index] = name;
        return name;
      });
      const text = names.length > 1 ? this.#local(`${field.name}Text`) : (names[0] as string);
      const otherwise = field.array || readsEmptyText(field.codec) ? " ?? " : " || ";
      if (names.length > 1) this.#choices.push(`const ${text} = ${names.join(otherwise)};`);
      this.#texts.set(field, text);
    }
  }

  /** It has no use for the reader if it is handed all its values as they are. */
  usesReader(): boolean {
    const handed = handedOver(this.#shape);
    return planOf(this.#shape).fields.some(
      (each) => !handed.includes(each.field) || !this.#needsNoCodec(each),
    );
  }

  /** The texts that each form hands over. */
  parameters(): string[] {
    return handedOver(this.#shape).map((field) => {
      const slots = formsOf(this.#shape).map(
        (form) => planOf(form).fields.find((each) => each.field === field)?.slot.from,
      );
      const canLack =
        (field.fallback && !field.array) ||
        slots.some((from) => from === "trailing" || from === "nowhere");
      return `${this.#texts.get(field)}: ${field.array ? "string[]" : "string"}${canLack ? " | undefined" : ""}`;
    });
  }

  #text(plan: FieldPlan): string {
    const { field, slot } = plan;
    const { scope } = this.#site;
    if (slot.from === "fragment")
      return field.encoded ? `${scope.read("rawFragment")}(from)` : "from.fragment()";
    if (slot.from !== "map")
      return this.#texts.get(field) ?? placeCode(this.#site, this.#shape, plan);
    const helper = scope.read(field.array ? "otherParams" : "otherParam");
    return `${helper}(from, ${declaredKeysCode(this.#site, this.#shape)})`;
  }

  /** Whether the text is the value. A rest is an array even when it is empty, which must count as absent. */
  #needsNoCodec({ field, slot, policy }: FieldPlan): boolean {
    const isText = field.codec.kind === "text" && !field.codec.type && policy !== "defaulted";
    return isText && !(slot.from === "rest" && policy === "optional");
  }

  #value(plan: FieldPlan): string {
    const { field, slot, policy } = plan;
    const name = literal(field.name);
    const { codec } = field;
    const isInt = policy === "required" && codec.kind === "int" && !codec.type;
    if (isInt && slot.from === "segment" && !this.#texts.has(field))
      return `from.int(${name}, ${indexCode(this.#site, slot.index)})`;

    const otherwise =
      policy === "empty"
        ? ` ?? ${slot.from === "map" ? "{}" : "[]"}`
        : field.absent === "null"
          ? " ?? null"
          : "";
    if (slot.from === "deep")
      return `${codecCode(this.#site, field)}.${policy}(from, ${name})${otherwise}`;
    const text = this.#text(plan);
    if (this.#needsNoCodec(plan)) {
      if (field.location === "path" && policy !== "optional") return text;
      return policy === "required"
        ? `${text} ?? from.missing(${name}, ${fieldCodecCode(this.#site, plan)})`
        : text + otherwise;
    }
    const given = `${name}, ${fieldCodecCode(this.#site, plan)}, ${text}`;
    if (policy === "required") return `from.required(${given})`;
    if (policy !== "defaulted") return `from.optional(${given})${otherwise}`;
    const defaults = (field.fallback ?? []).map(literal);
    return `from.defaulted(${given}, ${field.array ? array(defaults) : defaults[0]})`;
  }

  #assignment(plan: FieldPlan): string[] {
    const { field, slot } = plan;
    const target = member("params", keyOf(field));
    if (!canLackKey(field)) return [`${target} = ${this.#value(plan)};`];
    const text = this.#texts.get(field);
    if (text && this.#needsNoCodec(plan))
      return under(`if (${text} !== undefined)`, [`${target} = ${text};`]);
    // Empty text counts as absent, and any other gives a value or an issue.
    if (slot.from === "key" && !field.array && !readsEmptyText(field.codec) && !isForgiven(plan))
      return under(`if (${text})`, [
        `${target} = ${this.#value({ ...plan, policy: "required" })};`,
      ]);
    const value = this.#local(text ? `${field.name}Value` : field.name);
    return [
      `const ${value} = ${this.#value(plan)};`,
      ...under(`if (${value} !== undefined)`, [`${target} = ${value};`]),
    ];
  }

  /** `keys` are the names of the constants for the plan's passes. */
  lines(type: string, keys: string[], fills: boolean): string[] {
    const { fields, passes } = planOf(this.#shape);
    const opening = keys.map((name, pass) => {
      const locals = this.#passes[pass] as string[];
      const isQuery = (passes[pass] as Pass).of === "query";
      const texts = isQuery
        ? `from.query(${name})`
        : `${this.#site.scope.read("fragmentQuery")}(from, ${name})`;
      // An array pattern goes through an iterator, which would make a small function too large to inline.
      const pattern =
        locals.length > MAX_INLINED_KEYS
          ? array(locals)
          : object(locals.map((local, index) => `${index}: ${local}`));
      return `const ${pattern} = ${texts};`;
    });
    opening.push(...this.#choices);
    if (fills)
      return [...opening, ...fields.flatMap((each) => this.#assignment(each)), "return params;"];
    // Keys keep their order, so the literal stops at the first one that may be absent.
    const firstUnsure = fields.findIndex(({ field }) => canLackKey(field));
    const sure = firstUnsure < 0 ? fields : fields.slice(0, firstUnsure);
    const start = object(
      sure.map((each) => {
        const [key, value] = [propertyKey(keyOf(each.field)), this.#value(each)];
        return key === value ? key : `${key}: ${value}`;
      }),
    );
    if (firstUnsure < 0) return [...opening, `return ${start};`];
    const others = fields.slice(firstUnsure);
    const isWhole = others.every(({ field }) => canLackKey(field));
    return [
      ...opening,
      isWhole ? `const params: ${type} = ${start};` : `const params = ${start} as ${type};`,
      ...others.flatMap((each) => this.#assignment(each)),
      "return params;",
    ];
  }
}

/** `stem` starts the names. Without `isUsed`, only the type is declared. */
export function declareReader(site: Site, shape: Shape, stem: string, isUsed = true): Reader {
  const { scope } = site;
  if (shape.fields.length === 0)
    return {
      // Those who need a name import one, as an unused import does not compile.
      type: "",
      read: isUsed ? scope.read("nothing") : "",
      typeLines: [],
      readLines: [],
    };
  const type = scope.declare(`${scope.typeStem(stem)}Params`);
  const typeLines = block(
    `interface ${type} {`,
    shape.fields.flatMap((field) =>
      propertyLines(field, keyOf(field), canLackKey(field), readType(site, field)),
    ),
  );
  if (!isUsed) return { type, read: "", typeLines, readLines: [] };
  const read = scope.declare(`read${scope.typeStem(stem)}`);
  const { passes, declaredKeys, deepKeys } = planOf(shape);
  const fills = isFilled(shape);
  const keys = passes.map(({ of }) =>
    scope.declare(`${scope.stem(stem)}${of === "query" ? "" : "Fragment"}Keys`),
  );
  const body = new Body(site, shape);
  const parameters = [
    `${body.usesReader() ? "from" : "_from"}: ${scope.read("Reader")}`,
    ...body.parameters(),
    ...(fills ? [`params = {} as ${type}`] : []),
  ];
  const readLines = paragraphs([
    passes.map(
      (pass, nth) =>
        `const ${keys[nth]} = ${PURE} ${scope.read("keys")}(${pass.keys.map((key) => keyCode(site, key)).join(", ")});`,
    ),
    block(`function ${read}(${parameters.join(", ")}): ${type} {`, body.lines(type, keys, fills)),
  ]);
  const holdsAll = ({ of, keys: own }: Pass) =>
    of === "query" && deepKeys.length === 0 && own.length === declaredKeys.length;
  return { type, read, keys: keys[passes.findIndex(holdsAll)], typeLines, readLines };
}
