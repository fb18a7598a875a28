/** Lists in a query that are more than a repeated key. */
import { decode } from "./percent.js";
import type { QueryKey } from "./query.js";

type Add = NonNullable<QueryKey["add"]>;

export interface JoinOptions {
  /** Cuts after decoding, as no element can hold the separator. */
  readonly decodesFirst?: boolean | undefined;
  /** A key with no elements gives an empty list, and so does not count as absent. */
  readonly keepsEmpty?: boolean | undefined;
}

/** Cuts each value into its non-empty pieces. */
export function joined(separator: string, { decodesFirst, keepsEmpty }: JoinOptions = {}): Add {
  return (list = [], typed = "") => {
    for (const piece of (decodesFirst ? decode(typed, true) : typed).split(separator))
      if (piece !== "") list.push(decodesFirst ? piece : decode(piece, true));
    return list.length > 0 || keepsEmpty ? list : undefined;
  };
}

/** A repeated key that, without a `=`, stands for no element at all. */
export const emptiable: Add = (list = [], typed = undefined) => {
  if (typed !== undefined) list.push(decode(typed, true));
  return list;
};
