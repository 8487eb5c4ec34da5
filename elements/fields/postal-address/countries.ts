import { startMessages } from '../../locales/sections.ts';
import { searchText } from '../search-text.ts';

/** ISO 3166-1, and Kosovo, without the places where nobody lives. The browser knows their names. */
const CODES = `AD AE AF AG AI AL AM AO AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO BQ BR BS BT BW BY BZ
CA CC CD CF CG CH CI CK CL CM CN CO CR CU CV CW CX CY CZ DE DJ DK DM DO DZ EC EE EG EH ER ES ET FI FJ FK FM FO FR GA GB
GD GE GF GG GH GI GL GM GN GP GQ GR GT GU GW GY HK HN HR HT HU ID IE IL IM IN IQ IR IS IT JE JM JO JP KE KG KH KI KM KN
KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA
NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI
SJ SK SL SM SN SO SR SS ST SV SX SY SZ TC TD TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG US UY UZ VA VC VE VG VI VN VU
WF WS XK YE YT ZA ZM ZW`;

export interface Country {
  code: string;
  name: string;
}

export interface Countries {
  lang: string;
  /** In the language's alphabetical order. */
  all: Country[];
  /** The code for a name in that language, or in a built-in one. */
  codeOf(name: string): string | undefined;
}

function namesIn(lang: string): Country[] {
  const names = new Intl.DisplayNames([lang, 'en'], { type: 'region' });
  return CODES.split(/\s/).map((code) => ({ code, name: names.of(code) ?? code }));
}

export function countriesIn(lang: string): Countries {
  const { compare } = new Intl.Collator(lang);
  const all = namesIn(lang).sort((a, b) => compare(a.name, b.name));
  const known = [...Object.keys(startMessages).flatMap(namesIn), ...all];
  const codes = new Map(known.map(({ code, name }) => [searchText(name), code]));
  return { lang, all, codeOf: (name) => codes.get(searchText(name)) };
}
