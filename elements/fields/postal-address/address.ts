// Converts between the boxes of an address and its stored text. An unfinished address survives both ways, for drafts.

export interface Address {
  /** In France, the lines above the postcode. Elsewhere, all the lines above the country. */
  lines: string[];
  postcode: string;
  town: string;
  /** Blank when a stored address names none. */
  country: string;
}

export const FRANCE = 'France';

export const isInFrance = ({ country }: Address): boolean => /^france$/i.test(country);

export const postcodeOf = ({ postcode }: Address): string => postcode.normalize('NFKC').replace(/\s/g, '');

/** Takes the postcode and the town out of the last line, when it holds them. */
function structured(lines: string[], country: string): Address {
  const last = lines.at(-1) ?? '';
  const [, postcode, town] = /^\s*(\d{5})\s+(.*)$/.exec(last) ?? /^([^\t]*)\t(.*)$/.exec(last) ?? [];
  return town === undefined
    ? { lines, postcode: '', town: '', country }
    : { lines: lines.slice(0, -1), postcode: postcode!, town, country };
}

/** A blank address is in `usualCountry`. */
export function parseAddress(text: string, usualCountry: string): Address {
  if (!text.trim()) return { lines: [], postcode: '', town: '', country: usualCountry };
  const lines = text.trimEnd().split(/\r\n?|\n/);
  // A last line such as `75005 Paris` is no country.
  const country = lines.length > 1 && !/\d/.test(lines.at(-1)!) ? lines.pop()!.trim() : '';
  const free = { lines, postcode: '', town: '', country };
  return isInFrance(free) ? structured(lines, country) : free;
}

/** Blank lines stay, so that each line finds its box again: the model drops them. */
export function addressText(address: Address): string {
  const { lines, town, country } = address;
  const postcode = postcodeOf(address);
  if (![...lines, postcode, town].join('').trim()) return '';
  // A tab tells a half-typed postcode from a house number.
  const start = /^\d{5}$/.test(postcode) ? `${postcode} ` : `${address.postcode.trim()}\t`;
  const townLine = postcode || town ? [start + town] : [];
  return [...lines, ...townLine, country].join('\n');
}

/** Nothing that was typed is lost when the boxes change with the country. */
export function moveTo(address: Address, country: string): Address {
  const townLine = `${address.postcode.trim()} ${address.town}`.trim();
  const lines = [...address.lines, townLine].filter((line) => line.trim());
  const free = { lines, postcode: '', town: '', country };
  return isInFrance(free) ? structured(lines, country) : free;
}

export type AddressPart = 'street' | 'postcode' | 'town' | 'country';

/** The parts that are missing or wrong. */
export function faultyParts(address: Address): AddressPart[] {
  const isRight = {
    street: address.lines.join('').trim(),
    postcode: !isInFrance(address) || /^\d{5}$/.test(postcodeOf(address)),
    town: !isInFrance(address) || address.town.trim(),
    country: address.country,
  };
  return (Object.keys(isRight) as AddressPart[]).filter((part) => !isRight[part]);
}
