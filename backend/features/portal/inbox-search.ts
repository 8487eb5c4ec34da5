// A search finds what a row could show: values as they are stored, and the titles of choices in the reader's language.
import {
  translateAttrs,
  type Attrs,
  type CheckContext,
  type Texts,
  type Values,
} from '../../../elements/model/index.ts';
import { inventoryOf, withoutMarkup } from '../../../elements/model/internal.ts';
import { hasWord, isSearched, textsIn, wordsIn, type SearchedWord } from '../../store/words.ts';
import type { SiteStep } from '../../workflow/site.ts';
import { choiceTitles } from './inbox-row.ts';

interface TitledChoice {
  name: string;
  value: string | number;
  words: string[];
}

/** A word that stands for more choices would cost the index more than it saves. */
const mostChoicesPerWord = 50;
const choicesByLanguage = new WeakMap<Attrs, Map<string, TitledChoice[]>>();

function choicesIn(attrs: Attrs, texts: Texts): TitledChoice[] {
  if (!choicesByLanguage.has(attrs)) choicesByLanguage.set(attrs, new Map());
  const known = choicesByLanguage.get(attrs)!;
  if (!known.has(texts.lang)) {
    const { declarations } = inventoryOf(translateAttrs(attrs, texts));
    const choices = [...declarations].flatMap(([name, declared]) =>
      declared
        .flatMap(({ oneOf = [] }) => oneOf)
        .flatMap(({ const: value, title }) =>
          title && isSearched(value) ? { name, value, words: wordsIn([title, withoutMarkup(title)]) } : [],
        ),
    );
    known.set(texts.lang, choices);
  }
  return known.get(texts.lang)!;
}

/** A choice's `const` is stored as it was sent: `12` as well as `"12"`. */
function storedForms(value: string | number): (string | number)[] {
  const text = String(value);
  return String(Number(text)) === text ? [text, Number(text)] : [text];
}

/** The words as the store's index takes them. It knows no title, so each comes with the choices that it may mean. */
export function wordsForStore(words: SearchedWord[], steps: SiteStep[], texts: Texts): SearchedWord[] {
  return words.flatMap((word) => {
    const meant = steps.flatMap(({ attrs }) => choicesIn(attrs, texts).filter(({ words }) => hasWord(words, word)));
    const distinct = [...new Map(meant.map((choice) => [`${choice.name} ${choice.value}`, choice])).values()];
    if (distinct.length > mostChoicesPerWord) return [];
    const choices = distinct.flatMap(({ name, value }) =>
      storedForms(value).map((one): [string, unknown] => [name, one]),
    );
    return { ...word, choices };
  });
}

/**
 * The store knows nothing of steps: it also matches hidden values, which a search must not give away.
 * `listed` is what the step shows of `v`.
 */
export async function isFound(
  words: SearchedWord[],
  { v, listed }: { v: Values; listed: Values },
  step: SiteStep,
  context: CheckContext,
): Promise<boolean> {
  const inValues = wordsIn(textsIn(listed));
  const missing = words.filter((word) => !hasWord(inValues, word));
  if (missing.length === 0) return true;
  const inTitles = wordsIn(await choiceTitles(v, listed, step, context));
  return missing.every((word) => hasWord(inTitles, word));
}
