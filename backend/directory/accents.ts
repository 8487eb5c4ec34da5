// An LDAP server cannot ignore accents. So it is asked for a few of a word's letter pairs in all their
// accented spellings,
// which leaves few names to compare here.
import { combine, filters } from './filters.ts';
import { foldText } from './text.ts';

const accented: Record<string, string> = {
  a: 'àáâãäåāăąạảấầẩẫậắằẳẵặ',
  c: 'çćĉċč',
  d: 'ďđ',
  e: 'èéêëēĕėęěẹẻẽếềểễệ',
  g: 'ĝğġģ',
  h: 'ĥħ',
  i: 'ìíîïĩīĭįıỉị',
  j: 'ĵ',
  k: 'ķ',
  l: 'ĺļľł',
  n: 'ñńņň',
  o: 'òóôõöøōŏőơọỏốồổỗộớờởỡợ',
  r: 'ŕŗř',
  s: 'śŝşšș',
  t: 'ţťț',
  u: 'ùúûüũūŭůűųưụủứừửữự',
  w: 'ŵ',
  y: 'ýÿŷỳỵỷỹ',
  z: 'źżž',
};
const plainLetters = new Map(
  Object.entries(accented).flatMap(([plain, letters]) => [...letters].map((letter) => [letter, plain] as const)),
);

/** The most spellings for one word. Each adds a term to the filter, for each attribute. */
const mostSpellings = 150;

export const plainLetter = (letter: string): string => plainLetters.get(letter) ?? letter;

/** In lower case too. Not `foldAccents`: it must undo exactly the spellings that `mayContain` asks a server for. */
export function withoutAccents(text: string): string {
  return foldText(text).replace(/[^\0-\x7f]/gu, plainLetter);
}

function spellingsOf(letters: string[]): string[] {
  return letters.reduce(
    (starts, letter) => starts.flatMap((start) => [letter, ...(accented[letter] ?? '')].map((one) => start + one)),
    [''],
  );
}

/** Matches the entries that hold this word under any accents, and some that do not. */
export function mayContain(attributes: string[], word: string): string {
  const letters = [...withoutAccents(word)].slice(0, 20);
  // The cheapest first, and two single letters before the pairs: a server stops at the first part that an entry fails.
  const cheapestFirst = (pieces: string[][]) => pieces.map(spellingsOf).sort((a, b) => a.length - b.length);
  const singles = cheapestFirst([...new Set(letters)].map((letter) => [letter])).slice(0, 2);
  const pairs = cheapestFirst(letters.slice(1).map((_, at) => letters.slice(at, at + 2)));
  let spent = 0;
  const afforded = [...singles, ...pairs].filter(({ length }) => (spent += length) <= mostSpellings);
  return combine(
    '&',
    afforded.map((spellings) =>
      combine(
        '|',
        spellings.flatMap((text) => attributes.map((attribute) => filters.contains(attribute, text))),
      ),
    ),
  );
}

/** A matching rule that only the embedded directory has. */
export const accentFreeRule = 'containsWithoutAccents';

/** The exact test that `mayContain` approximates. Only the embedded directory has it. */
export function containsWithoutAccents(attributes: string[], word: string): string {
  return filters.or(attributes.map((attribute) => `(${attribute}:${accentFreeRule}:=${filters.escape(word)})`));
}
