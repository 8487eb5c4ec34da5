// How LDAP writes and compares text.

/** What `caseIgnoreMatch` compares: case and the number of spaces do not count. Accents do. */
export function foldText(text: string): string {
  return foldPiece(text).trim();
}

/** The same for a piece of a substring filter, whose outer spaces count. */
export function foldPiece(text: string): string {
  return normalized(text, 'NFKC').toLowerCase().replace(/ {2,}/g, ' ');
}

export function isAscii(text: string): boolean {
  return !/[^\0-\x7f]/.test(text);
}

/** U+FF9E and U+FF9F are letters that become marks when they are decomposed. */
const markRun = /[\p{M}\uFF9E\uFF9F]{30}(?=[\p{M}\uFF9E\uFF9F])/gu;

/**
 * `normalize()` sorts a run of marks in quadratic time. No language has 30 in a row, so a longer run is broken up
 * with a grapheme joiner, as in Unicode's stream-safe format (UAX #15).
 */
export function normalized(text: string, form: 'NFC' | 'NFD' | 'NFKC'): string {
  return isAscii(text) ? text : text.replace(markRun, '$&\u034F').normalize(form);
}

/** Reads `\2c` and `\,`. A run of hexadecimal escapes is UTF-8. */
export function decodeEscapes(written: string): string {
  if (!written.includes('\\')) return written;
  return written.replace(/((?:\\[\da-f]{2})+)|\\(.)/gi, (_, bytes?: string, character: string = '') =>
    bytes ? Buffer.from(bytes.replaceAll('\\', ''), 'hex').toString() : character,
  );
}

/** The values that are text. */
export function textValues(values: (string | Uint8Array)[] = []): string[] {
  return values.filter((value) => typeof value === 'string');
}

/** Text when the bytes are UTF-8 and the attribute is not a known binary one. */
export function readValue(attribute: string, bytes: Uint8Array): string | Uint8Array {
  if (isBinary(attribute)) return bytes;
  const text = Buffer.from(bytes).toString();
  return Buffer.from(text).equals(bytes) ? text : bytes;
}

/** As servers spell them. */
export const binaryAttributes = `jpegPhoto thumbnailPhoto photo audio userPKCS12 userSMIMECertificate objectGUID
  objectSid`.split(/\s+/);

const binaryPattern = new RegExp(`^(${binaryAttributes.join('|')})$|;binary$`, 'i');

export const isBinary = (attribute: string): boolean => binaryPattern.test(attribute);

export const isPhoneAttribute = (attribute: string): boolean =>
  /^(telephoneNumber|mobile|homePhone|pager)$/i.test(attribute);

/** What `telephoneNumberMatch` compares. */
export const phoneDigits = (text: string): string => text.replace(/[ -]/g, '');

/** To the second, like 20260615093000Z. */
export const generalizedTime = (ms: number): string => new Date(ms).toISOString().replace(/[-:T]|\.\d+/g, '');
