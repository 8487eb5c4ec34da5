// From a cell as people write it to what the attr's control would have sent. The model checks the result.
import { Form, type Attr, type CheckContext, type Choice } from '../../../elements/model/index.ts';
import {
  countryName,
  countryOf,
  isList,
  itemAttrOf,
  publishChoice,
  uiTypeOf,
} from '../../../elements/model/internal.ts';
import { createPace } from '../../pace.ts';
import { hasStackedMarks } from '../../stacked-marks.ts';
import { isPlainObject } from '../../values.ts';
import type { Column } from './columns.ts';
import { readWrittenDay, readWrittenInstant, type DateOrder, type DateReading } from './dates.ts';
import { ImportFault } from './fault.ts';
import { codeTypes } from './formatted-cell.ts';
import { readWrittenNumber, withoutZeroDecimals } from './numbers.ts';
import { loosely } from './spelling.ts';
import { refuseSpoilt } from './spoilt.ts';

/** Throws `ImportFault`. */
export type CellReader = (text: string) => unknown;

const yes = ['yes', 'y', 'true', 'oui', 'o', 'vrai', 'x', '1'];
const no = ['no', 'n', 'false', 'non', 'faux', '0'];
const mostChoices = 1000;
const mostPartsInATitle = 4;
/** No choice, number or address is longer. Such a text goes to the model as it is, to be refused. */
const longestRead = 10_000;
/** As in the model, which refuses a list that has this many more than its limit. */
const mostItems = 1000;

/** The words of the importer's own language count too: a list that they have downloaded holds those. */
function readYesOrNo(text: string, { texts }: CheckContext): boolean {
  const word = withoutZeroDecimals(text).toLowerCase();
  if (yes.includes(word) || no.includes(word)) return yes.includes(word);
  const own = ['yes', 'no'].find((key) => loosely(texts.message(key)) === loosely(word));
  if (!own || !loosely(word)) throw new ImportFault('notYesOrNo', { text });
  return own === 'yes';
}

/** Punctuation counts in a number: `1.5` is not `15`, nor `-1` `1`. */
function looseChoice(text: string): string {
  if (/^[+-]?\d+([.,]\d+)?$/.test(text)) return withoutZeroDecimals(text).replace(/,(?!\d{3}$)/, '.');
  return loosely(text);
}

/** Finds a code, or else the one choice that a text spells. `C`, `C#` and `C++` are told apart before punctuation goes. */
function choiceFinder(given: Choice[]): (text: string) => Choice | undefined {
  const choices = given.map(publishChoice);
  const byCode = new Map(choices.toReversed().map((choice) => [String(choice.const), choice]));
  const indexes = [(words: string) => words.toLowerCase(), looseChoice].map((spell) => {
    // Null for a spelling that two choices share.
    const named = new Map<string, Choice | null>();
    for (const choice of choices) {
      for (const spelling of [`${choice.const}`, choice.title ?? ''].map(spell)) {
        const first = named.has(spelling) ? named.get(spelling) : choice;
        named.set(spelling, spelling && first && first.const === choice.const ? first : null);
      }
    }
    return (text: string) => named.get(spell(text));
  });
  return (text) => byCode.get(text) ?? indexes[0]!(text) ?? indexes[1]!(text) ?? undefined;
}

type ChoiceSearch = (text: string) => Promise<Choice | undefined>;

/** A file names few different choices, so each is looked for once. */
function choiceSearch(
  { oneOf_async: search }: Attr,
  listed: Choice[],
  listsAll: boolean,
  context: CheckContext,
): ChoiceSearch {
  const finderFor = async (token: string): Promise<ReturnType<typeof choiceFinder>> =>
    choiceFinder([
      ...listed,
      ...(typeof search === 'function' ? await search(token, mostChoices, context.services) : []),
    ]);
  let all: ReturnType<typeof choiceFinder> | undefined;

  async function find(text: string): Promise<Choice | undefined> {
    const finder = listsAll || typeof search !== 'function' ? (all ??= await finderFor('')) : await finderFor(text);
    return finder(text);
  }
  const known = new Map<string, Promise<Choice | undefined>>();
  return (text) => known.get(text) ?? known.set(text, find(text)).get(text)!;
}

