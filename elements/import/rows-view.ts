// The stages that are about rows: progress, preview and result.
import { html, nothing, type TemplateResult } from 'lit';
import { heading } from '../step/heading.ts';
import type { ImportJob } from './job.ts';
import { downloadResult } from './result-file.ts';
import { rowView } from './row-view.ts';
import { isPending, rowStates, type Row } from './rows.ts';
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

function actions({ job }: View): unknown[] {
  const { message } = job.texts;
  const { ready, resendable, rows, hasStarted } = job;
  const count = ready.length;
  const download = (): void => downloadResult(job);
  const start = hasStarted ? 'import.resume' : count === 1 ? 'import.startOne' : 'import.start';
  const onRows = [
    count ? button(message(start, { count }), () => job.run(), true) : nothing,
    resendable.length > 1
      ? button(message('import.resend', { count: resendable.length }), () => job.resend(resendable))
      : nothing,
    rows.some(isPending) ? button(message('import.refresh'), () => job.refresh()) : nothing,
  ];
  const otherFile = button(message('import.otherFile'), () => job.goTo('file'));
  if (job.stage === 'preview') {
    return [
      onRows,
      button(message('import.back'), () => job.goTo('columns')),
      button(message('import.downloadPreview'), download),
      count ? nothing : otherFile,
    ];
  }
  const save = button(message('import.download'), download, !count);
  return [count ? [onRows, save] : [save, onRows], otherFile];
}

function titleOf({ stage, ready, hasStarted, failure }: ImportJob): string {
  if (stage === 'preview') return 'import.previewTitle';
  if (!hasStarted) return failure ? 'import.pausedTitle' : 'import.resentTitle';
  return ready.length ? 'import.pausedTitle' : 'import.resultTitle';
}

function hints({ stage, ready, rows, resendable }: ImportJob): string[] {
  const hasWork = ready.length > 0 || rows.some(({ state }) => state === 'failed');
  const preview = stage === 'preview' ? [hasWork ? 'import.previewHint' : 'import.nothingNew'] : [];
  return resendable.length ? [...preview, 'import.resendHint'] : preview;
}

/** What concerns many rows, and must not be missed below the first of them. */
function warnings({ texts: { message }, table, rows, takesHidden, isUncompared, stage }: ImportJob): string[] {
  const hidden = table!.hiddenLines?.length;
  const unapplied = rows.flatMap(({ remarks }) => remarks.filter(({ code }) => code === 'commonKept'));
  const common = table!.attrs.flatMap(({ name, title }) => {
    const count = unapplied.filter(({ attrName }) => attrName === name).length;
    return count ? message('import.commonKept', { label: title, count }) : [];
  });
  const hurried = rows.filter(({ exactNames }) => exactNames).length;
  return [
    ...(hidden ? [message(takesHidden ? 'import.hiddenIncluded' : 'import.hiddenLeftOut', { count: hidden })] : []),
    ...common,
    ...(hurried ? [message('import.exactNames', { count: hurried })] : []),
    ...(isUncompared && stage === 'preview' ? [message('import.notCompared')] : []),
  ];
}

/** In each state, the rows with a remark come first: they would be lost among thousands without. */
function remarkedFirst(rows: Row[]): Row[] {
  const rank = ({ remarks }: Row): number =>
    remarks.some(({ code }) => code.startsWith('like')) ? 0 : remarks.length ? 1 : 2;
  return [...rows].sort((a, b) => rank(a) - rank(b));
}

export function rowsView(view: View, { shown, showMore }: Paging): TemplateResult {
  const { job, level, notice } = view;
  const { message } = job.texts;
  const groups = rowStates.map((state) => job.rows.filter((row) => row.state === state)).filter(({ length }) => length);
  const sorted = groups.flatMap(remarkedFirst);
  const counts = groups.map(
    ({ 0: first, length }) =>
      html`<div data-state=${first!.state}>
        <dt>${message(`import.state.${first!.state}`)}</dt>
        <dd>${length}</dd>
      </div>`,
  );
  return html`
    ${heading(level, 'cx-heading', message(titleOf(job)))}
    ${hints(job).map((key) => html`<p class="cx-import-lead">${message(key)}</p>`)}
    ${warnings(job).map((text) => html`<p class="cx-import-lead"><b>${text}</b></p>`)} ${notice}
    <dl class="cx-import-counts" part="import-counts">${counts}</dl>
    <div class="cx-actions" part="actions">${actions(view)}</div>
    <ul class="cx-import-rows" aria-label=${message('import.rows')}>
      ${sorted.slice(0, shown).map((row) => rowView(view, row))}
    </ul>
    ${sorted.length > shown ? button(message('import.more', { count: sorted.length - shown }), showMore) : nothing}
  `;
}
