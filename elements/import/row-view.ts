// One row of the preview or of the result.
import { html, nothing, type TemplateResult } from 'lit';
import { displayValue } from '../model/display.ts';
import { isScalar } from '../model/values.ts';
import { publicCells, secretColumns, type Row } from './rows.ts';
import { onFirstClick, type View } from './view.ts';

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

/** Many rows have the same link or button, so each is described by its row. */
function nextStep({ job }: View, row: Row, describedBy: string): unknown {
  const { message } = job.texts;
  const { link, resend } = row;
  if (resend) {
    const send = onFirstClick(() => job.resend([row]));
    return html`<button type="button" class="cx-button" part="button" aria-describedby=${describedBy} @click=${send}>
      ${message('import.resendRow')}
    </button>`;
  }
  // In another tab, since a browser keeps no chosen file.
  return link
    ? html`<a href=${link.url} target="_blank" rel="noopener" aria-describedby=${describedBy}
        >${message(link.opens ? 'import.open' : 'import.follow')}</a
      >`
    : nothing;
}

export function rowView(view: View, row: Row): TemplateResult {
  const { message } = view.job.texts;
  const { login } = row.response;
  const id = view.idOf(`row-${row.line}`);
  return html`<li part="import-row" data-state=${row.state} tabindex="-1">
    <span class="cx-import-line">${message('import.line', { line: row.line })}</span>
    <span class="cx-import-state">${message(`import.state.${row.state}`)}</span>
    <div class="cx-import-values">
      <div id=${id}>${valuesText(view, row)}</div>
      ${isScalar(login) ? html`<b>${message('labelled', { label: message('import.login'), text: `${login}` })}</b>` : nothing}
      ${row.problems.map((problem) => html`<div class="cx-import-problem">${problem}</div>`)}
      ${row.remarks.map((one) => html`<div class="cx-import-remark" part="import-remark">${one.message}</div>`)}
      ${nextStep(view, row, id)}
    </div>
  </li>`;
}
