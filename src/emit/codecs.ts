/** The code for the things that read and write a field's values. */
import { BUILT_IN } from "../model/codecs.js";
import type { DataType, Field, Route } from "../model/model.js";
import { capitalize } from "../model/names.js";
import { planOf } from "../model/plan.js";
import type { Site } from "./scope.js";
import { array, literal, PURE } from "./syntax.js";
import { elementType } from "./types.js";

/** The codec of one value or element. */
export function codecCode(site: Site, field: Field): string {
  const { scope } = site;
  const { codec } = field;
  const named =
    codec.type && "import" in codec.type ? codec.type.import : "alias" in codec && codec.alias;
  const hint = `as${capitalize(named ? named.local : field.name)}`;
  if (codec.kind === "adapter" || codec.kind === "listed") {
    const [helper, argument] =
      codec.kind === "adapter"
        ? ["adapted", `() => ${scope.value(codec.adapter)}`]
        : ["oneOf", array(codec.values.map(literal))];
    return scope.hoist(
      hint,
      `${PURE} ${scope.helper(helper)}<${elementType(site, field)}>(${argument})`,
    );
  }
  const helper = scope.read(BUILT_IN[codec.kind].read);
  const plain =
    codec.kind === "url"
      ? scope.hoist("asUrl", `${PURE} ${helper}((text) => new URL(text))`)
      : helper;
  return codec.type
    ? scope.hoist(hint, `${plain} as ${scope.read("Codec")}<${elementType(site, field)}>`)
    : plain;
}

/** The function that turns one value or element into escaped text. */
export function writerCode(site: Site, field: Field): string {
  const { kind } = field.codec;
  if (kind === "adapter" || kind === "listed") return `${codecCode(site, field)}.write`;
  return site.scope.write(BUILT_IN[kind].write);
}

/** The query keys that a `@ParamMap` leaves to others. */
export function declaredKeysCode({ scope }: Site, shape: Route | DataType): string {
  const keys = planOf(shape).declaredKeys.map(literal);
  return keys.length === 0 ? "[]" : scope.hoist(`${shape.name}Declared`, array(keys));
}
