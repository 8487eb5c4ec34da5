// A bulk decision: one request after the other, until the end, a stop or an outage.
import type { Failure } from '../../../step/failure.ts';
import type { BulkAction } from './actions.ts';
import { Decision, type Order, type Result, type Subject } from './decision.ts';

export interface Item extends Subject, Result {
  name: string;
}

/** What outlives a reload, a look at one request, or a trip to the sign-in page. */
export interface SavedRun {
  action: BulkAction;
  comment?: string;
  items: Item[];
}

const isOpen = ({ outcome }: Item): boolean => outcome === 'queued' || outcome === 'unknown';

export class Run {
  readonly order: Order;
  readonly items: Item[];
  isRunning = false;
  isStopping = false;
  /** Why it stopped by itself. */
  failure?: Failure;
  readonly #changed: () => void;
  readonly #decisions = new Map<Item, Decision>();

  constructor(order: Order, items: Item[], changed: () => void) {
    this.order = order;
    this.items = items;
    this.#changed = changed;
  }

  /** Those that going on would take. */
  get rest(): Item[] {
    return this.items.filter(isOpen);
  }

  async go(): Promise<void> {
    this.isRunning = true;
    this.isStopping = false;
    this.failure = undefined;
    for (const item of this.rest) {
      if (this.isStopping) break;
      await this.#decide(item);
    }
    this.isRunning = false;
  }

  /** A call that has left is never aborted: nobody could tell what came of it. */
  stop(): void {
    this.isStopping = true;
    this.#changed();
  }

  /** Nothing once there is nothing left to do about it. */
  saved(): SavedRun | undefined {
    const { order, items } = this;
    if (items.every(({ outcome, next }) => (outcome === 'done' && !next) || outcome === 'decided')) return undefined;
    const plain = ({ id, stepName, turn, name, outcome, reason, next }: Item): Item => {
      return { id, stepName, turn, name, outcome: outcome === 'running' ? 'unknown' : outcome, reason, next };
    };
    return { action: order.action, comment: order.comment, items: items.map(plain) };
  }

  /** Takes note of the requests that have since been decided on their own page. */
  amend(saved?: SavedRun): void {
    const decided = new Set(saved?.items.filter(({ outcome }) => outcome === 'decided').map(({ id }) => id));
    for (const item of this.items) {
      if (decided.has(item.id) && item.outcome !== 'decided')
        Object.assign(item, { outcome: 'decided', reason: undefined });
    }
    this.#changed();
  }

  async #decide(item: Item): Promise<void> {
    const before = item.outcome;
    if (!isOpen(item)) return;
    const decision = this.#decisions.get(item) ?? new Decision(this.order, item);
    this.#decisions.delete(item);
    item.outcome = 'running';
    this.#changed();
    const result = await decision.make();
    if ('outcome' in result) {
      // That this try failed says nothing of the one that had no answer.
      Object.assign(item, before === 'unknown' && result.outcome === 'failed' ? { outcome: before } : result);
      return;
    }
    item.outcome = result.isUnknown ? 'unknown' : before;
    if (item.outcome === 'unknown') this.#decisions.set(item, decision);
    this.failure = result.failure;
    this.isStopping = true;
  }
}
