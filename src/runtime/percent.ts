/** Percent-encoding, in both directions. Neither direction throws. */

const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
/** `+` keeps every piece alive for the garbage collector to copy, and `join` lets them go. */
const MAX_IN_PIECES = 1024;
const REPLACEMENT = 0xfffd;

/** For each ASCII character, its value as a hex digit, or a number that makes any byte negative. */
const HEX = /* @__PURE__ */ Array.from(
  { length: 128 },
  (_, code) => (Number.parseInt(String.fromCharCode(code), 16) + 1 || -255) - 1,
);
/** For each ASCII character, 1 if it needs no escape, and else 3. */
const ESCAPED_LENGTH = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => encodeURIComponent(String.fromCharCode(code)).length,
);

/** Escapes as `encodeURIComponent` does, but writes a lone surrogate as U+FFFD. */
export function encode(text: string): string {
  // Most text needs no escape, and finding that out takes a fraction of the call.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || ESCAPED_LENGTH[code] !== 1) return escapeAll(text);
  }
  return text;
}

function escapeAll(text: string): string {
  try {
    return encodeURIComponent(text);
  } catch {
    return encodeURIComponent(text.replace(/[\ud800-\udfff]/gu, "\ufffd"));
  }
}

/** Escapes only what a path cannot hold, keeping `/` and valid escapes (RFC 3986, section 3.3). */
export function encodeLoosely(path: string): string {
  return path.replace(/[^\w\-.~!$&'()*+,;=:@/%]+|%(?![\da-f]{2})/gi, encode);
}

/** The byte that the escape at `at` stands for, or a negative number if there is no valid escape. */
export function byteAt(text: string, at: number): number {
  if (at + 2 >= text.length || text.charCodeAt(at) !== PERCENT) return -1;
  const high = text.charCodeAt(at + 1);
  const low = text.charCodeAt(at + 2);
  return (high | low) > 127 ? -1 : (HEX[high] as number) * 16 + (HEX[low] as number);
}

/** Reads the escaped UTF-8 after `lead`. Gives the code point times 4, plus how many escapes it took. */
function sequenceAt(text: string, at: number, lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT * 4;
  const needed = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
  let point = (lead & (0x3f >> needed)) << (needed * 6);
  for (let taken = 0; taken < needed; taken++) {
    const byte = byteAt(text, at + taken * 3);
    point |= (byte & 0x3f) << ((needed - taken - 1) * 6);
    // The first two bytes decide all but the first of these, so no more are taken for them.
    if (
      byte >> 6 !== 0b10 || // It continues no sequence.
      point < 2 << (needed * 5) || // Fewer bytes could hold it.
      point >> 11 === 0b11011 || // It is a surrogate.
      point > 0x10ffff
    )
      return REPLACEMENT * 4 + taken;
  }
  return point * 4 + needed;
}

/**
 * Decodes once. A malformed escape stays as typed, and invalid UTF-8 gives U+FFFD as in the
 * WHATWG Encoding Standard. In a query (`plusIsSpace`), `+` is a space.
 * A range must end at a delimiter, so that no escape reaches beyond it.
 */
export function decode(
  text: string,
  plusIsSpace?: boolean,
  start = 0,
  end: number = text.length,
): string {
  let joined = "";
  let decoded = "";
  let copied = start;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code > PLUS) continue;
    let point = SPACE;
    let next = at + 1;
    if (code === PERCENT) {
      point = byteAt(text, at);
      if (point < 0) continue;
      next += 2;
      if (point > 127) {
        const sequence = sequenceAt(text, next, point);
        point = sequence >> 2;
        next += (sequence & 3) * 3;
      }
    } else if (code !== PLUS || !plusIsSpace) continue;
    let piece = point > 0xffff ? String.fromCodePoint(point) : String.fromCharCode(point);
    if (at > copied) piece = text.slice(copied, at) + piece;
    if (decoded.length > MAX_IN_PIECES) {
      joined += [decoded, piece].join("");
      decoded = "";
    } else {
      decoded = copied === start ? piece : decoded + piece;
    }
    copied = next;
    at = next - 1;
  }
  return copied === start ? text.slice(start, end) : joined + decoded + text.slice(copied, end);
}
