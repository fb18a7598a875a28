/** Prints a plan: the one function that reads a route, the type that it gives, and its template. */
import { type KeyPlan, keepsEmpty, readsEmptyText } from "../model/codecs.js";
import type { DataType, Field, Route } from "../model/model.js";
import {
  type Check,
  type FieldPlan,
  type PathSlot,
  type Plan,
  planOf,
  type Step,
} from "../model/plan.js";
import { templateText } from "../model/template.js";
import { codecCode, declaredKeysCode } from "./codecs.js";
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
import { canLackKey, propertyLines, readType } from "./types.js";

type Shape = Route | DataType;

/** The type of a route's fields and the function that reads them, with the lines that declare them. */
export interface Reader {
  type: string;
  read: string;
  typeLines: string[];
  readLines: string[];
}

/** A member that is a method is held under the method's name, as a property may have the field's. */
export function keyOf({ method, name }: Field): string {
  return method ?? name;
}

function checkCode(site: Site, { field }: Check): string {
  return field ? codecCode(site, field) : site.scope.read("text");
}

function stepCode(site: Site, shape: Shape, step: Step): string {
  if (typeof step === "string") return literal(step);
  if ("field" in step) return checkCode(site, step);
  const parts = step.parts.map((part) =>
    typeof part === "string" ? literal(part) : checkCode(site, part),
  );
  // Equal segments must be one object, by which a matcher's trie knows them.
  return site.scope.hoist(
    `${site.scope.stem(shape.name)}Parts`,
    `${PURE} ${site.scope.read("mixed")}(${array(parts)})`,
  );
}

function pathCode(site: Site, shape: Shape, slot: PathSlot): string {
  const flag = slot.encoded ? ", true" : "";
  if (slot.from === "part") {
    const parts = stepCode(site, shape, planOf(shape).path[slot.index] as Step);
    return `from.part(${slot.index}, ${parts}, ${slot.nth}${flag})`;
  }
  return slot.from === "segment" && slot.encoded
    ? `from.raw(${slot.index})`
    : `from.${slot.from}(${slot.index}${flag})`;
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
  /** The locals that hold the query's texts. */
  readonly #texts = new Map<Field, string>();

  constructor(site: Site, shape: Shape) {
    this.#site = site;
    this.#shape = shape;
    this.#local = site.scope.locals("from", "params");
    for (const { field, slot } of planOf(shape).fields)
      if (slot.from === "query") this.#texts.set(field, this.#local(field.name));
  }

  #text({ field, slot }: FieldPlan): string {
    if (slot.from === "query") return this.#texts.get(field) as string;
    if ("encoded" in slot) return pathCode(this.#site, this.#shape, slot);
    if (slot.from === "fragment") return "from.fragment()";
    const helper = this.#site.scope.read(field.array ? "otherParams" : "otherParam");
    return `${helper}(from, ${declaredKeysCode(this.#site, this.#shape)})`;
  }

  #codec(field: Field): string {
    const { scope } = this.#site;
    const element = codecCode(this.#site, field);
    if (!field.array) return element;
    const list = `${PURE} ${scope.read("listOf")}(${element}${keepsEmpty(field) ? ", true" : ""})`;
    return scope.hoist(`${element.replace(/^read\./, "")}List`, list);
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
    if (slot.from === "segment" && policy === "required" && codec.kind === "int" && !codec.type)
      return `from.int(${name}, ${slot.index})`;

    const text = this.#text(plan);
    const otherwise =
      policy === "empty"
        ? ` ?? ${slot.from === "map" ? "{}" : "[]"}`
        : field.absent === "null"
          ? " ?? null"
          : "";
    if (this.#needsNoCodec(plan)) {
      if (field.location === "path" && policy !== "optional") return text;
      return policy === "required"
        ? `${text} ?? from.missing(${name}, ${this.#codec(field)})`
        : text + otherwise;
    }
    const given = `${name}, ${this.#codec(field)}, ${text}`;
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
    if (slot.from === "query" && !field.array && !readsEmptyText(field.codec))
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
    const { fields } = planOf(this.#shape);
    const opening = keys.map((name, pass) => {
      const inPass = fields.filter(({ slot }) => slot.from === "query" && slot.pass === pass);
      // An array pattern would go through an iterator, and make the function too large to inline.
      return `const ${object(inPass.map((each, index) => `${index}: ${this.#text(each)}`))} = from.query(${name});`;
    });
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

export const NO_FIELDS = "Record<never, never>";

/** `stem` starts the names. Without `isUsed`, only the type is declared. */
export function declareReader(site: Site, shape: Shape, stem: string, isUsed = true): Reader {
  const { scope } = site;
  if (shape.fields.length === 0)
    return {
      type: NO_FIELDS,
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
  const { passes } = planOf(shape);
  // A data class has its own object filled.
  const fills = "self" in shape || shape.dataClass !== undefined;
  const keys = passes.map(() => scope.declare(`${scope.stem(stem)}Keys`));
  const readLines = paragraphs([
    passes.map(
      (pass, nth) =>
        `const ${keys[nth]} = ${PURE} ${scope.read("keys")}(${pass.map((key) => keyCode(site, key)).join(", ")});`,
    ),
    block(
      `function ${read}(from: ${scope.read("Reader")}${fills ? `, params = {} as ${type}` : ""}): ${type} {`,
      new Body(site, shape).lines(type, keys, fills),
    ),
  ]);
  return { type, read, typeLines, readLines };
}

function shapeProperties(
  site: Site,
  shape: Shape,
  { path, optional, rest, agreements }: Plan,
): string[] {
  const steps = (list: Step[]) => array(list.map((step) => stepCode(site, shape, step)));
  const conditions = agreements.map((pair) =>
    pair.map((slot) => pathCode(site, shape, slot)).join(" === "),
  );
  return [
    `path: ${steps(path)}`,
    ...(optional.length > 0 ? [`optional: ${steps(optional)}`] : []),
    ...(rest ? [`rest: ${checkCode(site, rest)}`] : []),
    ...(conditions.length > 0 ? [`when: (from) => ${conditions.join(" && ")}`] : []),
  ];
}

/** `alone` is for a template that is used without a matcher, and so needs the code of its bases. */
export function templateLine(
  site: Site,
  shape: Shape,
  name: string,
  read: string,
  alone?: { bases?: string },
): string {
  const plan = planOf(shape);
  const properties = [
    ...(alone?.bases ? [`bases: ${alone.bases}`] : []),
    ...(alone ? [`text: ${literal(templateText(shape.template))}`] : []),
    ...shapeProperties(site, shape, plan),
    ...(alone && plan.least < plan.path.length ? [`least: ${plan.least}`] : []),
    ...(plan.isPrefix ? ["prefix: true"] : []),
    `read: ${read}`,
  ];
  return `const ${name} = ${PURE} ${site.scope.read("template")}(${object(properties)});`;
}
