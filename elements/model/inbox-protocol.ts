// What the backend answers about the inbox, and `<comptex-inbox>` reads.
import type { StepLabels, Values } from './attr.ts';
import type { SummaryRow } from './summary.ts';

/** `waiting` and `returned` are listed oldest first, and `decided` newest first. */
export type InboxState = 'waiting' | 'returned' | 'decided';

/** How a request left a step. */
export interface InboxDecision {
  action: 'accepted' | 'rejected' | 'returned' | 'expired' | 'withdrawn';
  /** An ISO instant. */
  when: string;
  /** A name, or else a login. Nobody causes an expiry. */
  who?: string;
  /** Who did what, in the reader's language. */
  text: string;
  /** The reason for a rejection, or what must be corrected. */
  comment?: string;
}

/** An item of `GET /api/comptes`. */
export interface InboxRow {
  id: string;
  /** The step through which the caller may open this request. */
  stepName: string;
  /**
   * `title` and `title_in_list`. A waiting row also has the step's `okButton` and `cancelButton`, if it sets them:
   * a page offers to reject only where there is a `cancelButton`.
   */
  step: { labels: StepLabels };
  /** When the request came into this list. */
  modifyTimestamp: string;
  /** For `Comptex-Turn`. */
  turn: number;
  /** A decided row has only the names. */
  v: Values;
  /** `v` as people read it. */
  summary: SummaryRow[];
  /** HTML that a hook has kept with the request. */
  public_title?: string;
  /** In a waiting row: whether a rejection takes a `comment`. Without it, one is refused. */
  rejectReason?: 'optional' | 'required';
  /** In a returned or decided row. */
  decision?: InboxDecision;
}

export interface InboxCount {
  count: number;
  /** Counting stopped at its limit: there are more than `count`. */
  more?: true;
}

export interface InboxTotal extends InboxCount {
  /** Each step that the caller moderates and that has a request in this state, in the order of the config. */
  steps: (InboxCount & Pick<InboxRow, 'stepName' | 'step'>)[];
}

/** `GET /api/inbox` */
export interface InboxAnswer {
  /** As `GET /api/comptes` answers them. */
  rows: InboxRow[];
  /** They follow the search, and ignore `state`, `step` and the page. */
  totals: Record<InboxState, InboxTotal>;
  /** For how many days a decided request stays listed. */
  decidedDays: number;
  /** As in `StepAnswer`: tells signed-in people apart without naming them. */
  viewer: string;
}
