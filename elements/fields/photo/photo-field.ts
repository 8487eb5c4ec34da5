import { html, nothing, type TemplateResult } from 'lit';
import { formatBytes, sniffType } from '../../model/read-file.ts';
import { Refusal } from '../../model/reader.ts';
import { isEmpty } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { Picker, type Reading } from '../files/picker.ts';
import { picture } from '../files/picture.ts';
import { openStoredFile } from '../files/stored-file.ts';
import { wired } from '../wired.ts';
import { Cropper } from './cropper.ts';
import { decode, type Source } from './source.ts';
import { photoStyles } from './styles.ts';

/** The largest file that can be cropped. The attr's `maxlength` limits the result. */
const MAX_SOURCE_BYTES = 60_000_000;

/** Another way to get an image than a file. */
export interface PhotoTaker {
  /** While it is on, it takes the photo's place. */
  readonly isOn: boolean;
  render(): unknown;
  stop(): void;
}

export class PhotoField implements Control {
  readonly styles = photoStyles;
  readonly showsReadOnly = true;
  readonly picker: Picker;
  taker?: PhotoTaker;
  readonly #field: FieldElement;
  #cropper?: Cropper;

  constructor(field: FieldElement) {
    this.#field = field;
    this.picker = new Picker(field, (file) => this.#read(file));
  }

  /** Makes an image the field's value, and offers to frame it. */
  use(source: Source): void {
    const field = this.#field;
    const hadFocus = field.contains((field.getRootNode() as Document).activeElement);
    this.picker.abandon();
    this.taker?.stop();
    this.#cropper?.discard();
    const cropper = (this.#cropper = new Cropper(field, source));
    cropper.save();
    field.refresh();
    field.session.host.announce(this.#say('photoAdded'));
    if (hadFocus) void field.updateComplete.then(() => cropper.focus());
  }

  render(): TemplateResult {
    const { input, readOnly, controlId } = this.#field;
    if (input !== this.#cropper?.value) {
      this.#cropper?.discard();
      this.#cropper = undefined;
    }
    if (readOnly) return this.#readOnlyView();
    const summaryId = isEmpty(input) ? undefined : `${controlId}--photo`;
    return this.picker.render({
      content: html`${summaryId ? html`<span hidden id=${summaryId}>${this.#say('photoPresent')}</span>` : nothing}
      ${this.taker?.isOn ? nothing : this.#photoView()} ${this.taker?.render()}`,
      summaryId,
      accept: 'image/*',
      prompt: this.#say(summaryId ? 'photoReplace' : 'photoChoose'),
    });
  }

  renderValue(value: unknown): TemplateResult {
    return this.#picture(value, 'photoInDirectory');
  }

  release(): void {
    this.taker?.stop();
  }

  #say(key: string): string {
    return this.#field.texts.message(key);
  }

  #picture(value: unknown, label: string): TemplateResult {
    return picture(value, this.#say(label), this.#say('photoDamaged'));
  }

  #readOnlyView(): TemplateResult {
    const field = this.#field;
    this.taker?.stop();
    return html`<output class="cx-photo-output" part="value" tabindex="0" aria-live="off" ${wired(field)}
      >${isEmpty(field.input) ? this.#say('photoNone') : this.#picture(field.input, 'photoCurrent')}</output
    >`;
  }

  #photoView(): TemplateResult {
    const { input, label, session } = this.#field;
    const actions = (first?: unknown): TemplateResult =>
      html`<div class="cx-upload-actions">${first}${this.picker.actions()}</div>`;
    if (!this.#cropper && isEmpty(input)) return actions();
    const adjust = html`<button
      type="button"
      class="cx-button"
      part="button"
      aria-description=${label}
      @click=${() => session.waitFor(this.#adjust())}
    >
      ${this.#say('cropAdjust')}
    </button>`;
    return html`<div class="cx-upload-card cx-photo" part="photo">
      ${this.#cropper?.render(actions()) ?? html`${this.#picture(input, 'photoCurrent')} ${actions(adjust)}`}
    </div>`;
  }

  /** A photo that the form opened with stays as it is, to the byte, unless the person asks for this. */
  async #adjust(): Promise<void> {
    const field = this.#field;
    const { input } = field;
    const source = await decode(openStoredFile(input)?.blob ?? new Blob()).catch(() => undefined);
    if (field.input !== input || !field.isConnected) return;
    if (source) this.use(source);
    else field.session.host.announce(this.#say('photoDamaged'));
  }

  async #read(file: File): Promise<Reading> {
    if (file.size > MAX_SOURCE_BYTES)
      return new Refusal('fileTooBig', { limit: formatBytes(MAX_SOURCE_BYTES, this.#field.texts.lang) });
    // Decoding comes before any check of the type, since Safari can read HEIC.
    const source = await decode(file).catch(() => undefined);
    if (source) return () => this.use(source);
    const head = String.fromCharCode(...new Uint8Array(await file.slice(0, 32).arrayBuffer()));
    return this.#say(sniffType(head) === 'image/heic' ? 'photoHeic' : 'photoUnreadable');
  }
}
