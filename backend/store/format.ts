import type { Instant, OwedMail, StoredRequest } from './store.ts';

/** The version of what both adapters write. Raise it when an older Comptex would misread the data. */
export const formatVersion = 2;

export function refuseNewerFormat(version: number, what: string, known = formatVersion): void {
  if (version <= known) return;
  throw new Error(
    `${what} is in format ${version}, and this version of Comptex reads up to format ${known}. Upgrade Comptex.`,
  );
}

/** When the request's next mail is due, and its next awaited one. Adapters keep each in an index. */
export function nextDue({ outbox }: StoredRequest): { mailDue?: Instant; awaitedDue?: Instant } {
  const earliest = (mails: OwedMail[]): Instant | undefined => mails.flatMap(({ due }) => due ?? []).sort()[0];
  const awaited = outbox.filter(({ mail }) => 'awaited' in mail && mail.awaited);
  return { mailDue: earliest(outbox), awaitedDue: earliest(awaited) };
}
