// `normalize()` sorts each run of combining marks in quadratic time, so a text is measured before it gets there.

/** No language stacks more: it is the limit of Unicode's stream-safe format (annex 15). */
export const mostStackedMarks = 30;

/** The two half-width sound marks of katakana are letters, but NFKC and NFKD make marks of them. */
const mark = /[\p{M}\uff9e\uff9f]/u;
const firstMark = 0x300;
/** A cache by code point: 0 for unknown, 1 for a mark, -1 for any other. The pattern alone takes ten times as long. */
const kinds = new Int8Array(0x110000);

export function hasStackedMarks(text: string): boolean {
  let run = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at)!;
    if (code > 0xffff) at++;
    const isMark = code >= firstMark && (kinds[code] ||= mark.test(String.fromCodePoint(code)) ? 1 : -1) > 0;
    run = isMark ? run + 1 : 0;
    if (run > mostStackedMarks) return true;
  }
  return false;
}
