import type { Attr, Choice } from '../model/attr.ts';
import { asList } from '../model/check.ts';
import { lookUpChoice } from '../model/choices.ts';
import { displayValue } from '../model/display.ts';
import { isList, itemAttrOf } from '../model/ui-type.ts';
import type { FormSetup } from './form-setup.ts';
import type { Session } from './session.ts';

/** The choices of `oneOf_async` attrs, and the titles of those seen so far. */
class ChoiceSource {
  readonly #ask: FormSetup['search'];
  /** By source, then by `const`. Undefined while a look-up runs, or when it found nothing. */
  readonly #known = new Map<Attr['oneOf_async'], Map<string, Choice | undefined>>();
  readonly #lookUps = new Map<Attr['oneOf_async'], Map<string, Promise<unknown>>>();

  constructor(ask: FormSetup['search']) {
    this.#ask = ask;
  }

  async search({ oneOf_async: source }: Attr, token: string, limit: number): Promise<Choice[]> {
    const choices =
      (await (typeof source === 'function' ? source(token, limit) : source && this.#ask?.(source, token, limit))) || [];
    for (const choice of choices) tableOf(this.#known, source).set(String(choice.const), choice);
    return choices;
  }

  /** The choice for a value, when it is known. Otherwise it is looked up, and `found` is called once it is. */
  find(attr: Attr, value: unknown, found: () => void): Choice | undefined {
    const key = String(value);
    const known = (): Choice | undefined => this.#known.get(attr.oneOf_async)?.get(key);
    if (known()) return known();
    const lookUps = tableOf(this.#lookUps, attr.oneOf_async);
    // When the look-up fails, the bare value is shown.
    if (!lookUps.has(key))
      lookUps.set(
        key,
        lookUpChoice({ ...attr, oneOf_async: (token, limit) => this.search(attr, token, limit) }, value).catch(
          () => {},
        ),
      );
    void lookUps.get(key)!.then(() => known() && found());
    return undefined;
  }

  /** The attr with a `oneOf` that has the titles of this value, as far as they are known. */
  titled(attr: Attr, value: unknown, found: () => void): Attr {
    const searched = isList(attr) ? itemAttrOf(attr) : attr;
    if (!searched.oneOf_async) return attr;
    const choices = asList(value).flatMap((one) => this.find(searched, one, found) ?? []);
    return {
      ...attr,
      oneOf: choices.map((choice) => ({ ...choice, title: searched.formatting?.(choice) ?? choice.title })),
    };
  }
}

function tableOf<Key, Value>(tables: Map<Key, Map<string, Value>>, key: Key): Map<string, Value> {
  if (!tables.has(key)) tables.set(key, new Map());
  return tables.get(key)!;
}

const sources = new WeakMap<FormSetup, ChoiceSource>();

/** A form that opens again, maybe in another language, asks again. */
export function choicesOf({ setup }: Session): ChoiceSource {
  if (!sources.has(setup)) sources.set(setup, new ChoiceSource(setup.search));
  return sources.get(setup)!;
}

/** A value as people read it. `changed` is called when a better text is known. */
export function display(session: Session, attr: Attr, value: unknown, changed: () => void): string {
  return displayValue(choicesOf(session).titled(attr, value, changed), value, { texts: session.texts, today: '' });
}
