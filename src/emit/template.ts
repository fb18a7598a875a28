/** Prints the part of a plan that is about the path: its shape, and where its texts are. */
import { formOf, formsOf } from "../model/forms.js";
import type { DataType, Field, Route } from "../model/model.js";
import {
  type Check,
  type FieldPlan,
  type PathSlot,
  planOf,
  type RestSlot,
  type Step,
  stepAt,
} from "../model/plan.js";
import { templateText } from "../model/template.js";
import { codecCode, fieldCodecCode } from "./codecs.js";
import type { Site } from "./scope.js";
import { array, lineComment, literal, object, PURE } from "./syntax.js";

type Shape = Route | DataType;

function checkCode(site: Site, { field }: Check): string {
  return field ? codecCode(site, field) : site.scope.read("text");
}

/** What `plainMixed` takes for these parts, if it can read them. */
function plainShape(parts: (string | Check)[]): string | undefined {
  const isPlain = (part: string | Check) =>
    typeof part === "string" ? /^[\w.~-]+$/.test(part) : !part.field;
  return parts.every(isPlain) && parts.filter((part) => typeof part !== "string").length <= 2
    ? parts.map((part) => (typeof part === "string" ? part : "*")).join("")
    : undefined;
}

function mixedCode(site: Site, { ignoreCase }: Shape, parts: (string | Check)[]): string {
  const { scope } = site;
  const plain = !ignoreCase && plainShape(parts);
  if (plain) return `${scope.read("plainMixed")}(${literal(plain)})`;
  const codes = parts.map((part) =>
    typeof part === "string" ? literal(part) : checkCode(site, part),
  );
  return `${scope.read(ignoreCase ? "mixedAnyCase" : "mixed")}(${array(codes)})`;
}

export function stepCode(site: Site, shape: Shape, step: Step): string {
  if (typeof step === "string") return literal(step);
  if ("field" in step) return checkCode(site, step);
  const { scope } = site;
  // Equal segments must be one object, by which a matcher's trie knows them.
  return scope.hoist(
    `${scope.stem(shape.name)}Parts`,
    `${PURE} ${mixedCode(site, shape, step.parts)}`,
  );
}

export function indexCode({ scope }: Site, index: number): string {
  return index < 0 ? `${scope.read("last")}(from, ${-index})` : `${index}`;
}

function restCode(
  site: Site,
  form: Shape,
  { index, encoded, before, part, isJoined }: RestSlot,
): string {
  const whole = `from.rest(${index}${encoded ? ", true" : ""})${before > 0 ? `.slice(0, -${before})` : ""}`;
  const list = part ? `[...${whole}, ${pathCode(site, form, part)}]` : whole;
  return isJoined ? `${list}.join("/")` : list;
}

function pathCode(site: Site, form: Shape, slot: PathSlot): string {
  if (slot.from === "rest") return restCode(site, form, slot);
  const index = indexCode(site, slot.index);
  const flag = slot.encoded ? ", true" : "";
  if (slot.from === "part")
    return `from.part(${index}, ${stepCode(site, form, stepAt(planOf(form), slot.index))}, ${slot.nth}${flag})`;
  return slot.from === "segment" && slot.encoded
    ? `from.raw(${index})`
    : `from.${slot.from}(${index}${flag})`;
}

/** The text of a field of the host or the path. */
export function placeCode(site: Site, form: Shape, { field, slot }: FieldPlan): string {
  if (slot.from === "host") return `${site.scope.read("label")}(from, ${literal(field.key)})`;
  if (!("encoded" in slot)) return "undefined";
  const isAbsentIfEmpty = slot.from === "rest" && slot.isJoined && field.fallback;
  return pathCode(site, form, slot) + (isAbsentIfEmpty ? " || undefined" : "");
}

function conditionCode(site: Site, form: Shape): string[] {
  const { scope } = site;
  const { tail, beforeTail, joined, agreements, checked } = planOf(form);
  const steps = array(tail.map((step) => stepCode(site, form, step)));
  const types = checked.map(
    (each) =>
      `${scope.read("reads")}(${fieldCodecCode(site, each)}, ${placeCode(site, form, each)})`,
  );
  const conditions = [
    ...(tail.length > 0
      ? [`${scope.read("endsWith")}(from, ${beforeTail}, ${steps}, isTyped)`]
      : []),
    ...(joined ? [`${scope.read("joinable")}(${pathCode(site, form, joined)})`] : []),
    ...agreements.map((pair) => pair.map((slot) => pathCode(site, form, slot)).join(" === ")),
  ];
  const typed = `!isTyped || ${types.length > 1 ? `(${types.join(" && ")})` : types[0]}`;
  if (types.length > 0) conditions.push(conditions.length > 0 ? `(${typed})` : typed);
  const parameters = tail.length + types.length > 0 ? "from, isTyped" : "from";
  return conditions.length > 0 ? [`when: (${parameters}) => ${conditions.join(" && ")}`] : [];
}

