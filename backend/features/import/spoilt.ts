// What a spreadsheet writes in place of a value.
import { ImportFault } from './fault.ts';

/** Stands for a workbook's formula that has no result. */
export const uncomputedFormula = '#FORMULA!';

const failedFormula = /^#(N\/A|(REF|VALUE|VALEUR|DIV\/0|NUM|NOMBRE|NULL?|SPILL|CALC)!|(NAME|NOM)\?)$/i;
/** A column too narrow, or a long number that has lost its last digits. */
const cutShort = /^(#{3,}|\d[.,]\d+E\+[1-9]\d)$/i;

export const isSpoilt = (text: string): boolean => failedFormula.test(text) || cutShort.test(text);

export function refuseSpoilt(text: string): void {
  if (text === uncomputedFormula) throw new ImportFault('uncomputedFormula');
  if (isSpoilt(text)) throw new ImportFault('spoiltCell', { text: text.slice(0, 100) });
}
