// What an inbox search compares. Both stores index a request by the prefixes of its words.
import type { Values } from '../../elements/model/index.ts';
import { foldForSearch } from '../../elements/model/internal.ts';

export const longestSearchedText = 100;
const longestIndexedPrefix = 16;
/** As in "van der Berg" and "de la Fontaine". */
const mostJoinedWords = 3;
const apostrophes = /['’ʼ]/g;
/** Anything but words, and the spaces and hyphens that may stand inside a name. */
const separators = /[^\p{L}\p{N}\p{M}\p{Zs}\p{Pd}]+/u;

/** One word of a search. A request must have one of its spellings, or one of its choices. */
export interface SearchedWord {
  /** Each may start a word: the word as typed, then joined to its neighbours. */
  spellings: string[];
  /** The values whose title has such a word. */
  choices?: [attrName: string, value: unknown][];
}

/** The runs of words that could be written as one, without case or accents. */
function phrasesIn(text: string): string[][] {
  const phrases = foldForSearch(text).replace(apostrophes, ' ').split(separators);
  return phrases.map((phrase) => phrase.match(/[\p{L}\p{N}\p{M}]+/gu) ?? []);
}

/** "le gall" also looks for Legall. */
export function searchWords(text: string): SearchedWord[] {
  return phrasesIn(text).flatMap((words) =>
    words.map((word, at) => {
      const spellings = new Set([word]);
      for (let length = 2; length <= mostJoinedWords; length++) {
        for (let first = Math.max(0, at - length + 1); first <= at; first++)
          spellings.add(words.slice(first, first + length).join(''));
      }
      return { spellings: [...spellings] };
    }),
  );
}

export function isSearched(value: unknown): value is string | number {
  return typeof value === 'number' || (typeof value === 'string' && value.length <= longestSearchedText);
}

export function textsIn(v: Values): string[] {
  return Object.entries(v).flatMap(([name, value]) => (name !== 'id' && isSearched(value) ? String(value) : []));
}

/** Each word with those that follow it: people look for Le Gall as "le", "gall" and "legall". */
export function wordsIn(texts: string[]): string[] {
  return texts
    .flatMap(phrasesIn)
    .flatMap((words) => words.map((_, at) => words.slice(at, at + mostJoinedWords).join('')));
}

/** `words` are from `wordsIn`. */
export function hasWord(words: string[], { spellings }: SearchedWord): boolean {
  return spellings.some((start) => words.some((word) => word.startsWith(start)));
}

/** The prefix to look up in the index for a searched word. */
export function indexedPrefix(word: string): string {
  return [...word].slice(0, longestIndexedPrefix).join('');
}

export function prefixesIn(texts: string[]): string[] {
  const starts = new Set<string>();
  for (const word of wordsIn(texts)) {
    let start = '';
    for (const letter of indexedPrefix(word)) starts.add((start += letter));
  }
  return [...starts];
}
