import { createHash, randomUUID } from 'node:crypto';
import type { Values } from '../../elements/model/index.ts';
import { toAscii } from '../directory/ascii.ts';
import { flavourOf } from '../directory/flavours/flavour.ts';
import { type Names, namesIn } from '../directory/names.ts';
import type { People } from '../directory/people.ts';

const usualLength = 10;
const maxInitials = 3;

/** A name's words, each in lower-case ASCII letters. */
function asciiWords(name: string): string[] {
  const words = name.normalize('NFC').split(/[\s.\p{Pd}]+/u);
  // Symbols are removed first, or an emoji would be spelt out.
  const spell = (word: string) => toAscii(word.replace(/[^\p{L}\p{M}]/gu, ''));
  return words.map((word) => spell(word).replace(/[^a-z]/g, '')).filter(Boolean);
}

/** The initials of `givenName`, then `sn`. Someone with one name gets that name. */
export function preferredLogin({ givenName, sn }: Names): string {
  const [given, family] = [asciiWords(givenName), asciiWords(sn)];
  const initials = given.slice(0, maxInitials).map((word) => word[0]);
  return (family.length ? [...initials, ...family] : given).join('').slice(0, usualLength) || 'user';
}

/** A rule builds on what people have typed: `Zoé.Le Gall` becomes `zoe.le-gall`. */
function asLogin(written: unknown): string {
  if (typeof written !== 'string')
    throw new TypeError(`A step's account.login must return text, not ${typeof written}.`);
  const spaced = written
    .slice(0, 256)
    .normalize('NFC')
    .trim()
    .replace(/[\s\p{Pd}]+/gu, '-');
  const ascii = toAscii(spaced.replace(/[^\p{L}\p{M}\p{N}._-]/gu, '')).replace(/[^a-z\d._-]/g, '');
  return ascii.replace(/^[._-]+/, '').replace(/([._-])[._-]+/g, '$1');
}

/**
 * `jdoe`, `jdoe2` to `jdoe9`, then ever longer numbers: a short list, however many share the name.
 * The numbers come from the seed, so two tries of one request want the same login, and cannot both have it.
 */
function candidates(preferred: string, seed: string, maxLength: number): string[] {
  const bytes = createHash('sha512').update(seed).digest();
  const drawn = [2, 2, 2, 4, 5, 6, 7].map((digits, i) => {
    const least = 10 ** (digits - 1);
    return String(least + (bytes.readUInt32BE(4 * i) % (9 * least)));
  });
  return ['', ...'23456789', ...drawn].map(
    (number) => preferred.slice(0, maxLength - number.length).replace(/[._-]$/, '') + number,
  );
}

/** A login that no entry has now, in any branch. Only making the entry reserves it. */
export async function freeLogin(people: People, v: Values, requestId?: string): Promise<string> {
  const [usual, rule] = [preferredLogin(namesIn(v, people)), people.accountRules?.login];
  const preferred = (rule && asLogin(rule(v, usual))) || usual;
  const maxLength = rule ? flavourOf(people.directory).longestLogin : usualLength;
  for (let seed = requestId ?? randomUUID(); ; seed = randomUUID()) {
    const login = await people.firstFreeLogin(candidates(preferred, seed, maxLength), requestId);
    if (login) return login;
  }
}
