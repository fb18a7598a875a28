/** Runs a plan on the runtime's own readers. No code of the user's runs, so an adapter reads any text. */
import { lenient, lenientListOf } from "../runtime/checked-codecs.js";
import { asText, type Codec, listOf } from "../runtime/codecs.js";
import { declaredKeys, field as deepField } from "../runtime/deep.js";
import { textOf as deepTextOf, pairsUnder, restOfKey } from "../runtime/deep-keys.js";
import * as deep from "../runtime/deep-nodes.js";
import { endsWith, joinable, last, reads } from "../runtime/forms.js";
import { fragmentQuery, rawFragment } from "../runtime/fragments.js";
import { mixed } from "../runtime/mixed.js";
import { otherParams } from "../runtime/other-params.js";
import { keys, type QueryKey } from "../runtime/query.js";
import { emptiable, joined } from "../runtime/query-lists.js";
import type { Reader, UriReader } from "../runtime/reader.js";
import { label } from "../runtime/site.js";
import { lowerCase } from "../runtime/spelling.js";
import type { Declared, Mixed, Segment, Variable } from "../runtime/template.js";
import { type KeyPlan, keepsEmpty, keysOf, readerOf, readsEmptyText, typeKey } from "./codecs.js";
import type { DataType, DeepNode, Field, Route } from "./model.js";
import {
  type Check,
  type FieldPlan,
  type Pass,
  type PathSlot,
  planOf,
  type Step,
  stepAt,
} from "./plan.js";

export interface FieldText {
  field: Field;
  /** Undefined if the URI does not have it. */
  text: string | string[] | Record<string, string[]> | undefined;
  /** What generated code would give, but that an adapter's value is its text, and a nested one goes by its keys. */
  value: unknown;
}

type Shape = Route | DataType;

const MAX_SHARED = 10_000;
const shared = new Map<string, Variable>();

/** A trie knows equal segments by identity, and would otherwise have a branch for each route. */
function share<T extends Variable>(key: unknown[], make: () => T): T {
  const text = JSON.stringify(key);
  if (shared.size > MAX_SHARED) shared.clear();
  if (!shared.has(text)) shared.set(text, make());
  return shared.get(text) as T;
}

const keyOf = ({ field }: Check) => field && typeKey(field.codec);

function codecOf(check: Check): Codec<unknown> {
  const { field } = check;
  return field ? share([keyOf(check)], () => readerOf(field.codec)) : asText;
}

/** Without `retries`, a mixed segment takes only what builders write. */
export function segmentOf(shape: Shape, step: Step, retries = true): Segment {
  if (typeof step === "string") return step;
  if ("field" in step) return codecOf(step);
  const key = step.parts.map((part) => (typeof part === "string" ? part : [keyOf(part)]));
  return share([key, retries, shape.ignoreCase], () =>
    mixed(
      step.parts.map((part) => (typeof part === "string" ? part : codecOf(part))),
      retries,
      shape.ignoreCase ? lowerCase : String,
    ),
  );
}

function queryKeyOf(key: KeyPlan): QueryKey {
  return {
    ...key,
    add: key.separator ? joined(key.separator, key) : key.keepsEmpty ? emptiable : undefined,
  };
}

function nodeOf(node: DeepNode): deep.Node {
  if (node.kind === "scalar") return deep.scalar(readerOf(node.codec), String);
  if (node.kind === "either") return deep.either(nodeOf(node.one), nodeOf(node.many));
  if (node.kind !== "object")
    return (node.kind === "array" ? deep.array : deep.record)(nodeOf(node.of));
  const properties = node.properties.map(({ key, absent, node: inner }) => [
    key,
    absent === "required" ? nodeOf(inner) : deep.optional(nodeOf(inner)),
  ]);
  return deep.object(Object.fromEntries(properties));
}

function fieldCodec({ field, policy }: FieldPlan): Codec<unknown, unknown> {
  const element = readerOf(field.codec);
  if (field.array)
    return (field.lenient ? lenientListOf : listOf)(element, keepsEmpty(field)) as Codec<
      unknown,
      unknown
    >;
  return (field.lenient && policy === "optional" ? lenient(element) : element) as Codec<
    unknown,
    unknown
  >;
}

