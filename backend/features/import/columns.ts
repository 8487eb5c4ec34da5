// The attrs that a column can fill, and which header names which of them.
import { attrNames, Form, translateAttrs, createTexts } from '../../../elements/model/index.ts';
import type { Attr, Attrs, Texts } from '../../../elements/model/index.ts';
import { secretsIn } from '../../values.ts';
import { checkContext, type Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import { loosely } from './spelling.ts';
import { usualNames } from './usual-names.ts';

export interface Column {
  name: string;
  /** In the caller's language. */
  title: string;
  /** Every declaration of the attr, whatever its branch, laid over one another. */
  attr: Attr;
  /** Its declarations as written, and in each language of the site. */
  wordings: Attr[];
  /** What else people call it, spelt loosely. */
  usualNames: string[];
  secret: boolean;
}

/** The kinds of value that a cell of text cannot hold. */
const untypable = [
  'tab',
  'section',
  'iframe',
  'homonym',
  'photoUpload',
  'cameraSnapshot',
  'fileUpload',
  'queryParamForActionPre',
];

/** By attr name, in form order, the one outside any branch first. */
function declarationsIn(attrs: Attrs, site: Site, texts: Texts): Map<string, Attr[]> {
  const { plan } = new Form(attrs, { context: checkContext(site, texts) });
  const found = new Map([...plan.attrs].map(([name, { base }]) => [name, base ? [base] : []]));
  for (const entries of plan.entries.values()) for (const [name, { attr }] of entries) found.get(name)?.push(attr);
  return found;
}

function takesText(declarations: Attr[]): boolean {
  const holdsNoText = ({ uiType = '', format, properties, items }: Attr): boolean =>
    untypable.includes(uiType) || format === 'image/jpeg' || Boolean(properties ?? (items && holdsNoText(items)));
  const staysLocked = (['hidden', 'readOnly', 'toUserOnly'] as const).some(
    (lock) => declarations[0]?.[lock] && declarations.every((attr) => attr[lock] !== false),
  );
  return !staysLocked && !declarations.some(holdsNoText);
}

function titleOf({ title, uiType, description }: Attr): string | undefined {
  return title?.trim() || (uiType === 'checkbox' ? description?.replace(/<[^<>]*>/g, '').trim() : undefined);
}

export function columnsOf(site: Site, { attrs, caller }: Visit): Column[] {
  const { texts } = caller;
  const written = declarationsIn(attrs, site, texts);
  const languages = new Set([texts.lang, 'en', 'fr', site.locale, ...Object.keys(site.translations ?? {})]);
  const translated = [...languages].map((lang) =>
    declarationsIn(translateAttrs(attrs, createTexts(lang, site.translations)), site, texts),
  );
  const names = attrNames(attrs);
  return [...written]
    .filter(([, declarations]) => takesText(declarations))
    .map(([name, declarations]) => {
      const wordings = [...translated, written].flatMap((all) => all.get(name) ?? []);
      const attr: Attr = Object.assign({}, ...declarations.toReversed());
      const title = wordings.map(titleOf).find(Boolean) ?? name;
      return {
        name,
        title,
        attr,
        wordings,
        usualNames: usualNames(name, names),
        secret: secretsIn(attrs).includes(name),
      };
    });
}

/** A remark that ends a form's label or a template's header: `(optional)`, `[required]`, `(dd/mm/yyyy)`. */
const remark =
  /[([](optional|required|mandatory|facultati(f|ve)|optionnel(le)?|obligatoire|requise?|[djmya]{2,4}([-/. ][djmya]{2,4}){2})[)\]][\s*:]{0,5}$/i;

interface Spellings {
  /** For each rule of `matchHeaders`, the columns by the text that names them. */
  rules: Map<string, Column[]>[];
  /** A longer header names nothing, and is not worth spelling. */
  longest: number;
}

const spellingsByColumns = new WeakMap<Column[], Spellings>();

function spellingsOf(columns: Column[]): Spellings {
  const titlesOf = ({ wordings }: Column): string[] => wordings.map((attr) => titleOf(attr) ?? '');
  const namings: ((column: Column) => string[])[] = [
    ({ name }) => [name],
    ({ name }) => [loosely(name)],
    (column) => titlesOf(column).map(loosely),
    (column) => [column.name, ...titlesOf(column)].map(loosely),
    (column) => column.usualNames,
  ];
  const rules = namings.map((naming) => {
    const named = new Map<string, Column[]>();
    for (const column of columns) {
      for (const text of new Set(naming(column))) if (text) named.set(text, [...(named.get(text) ?? []), column]);
    }
    return named;
  });
  const lengths = columns.flatMap((column) => [column.name, ...titlesOf(column)].map(({ length }) => length));
  return { rules, longest: 100 + 2 * lengths.reduce((a, b) => Math.max(a, b), 0) };
}

/** For each header, the column that it names. An attr goes to one header only: the closest, then the first. */
export function matchHeaders(headers: string[], columns: Column[]): (Column | undefined)[] {
  if (!spellingsByColumns.has(columns)) spellingsByColumns.set(columns, spellingsOf(columns));
  const { rules, longest } = spellingsByColumns.get(columns)!;
  const texts = headers.map((header) => {
    if (header.length > longest) return [];
    const spelling = loosely(header);
    const bare = remark.test(header) ? loosely(header.replace(remark, '')) : spelling;
    return [header, spelling, spelling, bare, bare];
  });
  const matches: (Column | undefined)[] = headers.map(() => undefined);
  const taken = new Set<Column | undefined>();
  const contested = new Set<number>();
  for (const [rank, rule] of rules.entries()) {
    for (const at of headers.keys()) {
      const [named, rival] = rule.get(texts[at]![rank] ?? '')?.filter((column) => !taken.has(column)) ?? [];
      // Two attrs may have one title. Only the person knows which is meant.
      if (rival) contested.add(at);
      if (!contested.has(at)) taken.add((matches[at] ??= named));
    }
  }
  return matches;
}
