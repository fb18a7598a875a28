/** The code for the things that read and write a field's values. */
import { BUILT_IN, isBuiltIn, keepsEmpty, keysOf, unchecked } from "../model/codecs.js";
import type {
  BuiltIn,
  Codec,
  DataType,
  DeepNode,
  DeepProperty,
  Field,
  Route,
} from "../model/model.js";
import { capitalize } from "../model/names.js";
import { type FieldPlan, planOf } from "../model/plan.js";
import type { Site } from "./scope.js";
import { array, literal, object, PURE, propertyKey } from "./syntax.js";
import { elementType } from "./types.js";

type Named = Pick<Field, "codec" | "name">;

function readerCode({ scope }: Site, kind: BuiltIn): string {
  const helper = scope.read(BUILT_IN[kind].read);
  return kind === "url"
    ? scope.hoist("asUrl", `${PURE} ${helper}((text) => new URL(text))`)
    : helper;
}

/** A built-in type's reader and writer, as two arguments. */
function pairCode(site: Site, kind: BuiltIn): string {
  return `${readerCode(site, kind)}, ${site.scope.write(BUILT_IN[kind].write)}`;
}

/** A call that makes a codec with a writer of its own. `type` is its type argument, or "". */
function constructionCode(site: Site, { codec, name }: Named, type: string): string {
  const { scope } = site;
  const call = (helper: string, ...given: string[]) =>
    `${scope.helper(helper)}${type}(${given.join(", ")})`;
  if (codec.kind === "adapter") return call("adapted", `() => ${scope.value(codec.adapter)}`);
  if (codec.kind === "pattern") {
    const inner = isBuiltIn(codec.of)
      ? pairCode(site, codec.of.kind)
      : codecCode(site, { codec: codec.of, name });
    return call("matching", literal(codec.pattern), inner);
  }
  const values = array("values" in codec ? codec.values.map(literal) : []);
  if (codec.kind !== "union") return call("oneOf", values);
  const types = codec.kinds.map((kind) => `${BUILT_IN[kind].inUnion}: [${pairCode(site, kind)}]`);
  return call("anyOf", values, object(types));
}

/** In a literal, only a computed `__proto__` is a key. */
const keyCode = (name: string) => (name === "__proto__" ? `[${literal(name)}]` : propertyKey(name));

function propertyCode(site: Site, { name, absent, node }: DeepProperty): string {
  const given = [
    nodeCode(site, node),
    ...(absent === "null" || absent === "undefined" ? [absent] : []),
  ];
  return `${keyCode(name)}: ${absent === "required" ? given[0] : `${site.scope.deep("optional")}(${given.join(", ")})`}`;
}

function nodeArguments(site: Site, node: DeepNode): string[] {
  if (node.kind === "either") return [node.one, node.many].map((each) => nodeCode(site, each));
  if (node.kind === "scalar") {
    const { codec } = node;
    return [
      isBuiltIn(codec)
        ? pairCode(site, codec.kind)
        : constructionCode(site, { codec, name: "" }, ""),
    ];
  }
  if (node.kind !== "object") return [nodeCode(site, node.of)];
  const renamed = node.properties.filter(({ name, key }) => name !== key);
  return [
    object(node.properties.map((property) => propertyCode(site, property))),
    ...(renamed.length > 0
      ? [object(renamed.map(({ name, key }) => `${keyCode(name)}: ${literal(key)}`))]
      : []),
  ];
}

function nodeCode(site: Site, node: DeepNode): string {
  return `${site.scope.deep(node.kind)}(${nodeArguments(site, node).join(", ")})`;
}

function hintOf({ codec: given, name }: Named): string {
  const codec: Codec = unchecked(given);
  const named =
    codec.type && "import" in codec.type ? codec.type.import : "alias" in codec && codec.alias;
  return `as${capitalize(named && given === codec ? named.local : name)}`;
}

/** The codec of one value or element. */
export function codecCode(site: Site, field: Named | Field): string {
  const { scope } = site;
  const { codec } = field;
  const type = () => `<${elementType(site, field)}>`;
  if (isBuiltIn(codec)) {
    const plain = readerCode(site, codec.kind);
    return codec.type
      ? scope.hoist(hintOf(field), `${plain} as ${scope.read("Codec")}${type()}`)
      : plain;
  }
  if (codec.kind !== "deep")
    return scope.hoist(hintOf(field), `${PURE} ${constructionCode(site, field, type())}`);
  const given = [
    array(keysOf(field as Field).map(literal)),
    `() => ${nodeCode(site, codec.node)}`,
    ...((field as Field).lenient ? ["{ lenient: true }"] : []),
  ];
  return scope.hoist(hintOf(field), `${PURE} ${scope.deep("field")}${type()}(${given.join(", ")})`);
}

/** Whether readers take a value that does not read for none. A default does that already. */
export function isForgiven({ field, policy }: FieldPlan): boolean {
  const canFail = field.codec.kind !== "text" && field.codec.kind !== "uri";
  return field.lenient === true && canFail && (field.array !== undefined || policy === "optional");
}

/** The codec of all that a field's place holds. */
export function fieldCodecCode(site: Site, plan: FieldPlan): string {
  const { scope } = site;
  const { field } = plan;
  const element = codecCode(site, field);
  const stem = element.replace(/^read\./, "");
  const isLenient = isForgiven(plan);
  if (!field.array)
    return isLenient
      ? scope.hoist(`${stem}OrNone`, `${PURE} ${scope.read("lenient")}(${element})`)
      : element;
  const helper = scope.read(isLenient ? "lenientListOf" : "listOf");
  return scope.hoist(
    `${stem}List`,
    `${PURE} ${helper}(${element}${keepsEmpty(field) ? ", true" : ""})`,
  );
}

/** The function that turns one value or element into escaped text. */
export function writerCode(site: Site, field: Named): string {
  const { codec } = field;
  return isBuiltIn(codec)
    ? site.scope.write(BUILT_IN[codec.kind].write)
    : `${codecCode(site, field)}.write`;
}

/** The query keys that a route declares; undefined if there are none. */
export function keySetCode({ scope }: Site, shape: Route | DataType): string | undefined {
  const { declaredKeys, deepKeys } = planOf(shape);
  const [plain, deep] = [declaredKeys, deepKeys].map((keys) => array(keys.map(literal)));
  if (deepKeys.length > 0) return `${PURE} ${scope.deep("declaredKeys")}(${plain}, ${deep})`;
  return declaredKeys.length > 0 ? plain : undefined;
}

/** The query keys that a `@ParamMap` leaves to others. */
export function declaredKeysCode(site: Site, shape: Route | DataType): string {
  const keys = keySetCode(site, shape);
  return keys ? site.scope.hoist(`${shape.name}Declared`, keys) : "[]";
}