function dateReading({ minDate, maxDate }: Attr, order: DateOrder, context: CheckContext): DateReading {
  // A bound that follows another attr tells no century here: the row's own check applies it.
  const fixed = (bound: Attr['minDate']): Attr['minDate'] => (isPlainObject(bound) ? undefined : bound);
  const bounds = { day: { uiType: 'date', minDate: fixed(minDate), maxDate: fixed(maxDate) } };
  const allows = (day: string): boolean => new Form(bounds, { context, submitted: { day } }).errors().length === 0;
  return { order, allows, lang: context.texts.lang };
}

/** A last line such as `8000 Zürich` is no country. A French address is stored without one, as it always was. */
function withCountry(text: string, attr: Attr, context: CheckContext): string {
  const [country, lines] = [countryOf(attr, context), text.split('\n')];
  const lacksOne = country !== 'FR' && lines.length > 1 && /\d/.test(lines.at(-1)!);
  return lacksOne ? `${text}\n${countryName(country, context.texts.lang)}` : text;
}

function valueReader(
  attr: Attr,
  findChoice: ChoiceSearch | undefined,
  order: DateOrder,
  context: CheckContext,
): CellReader {
  const kind = uiTypeOf(attr);
  if (kind === 'checkbox') return (text) => readYesOrNo(text, context);
  if (findChoice) return async (text) => (await findChoice(text))?.const ?? text;
  if (kind === 'integer' || kind === 'number') return (text) => readWrittenNumber(text.normalize('NFKC'), attr);
  if (codeTypes.includes(kind)) return (text) => withoutZeroDecimals(text.normalize('NFKC'));
  if (kind === 'postalAddress') return (text) => withCountry(text, attr, context);
  const reading = dateReading(attr, order, context);
  if (kind === 'date' || kind === 'dateThreeInputs')
    return (text) => readWrittenDay(withoutZeroDecimals(text), reading);
  if (kind === 'datetime') return (text) => readWrittenInstant(text, reading, context.timeZone ?? 'UTC');
  return (text) => text;
}

export function cellReader({ attr, wordings, secret }: Column, order: DateOrder, context: CheckContext): CellReader {
  if (secret) return (text) => text;
  const item = isList(attr) ? itemAttrOf(attr) : attr;
  const choices = wordings.flatMap(({ oneOf, items }) => items?.oneOf ?? oneOf ?? []);
  const listsAll = ['select', 'radio'].includes(item.uiType ?? '') || attr.uiType === 'checkboxes';
  const findChoice =
    choices.length > 0 || item.oneOf_async ? choiceSearch(item, choices, listsAll, context) : undefined;
  const readShort = valueReader(item, findChoice, order, context);
  const isReadable = (text: string): boolean => text.length <= longestRead && !hasStackedMarks(text);
  const read: CellReader = (text) => (isReadable(text) ? readShort(text) : text);
  const pace = createPace();

  /** A loose spelling would take `1, 2` for the choice `12`, so the title must have the commas. */
  async function findWithCommas(parts: string[]): Promise<Choice | undefined> {
    const choice = await findChoice!(parts.join(', '));
    return parts.length === 1 || `${choice?.title ?? choice?.const}`.split(',').length === parts.length
      ? choice
      : undefined;
  }

  /** Online forms export ticked boxes with commas between them. A title may have one too, so the longest comes first. */
  async function readItems(text: string): Promise<unknown[]> {
    if (!findChoice || !text.includes(',') || !isReadable(text)) return [await read(text)];
    const whole = await findChoice(text);
    if (whole) return [whole.const];
    const found = [];
    const parts = text.split(',').flatMap((one) => one.trim() || []);
    while (parts.length) {
      let choice: Choice | undefined;
      let length = Math.min(parts.length, mostPartsInATitle);
      while (length && !(choice = await findWithCommas(parts.slice(0, length)))) length--;
      if (!choice) return [text];
      found.push(choice.const);
      parts.splice(0, length);
    }
    return found;
  }

  return async (cell) => {
    const text = cell.trim();
    refuseSpoilt(text);
    if (!isList(attr)) return text && read(text);
    const written = text.split(/[\n|;]/).flatMap((one) => one.trim() || []);
    if (written.length > (attr.maxlength ?? mostItems) + mostItems) return written;
    const items = [];
    for (const one of written) {
      items.push(...(await readItems(one)));
      await pace();
    }
    return items;
  };
}
