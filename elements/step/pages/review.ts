// The check-your-answers page: each answer as people read it, under the titles of its page and its section.
import { html, nothing, type TemplateResult } from 'lit';
import { choiceKind, fieldLabel, labelled } from '../../fields/label.ts';
import type { Attr, Values } from '../../model/attr.ts';
import { asList, isLocked } from '../../model/check.ts';
import { allColumns } from '../../model/declarations.ts';
import type { FieldState } from '../../model/field-state.ts';
import { activeColumns } from '../../model/rows.ts';
import { isList, isPassword, isStaticText } from '../../model/ui-type.ts';
import { isEmpty, isRecord, valueIn } from '../../model/values.ts';
import { display } from '../../session/choice-source.ts';
import { plainText, richText } from '../../session/text-element.ts';
import type { FormView } from '../form-view.ts';
import { heading } from '../heading.ts';
import type { Row } from '../layout.ts';
import { innerRows, type Page } from './split.ts';

export interface ReviewView extends FormView {
  change(attrName: string): void;
  /** For a title that comes late, such as that of a searched choice. */
  redraw(): void;
}

interface Answer {
  state: FieldState;
  label: string;
  /** The title of the nearest page, tab or section. */
  group?: string;
}

/** A heading, or the answers between two headings. */
type Block = { title: string; level: number } | Answer[];

/** A field that `uiHidden` hides shows once it has had an error, and the person may then have answered it. */
function isAnswer({ session, root }: ReviewView, { name, attr, visible, value }: FieldState): boolean {
  if (attr.hidden || isStaticText(attr) || attr.uiType === 'iframe') return false;
  if (attr.uiType === 'homonym') return !isEmpty(value);
  const id = CSS.escape(session.idPrefix + encodeURIComponent(name));
  return visible || (session.form.edits.has(name) && Boolean(root.querySelector(`#${id}`)));
}

function blocksOf(view: ReviewView, rows: Row[], level: number, group?: string): Block[] {
  const { form } = view.session;
  const blocks: Block[] = [];
  function add(block: Block): void {
    const last = blocks.at(-1);
    if (Array.isArray(last) && Array.isArray(block)) last.push(...block);
    else blocks.push(block);
  }
  for (const row of rows) {
    const state = row.tabs ? undefined : form.get(row.name);
    const inner = innerRows(row);
    if (!inner?.length) {
      if (state && !form.plan.attrs.get(row.name)?.isTab && isAnswer(view, state))
        add([{ state, label: fieldLabel(state.attr, row.name, row.spanningTitle), group }]);
      continue;
    }
    const title = state?.attr.title?.trim();
    // A group out of sight shows only the answers that the person had to give there.
    const isUnseen = state && !state.visible;
    const own = isUnseen ? inner.filter((one) => innerRows(one) || form.edits.has(one.name)) : inner;
    const within = blocksOf(view, own, title ? level + 1 : level, title || group);
    // The empty list ends the group, so that the answers after it do not read as part of it.
    if (title && within.some((block) => !Array.isArray(block) || block.length))
      blocks.push({ title, level }, ...within, []);
    else within.forEach(add);
  }
  return blocks;
}

const lineView = (content: unknown): TemplateResult => html`<div class="cx-lines">${content}</div>`;

function valueOf(view: ReviewView, { name, attr, value, input, readOnly }: FieldState): unknown {
  const { session } = view;
  const note = (key: string): unknown => html`<span class="cx-unanswered">${session.texts.message(key)}</span>`;
  const template = readOnly && attr.uiOptions?.readOnly__vue_template;
  if (template) return richText(template, 'template', { value: input });
  if (isEmpty(value)) {
    if (session.problemsOf(name).length) return nothing;
    return attr.uiType === 'checkbox' ? session.texts.message('no') : note('review.empty');
  }
  if (isPassword(attr)) return note('review.secret');
  if (attr.items?.properties)
    return asList(value)
      .filter(isRecord)
      .map((row, at) => rowView(view, attr.items!, row, at + 1));
  const hasMarkup = (attr.oneOf ?? attr.oneOf_async) && choiceKind(attr) !== 'text';
  const lines = (isList(attr) ? asList(value).map((item) => [item]) : [value])
    .map((one) => display(session, attr, one, view.redraw))
    .filter(Boolean);
  if (!lines.length) return note('review.secret');
  return lines.map((line) => lineView(hasMarkup ? richText(line, choiceKind(attr)) : line));
}

/** Each cell under its column's title: a bare "7" would say nothing. */
function rowView(
  { session, redraw }: ReviewView,
  { title, properties }: Attr,
  row: Values,
  rank: number,
): TemplateResult {
  const { texts, setup } = session;
  const columns = activeColumns(properties!, { input: row, opened: row }, { context: setup.context, openedValues: {} });
  const cells = Object.entries({ ...allColumns(properties!), ...columns }).map(([name, column]) => {
    const cell = valueIn(row, name);
    const isAsked = Object.hasOwn(columns, name) && !isLocked(column, undefined);
    if (column.hidden || column.uiHidden === true || (isEmpty(cell) && !isAsked)) return nothing;
    const missing = isEmpty(cell) ? (column.uiType === 'checkbox' ? 'no' : 'review.empty') : 'review.secret';
    const shown = display(session, column, cell, redraw) || texts.message(missing);
    const text = column.oneOf && choiceKind(column) !== 'text' ? plainText(shown) : shown;
    return lineView(labelled(texts, fieldLabel(column, name), text));
  });
  const head = title?.trim() ? html`<b>${texts.message('list.item', { label: title, rank })}</b>` : nothing;
  return html`<div class="cx-answer-row">${head}${cells}</div>`;
}

function changeLink(view: ReviewView, name: string, label: string): TemplateResult {
  const { texts, idPrefix } = view.session;
  function follow(event: Event): void {
    // Following the link would change the page's address.
    event.preventDefault();
    view.change(name);
  }
  return html`<a href="#${idPrefix + encodeURIComponent(name)}" part="change-link" @click=${follow}
    >${texts.message('review.change')}<span class="cx-sr"> ${label}</span></a
  >`;
}

function answerView(view: ReviewView, { state, label, group }: Answer, isNamesake: boolean): TemplateResult {
  const [problem] = view.session.problemsOf(state.name);
  const linkLabel = isNamesake && group ? `${label} (${group})` : label;
  const message = problem && (state.attr.uiOptions?.texts_are_html ? plainText(problem.message) : problem.message);
  return html`<div class="cx-answer" part="answer">
    <dt>${label}</dt>
    <dd>${valueOf(view, state)} ${problem ? html`<div class="cx-error">${message}</div>` : nothing}</dd>
    ${state.readOnly ? nothing : html`<dd class="cx-change">${changeLink(view, state.name, linkLabel)}</dd>`}
  </div>`;
}

export function reviewOf(view: ReviewView, pages: Page[]): unknown {
  const rows = pages.flatMap((page) => (page.isTab ? [page] : page.rows));
  const blocks = blocksOf(view, rows, view.level + 1);
  const uses = new Map<string, number>();
  for (const { label } of blocks.filter(Array.isArray).flat() as Answer[]) uses.set(label, (uses.get(label) ?? 0) + 1);
  return blocks.map((block) => {
    if (!Array.isArray(block))
      return html`<div class="cx-answers-head" ?data-top=${block.level === view.level + 1}>
        ${heading(block.level, 'cx-heading', block.title)}
      </div>`;
    const answers = block.map((answer) => answerView(view, answer, uses.get(answer.label)! > 1));
    return answers.length ? html`<dl class="cx-answers" part="answers">${answers}</dl>` : nothing;
  });
}
