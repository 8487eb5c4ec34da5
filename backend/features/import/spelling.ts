import { foldAccents } from '../../../elements/model/internal.ts';
import { hasStackedMarks } from '../../stacked-marks.ts';

/** What two spellings of a header, a choice or a month share: no case, accent, space or punctuation. */
export function loosely(text: string): string {
  if (hasStackedMarks(text)) return text;
  // Not `foldForSearch`: a cell is saved as the choice that it matches, so two different words must stay apart.
  return foldAccents(text).replace(/[^\p{L}\p{N}\p{M}]/gu, '');
}
