import { html, nothing, type TemplateResult } from 'lit';
import { heading } from '../step/heading.ts';
import { richText } from '../session/text-element.ts';
import type { View } from './view.ts';

export function fileView({ job, session, level, notice, idOf }: View): TemplateResult {
  const { message } = job.texts;
  const { labels, allow_many: many } = session.setup.options;
  const forced = typeof many === 'object' && many.forced_headers;
  const columns = forced && forced.map((name) => session.form.get(name)?.attr.title ?? name).join(', ');

  function onChange({ target }: Event): void {
    const input = target as HTMLInputElement;
    const file = input.files?.[0];
    // Otherwise choosing the same file again, once corrected, would fire no event.
    input.value = '';
    if (file) void job.read(file);
  }

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    const [file] = event.dataTransfer.files;
    if (event.type === 'drop' && file) void job.read(file);
  }

  return html`
    ${labels.description ? html`<div class="cx-prose" part="description">${richText(labels.description, 'template')}</div>` : nothing}
    ${heading(level, 'cx-heading', message('import.title'))} ${notice}
    <div class="cx-import-drop" part="drop-zone" @dragover=${onDrag} @drop=${onDrag}>
      <label class="cx-label" for=${idOf('file')}>${message('import.file')}</label>
      <input
        id=${idOf('file')}
        type="file"
        accept=".csv,.tsv,.txt,.xlsx,text/csv"
        aria-describedby=${idOf('hint')}
        @change=${onChange}
      />
      <div class="cx-hint" id=${idOf('hint')}>
        ${message('import.fileHint')} ${columns ? message('import.forcedHint', { columns }) : nothing}
      </div>
      <div role="status">
        ${job.reading ? html`<span class="cx-busy">${message('import.reading')}</span>` : nothing}
      </div>
    </div>
    ${heading(level, 'cx-heading', message('import.orOne'))}
  `;
}
