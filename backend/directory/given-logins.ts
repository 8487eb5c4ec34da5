// The logins that someone has had. Mailboxes, files and other services' rights outlive an entry, so these are kept for good.
import { createHash } from 'node:crypto';
import { foldText } from './text.ts';
import { type ExpiringRecords, never } from '../store/store.ts';

/** Not keyed by the site's secret, which can change. */
export const loginHash = (login: string): string => createHash('sha256').update(foldText(login)).digest('hex');

/** The mark of the request that got this login. Undefined when none did. */
export function holderOfLogin(records: ExpiringRecords, login: string): Promise<string | undefined> {
  return records.get(`login:${loginHash(login)}`);
}

export function recordLogin(records: ExpiringRecords, login: string, mark = 'no request'): Promise<void> {
  return records.put(`login:${loginHash(login)}`, mark, never);
}
