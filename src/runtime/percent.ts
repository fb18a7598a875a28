/** Percent-encoding, in both directions. Neither direction throws. */

const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
/** `+` keeps every piece alive for the garbage collector to copy, and `join` lets them go. */
const MAX_IN_PIECES = 1024;
const REPLACEMENT = 0xfffd;

/** For each ASCII character, 1 if it needs no escape. */
const IS_SAFE = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w!'()*.~-]/.test(String.fromCharCode(code))),
);
/** For each ASCII character, its value as a hex digit, or a number that makes any byte negative. */
const HEX = /* @__PURE__ */ Array.from({ length: 128 }, (_, code) =>
  /[\da-f]/i.test(String.fromCharCode(code)) ? (code & 15) + (code >> 6) * 9 : -256,
);
const ESCAPES = /* @__PURE__ */ Array.from(
  { length: 256 },
  (_, byte) => `%${(256 + byte).toString(16).slice(1).toUpperCase()}`,
);

/** A code point above ASCII, as the escapes of its UTF-8 bytes. */
function escapePoint(point: number): string {
  const tail = (shift: number) => ESCAPES[0x80 | ((point >> shift) & 0x3f)] as string;
  if (point < 0x800) return ESCAPES[0xc0 | (point >> 6)] + tail(0);
  if (point >= 0xd800 && point <= 0xdfff) return "%EF%BF%BD";
  if (point < 0x10000) return ESCAPES[0xe0 | (point >> 12)] + tail(6) + tail(0);
  return ESCAPES[0xf0 | (point >> 18)] + tail(12) + tail(6) + tail(0);
}

/** Escapes as `encodeURIComponent` does, only faster, and writes a lone surrogate as U+FFFD. */
export function encode(text: string): string {
  // Most text needs no escape. This loop is small enough to be inlined, and the other is not.
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || IS_SAFE[code] === 0) return encodeFrom(text, at);
  }
  return text;
}

function encodeFrom(text: string, first: number): string {
  let escaped = "";
  let copied = 0;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 && IS_SAFE[code] === 1) continue;
    const point = code < 0xd800 ? code : (text.codePointAt(at) as number);
    if (at > copied) escaped += text.slice(copied, at);
    escaped += code < 128 ? ESCAPES[code] : escapePoint(point);
    if (point > 0xffff) at++;
    copied = at + 1;
  }
  return escaped + text.slice(copied);
}

/** Escapes only what a path cannot hold, keeping `/` and valid escapes (RFC 3986, section 3.3). */
export function encodeLoosely(path: string): string {
  return path.replace(/[^\w\-.~!$&'()*+,;=:@/%]+|%(?![\da-f]{2})/gi, encode);
}

/** The byte that the two hex digits at `at` stand for, or else a negative number. */
function hexAt(text: string, at: number): number {
  if (at + 1 >= text.length) return -1;
  const high = text.charCodeAt(at);
  const low = text.charCodeAt(at + 1);
  return (high | low) > 127 ? -1 : (HEX[high] as number) * 16 + (HEX[low] as number);
}

/** The byte that the escape at `at` stands for, or a negative number if there is no valid escape. */
export function byteAt(text: string, at: number): number {
  return text[at] === "%" ? hexAt(text, at + 1) : -1;
}

/** Reads the escaped UTF-8 after `lead`. Gives the code point times 4, plus how many escapes it took. */
function sequenceAt(text: string, at: number, lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return REPLACEMENT * 4;
  const needed = 1 + Number(lead >= 0xe0) + Number(lead >= 0xf0);
  // The second byte's range rules out overlong forms, surrogates and points past U+10FFFF.
  let lowest = 0x80;
  let highest = 0xbf;
  if (lead === 0xe0) lowest = 0xa0;
  if (lead === 0xf0) lowest = 0x90;
  if (lead === 0xed) highest = 0x9f;
  if (lead === 0xf4) highest = 0x8f;
  let point = lead & (0x3f >> needed);
  for (let taken = 0; taken < needed; taken++) {
    const byte = byteAt(text, at + taken * 3);
    if (byte < lowest || byte > highest) return REPLACEMENT * 4 + taken;
    point = (point << 6) | (byte & 0x3f);
    lowest = 0x80;
    highest = 0xbf;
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
  plusIsSpace = false,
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
      point = hexAt(text, next);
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
