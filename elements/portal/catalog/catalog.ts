import { html, nothing, type TemplateResult } from 'lit';
import { followsPage } from '../../session/follow-page.ts';
import type { StepLabels } from '../../model/attr.ts';
import { failureNotice, failureOf, type Failure } from '../../step/failure.ts';
import { PersonPicker, type PersonParameter } from './person-picker.ts';
import { label, Portal } from '../portal.ts';
import type { LazyElement, View } from '../lazy-element.ts';
import { catalogStyles } from '../styles.ts';

interface Entry {
  stepName: string;
  step: { labels: StepLabels };
  person?: PersonParameter;
}

export default function startCatalog(host: LazyElement): View {
  const portal = new Portal(host, catalogStyles);
  const openPickers = new Map<Entry, PersonPicker>();
  let entries: Entry[] | undefined;
  let failure: Failure | undefined;

  async function load(): Promise<void> {
    const query = new URLSearchParams(host.context ? { context: host.context } : {});
    const loadingTexts = portal.loadTexts();
    try {
      [entries] = await Promise.all([
        portal.api.call<Entry[]>(['steps', 'loggedUserInitialSteps'], { query }),
        loadingTexts,
      ]);
      failure = undefined;
    } catch (error) {
      failure = failureOf(error, portal.texts);
    }
    await portal.draw();
  }

  /** The button that had focus is gone once the list is there. */
  async function retry(): Promise<void> {
    await load();
    host.shadowRoot!.querySelector<HTMLElement>('a, button')?.focus();
  }

  async function togglePicker(entry: Entry, inputId: string): Promise<void> {
    openPickers.get(entry)?.box.stop();
    if (!openPickers.delete(entry)) openPickers.set(entry, new PersonPicker(portal, entry.stepName, entry.person!));
    (await portal.draw()).getElementById(inputId)?.focus();
  }

  function item(entry: Entry, index: number): TemplateResult {
    const { title_in_list: title = '', description_in_list: description } = entry.step.labels;
    const inputId = `person-${index}`;
    const picker = openPickers.get(entry);
    const toggle = (): void => void togglePicker(entry, inputId);
    const opener = entry.person
      ? html`<button type="button" class="cx-name" part="link" aria-expanded=${Boolean(picker)} @click=${toggle}>
          <span>${label(title)}</span>
        </button>`
      : portal.link({ step: entry.stepName, id: 'new', query: '' }, label(title));
    return html`<li part="item">
      ${title.trim() ? opener : nothing}
      ${description ? html`<div class="cx-muted cx-description" part="description">${label(description)}</div>` : nothing}
      ${picker?.render(inputId)}
    </li>`;
  }

  function content(): TemplateResult {
    const { texts } = portal;
    if (failure) return failureNotice(failure, texts, () => void retry());
    if (!entries) return html`<div class="cx-busy" role="status">${texts.message('catalogLoading')}</div>`;
    if (entries.length === 0) return html`<p class="cx-muted" part="empty">${texts.message('nothingToStart')}</p>`;
    return html`<ul class="cx-list" part="list">
      ${entries.map(item)}
    </ul>`;
  }

  void load();
  return {
    render: () => html`<div class="cx" lang=${portal.texts.lang} ${followsPage}>${content()}</div>`,
    stop: () => openPickers.forEach(({ box }) => box.stop()),
  };
}
