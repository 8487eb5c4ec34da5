import anyAscii from 'any-ascii';
import { normalized } from './text.ts';

/** In lower-case ASCII. Unlike `foldAccents`, it also spells out other scripts: Иван gives ivan. */
export function toAscii(text: string): string {
  return anyAscii(normalized(text, 'NFC')).toLowerCase();
}
