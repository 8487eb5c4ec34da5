// What end dates do to accounts: reminders, the lock, deletion, and the list of guests. docs/guest-accounts.md describes it.
import type { Feature } from '../feature.ts';
import { accountsSchema, findAccountsProblems, type AccountsConfig } from './config.ts';

export const guestAccounts: Feature<AccountsConfig> = {
  config: { accounts: accountsSchema.optional() },
  problems: findAccountsProblems,
  templates: ['account_ending.html', 'guests_ending.html', 'guests_unsponsored.html', 'accounts_held.html'],
  load: ({ accounts }) => accounts && import('./loaded.ts').then(({ loadAccounts }) => loadAccounts(accounts)),
};
