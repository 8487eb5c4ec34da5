// What is known of the link or code that was last sent for a request. Whoever makes one notes it here, for the status page.
import type { Instant } from '../store/store.ts';
import type { Site } from './site.ts';

export interface SentProof {
  kind: 'link' | 'code';
  /** When it stops working. */
  until: Instant;
  /** It lets an account choose its password. */
  isForPassword?: true;
  /** The initial step where a new one can be asked for. */
  renewAt?: string;
  /** From `linkDigest`. It tells the link's holder, once it is spent, from those who only know the request's id. */
  digest?: string;
}

type Records = Pick<Site, 'store' | 'keys'>;

/** Twice the longest life of a proof. */
const noteLifeMs = 60 * 86_400_000;

const keyOf = ({ keys }: Records, id: string, waitsAt = ''): string => `sent:${keys.digest('sent proof', id, waitsAt)}`;

/** `waitsAt` is the step of this request that the proof opens. Without it, the proof starts a new request. */
export function noteSentProof(site: Records, id: string, waitsAt: string | undefined, sent: SentProof): Promise<void> {
  const until = new Date(Date.now() + noteLifeMs).toISOString();
  return site.store.expiring.put(keyOf(site, id, waitsAt), JSON.stringify(sent), until);
}

export async function findSentProof(site: Records, id: string, waitsAt?: string): Promise<SentProof | undefined> {
  const note = await site.store.expiring.get(keyOf(site, id, waitsAt));
  return note === undefined ? undefined : (JSON.parse(note) as SentProof);
}

/** For a proof that stops working before its time. */
export async function noteEndedProof(site: Records, id: string, waitsAt: string): Promise<void> {
  const sent = await findSentProof(site, id, waitsAt);
  if (sent) await noteSentProof(site, id, waitsAt, { ...sent, until: new Date().toISOString() });
}

export const linkDigest = ({ keys }: Records, token: string): string => keys.digest('sent link', token);

/** Whether a call's query has the token of the link that was sent for this step, under whichever name. */
export async function holdsSentLink(
  site: Records,
  id: string,
  waitsAt: string,
  query: Record<string, string>,
): Promise<boolean> {
  const { digest } = (await findSentProof(site, id, waitsAt)) ?? {};
  return digest !== undefined && Object.values(query).some((token) => linkDigest(site, token) === digest);
}
