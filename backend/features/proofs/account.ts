// What the password hooks read of an account.
import type { AccountState } from '../../directory/account-state.ts';
import type { SiteStep } from '../../workflow/site.ts';

/** What mails and the password's step may say of an account. */
export const accountAttrNames = ['uid', 'givenName', 'sn', 'displayName', 'mail'];

/** Why an account may hold no password proof for this step. A lock by wrong passwords is what a reset is for. */
export function obstacleTo(step: SiteStep | undefined, { locked, ended }: AccountState): string | undefined {
  if (locked) return 'the account is locked';
  return ended && !step?.allow_ended ? 'the account has ended' : undefined;
}
