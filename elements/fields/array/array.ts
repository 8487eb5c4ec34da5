import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { isFile, uiTypeOf } from '../../model/ui-type.ts';
import { adoptStyles } from '../../session/styles.ts';
import type { Binding, FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { widthStyles } from '../widths.ts';
import { createBindings, entryLabel } from './bindings.ts';
import { exportButton } from './csv.ts';
import { ListEditor } from './editor.ts';
import type { Entry } from './entries.ts';
import { icon } from './icons.ts';
import { styles } from './styles.ts';
import { readOnlyList } from './table.ts';

const WIDE_TYPES = ['array', 'textarea', 'postalAddress', 'iframe'];

function cell(binding: Binding): TemplateResult {
  const isWide = isFile(binding.attr) || WIDE_TYPES.includes(uiTypeOf(binding.attr));
  return html`<comptex-field part="cell" class=${isWide ? 'cx-wide' : nothing} .binding=${binding}></comptex-field>`;
}

export default function array(field: FieldElement): Control {
  const editor = new ListEditor(field);
  const bindings = createBindings(field, editor.give);
  const say = (key: string, count = 0): string => field.texts.message(`list.${key}`, { count });

  function entryActions(index: number): unknown {
    const count = editor.entries.length;
    // Not `disabled` at the ends of the list: the button that has the focus would lose it.
    const button = (act: 'up' | 'down' | 'remove', press: (button: HTMLElement) => void, isOff = false): unknown =>
      html`<button
        type="button"
        class="cx-button cx-icon-button"
        part="button ${act}-button"
        title=${say(act)}
        aria-label=${field.texts.message('labelled', { label: say(act), text: entryLabel(field, index) })}
        aria-disabled=${isOff || nothing}
        @click=${(event: Event) => press(event.currentTarget as HTMLElement)}
      >
        ${icon(act)}
      </button>`;
    const canOrder = field.attr.uiOptions?.orderable && count > 1;
    return html`<div class="cx-item-actions">
      ${canOrder ? button('up', (pressed) => editor.move(index, -1, pressed), index === 0) : nothing}
      ${canOrder ? button('down', (pressed) => editor.move(index, 1, pressed), index === count - 1) : nothing}
      ${editor.canRemove ? button('remove', () => editor.remove(index)) : nothing}
    </div>`;
  }

  function item(entry: Entry, index: number): TemplateResult {
    const bound = bindings.of(entry, index);
    if (!field.attr.items?.properties)
      return html`<li class="cx-item" part="item">${cell(bound[0]!)}${entryActions(index)}</li>`;
    const id = `${field.controlId}--row${index}`;
    return html`<li>
      <div class="cx-card" part="item row" role="group" aria-labelledby=${id}>
        <div class="cx-card-head">
          <span part="row-title" id=${id}>${entryLabel(field, index)}</span>${entryActions(index)}
        </div>
        <div class="cx-cells">${repeat(bound, ({ column }) => column, cell)}</div>
      </div>
    </li>`;
  }

  function addButton(): unknown {
    const count = editor.entries.length;
    if (!editor.canAdd) return count ? nothing : html`<span class="cx-hint">${say('empty')}</span>`;
    if (editor.isFull) return html`<span class="cx-hint">${say('full', field.attr.maxlength)}</span>`;
    return html`<button
      type="button"
      class="cx-button"
      part="button add-button"
      aria-describedby="${field.controlId}--legend"
      @click=${() => editor.add()}
    >
      ${icon('add')}${say(count ? 'add' : 'addFirst')}
    </button>`;
  }

  function render(): TemplateResult {
    if (field.readOnly) {
      const button = exportButton(field);
      return html`${readOnlyList(field)}${button === nothing ? nothing : html`<div class="cx-list-actions">${button}</div>`}`;
    }
    adoptStyles(field, widthStyles);
    editor.follow();
    return html`<ol class="cx-items" role="list" ?hidden=${!editor.entries.length}>
        ${repeat(editor.entries, (entry) => entry, item)}
      </ol>
      <div class="cx-list-actions" tabindex="-1">${addButton()}${exportButton(field)}</div>`;
  }

  return { layout: 'group', showsReadOnly: true, styles, render };
}
