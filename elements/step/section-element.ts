import { css, html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { descriptionKind } from '../fields/label.ts';
import { groupsFrom } from '../model/plan.ts';
import { isSection } from '../model/ui-type.ts';
import { SessionElement } from '../session/session-element.ts';
import { adoptStyles } from '../session/styles.ts';
import { richText } from '../session/text-element.ts';
import { heading } from './heading.ts';
import type { Row } from './layout.ts';
import { withRows } from './rows.ts';

const styles = css`
  .cx comptex-section {
    display: block;
  }
  /* Or the fields that follow would seem to be part of it. */
  .cx comptex-section:has(> [role='group']):has(+ comptex-field:not([hidden])) {
    margin-bottom: var(--cx-gap);
    border-bottom: 1px solid var(--cx-rule);
  }
  .cx-section-head {
    margin: 0 0 1em;
    break-after: avoid;
  }
  .cx-section-head > div > .cx-heading {
    margin-bottom: 0.2em;
    font-size: 1.3em;
  }
  comptex-section comptex-section .cx-section-head > div > .cx-heading {
    font-size: 1.125em;
  }
  .cx :not([hidden]) ~ comptex-section > * > .cx-section-head:has(.cx-heading) {
    padding-top: 0.75em;
  }
  .cx-section-head > .cx-prose {
    margin: 0;
  }
  .cx-section-head > .cx-prose :is(p, ul, ol) {
    margin-block: 0 0.5em;
  }
  .cx-section-head:last-child {
    margin-bottom: var(--cx-gap);
  }
`;

/** A titled group of fields, or a static text. */
export class SectionElement extends SessionElement {
  static override properties = { attrName: {}, rows: {} };
  declare attrName: string;
  declare rows: Row[];
  #wasWrong = false;

  protected override render(): unknown {
    const { session, attrName, rows } = this;
    this.watch(attrName);
    adoptStyles(this, styles);
    const state = session.form.get(attrName);
    this.hidden = !state || (isSection(state.attr) && !state.visible && !this.#hasErrors(rows));
    const attr = state?.attr ?? {};
    const { title, description, uiOptions } = attr;
    const id = session.idPrefix + encodeURIComponent(attrName);
    const isGroup = rows.length > 0 && isSection(attr) && Boolean(title?.trim());
    // A page's own `section` control takes the heading's place.
    const head = isSection(attr)
      ? html`<div class="cx-section-head" ?hidden=${!title?.trim() && !description}>
          ${title?.trim() ? html`<div id="${id}--title" class=${uiOptions?.title_hidden ? 'cx-sr' : nothing}>${heading(this.#level(), 'cx-heading', title)}</div>` : nothing}
          ${description ? html`<div class="cx-prose" part="section-text" id="${id}--text">${richText(description, descriptionKind(attr))}</div>` : nothing}
        </div>`
      : state && html`<comptex-field part="field" .attrName=${attrName}></comptex-field>`;
    return html`<div
      role=${isGroup ? 'group' : nothing}
      aria-labelledby=${isGroup ? `${id}--title` : nothing}
      aria-describedby=${isGroup && description ? `${id}--text` : nothing}
    >
      ${head} ${rows.length ? html`<div ${guard([rows], () => withRows(session, rows))}></div>` : nothing}
    </div>`;
  }

  /** The person could not fix an error in a section that `uiHidden` hides. */
  #hasErrors(rows: Row[]): boolean {
    const { errors } = this.session;
    this.#wasWrong ||= rows.some(
      ({ name, rows: inner, tabs }) =>
        errors.some(({ attrName }) => attrName === name) || this.#hasErrors(inner ?? tabs ?? []),
    );
    return this.#wasWrong;
  }

  /** One below the nearest heading above: that of a section, of a page or of the step. */
  #level(): number {
    const { host, setup, form } = this.session;
    let level = (host.headingLevel?.() ?? 2) + (setup.options.labels.title ? 1 : 0);
    for (const { name, isTab, tab } of groupsFrom(form.plan, form.plan.attrs.get(this.attrName)?.tab)) {
      if (isTab ? setup.options.tabs_as_pages && !tab : form.get(name)?.attr.title?.trim()) level++;
    }
    return level;
  }
}

if (!customElements.get('comptex-section')) customElements.define('comptex-section', SectionElement);
