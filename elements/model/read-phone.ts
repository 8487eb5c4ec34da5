// Readers of phone numbers.
import { textReader, withoutSpaces } from './read-text.ts';
import { Refusal, type Reader } from './reader.ts';

/** People dial these mobile numbers like any French one, but each belongs to its territory's own country code. */
const overseasMobiles = { 590: /^\+3369[01]/, 262: /^\+336(9[23]|39)/, 594: /^\+33694/, 596: /^\+3369[67]/ };

function phoneReader(shape: RegExp, code: string): Reader {
  return textReader((typed, attr) => {
    // Address books wrap a copied number in invisible direction marks.
    const text = typed.replace(/\p{Cf}/gu, '').trim();
    const spaced = text
      .replace(/\(0\)/, ' ')
      .replace(/[\s.()\p{Pd}]+/gu, ' ')
      .trim()
      .replace(/^(00|\+) ?/, '+');
    const compact = withoutSpaces(spaced).replace(/^(0|\+330)/, '+33');
    if (!shape.test(compact)) return new Refusal(code);
    if (attr.format !== 'phone') return text;
    const [, typedCountry, national] = /^\+(33|(?:262|59[046])(?=6))(.{9})$/.exec(compact) ?? [];
    if (!national) return spaced;
    const [country = typedCountry] = Object.entries(overseasMobiles).find(([, start]) => start.test(compact)) ?? [];
    return `+${country} ${national.replace(/\B(?=(..)+$)/g, ' ')}`;
  });
}

export const readPhone: Reader = phoneReader(/^\+(33[1-9]\d{8}|(?!33)[1-9]\d{6,14})$/, 'phone');

export const readFrenchMobilePhone: Reader = phoneReader(/^\+(33|262|59[046])[67]\d{8}$/, 'frenchMobilePhone');
