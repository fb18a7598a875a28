/** Percent-encoding, in both directions. Neither direction throws. */

const PERCENT = 37;
const PLUS = 43;
const REPLACEMENT = "\uFFFD";
const LONE_SURROGATE = /[\uD800-\uDFFF]/gu;

/** For each ASCII character, its escape, or "" if it needs none. */
const ESCAPES: readonly string[] = /* @__PURE__ */ Array.from({ length: 128 }, (_, code) => {
  const escaped = encodeURIComponent(String.fromCharCode(code));
  return escaped.length > 1 ? escaped : "";
});

/** Escapes as `encodeURIComponent` does, but writes a lone surrogate as U+FFFD. */
export function encode(text: string): string {
  let escaped = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127) return escaped + encodeUnicode(text.slice(copied));
    const replacement = ESCAPES[code];
    if (replacement !== "") {
      escaped += text.slice(copied, at) + replacement;
      copied = at + 1;
    }
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}

function encodeUnicode(text: string): string {
  try {
    return encodeURIComponent(text);
  } catch {
    return encodeURIComponent(text.replace(LONE_SURROGATE, REPLACEMENT));
  }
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
 */
export function decode(text: string, plusIsSpace = false): string {
  let decoded = "";
  let copied = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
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
  return copied === 0 ? text : decoded + text.slice(copied);
}
