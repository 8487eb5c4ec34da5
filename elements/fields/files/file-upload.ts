import { html, type TemplateResult } from 'lit';
import { acceptedTypes, checkFileSize, formatBytes, maxBytes, readFile, typeName } from '../../model/read-file.ts';
import { Refusal } from '../../model/reader.ts';
import type { MessageParams } from '../../model/texts.ts';
import { isEmpty } from '../../model/values.ts';
import type { FieldElement } from '../field-element.ts';
import type { Control } from '../field.ts';
import { FileCard } from './file-card.ts';
import { Picker, type Reading } from './picker.ts';
import { uploadStyles } from './styles.ts';
import { wired } from '../wired.ts';

function dataUrlOf(file: File): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export default function fileUpload(field: FieldElement): Control {
  const say = (key: string, params?: MessageParams): string => field.texts.message(key, params);
  const picker = new Picker(field, read);
  const card = new FileCard(field);
  const directoryCard = new FileCard(field);
  let chosen: { value: unknown; name: string } | undefined;

  async function read(file: File): Promise<Reading> {
    const { attr, texts, session } = field;
    const value =
      checkFileSize(file.size, attr, texts.lang) ?? readFile(await dataUrlOf(file), attr, session.setup.context);
    if (value instanceof Refusal) return value;
    return () => {
      chosen = { value, name: file.name };
      field.set(value);
      session.host.announce(say('uploadAdded', { name: file.name }));
    };
  }

  function readOnlyView(): TemplateResult {
    const summary = (words: unknown): TemplateResult =>
      html`<output class="cx-file-summary" part="value" tabindex="0" aria-live="off" ${wired(field)}>${words}</output>`;
    return isEmpty(field.input) ? summary(say('uploadNone')) : card.render({ value: field.input, summary });
  }

  function editableView(): TemplateResult {
    const { attr, input, controlId, texts } = field;
    const types = acceptedTypes(attr);
    const summaryId = isEmpty(input) ? undefined : `${controlId}--file`;
    const content = summaryId
      ? card.render({
          value: input,
          name: chosen && chosen.value === input ? chosen.name : undefined,
          summary: (words) => html`<div class="cx-file-summary" id=${summaryId}>${words}</div>`,
          actions: picker.actions(),
        })
      : html`<div class="cx-upload-actions">${picker.actions()}</div>`;
    return picker.render({
      content,
      summaryId,
      accept: types.join(','),
      prompt: say(summaryId ? 'uploadReplace' : 'uploadChoose'),
      limits: say('uploadLimits', {
        types: types.includes('*/*') ? say('uploadAnyType') : types.map(typeName).join(', '),
        limit: formatBytes(maxBytes(attr), texts.lang),
      }),
    });
  }

  return {
    styles: uploadStyles,
    showsReadOnly: true,
    render() {
      if (isEmpty(field.input)) card.release();
      return field.readOnly ? readOnlyView() : editableView();
    },
    renderValue: (value) =>
      directoryCard.render({ value, summary: (words) => html`<div class="cx-file-summary">${words}</div>` }),
    release() {
      card.release();
      directoryCard.release();
    },
  };
}
