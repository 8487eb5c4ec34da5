// What files and photos share: choosing or dropping one, refusing it, removing it.
import { html, nothing, type TemplateResult } from 'lit';
import { problemOf } from '../../model/check.ts';
import { Refusal } from '../../model/reader.ts';
import type { MessageParams } from '../../model/texts.ts';
import { isEmpty } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';
import { alsoDescribedBy, wired } from '../wired.ts';

/** Why a file is refused, or else a function that applies it. That runs only if no other file was chosen meanwhile. */
export type Reading = Refusal | string | (() => void);

export interface PickerView {
  /** What the field holds, shown above the input. */
  content: unknown;
  accept: string;
  prompt: string;
  /** What may be chosen, in words. */
  limits?: string;
  /** The id of a text that says what the field holds. */
  summaryId?: string;
}

export class Picker {
  readonly #field: FieldElement;
  readonly #read: (file: File) => Promise<Reading>;
  #reading?: File;
  #isDropTarget = false;

  constructor(field: FieldElement, read: (file: File) => Promise<Reading>) {
    this.#field = field;
    this.#read = read;
  }

  focus(): void {
    this.#input()?.focus();
  }

  /** Drops the file that is being read. */
  abandon(): void {
    this.#reading = undefined;
  }

  /** The buttons that act on the value. */
  actions(): TemplateResult {
    const { input, required, problems, state } = this.#field;
    const { opened } = state;
    const isFilled = !isEmpty(input);
    // A refused file blocks the submit, so that nobody believes it was sent. This button dismisses the refusal.
    const canDismiss = problems.some(({ code }) => code === 'input') && (isFilled || !required);
    return html`${canDismiss ? this.#action(isFilled ? 'uploadKeep' : 'uploadSkip', input) : nothing}
    ${isFilled ? this.#action('uploadRemove', undefined, 'uploadRemoved') : nothing}
    ${!isEmpty(opened) && opened !== input ? this.#action('uploadRestore', opened, 'uploadRestored') : nothing}`;
  }

  render({ content, accept, prompt, limits, summaryId }: PickerView): TemplateResult {
    const field = this.#field;
    const limitsId = `${field.controlId}--limits`;
    // A draft holds null in place of a file.
    const lostId = field.input === null && field.state.opened !== null && `${field.controlId}--lost`;
    // The native input is transparent, over the box: its own text is in the browser's language, and ignores a stored file.
    return html`<div class="cx-upload" @dragover=${this.#onDrag} @dragleave=${this.#onDrag} @drop=${this.#onDrop}>
      ${lostId ? html`<div class="cx-upload-lost" id=${lostId}>${this.#say('fileNotKept')}</div>` : nothing} ${content}
      <div class="cx-drop" part="drop-zone" ?data-over=${this.#isDropTarget}>
        <input
          type="file"
          accept=${accept}
          title=""
          @change=${this.#onChange}
          ${wired(field)}
          ${alsoDescribedBy(summaryId ?? lostId, Boolean(limits) && limitsId)}
        />
        <span class="cx-button" part="button" aria-hidden="true">${prompt}</span>
        <span class="cx-drop-texts">
          ${this.#reading ? html`<span class="cx-busy">${this.#say('uploadReading')}</span>` : html`<span class="cx-drop-tip">${this.#say('uploadDrop')}</span>`}
          ${limits ? html`<span class="cx-upload-detail" id=${limitsId}>${limits}</span>` : nothing}
        </span>
      </div>
    </div>`;
  }

  #say(key: string, params?: MessageParams): string {
    return this.#field.texts.message(key, params);
  }

  #input(): HTMLInputElement | null {
    return this.#field.querySelector('[type=file]');
  }

  #action(label: string, value: unknown, outcome?: string): TemplateResult {
    const field = this.#field;
    const act = (): void => {
      this.abandon();
      // The focused button is about to be removed.
      this.focus();
      field.set(value);
      if (outcome) field.session.host.announce(this.#say(outcome));
    };
    return html`<button type="button" class="cx-button" part="button" aria-description=${field.label} @click=${act}>
      ${this.#say(label)}
    </button>`;
  }

  readonly #onChange = ({ target }: Event): void => {
    const input = target as HTMLInputElement;
    const file = input.files?.[0];
    // Otherwise choosing the same file again would fire no event.
    input.value = '';
    if (file) this.#field.session.waitFor(this.#take(file));
  };

  readonly #onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    this.#isDropTarget = event.type === 'dragover' && !this.#input()?.matches(':disabled');
    this.#field.refresh();
  };

  readonly #onDrop = (event: DragEvent): void => {
    this.#onDrag(event);
    const [file, another] = event.dataTransfer?.files ?? [];
    if (!file || this.#input()?.matches(':disabled')) return;
    this.#field.session.waitFor(another ? this.#refuse(this.#say('uploadOnlyOne')) : this.#take(file));
  };

  async #take(file: File): Promise<void> {
    const field = this.#field;
    this.#reading = file;
    field.refresh();
    const reading = await this.#read(file).catch(() => this.#say('uploadUnreadable'));
    if (this.#reading !== file) return;
    this.abandon();
    field.refresh();
    // Its row was removed meanwhile.
    if (!field.isConnected) return;
    if (typeof reading === 'function') return reading();
    const reason =
      reading instanceof Refusal ? problemOf(reading, field.attr, field.session.setup.context).message : reading;
    await this.#refuse(this.#say('uploadRefused', { name: file.name, reason }));
  }

  async #refuse(message: string): Promise<void> {
    this.#field.set(this.#field.input, message);
    // An item learns of its own problem only once its list has rendered.
    await new Promise((resolve) => setTimeout(resolve));
    this.#field.showError();
  }
}
