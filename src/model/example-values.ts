/** Values for a route's fields: plain ones, and those that a narrower declaration would not read. */
import { decode } from "../runtime/percent.js";
import { isValue } from "../runtime/template.js";
import type { Values } from "./example-uri.js";
import type { Codec, DeepNode, Field, Route } from "./model.js";
import { textsOf } from "./samples.js";
import { firstOccurrence, isRest } from "./template.js";

type Texts = readonly string[] | undefined;

/** Fields get different ones by `nth`, so that two that are swapped show. */
function plainText(codec: Codec, nth: number): string {
  const [plain, edges] = textsOf(codec);
  const usable = (codec.kind === "pattern" ? [...plain, ...edges] : plain).filter(isValue);
  return usable[nth % usable.length] ?? plain[0] ?? "";
}

function edgeTexts(codec: Codec): string[] {
  const [plain, edges] = textsOf(codec);
  return [...(codec.kind === "listed" ? plain : plain.slice(0, 2)), ...edges];
}

/** The first is the least that holds something. Each is keys and texts in turn. */
function deepValues(node: DeepNode, key: string): string[][] {
  if (node.kind === "scalar")
    return [plainText(node.codec, 0), ...edgeTexts(node.codec)].map((text) => [key, text]);
  if (node.kind === "either") return [...deepValues(node.one, key), ...deepValues(node.many, key)];
  if (node.kind !== "object") {
    const [one, other] = node.kind === "array" ? ["[0]", "[1]"] : ["[k]", "[other]"];
    const values = deepValues(node.of, key + one);
    return [...values, [...(values[0] ?? []), ...(deepValues(node.of, key + other).at(1) ?? [])]];
  }
  const all = node.properties.map((each) => ({
    ...each,
    values: deepValues(each.node, `${key}[${each.key}]`),
  }));
  const required = (except: unknown) =>
    all.flatMap((each) =>
      each.absent === "required" && each !== except ? (each.values[0] ?? []) : [],
    );
  const least = required(undefined);
  return [
    ...(least.length > 0 ? [least] : []),
    ...all.flatMap((each) => each.values.map((value) => [...required(each), ...value])),
  ];
}

function plainValue(field: Field, nth: number): Texts {
  if (field.location === "map") return ["other", "a"];
  if (field.codec.kind === "deep") return deepValues(field.codec.node, "")[0];
  return field.codec.kind === "adapter" && field.fallback
    ? field.fallback
    : [plainText(field.codec, nth)];
}

/** Each other value that is worth trying for a field. */
export function variationsOf(route: Route, field: Field): Texts[] {
  const { codec, array, location, absent, fallback } = field;
  const none = absent !== "required" || fallback ? [undefined] : [];
  if (location === "map")
    return [...none, [], ["other", "a"], ...(array ? [["other", "a", "other", "b"]] : [])];
  if (codec.kind === "deep") return [...none, ...deepValues(codec.node, "")];
  const place = location === "path" ? firstOccurrence(route.template, field.key) : undefined;
  // A value that holds its segment's constant text may be split elsewhere.
  const around = place?.segment.kind === "mixed" ? place.segment.parts : [];
  const holding = around.flatMap((part) => (typeof part === "string" ? `a${decode(part)}b` : []));
  const single = [
    ...edgeTexts(codec),
    ...(codec.kind === "text" || codec.kind === "adapter" ? holding : []),
  ].map((text) => [text]);
  const [first, second, third] = [0, 1, 2].map((nth) => plainText(codec, nth)) as [
    string,
    string,
    string,
  ];
  if (place?.isRest && !array)
    return [...none, ...single, [`${first}/${second}`], [`${first}/${second}/${third}`]];
  const lists = [
    [first, second],
    [first, second, third],
    [],
    ...single.map((one) => [...one, first]),
  ];
  return [...none, ...single, ...(array ? lists : [])];
}

/** With `isFull`, every field has a value, and otherwise only those that need one. */
export function plainValues(route: Route, isFull: boolean, offset = 0): Values {
  const hasRest = route.template.segments.some(isRest);
  const needsValue = (field: Field) => {
    const { location, absent, fallback, array, key } = field;
    const segment = location === "path" && firstOccurrence(route.template, key)?.segment;
    // A rest gets a value, and so needs the optional segments before it.
    if (location === "host" || (segment && (segment.kind !== "optional" || hasRest))) return true;
    return absent === "required" && !fallback && !array && location !== "map";
  };
  const counts = new Map<string, number>();
  return new Map(
    route.fields.map((field) => {
      const nth = counts.get(field.codec.kind) ?? offset;
      counts.set(field.codec.kind, nth + 1);
      const isLacked = field.location === "path" && !firstOccurrence(route.template, field.key);
      return [
        field,
        !isLacked && (isFull || needsValue(field)) ? plainValue(field, nth) : undefined,
      ];
    }),
  );
}
