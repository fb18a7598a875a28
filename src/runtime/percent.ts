/** Percent-encoding, in both directions. Neither direction throws. */

const PERCENT = 37;
const PLUS = 43;
const REPLACEMENT = "\uFFFD";

/** For each ASCII character, 1 if it needs no escape. */
const IS_SAFE = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) =>
  Number(/[\w!'()*.~-]/.test(String.fromCharCode(code))),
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

function hexDigit(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const lower = code | 32;
  return lower >= 97 && lower <= 102 ? lower - 87 : -256;
}

/** The byte that the escape at `at` stands for, or a negative number if there is no valid escape. */
export function byteAt(text: string, at: number): number {
  if (at + 2 >= text.length || text.charCodeAt(at) !== PERCENT) return -1;
  return hexDigit(text.charCodeAt(at + 1)) * 16 + hexDigit(text.charCodeAt(at + 2));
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
  let decoded = "";
  let copied = start;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code > PLUS) continue;
    if (code === PLUS && plusIsSpace) {
      decoded += `${text.slice(copied, at)} `;
      copied = at + 1;
    }
    if (code !== PERCENT) continue;
    let point = byteAt(text, at);
    if (point < 0) continue;
    decoded += text.slice(copied, at);
    copied = at + 3;
    if (point < 0x80) {
      decoded += String.fromCharCode(point);
    } else if (point < 0xc2 || point > 0xf4) {
      decoded += REPLACEMENT;
    } else {
      let needed = 1 + Number(point >= 0xe0) + Number(point >= 0xf0);
      // The second byte's range rules out overlong forms, surrogates and points past U+10FFFF.
      let lowest = 0x80;
      let highest = 0xbf;
      if (point === 0xe0) lowest = 0xa0;
      if (point === 0xf0) lowest = 0x90;
      if (point === 0xed) highest = 0x9f;
      if (point === 0xf4) highest = 0x8f;
      point &= 0x3f >> needed;
      for (; needed > 0; needed--) {
        const byte = byteAt(text, copied);
        if (byte < lowest || byte > highest) break;
        point = (point << 6) | (byte & 0x3f);
        copied += 3;
        lowest = 0x80;
        highest = 0xbf;
      }
      decoded += needed > 0 ? REPLACEMENT : String.fromCodePoint(point);
    }
    at = copied - 1;
  }
  return copied === start ? text.slice(start, end) : decoded + text.slice(copied, end);
}