function convert(from: Reader, plan: FieldPlan, text: FieldText["text"]): unknown {
  const { field, policy } = plan;
  const { name, codec, fallback } = field;
  const method = policy === "required" ? "required" : "optional";
  if (codec.kind === "deep") {
    const options = { lenient: field.lenient === true };
    return deepField(keysOf(field) as [string], () => nodeOf(codec.node), options)[method](
      from,
      name,
    );
  }
  if (fallback)
    return from.defaulted(name, fieldCodec(plan), text, field.array ? fallback : fallback[0]);
  if (field.location !== "map") return from[method](name, fieldCodec(plan), text);
  const entries = Object.entries((text ?? {}) as Record<string, string[]>);
  return Object.fromEntries(entries.map(([key, texts]) => [key, field.array ? texts : texts[0]]));
}

function deepText(from: Reader, field: Field): Record<string, string[]> | undefined {
  const texts = new Map<string, string[]>();
  for (const own of keysOf(field)) {
    for (const pair of texts.size > 0 ? [] : pairsUnder(from as UriReader, own)) {
      const [key, text] = [own + restOfKey(pair), deepTextOf(pair) ?? ""];
      texts.get(key)?.push(text) ?? texts.set(key, [text]);
    }
  }
  return texts.size > 0 ? Object.fromEntries(texts) : undefined;
}

/** Its `read` gives each field's text, and leaves the issue that generated code would. */
export function interpret(form: Shape, retries = true): Declared<FieldText[]> {
  const plan = planOf(form);
  const segments = (steps: Step[]) => steps.map((step) => segmentOf(form, step, retries));
  const tail = segments(plan.tail);

  function pathText(from: Reader, slot: PathSlot): string | string[] | undefined {
    const index = slot.index < 0 ? last(from, -slot.index) : slot.index;
    if (slot.from === "part") {
      const parts = segmentOf(form, stepAt(plan, slot.index), retries) as Mixed;
      return from.part(index, parts, slot.nth, slot.encoded);
    }
    if (slot.from !== "rest") return from.trailing(index, slot.encoded);
    const texts = from.rest(index, slot.encoded).slice(0, -slot.before || undefined);
    if (slot.part) texts.push(pathText(from, slot.part) as string);
    return slot.isJoined ? texts.join("/") : texts;
  }

  function keyText(from: Reader, pass: number, index: number): FieldText["text"] {
    const { of, keys: planned } = plan.passes[pass] as Pass;
    const prepared = keys(...planned.map(queryKeyOf));
    return (of === "query" ? from.query(prepared) : fragmentQuery(from, prepared))[index];
  }

  function textOf(from: Reader, { field, slot }: FieldPlan): FieldText["text"] {
    switch (slot.from) {
      case "key": {
        const texts = slot.places.map(({ pass, index }) => keyText(from, pass, index));
        const isEmptyValue = readsEmptyText(field.codec);
        return texts.find((text) => text || (text === "" && isEmptyValue)) ?? texts.at(-1);
      }
      case "host":
        return label(from, field.key);
      case "fragment":
        return field.encoded ? rawFragment(from) : from.fragment();
      case "map":
        return otherParams(from, declaredKeys(plan.declaredKeys, plan.deepKeys));
      case "deep":
        return deepText(from, field);
      case "nowhere":
        return undefined;
      default: {
        const text = pathText(from, slot);
        return text === "" && field.fallback ? undefined : text;
      }
    }
  }

  return {
    path: segments(plan.path),
    optional: segments(plan.optional),
    rest: plan.rest && codecOf(plan.rest),
    least: plan.least,
    prefix: plan.isPrefix,
    when: (from, isTyped) =>
      (tail.length === 0 || endsWith(from, plan.beforeTail, tail, isTyped)) &&
      (!plan.joined || joinable(pathText(from, plan.joined) as string[])) &&
      plan.agreements.every(([first, later]) => pathText(from, first) === pathText(from, later)) &&
      (!isTyped || plan.checked.every((each) => reads(fieldCodec(each), textOf(from, each)))),
    read: (from) =>
      plan.fields.map((each) => {
        const text = textOf(from, each);
        return { field: each.field, text, value: convert(from, each, text) };
      }),
  };
}
