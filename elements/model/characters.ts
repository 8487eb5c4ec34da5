// `allowedChars`: the characters that a text may have.
import { compilePattern } from './read.ts';
import { Refusal, type CheckContext } from './reader.ts';

export function checkCharacters(text: string, allowedChars: string, { texts }: CheckContext): Refusal | undefined {
  const offending = text.replace(compilePattern(allowedChars, 'g'), '').replaceAll('\n', '');
  if (!offending) return undefined;
  const characters = [...new Set(offending)].slice(0, 10).map((one) => {
    if (!/[\s\p{C}\p{DI}]/u.test(one)) return one;
    const code = `U+${one.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
    return `(${texts.message(one === ' ' ? 'space' : 'invisibleCharacter', { code })})`;
  });
  return new Refusal('allowedChars', { characters: characters.join(' ') });
}
