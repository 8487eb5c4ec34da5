import { html, nothing } from 'lit';
import type { Attr, Choice } from '../model/attr.ts';
import { MAX_LISTED_CHOICES } from '../model/choices.ts';
import { choicesOf } from '../session/choice-source.ts';
import type { ChoiceList } from './choice-list.ts';
import type { FieldElement } from './field-element.ts';

/** All that `oneOf_async` gives for an empty token. */
export function searchedChoices(field: FieldElement): ChoiceList {
  let source: Attr['oneOf_async'];
  let loaded: Choice[] = [];
  let hasFailed = false;

  async function load(): Promise<void> {
    const asked = (source = field.attr.oneOf_async);
    const answer = await choicesOf(field.session)
      .search(field.attr, '', MAX_LISTED_CHOICES)
      .catch(() => undefined);
    if (asked !== source) return;
    hasFailed = !answer;
    loaded = answer ?? [];
    field.refresh();
  }

  function all(): Choice[] {
    if (field.attr.oneOf_async !== source) field.session.waitFor(load());
    return loaded;
  }

  function failure(): unknown {
    if (!hasFailed) return nothing;
    const { message } = field.texts;
    return html`<div class="cx-note cx-row">
      <span role="alert">${message('choicesFailed')}</span>
      <button
        type="button"
        class="cx-button"
        part="button"
        @click=${() => load().then(() => hasFailed || field.focus())}
      >
        ${message('tryAgain')}
      </button>
    </div>`;
  }

  return { all, failure };
}
