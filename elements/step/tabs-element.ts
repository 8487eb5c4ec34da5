import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { TabLayout } from './layout.ts';
import { withRows } from './rows.ts';
import { tabsStyles } from './tabs-styles.ts';
import { SessionElement } from '../session/session-element.ts';
import { adoptStyles } from '../session/styles.ts';
import { richText } from '../session/text-element.ts';
import { ANY } from '../session/watchers.ts';

/** The ARIA tabs pattern, with automatic activation. Loads with a form that has tabs. */
export class TabsElement extends SessionElement {
  static override properties = { tabs: {}, chosen: {} };
  declare tabs: TabLayout[];
  declare chosen?: string;

  /** Opens, at once, the tab that holds this element. */
  open(inner: Element): void {
    const panels = [...this.querySelectorAll(':scope > [role=tabpanel]')];
    this.chosen = this.tabs[panels.findIndex((panel) => panel.contains(inner))]?.name;
    this.performUpdate();
  }

  override connectedCallback(): void {
    adoptStyles(this, tabsStyles);
    super.connectedCallback();
  }

  /** In a narrow form the tabs scroll sideways. `scrollIntoView` would move the page too. */
  protected override updated(changed: PropertyValues): void {
    const list = this.firstElementChild!;
    const tab = changed.has('chosen') && list.querySelector('[aria-selected=true]')?.getBoundingClientRect();
    if (!tab) return;
    const frame = list.getBoundingClientRect();
    list.scrollLeft += (tab.left + tab.right - frame.left - frame.right) / 2;
  }

  protected override render(): TemplateResult {
    this.watch(ANY);
    const shown = this.tabs
      .map(({ name }) => name)
      .filter(
        (name) =>
          this.session.form.get(name)?.visible ||
          this.#hasErrors(name) ||
          (name === this.chosen && this.session.form.get(name)),
      );
    const current = shown.find((name) => name === this.chosen) ?? shown[0];
    return html`
      <div
        class="cx-tablist"
        part="tablist"
        role="tablist"
        ?hidden=${!current}
        @keydown=${(event: KeyboardEvent) => this.#move(event, shown, current!)}
      >
        ${shown.map((name) => this.#tab(name, name === current))}
      </div>
      ${this.tabs.map((tab) => this.#panel(tab, tab.name === current, shown))}
    `;
  }

  #id(name: string): string {
    return this.session.idPrefix + encodeURIComponent(name);
  }

  #hasErrors(tab: string): boolean {
    const { attrs } = this.session.form.plan;
    const isInside = (name: string | undefined): boolean =>
      name === tab || (name !== undefined && isInside(attrs.get(name)?.tab));
    return this.session.errors.some(({ attrName }) => isInside(attrName));
  }

  #tab(name: string, selected: boolean): TemplateResult {
    const { form, texts } = this.session;
    return html`<button
      type="button"
      role="tab"
      class="cx-tab"
      part=${selected ? 'tab selected-tab' : 'tab'}
      id=${this.#id(name)}
      aria-controls="${this.#id(name)}-panel"
      aria-selected=${selected}
      tabindex=${selected ? 0 : -1}
      @click=${() => (this.chosen = name)}
    >
      ${form.get(name)?.attr.title ?? name}
      ${this.#hasErrors(name) ? html`<span class="cx-badge" role="img" aria-label=${texts.message('tabHasErrors')}>!</span>` : nothing}
    </button>`;
  }

  #panel({ name, rows }: TabLayout, selected: boolean, shown: string[]): TemplateResult {
    const next = shown[shown.indexOf(name) + 1];
    const attr = this.session.form.get(name)?.attr;
    const kind = attr?.uiOptions?.texts_are_vue_template ? 'template' : 'html';
    const prose = (text: string | undefined): unknown =>
      text ? html`<div class="cx-prose">${richText(text, kind)}</div>` : nothing;
    return html`<div
      role="tabpanel"
      part="tabpanel"
      id="${this.#id(name)}-panel"
      aria-labelledby=${selected ? this.#id(name) : nothing}
      tabindex="0"
      ?hidden=${!selected}
      data-printed-title=${shown.includes(name) ? (attr?.title ?? name) : nothing}
    >
      ${prose(attr?.description)}
      <div ${guard([rows], () => withRows(this.session, rows))}></div>
      ${prose(attr?.labels?.tab_post_scriptum)} ${selected && next ? this.#nextButton(next) : nothing}
    </div>`;
  }

  /** On a phone, the tabs are out of sight by the end of a panel. */
  #nextButton(name: string): TemplateResult {
    const { form, texts } = this.session;
    const label = texts.message('nextTab', { title: form.get(name)?.attr.title ?? name });
    return html`<div class="cx-prose cx-next-tab">
      <button type="button" class="cx-button" part="button" @click=${() => this.#goTo(name)}>${label}</button>
    </div>`;
  }

  #goTo(name: string | undefined): void {
    this.chosen = name;
    this.performUpdate();
    this.querySelector<HTMLElement>('[aria-selected=true]')?.focus();
  }

  #move(event: KeyboardEvent, shown: string[], current: string): void {
    const at = shown.indexOf(current);
    const forward = getComputedStyle(this).direction === 'rtl' ? -1 : 1;
    const to = { ArrowRight: at + forward, ArrowLeft: at - forward, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.#goTo(shown.at(to % shown.length));
  }
}

if (!customElements.get('comptex-tabs')) customElements.define('comptex-tabs', TabsElement);
