import { nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { sameValue } from '../model/values.ts';
import { failureNotice } from '../step/failure.ts';
import { SessionElement } from '../session/session-element.ts';
import { adoptStyles } from '../session/styles.ts';
import { ANY } from '../session/watchers.ts';
import { columnsView } from './columns-view.ts';
import { CommonValues } from './common-values.ts';
import { fileView } from './file-view.ts';
import { ImportJob } from './job.ts';
import { progressView, rowsView } from './rows-view.ts';
import { importStyles } from './styles.ts';
import type { View } from './view.ts';

const pageSize = 50;

/** The import of a step with `allow_many`: a file, its columns, a preview, then the result. It is not for pages to use. */
export class ImportElement extends SessionElement {
  static override properties = { level: {} };
  declare level: number;
  #job?: ImportJob;
  #common?: CommonValues;
  #shown = pageSize;

  override connectedCallback(): void {
    adoptStyles(this, importStyles);
    super.connectedCallback();
  }

  /** Stops the import: once the element is gone, nobody could watch or stop it. */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#job?.stop();
  }

  protected override render(): unknown {
    const { session, level } = this;
    const job = (this.#job ??= new ImportJob(session, (takeFocus) => this.#redraw(takeFocus)));
    const notice = job.failure ? failureNotice(job.failure, job.texts) : nothing;
    this.watch(ANY);
    this.dataset.stage = job.stage;
    return keyed(
      job.stage,
      this.#stageView({ job, session, level, notice, idOf: (name) => `${session.idPrefix}-import-${name}` }),
    );
  }

  #stageView(view: View): unknown {
    const { stage, matches } = view.job;
    if (stage === 'file') return fileView(view);
    if (stage === 'columns') return columnsView(view, this.#commonValues(matches.flatMap((name) => name ?? [])));
    if (stage === 'checking' || stage === 'importing') return progressView(view);
    return rowsView(view, { shown: this.#shown, showMore: () => this.#showMore() });
  }

  #commonValues(matched: string[]): CommonValues {
    const { session, level } = this;
    const earlier = this.#common;
    if (earlier?.setup === session.setup && sameValue(earlier.matched, matched)) return earlier;
    return (this.#common = new CommonValues(session, matched, level + 1, earlier));
  }

  #showMore(): void {
    const firstNew = this.#shown;
    this.#shown += pageSize;
    this.#redraw();
    this.querySelectorAll<HTMLElement>('.cx-import-rows > li')[firstNew]?.focus();
  }

  #redraw(isNewStage = false): void {
    if (isNewStage) this.#shown = pageSize;
    this.requestUpdate();
    this.performUpdate();
    if (isNewStage) this.querySelector<HTMLElement>(this.#job!.failure ? '[data-focus]' : '.cx-heading')?.focus();
  }
}

// A page may load the script twice.
if (!customElements.get('comptex-import')) customElements.define('comptex-import', ImportElement);
