import { html, noChange, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { heading } from '../step/heading.ts';
import type { DateOrder, Table } from './calls.ts';
import type { CommonValues } from './common-values.ts';
import type { ImportJob } from './job.ts';
import { secretColumns } from './rows.ts';
import { button, type View } from './view.ts';

const codePages = ['windows-1252', 'macintosh', 'iso-8859-15', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk'];
const namedLines = 5;
const eitherOrder =
  /^\D{0,10}\d\d? ?[-/. ] ?\d\d? ?[-/. ] ?(\d{4}|\d\d)($|[T,]| \d\d?[:h])|^[0-3]\d[0-3]\d(19|20)\d\d$/;

interface Question {
  id: string;
  label: string;
  hint?: string;
  options: [value: string, title: string][];
  value: string;
  choose(value: string): unknown;
}

function select({ id, label, hint, options, value, choose }: Question): TemplateResult {
  return html`<div class="cx-import-column" part="import-column">
    <div>
      <label class="cx-label" for=${id}>${label}</label>
      <div class="cx-hint" id="${id}--hint">${hint}</div>
    </div>
    <select
      class="cx-input"
      part="input"
      id=${id}
      aria-describedby="${id}--hint"
      @change=${({ target }: Event) => choose((target as HTMLSelectElement).value)}
    >
      ${options.map(([one, title]) => html`<option value=${one} .selected=${live(one === value)}>${title}</option>`)}
    </select>
  </div>`;
}

function radios({ id, label, hint, options, value, choose }: Question): TemplateResult {
  const choices = options.map(
    ([one, title]) =>
      html`<div class="cx-choice">
        <input
          type="radio"
          id="${id}-${one}"
          name=${id}
          .checked=${live(one === value)}
          @change=${() => choose(one)}
        /><label for="${id}-${one}">${title}</label>
      </div>`,
  );
  return html`<fieldset class="cx-group cx-import-section" aria-describedby=${hint ? `${id}--hint` : nothing}>
    <legend><span class="cx-label">${label}</span></legend>
    ${hint ? html`<div class="cx-hint" id="${id}--hint">${hint}</div>` : nothing}
    <div class="cx-inline">${choices}</div>
  </fieldset>`;
}

/** The name of a sheet or a column, with a remark if the workbook hides it. */
function nameOf({ texts }: ImportJob, name: string, hidden: string[] = []): string {
  return hidden.includes(name) ? texts.message('import.hiddenName', { name }) : name;
}

/** The first few different cells that pass the test. */
function samplesOf({ lines }: Table, fields: string[], test: RegExp): string {
  const samples = new Set<string>();
  for (const line of lines) {
    for (const field of fields) if (test.test(line[field]!)) samples.add(line[field]!.replace(/(?<=^.{40}).+/su, '…'));
    if (samples.size > 2) break;
  }
  return [...samples].slice(0, 3).join(' · ');
}

function publicFields({ table, matches }: ImportJob): string[] {
  const secret = secretColumns(table!, matches);
  return table!.fields.filter((_, at) => !secret[at]);
}

/** The choices that make the backend read the file again. */
function sourceView({ job, idOf }: View): unknown {
  const { message } = job.texts;
  const { sheets, sheet = '', hiddenSheets, codePage } = job.table!;
  const offer = (name: 'sheet' | 'encoding', values: string[], value: string, hint?: string): TemplateResult =>
    select({
      id: idOf(name),
      label: message(`import.${name}`),
      hint,
      options: values.map((one) => [one, nameOf(job, one, hiddenSheets)]),
      value,
      choose: (chosen) => job.read(job.file!, { ...(name === 'encoding' && job.choices), [name]: chosen }),
    });
  if (sheets) return offer('sheet', sheets, sheet);
  if (!codePage) return nothing;
  const sample = samplesOf(job.table!, publicFields(job), /\P{ASCII}/u);
  return offer('encoding', codePages, codePage, message('import.encodingHint', { sample }));
}

function headerLineView({ job, idOf }: View): unknown {
  const { message } = job.texts;
  const { headerLine, sheet } = job.table!;
  if (!headerLine) return nothing;
  const id = idOf('header');
  const choose = ({ target }: Event): Promise<void> =>
    job.read(job.file!, { ...job.choices, sheet, headerLine: (target as HTMLInputElement).value });
  return html`<div class="cx-import-column" part="import-column">
    <div>
      <label class="cx-label" for=${id}>${message('import.headerLine')}</label>
      <div class="cx-hint" id="${id}--hint">${message('import.headerLineHint')}</div>
    </div>
    <input
      class="cx-input"
      part="input"
      type="number"
      min="1"
      id=${id}
      aria-describedby="${id}--hint"
      .value=${job.reading ? noChange : live(String(headerLine))}
      @change=${choose}
    />
  </div>`;
}

function dateOrderView({ job, idOf }: View): unknown {
  const { message } = job.texts;
  const matched = job.table!.fields.filter((_, at) => job.matches[at]);
  if (!samplesOf(job.table!, matched, eitherOrder)) return nothing;
  return radios({
    id: idOf('order'),
    label: message('import.dateOrder'),
    options: ['dmy', 'mdy'].map((order) => [order, message(`import.${order}`)]),
    value: job.dateOrder,
    choose: (order) => (job.dateOrder = order as DateOrder),
  });
}

/** Neither answer is chosen beforehand: a filter may be the person's selection, or one that they forgot. */
function hiddenRowsView({ job, idOf }: View): unknown {
  const { message } = job.texts;
  const { hiddenLines } = job.table!;
  if (!hiddenLines) return nothing;
  const lines = hiddenLines.slice(0, namedLines).map((line) => message('import.line', { line }));
  if (hiddenLines.length > namedLines) lines.push('…');
  return radios({
    id: idOf('hidden'),
    label: message('import.hiddenRows', { count: hiddenLines.length }),
    hint: message('import.hiddenRowsHint', { lines: lines.join(' · ') }),
    options: [
      ['false', message('import.onlyShown')],
      ['true', message('import.hiddenToo')],
    ],
    value: String(job.takesHidden),
    choose: (answer) => job.takeHidden(answer === 'true'),
  });
}

export function columnsView(view: View, common: CommonValues): TemplateResult {
  const { job, level, notice, idOf } = view;
  const { message } = job.texts;
  const table = job.table!;
  const shown = publicFields(job);
  const options = table.attrs.map(({ name, title }): [string, string] => {
    const isShared = table.attrs.some((other) => other.title === title && other.name !== name);
    return [name, isShared ? `${title} (${name})` : title];
  });
  const columns = table.fields.map((field, at) =>
    select({
      id: idOf(`column${at}`),
      label: nameOf(job, field, table.hiddenFields),
      hint: shown.includes(field) ? samplesOf(table, [field], /./) : '',
      options: [['', message('import.leaveOut')], ...options],
      value: job.matches[at] ?? '',
      choose: (name) => job.match(at, name || null),
    }),
  );

  async function check(): Promise<void> {
    if (!job.matches.some(Boolean)) return job.goTo('columns', { message: message('import.noColumn') });
    if (table.hiddenLines && job.takesHidden === undefined)
      return job.goTo('columns', { message: message('import.hiddenUnanswered') });
    const values = await common.accept();
    if (values && job.stage === 'columns' && !job.reading) await job.check(values);
  }

  return html`
    ${heading(level, 'cx-heading', message('import.matchTitle'))}
    <p class="cx-import-lead">
      ${message('import.fileFacts', { name: job.file!.name, count: table.lines.length + table.problems.length })}
    </p>
    ${notice}
    <div class="cx-import-source">${sourceView(view)}${headerLineView(view)}</div>
    <div>${columns}</div>
    ${hiddenRowsView(view)} ${dateOrderView(view)}
    <div class="cx-import-section" ?hidden=${!common.isNeeded}>
      ${heading(level, 'cx-heading', message('import.commonTitle'))}
      <p class="cx-import-lead">${message('import.commonHint')}</p>
      ${common.element}
    </div>
    <div class="cx-actions" part="actions">
      ${button(message('import.check'), check, true)} ${button(message('import.otherFile'), () => job.goTo('file'))}
    </div>
  `;
}
