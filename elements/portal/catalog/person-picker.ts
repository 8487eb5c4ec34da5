// Finds the person whom a step is about. Each match is a link to the step, with their login in its query.
import { html, nothing, type TemplateResult } from 'lit';
import { failureNotice, failureOf, type Failure } from '../../step/failure.ts';
import type { Portal } from '../portal.ts';
import { SearchBox } from '../search-box.ts';

export interface PersonParameter {
  name: string;
  title?: string;
  optional?: boolean;
}

type Person = { uid: string } & Partial<Record<'displayName' | 'givenName' | 'sn' | 'mail', string>>;

export class PersonPicker {
  readonly box = new SearchBox((text) => void this.#search(text));
  readonly #portal: Portal;
  readonly #step: string;
  readonly #parameter: PersonParameter;
  #latest = 0;
  #outcome: { text: string; people?: Person[]; isCut?: boolean; failure?: Failure } = { text: '' };

  constructor(portal: Portal, step: string, parameter: PersonParameter) {
    this.#portal = portal;
    this.#step = step;
    this.#parameter = parameter;
  }

  render(id: string): TemplateResult {
    const portal = this.#portal;
    const { message } = portal.texts;
    const { title, optional } = this.#parameter;
    const { text, people, failure } = this.#outcome;
    const skip = (): TemplateResult => portal.link({ step: this.#step, id: 'new', query: '' }, message('personSkip'));
    return html`<div class="cx-picker" part="picker">
      ${this.box.render(id, title || message('personLabel'), message('personHint'))}
      <p class="cx-muted" role="status">${this.#status()}</p>
      ${failure ? failureNotice(failure, portal.texts, () => void this.#search(text)) : nothing}
      ${
        people?.length
          ? html`<ul class="cx-list">
              ${people.map((person) => this.#row(person))}
            </ul>`
          : nothing
      }
      ${optional ? html`<p>${skip()}</p>` : nothing}
    </div>`;
  }

  #status(): string | typeof nothing {
    const { text, people, isCut } = this.#outcome;
    if (!people) return nothing;
    const key = isCut ? 'personCut' : (['personNone', 'personOne'][people.length] ?? 'personMany');
    return this.#portal.texts.message(key, { text, count: people.length });
  }

  #row({ uid, displayName, givenName, sn, mail }: Person): TemplateResult {
    const query = String(new URLSearchParams({ [this.#parameter.name]: uid }));
    const name = displayName || [givenName, sn].filter(Boolean).join(' ') || uid;
    return html`<li class="cx-pressable" part="person">
      ${this.#portal.link({ step: this.#step, id: 'new', query }, name)}
      <div class="cx-muted">${[uid, mail].filter(Boolean).join(' · ')}</div>
    </li>`;
  }

  async #search(text: string): Promise<void> {
    const turn = ++this.#latest;
    const { api, texts } = this.#portal;
    let people: Person[] | undefined;
    let failure: Failure | undefined;
    let isCut = false;
    try {
      const readHeaders = (headers: Headers): unknown => (isCut = headers.has('Comptex-Truncated'));
      const query = new URLSearchParams({ token: text });
      if (text) people = await api.call<Person[]>(['comptes', 'search', this.#step], { query, readHeaders });
    } catch (error) {
      failure = failureOf(error, texts);
    }
    // Answers can arrive out of order.
    if (turn !== this.#latest) return;
    this.#outcome = { text, people, isCut, failure };
    await this.#portal.draw();
  }
}
