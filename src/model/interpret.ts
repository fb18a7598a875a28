/** Runs a plan on the runtime's own readers. No code of the user's runs, so an adapter reads any text. */
import { asText, type Codec, listOf } from "../runtime/codecs.js";
import { mixed } from "../runtime/mixed.js";
import { otherParams } from "../runtime/other-params.js";
import { keys, type QueryKey } from "../runtime/query.js";
import { emptiable, joined } from "../runtime/query-lists.js";
import type { Reader } from "../runtime/reader.js";
import type { Declared, Mixed, Segment } from "../runtime/template.js";
import { type KeyPlan, readerOf } from "./codecs.js";
import type { Field } from "./model.js";
import type { Check, FieldPlan, Plan, Slot, Step } from "./plan.js";

export interface FieldText {
  field: Field;
  /** Undefined if the URI does not have it. */
  text: string | string[] | Record<string, string[]> | undefined;
}

function codecOf({ field }: Check): Codec<unknown> {
  return field ? readerOf(field.codec) : asText;
}

/** Without `retries`, a mixed segment takes only what builders write. */
export function segmentOf(step: Step, retries = true): Segment {
  if (typeof step === "string") return step;
  if ("field" in step) return codecOf(step);
  return mixed(
    step.parts.map((part) => (typeof part === "string" ? part : codecOf(part))),
    retries,
  );
}

function queryKeyOf(key: KeyPlan): QueryKey {
  return {
    ...key,
    add: key.separator ? joined(key.separator, key) : key.keepsEmpty ? emptiable : undefined,
  };
}

function convert(from: Reader, { field, policy }: FieldPlan, text: FieldText["text"]): void {
  if (field.location === "map") return;
  const element = readerOf(field.codec);
  const codec = (field.array ? listOf(element) : element) as Codec<unknown, unknown>;
  if (policy === "defaulted")
    from.defaulted(field.name, codec, text, field.array ? field.fallback : field.fallback?.[0]);
  else from[policy === "required" ? "required" : "optional"](field.name, codec, text);
}

/** Its `read` gives each field's text, and leaves the issue that generated code would. */
export function interpret(plan: Plan, retries = true): Declared<FieldText[]> {
  const path = plan.path.map((step) => segmentOf(step, retries));

  function textAt(from: Reader, slot: Slot): FieldText["text"] {
    switch (slot.from) {
      case "segment":
      case "trailing":
        return from.trailing(slot.index, slot.encoded);
      case "rest":
        return from.rest(slot.index, slot.encoded);
      case "part":
        return from.part(slot.index, path[slot.index] as Mixed, slot.nth, slot.encoded);
      case "query":
        return from.query(keys(...(plan.passes[slot.pass] ?? []).map(queryKeyOf)))[slot.index];
      case "fragment":
        return from.fragment();
      case "map":
        return otherParams(from, plan.declaredKeys);
    }
  }

  return {
    path,
    optional: plan.optional.map((step) => segmentOf(step)),
    rest: plan.rest && codecOf(plan.rest),
    least: plan.least,
    prefix: plan.isPrefix,
    when: (from) =>
      plan.agreements.every(([first, later]) => textAt(from, first) === textAt(from, later)),
    read: (from) =>
      plan.fields.map((each) => {
        const text = textAt(from, each.slot);
        convert(from, each, text);
        return { field: each.field, text };
      }),
  };
}
