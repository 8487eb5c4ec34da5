// Deciding many requests: select, confirm once, run, and show the results.
import type { TemplateResult } from 'lit';
import type { InboxRow } from '../../../model/inbox-protocol.ts';
import { CommentField } from '../../../step/comment-field.ts';
import type { Failure } from '../../../step/failure.ts';
import type { Portal } from '../../portal.ts';
import type { Listing } from '../listing.ts';
import { nameOf } from '../row-name.ts';
import { offers, type BulkAction } from './actions.ts';
import { confirmBulk } from './question.ts';
import { resultsView } from './results.ts';
import { Run, type Item, type SavedRun } from './run.ts';
import { selector, type Selector } from './selector.ts';

export interface BulkHost {
  portal: Portal;
  root: ShadowRoot;
  /** With `movesFocus`, the focus goes to the top of what is drawn. */
  draw(movesFocus?: boolean): void;
  /** Each decision would have the backend read the page and its totals again. */
  pauseFeed(): void;
  resumeFeed(): void;
}

const askBeforeLeaving = (event: Event): void => event.preventDefault();

export class Bulk {
  /** Under way, or ended and still on the screen. */
  run?: Run;
  readonly #host: BulkHost;
  /** Kept, so that its text is still there after "Go back". */
  #reason?: CommentField;
  #asking?: AbortController;

  constructor(host: BulkHost) {
    this.#host = host;
  }

  selector(listing: Listing, viewer?: string): Selector | undefined {
    const { portal, draw } = this.#host;
    const press = (action: BulkAction): void => void this.#confirm(action, listing, viewer);
    return selector({ texts: portal.texts, listing, changed: () => draw(), press });
  }

  results(level: number, refusal?: Failure): TemplateResult {
    const run = this.run!;
    const close = (): void => {
      this.drop();
      this.#host.draw(true);
    };
    return resultsView({ run, level, refusal, resume: () => void this.#go(run), close });
  }

  /** It never goes on by itself. */
  restore({ action, comment, items }: SavedRun, viewer?: string): Run {
    const { portal, draw } = this.#host;
    const run: Run = new Run({ portal, action, comment, viewer }, items, () => this.run === run && draw());
    return (this.run = run);
  }

  closeQuestion(): void {
    this.#asking?.abort();
  }

  /** Stops after the request under way, and forgets the results. */
  drop(): void {
    const { run } = this;
    this.run = this.#reason = undefined;
    this.closeQuestion();
    run?.stop();
  }

  async #confirm(action: BulkAction, listing: Listing, viewer?: string): Promise<void> {
    const { portal, root } = this.#host;
    const { texts, timeZone } = portal;
    // What was confirmed is what runs, whatever the feed brings meanwhile.
    const rows = listing.selection;
    const { signal } = (this.#asking = new AbortController());
    const reason = (this.#reason ??= new CommentField(texts.message, 'rejected'));
    const answer = await confirmBulk(root.querySelector('.cx')!, { texts, action, rows, reason, signal });
    if (!answer) return;

    function itemOf(row: InboxRow): Item {
      const { id, stepName, turn, step } = row;
      const item: Item = { id, stepName, turn, name: nameOf(row, texts, timeZone).name, outcome: 'queued' };
      return offers(step.labels, action)
        ? item
        : { ...item, outcome: 'waiting', reason: texts.message('bulk.noButton') };
    }
    listing.select(rows, false);
    await this.#go(this.restore({ action, ...answer, items: rows.map(itemOf) }, viewer));
  }

  async #go(run: Run): Promise<void> {
    const { root, draw, pauseFeed, resumeFeed } = this.#host;
    if (run.isRunning) return;
    pauseFeed();
    window.addEventListener('beforeunload', askBeforeLeaving);
    const running = run.go();
    draw(true);
    await running;
    window.removeEventListener('beforeunload', askBeforeLeaving);
    if (this.run !== run) return;
    // Not from someone who has gone on to another part of the page.
    draw(Boolean(root.activeElement) || document.activeElement === document.body);
    resumeFeed();
  }
}