export function shapeProperties(site: Site, form: Shape): string[] {
  const { path, optional, rest } = planOf(form);
  const steps = (list: Step[]) => array(list.map((step) => stepCode(site, form, step)));
  return [
    `path: ${steps(path)}`,
    ...(optional.length > 0 ? [`optional: ${steps(optional)}`] : []),
    ...(rest ? [`rest: ${checkCode(site, rest)}`] : []),
    ...conditionCode(site, form),
  ];
}

/** The fields whose texts each form finds for itself, and hands to the route's one reader. */
export function handedOver(shape: Shape): Field[] {
  return formsOf(shape).length > 1
    ? shape.fields.filter(({ location }) => location === "path")
    : [];
}

/** A data class has its own object filled. */
export function isFilled(shape: Shape): boolean {
  return "self" in shape || shape.dataClass !== undefined;
}

function readCode(site: Site, form: Shape, read: string): string {
  const handed = handedOver(formOf(form).of);
  if (handed.length === 0) return read;
  const texts = planOf(form)
    .fields.filter(({ field }) => handed.includes(field))
    .map((each) => placeCode(site, form, each));
  const target = isFilled(form) ? ["params"] : [];
  return `(${["from", ...target].join(", ")}) => ${read}(${["from", ...texts, ...target].join(", ")})`;
}

export interface Templates {
  /** The name of each form's template, and of the one that reads the route without a matcher. */
  byForm: Map<Shape, string>;
  whole: string;
  lines: string[];
}

/** For a route that is read without a matcher: the code of its bases, and whether those are sites. */
export interface Alone {
  bases: string | undefined;
  hasSites: boolean;
  hasAliases?: boolean;
}

export function declareTemplates(
  site: Site,
  shape: Shape,
  { read, type }: { read: string; type: string },
  alone: Alone | undefined,
): Templates {
  const { scope } = site;
  const forms = formsOf(shape);
  const own = alone && [
    ...(alone.bases ? [`bases: ${alone.bases}`] : []),
    `text: ${literal(templateText(shape.template))}`,
  ];
  const isPlain = forms.length === 1 && !alone?.hasSites;
  const byForm = new Map(
    forms.map((form) => [form, scope.declare(`${scope.stem(shape.name)}Template`)]),
  );
  const lines = forms.flatMap((form) => {
    const { least, path, isPrefix } = planOf(form);
    const properties = [
      ...((isPlain && own) || []),
      ...shapeProperties(site, form),
      ...(alone && least < path.length ? [`least: ${least}`] : []),
      ...(isPrefix ? ["prefix: true"] : []),
      `read: ${readCode(site, form, read)}`,
    ];
    const argument = handedOver(shape).length > 0 ? `<${type}>` : "";
    const comment = forms.length > 1 ? [lineComment(templateText(form.template))] : [];
    return [
      ...comment,
      `const ${byForm.get(form)} = ${PURE} ${scope.read(isPlain && alone && !alone.hasAliases ? "plainTemplate" : "template")}${argument}(${object(properties)});`,
    ];
  });
  if (isPlain || !own) return { byForm, whole: byForm.get(shape) ?? "", lines };
  const whole = scope.declare(`${scope.stem(shape.name)}Forms`);
  const properties = [...own, `of: ${array([...byForm.values()])}`];
  lines.push(`const ${whole} = ${PURE} ${scope.read("forms")}(${object(properties)});`);
  return { byForm, whole, lines };
}

/** The code of a main base and its aliases. */
export function basesCode(
  { scope }: Site,
  name: string,
  texts: string[],
  kind: "plain" | "sites" | "anyCase",
): string {
  const list = array(texts.map(literal));
  const given = kind === "anyCase" ? `${list}, { ignoreCase: true }` : list;
  return scope.hoist(
    `${scope.stem(name)}Bases`,
    kind === "plain" ? list : `${PURE} ${scope.read("sites")}(${given})`,
  );
}
