// Writes elements/model/phone-plans.ts from libphonenumber-js. Run it after that package is updated.
// The library's parser and data weigh 29 KB with gzip, and a form with a phone would wait for them.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { getExampleNumber } from 'libphonenumber-js/max';
import metadata from 'libphonenumber-js/max/metadata';
import examples from 'libphonenumber-js/mobile/examples';

/** The library keeps a country's data in an array. */
function dataOf(row) {
  const [code, exit, pattern, , formats, trunk, trunkFormat, trunkPattern, rewrite, , leadingDigits, types] = row;
  const lines = (types || []).slice(0, 2).map((type) => type[0]);
  return { code, exit, pattern, formats, trunk, trunkFormat, trunkPattern, rewrite, leadingDigits, lines };
}

function planOf(country) {
  const own = dataOf(metadata.countries[country]);
  const [mainCountry] = metadata.country_calling_codes[own.code];
  const main = dataOf(metadata.countries[mainCountry]);
  const example = getExampleNumber(country, examples);
  const writesTrunk = example.formatNational().replace(/\D/g, '') !== example.nationalNumber;
  const insistsOnTrunk = (main.formats || []).some(
    ([, , , format, optional]) => (format || main.trunkFormat) && !optional,
  );
  const ownLines = own.lines.filter((pattern) => pattern && !main.lines.includes(pattern));
  return {
    code: own.code,
    // North America's data also admits seven digits, which would pass a number that lacks its area code.
    numbers: own.code === '1' ? '[2-9]\\d{9}' : own.pattern,
    example: example.formatNational(),
    exit: own.exit !== '00' && own.exit,
    trunk: own.trunkPattern || own.trunk,
    rewrite: own.rewrite,
    needsTrunk: writesTrunk && insistsOnTrunk,
    share: country !== mainCountry && (own.leadingDigits || ownLines.join('|')),
  };
}

/** A key that would be empty is left out. */
export function phonePlans() {
  const trimmed = (plan) => Object.fromEntries(Object.entries(plan).filter(([, value]) => value));
  const countries = Object.values(metadata.country_calling_codes).flat();
  const worldwide = Object.entries(metadata.nonGeographic).map(([code, row]) => [
    code,
    { code, numbers: dataOf(row).pattern },
  ]);
  return Object.fromEntries([...worldwide, ...countries.map((country) => [country, trimmed(planOf(country))])]);
}

function source() {
  const rows = Object.entries(phonePlans()).map(([name, plan]) => {
    const keys = Object.entries(plan).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
    return `  ${name}: { ${keys.join(', ')} },`;
  });
  return `// Written by scripts/phone-plans.mjs: do not edit.
// The data is cut from that of Google's libphonenumber (Apache License 2.0), as libphonenumber-js (MIT) ships it.
import type { PhonePlan } from './phone-number.ts';

/** By country, the main one of a calling code first. A worldwide service, such as +800, is under its code. */
// prettier-ignore
export const phonePlans: Record<string, PhonePlan> = {
${rows.join('\n')}
};
`;
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  writeFileSync(new URL('../elements/model/phone-plans.ts', import.meta.url), source());
