import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import type { FieldElement } from './field-element.ts';
import type { Control } from './field.ts';
import { onPaper } from './read-only.ts';
import { textOf, typedText } from './text.ts';
import { wired } from './wired.ts';

export function textarea(field: FieldElement): Control {
  let history: Control | undefined;
  if (field.attr.uiOptions?.autocomplete) {
    field.session.waitFor(
      import('./text-history.ts').then(({ textHistory }) => ((history = textHistory(field)), field.refresh())),
    );
  }
  return {
    render: () =>
      html`${onPaper(textOf(field.input))}<textarea
          class="cx-input"
          part="input"
          rows=${field.attr.uiOptions?.rows ?? 4}
          inputmode=${field.attr.uiOptions?.inputmode ?? nothing}
          autocomplete=${field.attr.uiOptions?.autofill_detail_tokens ?? nothing}
          placeholder=${field.attr.uiPlaceholder ?? nothing}
          .value=${live(textOf(field.input))}
          @input=${(event: Event) => field.set(typedText(event))}
          ${wired(field)}
        ></textarea
        >${history?.render()}`,
    release: () => history?.release?.(),
  };
}
