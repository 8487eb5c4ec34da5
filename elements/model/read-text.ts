// Readers of the uiTypes whose input is typed text.
import type { Attr } from './attr.ts';
import { Refusal, type CheckContext, type Reader } from './reader.ts';

/** Limits when the attr has no `maxlength`. They also bound the work of its `pattern`. */
const MAX_LINE_LENGTH = 10_000;
const MAX_TEXT_LENGTH = 100_000;

/**
 * Drops what comes unseen with a paste: direction marks, soft hyphens and spaces of no width. Joiners are part of the
 * spelling of Persian, of Indic scripts and of emoji, so they go only at the start of a word or after a Latin letter.
 */
function withoutInvisibles(text: string): string {
  return text
    .replace(/[\p{Bidi_C}\xad\u200b\u2060\ufeff]/gu, '')
    .replace(/(^|[\s -\u036f\p{sc=Latin}])[\u200c\u200d]+/gu, '$1');
}

function cleanText(input: unknown, attr: Attr, multiline: boolean): string | Refusal {
  if (typeof input !== 'string' && typeof input !== 'number') return new Refusal('type');
  const limit = Math.max(attr.maxlength ?? 0, multiline ? MAX_TEXT_LENGTH : MAX_LINE_LENGTH);
  const typed = String(input);
  // Most input is printable Latin, which is composed already and passes every check below.
  if (!attr.normalize && typed.length <= limit && !/[^ -~\xae-\u02ff]/.test(typed)) return typed.trim();
  const tooLong = new Refusal('maxlength', { limit: attr.maxlength ?? limit });
  // An astral character, or a decomposed accent, takes more than one code unit.
  if (typed.length > 4 * limit) return tooLong;
  const visible = withoutInvisibles(typed);
  // No language stacks so many marks (Unicode annex 15), and sorting them takes quadratic time.
  if (/(^|[^\p{M}\uff9e\uff9f])[\p{M}\uff9e\uff9f]{31}/u.test(visible)) return new Refusal('controlCharacter');
  const clean = visible
    .replace(/\r\n?|[\u2028\u2029]/g, '\n')
    .normalize()
    .trim();
  const text = attr.normalize ? attr.normalize(clean).trim() : clean;
  if (!multiline && text.includes('\n')) return new Refusal('lineBreak');
  if (/[\p{Cc}\p{Cs}]/u.test(multiline ? text.replace(/[\n\t]/g, '') : text)) return new Refusal('controlCharacter');
  return [...text].length > limit ? tooLong : text;
}

export function textReader(
  parse: (text: string, attr: Attr, context: CheckContext) => unknown,
  multiline = false,
): Reader {
  return (input, attr, context) => {
    const text = cleanText(input, attr, multiline);
    return text instanceof Refusal || text === '' ? text : parse(text, attr, context);
  };
}

export function matching(shape: RegExp, code: string, tidy: (text: string) => string = String): Reader {
  return textReader((text) => shape.exec(tidy(text))?.input ?? new Refusal(code));
}

export const withoutSpaces = (text: string): string => text.replace(/\s/g, '');

export const readPassword: Reader = (input) => {
  if (typeof input !== 'string') return new Refusal('type');
  return input.length > MAX_LINE_LENGTH ? new Refusal('maxlength', { limit: MAX_LINE_LENGTH }) : input;
};

export const readLine: Reader = textReader(String);

export const readLines: Reader = textReader(String, true);

/** The address in `Ada <ada@example.org>` or in a `mailto:` link, with its domain in ASCII. */
function bareAddress(text: string): string {
  return text
    .replace(/^[^<@]*<([^>]*)>$/, '$1')
    .trim()
    .replace(/^mailto:([^?%]*)(\?.*)?$/i, '$1')
    .replace(/@([\w.-]*[^ -~]([\w.-]|[^ -~])*)$/, (typed, domain: string) => {
      try {
        return `@${new URL(`http://${domain}`).host}`;
      } catch {
        return typed;
      }
    });
}

/** ASCII only: that is all that LDAP's `mail` attribute takes. */
export const readEmail: Reader = matching(
  /^(?=.{6,254}$)[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@((?!-)[a-z\d-]*[a-z\d]\.)+[a-z][a-z\d-]*[a-z\d]$/i,
  'email',
  bareAddress,
);
