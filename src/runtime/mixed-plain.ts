/** The most common mixed segments. They read as in `mixed.ts`, but need none of its search. */
import { decode } from "./percent.js";
import { isFramed, lastSeparator } from "./separators.js";
import { isValue, MAX_DOTS_LENGTH, type Mixed } from "./template.js";

function holdsValue(typed: string): boolean {
  return typed.length > MAX_DOTS_LENGTH || isValue(decode(typed));
}

/** `shape` has one or two stars for free text, as in `*.*`, among characters that need no escape. */
export function plainMixed(shape: string): Mixed {
  const constants = shape.split("*");
  const tail = constants.pop() as string;
  const [head = "", separator] = constants;
  return {
    codecs: [],
    split(reader, index) {
      const typed = reader.raw(index);
      if (!isFramed(typed, head, tail)) return undefined;
      const text = typed.slice(head.length, typed.length - tail.length);
      if (!separator) return holdsValue(text) ? [text] : undefined;
      // Only a value of one or two dots is passed over, so few places are tried.
      let at = lastSeparator(text, separator);
      for (; at > 0; at = lastSeparator(text, separator, at - 1)) {
        const texts = [text.slice(0, at), text.slice(at + separator.length)];
        if (texts.every(holdsValue)) return texts;
        if (reader.splits === "exact") break;
      }
      return undefined;
    },
  };
}
