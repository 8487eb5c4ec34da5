import { html, nothing, type TemplateResult } from 'lit';
import { formatBytes, typeName } from '../../model/read-file.ts';
import type { FieldElement } from '../field-element.ts';
import { picture } from './picture.ts';
import { openStoredFile, type StoredFile } from './stored-file.ts';

export interface CardView {
  value: unknown;
  /** A value does not hold its file's name, so only a file chosen in this page has one. */
  name?: string;
  /** Wraps the words that say what the file is. */
  summary(words: unknown): unknown;
  actions?: unknown;
}

/** Shows one file, with the links that open and download it. */
export class FileCard {
  readonly #field: FieldElement;
  #value: unknown;
  #file?: StoredFile & { url: string };

  constructor(field: FieldElement) {
    this.#field = field;
  }

  /** Frees the file's bytes. */
  release(): void {
    if (this.#file) URL.revokeObjectURL(this.#file.url);
    this.#value = this.#file = undefined;
  }

  render({ value, name, summary, actions }: CardView): TemplateResult {
    const { label, texts } = this.#field;
    const { message } = texts;
    const file = this.#open(value);
    const kind = file
      ? message('file', {
          type: file.extension.slice(1).toUpperCase() || typeName(file.type),
          size: formatBytes(file.blob.size, texts.lang),
        })
      : message('uploadDamaged');
    const isImage = file?.isViewable && file.type.startsWith('image/');
    return html`<div class="cx-upload-card" part="file">
      ${isImage ? html`<div class="cx-file-preview">${picture(value, message('uploadPreview'), message('uploadDamaged'))}</div>` : nothing}
      ${summary(name ? html`${name} <span class="cx-upload-detail">${kind}</span>` : kind)}
      <div class="cx-upload-actions">
        ${file?.isViewable ? html`<a class="cx-button" part="button" href=${file.url} target="_blank" rel="noopener" aria-description="${label} ${message('uploadNewTab')}">${message('uploadOpen')}</a>` : nothing}
        ${file ? html`<a class="cx-button" part="button" href=${file.url} download=${name ?? label.replace(/[^\p{L}\p{N}]+/gu, '-') + file.extension} aria-description=${label}>${message('uploadDownload')}</a>` : nothing}
        ${actions}
      </div>
    </div>`;
  }

  #open(value: unknown): (StoredFile & { url: string }) | undefined {
    if (value !== this.#value) {
      this.release();
      const file = openStoredFile(value);
      this.#value = value;
      this.#file = file && { ...file, url: URL.createObjectURL(file.blob) };
    }
    return this.#file;
  }
}
