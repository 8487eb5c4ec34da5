import { hasStackedMarks } from '../../stacked-marks.ts';

/** What two spellings of a header, a choice or a month share: no case, accent, space or punctuation. */
export function loosely(text: string): string {
  if (hasStackedMarks(text)) return text;
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]|[^\p{L}\p{N}\p{M}]/gu, '');
}
