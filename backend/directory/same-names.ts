// Whether two records may hold the names of one person.
import { toAscii } from './ascii.ts';
import { normalized } from './text.ts';

export interface KnownNames {
  given: string[];
  /** Birth names too. */
  family: string[];
}

/** In lower-case ASCII. An apostrophe is dropped, and any other mark parts two words. */
function wordsOf(name: string): string[] {
  const spelt = toAscii(normalized(name, 'NFC').replace(/[^\p{L}\p{M}\s\p{Pd}.,/·・]/gu, ''));
  return spelt.replace(/['`]/g, '').match(/[a-z]+/g) ?? [];
}

interface Name {
  words: Set<string>;
  joined: string;
}

/** `Le Gall` is `Legall`; and people leave out a middle name, or half of a double one. */
function isAlike(a: Name, b: Name): boolean {
  const [part, whole] = a.words.size < b.words.size ? [a.words, b.words] : [b.words, a.words];
  return a.joined === b.joined || [...part].every((word) => whole.has(word));
}

function spell({ given, family }: KnownNames) {
  const [givenWords = [], familyWords = []] = [given, family].map((names) =>
    names.map(wordsOf).filter((words) => words.length),
  );
  const toName = (words: string[]): Name => ({ words: new Set(words), joined: words.join('') });
  const whole = [...(givenWords[0] ?? []), ...(familyWords[0] ?? [])].sort().join(' ');
  return { given: givenWords.map(toName), family: familyWords.map(toName), whole };
}

/** An applicant's names are spelt once, however many accounts they are compared with. */
export function namesMatcher(wanted: KnownNames): (held: KnownNames) => boolean {
  const a = spell(wanted);
  const meet = (these: Name[], those: Name[]) => these.some((one) => those.some((two) => isAlike(one, two)));
  return (held) => {
    const b = spell(held);
    return (
      (meet(a.family, b.family) && (meet(a.given, b.given) || !a.given.length || !b.given.length)) ||
      (meet(a.family, b.given) && meet(a.given, b.family)) ||
      // The same words, cut between the two fields at another place.
      (a.whole !== '' && a.whole === b.whole)
    );
  };
}
