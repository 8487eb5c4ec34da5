// The stages that are about rows: progress, preview and result.
import { html, nothing, type TemplateResult } from 'lit';
import { displayValue } from '../model/display.ts';
import { isScalar } from '../model/values.ts';
import { heading } from '../step/heading.ts';
import { downloadResult } from './result-file.ts';
import { publicCells, rowStates, secretColumns, type Row } from './rows.ts';
import { button, type View } from './view.ts';

export interface Paging {
  shown: number;
  showMore(): void;
}

export function progressView({ job, level }: View): TemplateResult {
  const { message } = job.texts;
  const { done, total } = job.progress;
  const title = message(`import.${job.stage}`);
  return html`
    ${heading(level, 'cx-heading', title)}
    <progress class="cx-import-progress" part="progress" aria-label=${title} max=${total} value=${done}></progress>
    <div class="cx-busy">${message('import.progress', { done, total })}</div>
    <div class="cx-actions" part="actions">
      ${button(message('import.stop'), () => job.stop())}
      <span class="cx-hint" role="status">${job.stopping ? message('import.stopping') : nothing}</span>
    </div>
  `;
}

/** Once the backend has understood a row, dates show in words: a wrong order of day and month is then plain. */
function valuesText({ job, session }: View, row: Row): string {
  const { values } = row;
  const { form, setup } = session;
  const display = (name: string): string =>
    displayValue(form.plan.attrs.get(name)?.base ?? {}, values![name], setup.context);
  const texts = values
    ? job.matches.map((name) => (name && Object.hasOwn(values, name) ? display(name) : ''))
    : publicCells(row, secretColumns(job.table!, job.matches)).filter((_, at) => !row.given || job.matches[at]);
  return texts.filter(Boolean).join(' · ');
}

function rowView(view: View, row: Row): TemplateResult {
  const { message } = view.job.texts;
  const { login } = row.response;
  return html`<li part="import-row" data-state=${row.state} tabindex="-1">
    <span class="cx-import-line">${message('import.line', { line: row.line })}</span>
    <span class="cx-import-state">${message(`import.state.${row.state}`)}</span>
    <div class="cx-import-values">
      <div>${valuesText(view, row)}</div>
      ${isScalar(login) ? html`<b>${message('labelled', { label: message('import.login'), text: `${login}` })}</b>` : nothing}
      ${row.problems.map((problem) => html`<div class="cx-import-problem">${problem}</div>`)}
    </div>
  </li>`;
}

function actions({ job }: View): unknown[] {
  const { message } = job.texts;
  const count = job.ready.length;
  const run = (): Promise<void> => job.run();
  const download = (): void => downloadResult(job);
  if (job.stage === 'preview') {
    return [
      count ? button(message(count === 1 ? 'import.startOne' : 'import.start', { count }), run, true) : nothing,
      button(message('import.back'), () => job.goTo('columns')),
      button(message('import.downloadPreview'), download),
    ];
  }
  return [
    count ? button(message('import.resume'), run, true) : nothing,
    button(message('import.download'), download, !count),
    button(message('import.otherFile'), () => job.goTo('file')),
  ];
}

export function rowsView(view: View, { shown, showMore }: Paging): TemplateResult {
  const { job, level, notice } = view;
  const { message } = job.texts;
  const isPreview = job.stage === 'preview';
  const groups = rowStates.map((state) => job.rows.filter((row) => row.state === state)).filter(({ length }) => length);
  const sorted = groups.flat();
  const title = isPreview ? 'import.previewTitle' : job.ready.length ? 'import.pausedTitle' : 'import.resultTitle';
  const hiddenCount = job.table!.hiddenLines?.length;
  const hidden =
    hiddenCount && message(job.takesHidden ? 'import.hiddenIncluded' : 'import.hiddenLeftOut', { count: hiddenCount });
  const counts = groups.map(
    ({ 0: first, length }) =>
      html`<div data-state=${first!.state}>
        <dt>${message(`import.state.${first!.state}`)}</dt>
        <dd>${length}</dd>
      </div>`,
  );
  return html`
    ${heading(level, 'cx-heading', message(title))}
    ${isPreview ? html`<p class="cx-import-lead">${message('import.previewHint')}</p>` : nothing}
    ${hidden ? html`<p class="cx-import-lead"><b>${hidden}</b></p>` : nothing} ${notice}
    <dl class="cx-import-counts" part="import-counts">${counts}</dl>
    <div class="cx-actions" part="actions">${actions(view)}</div>
    <ul class="cx-import-rows" aria-label=${message('import.rows')}>
      ${sorted.slice(0, shown).map((row) => rowView(view, row))}
    </ul>
    ${sorted.length > shown ? button(message('import.more', { count: sorted.length - shown }), showMore) : nothing}
  `;
}
