// What the backend answers about guests' accounts, and `<comptex-accounts>` reads.

/** `mine` is for their sponsor, and the others for a manager. */
export type AccountsView = 'mine' | 'all' | 'ended' | 'unsponsored';

export interface AccountSponsor {
  /** A name, or else what the account holds. */
  name: string;
  /** Their own account is gone, locked or ended. */
  hasLeft?: true;
}

/** An initial step that is about this account. */
export interface AccountAction {
  kind: 'renew' | 'end' | 'handOver';
  step: string;
  query: string;
}

/** Days are like 2026-06-15. */
export interface AccountRow {
  login: string;
  name: string;
  mail?: string;
  /** The first day without access. */
  endDate: string;
  /** The day before. */
  lastDay: string;
  /** `ending`: its first reminder is due. */
  state: 'active' | 'ending' | 'ended';
  /** By an administrator. A renewal does not lift that. */
  locked?: true;
  /** For an account that has ended. */
  deletionDay?: string;
  sponsors: AccountSponsor[];
  actions: AccountAction[];
  /** Hosted pages about it. */
  links: { title: string; url: string }[];
}

export interface AccountsAnswer {
  view: AccountsView;
  /** Those that the caller has. */
  views: AccountsView[];
  rows: AccountRow[];
  /** The `after` of the next page. A page of `unsponsored` can be short, or empty, and still have one. */
  next?: string;
  /** The search has more matches than it could read. */
  truncated?: true;
  /** For a manager: how many accounts a stopped round would lock or delete. */
  held?: number;
  today: string;
}
