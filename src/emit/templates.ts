/** The code for the bases and templates that data classes and matchers read by. */
import { pathField } from "../model/codecs.js";
import type { Factory, Segment, Shape } from "../model/model.js";
import { decapitalize } from "../model/names.js";
import { type Occurrence, repetitions } from "../model/template.js";
import { decode } from "../runtime/percent.js";
import { type Context, matchCode } from "./codecs.js";
import { array, literal } from "./syntax.js";

export function basesCode({ scope }: Context, { name, base, aliases }: Factory): string {
  return scope.hoist(`${decapitalize(name)}Bases`, array([base, ...aliases].map(literal)));
}

function segmentCode(context: Context, shape: Shape, segment: Segment): string {
  const variable = (name: string) => matchCode(context, pathField(shape, name));
  if (segment.kind === "constant") return literal(decode(segment.text));
  if (segment.kind === "any") return context.scope.helper("asText");
  if (segment.kind !== "mixed") return variable(segment.name);
  const parts = segment.parts.map((part) =>
    typeof part === "string" ? literal(part) : variable(part.name),
  );
  return context.scope.hoist(`${decapitalize(shape.name)}Parts`, array(parts));
}

/** How many segments every path must have. */
export interface Layout {
  shape: Shape;
  required: number;
}

export function occurrenceCode(
  context: Context,
  { shape, required }: Layout,
  { segment, index, nth }: Occurrence,
  encoded = false,
): string {
  const flag = encoded ? ", true" : "";
  if (segment.kind === "mixed")
    return `reader.part(${index}, ${segmentCode(context, shape, segment)}, ${nth}${flag})`;
  if (segment.kind === "rest") return `reader.rest(${index}${flag})`;
  if (index >= required) return `reader.trailing(${index}${flag})`;
  return `reader.${encoded ? "raw" : "segment"}(${index})`;
}

/** The properties of a runtime `Template`. `enabled` is code for a flag that is read at run time. */
export function templateProperties(context: Context, layout: Layout, enabled?: string): string[] {
  const { shape, required } = layout;
  const { segments } = shape.template;
  const codes = segments.map((segment) => segmentCode(context, shape, segment));
  const rest = segments.at(-1)?.kind === "rest" ? codes.pop() : undefined;
  const agreements = repetitions(shape.template).map((pair) =>
    pair.map((at) => occurrenceCode(context, layout, at)).join(" === "),
  );
  const conditions = [...(enabled ? [enabled] : []), ...agreements];
  return [
    `path: ${array(codes.slice(0, required))}`,
    ...(codes.length > required ? [`optional: ${array(codes.slice(required))}`] : []),
    ...(rest ? [`rest: ${rest}`] : []),
    ...(conditions.length > 0
      ? [`when: (${agreements.length > 0 ? "reader" : ""}) => ${conditions.join(" && ")}`]
      : []),
  ];
}
