// What an inbox search compares. Both stores index a pending request by the prefixes of its words.
import type { Values } from '../../elements/model/index.ts';
import { foldForSearch } from '../../elements/model/internal.ts';

export const longestSearchedText = 100;
const longestIndexedPrefix = 16;
const apostrophes = /['’ʼ]/g;

/** The words of a text, without case or accents. */
export function searchWords(text: string): string[] {
  const plain = foldForSearch(text).replace(apostrophes, ' ');
  return [...new Set(plain.match(/[\p{L}\p{N}\p{M}]+/gu))];
}

export function isSearched(value: unknown): value is string | number {
  return typeof value === 'number' || (typeof value === 'string' && value.length <= longestSearchedText);
}

function wordsIn(v: Values): string[] {
  const texts = Object.entries(v).flatMap(([name, value]) => (name !== 'id' && isSearched(value) ? String(value) : []));
  // People look for N’Diaye as "diaye" and as "ndiaye".
  return searchWords(texts.map((text) => `${text} ${text.replace(apostrophes, '')}`).join(' '));
}

/** Whether each of these words starts a word of the values. */
export function hasWords(v: Values, wanted: string[]): boolean {
  const words = wanted.length > 0 ? wordsIn(v) : [];
  return wanted.every((start) => words.some((word) => word.startsWith(start)));
}

/** The prefix to look up in the index for a searched word. */
export function indexedPrefix(word: string): string {
  return [...word].slice(0, longestIndexedPrefix).join('');
}

export function prefixesIn(v: Values): string[] {
  const starts = new Set<string>();
  for (const word of wordsIn(v)) {
    let start = '';
    for (const letter of indexedPrefix(word)) starts.add((start += letter));
  }
  return [...starts];
}
