// Readers of a firm's number and of a postal address.
import { textReader, withoutSpaces } from './read-text.ts';
import { Refusal, type Reader } from './reader.ts';

function parseSiret(text: string): unknown {
  const siret = withoutSpaces(text);
  if (!/^\d{14}$/.test(siret)) return new Refusal('siret');
  const sum = (weigh: (digit: number, index: number) => number): number =>
    [...siret].reduce((total, digit, index) => total + weigh(Number(digit), index), 0);
  const passesLuhn = sum((digit, index) => (index % 2 ? digit : digit * 2 - (digit > 4 ? 9 : 0))) % 10 === 0;
  // La Poste has more establishments than Luhn's key allows, so theirs follow another rule.
  const isLaPoste = siret.startsWith('356000000') && sum((digit) => digit) % 5 === 0;
  return passesLuhn || isLaPoste ? siret : new Refusal('siretKey');
}

function parsePostalAddress(text: string): unknown {
  const lines = text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const isWhole = /^france$/i.test(lines.at(-1)!)
    ? lines.length > 2 && /^\d{5}\s+\S/.test(lines.at(-2)!)
    : lines.length > 1;
  return isWhole ? lines.join('\n') : new Refusal('postalAddress');
}

export const readSiret: Reader = textReader(parseSiret);

export const readPostalAddress: Reader = textReader(parsePostalAddress, true);
