import { foldForSearch } from '../model/fold.ts';

/** A text without what people leave out when they search: case, accents and punctuation. */
export function searchText(text: string): string {
  return foldForSearch(text)
    .replace(/[\s\p{Pd}'’.,()]+/gu, ' ')
    .trim();
}
