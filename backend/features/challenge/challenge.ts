// `challenge: true`: each submit of a caller who is not signed in comes with a solved challenge, which serves once.
import { ComptexError } from '../../errors.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import { isChallenged } from './steps.ts';

interface Solved {
  id: string;
  expiresAt: Date;
}

/** An instance whose clock is behind still takes a challenge that has expired for the others. */
const clockSkewMs = 10 * 60_000;

function refusal({ texts }: Caller, key: string, params?: { minutes: number }): ComptexError {
  return new ComptexError(403, texts.message(key, params), { code: 'challengeNeeded' });
}

export async function issueChallenge(site: Site, stepName: string): Promise<object> {
  const { issue } = await import('./altcha.ts');
  return issue(site.keys, stepName);
}

/** Refuses a caller who must send a solution and has none. It needs neither the body nor the store, so it can come first. */
export async function requireSolution(site: Site, caller: Caller, stepName: string): Promise<Solved | undefined> {
  if (!isChallenged(site, caller, stepName)) return undefined;
  const sent = caller.header('Comptex-Challenge');
  if (!sent) throw refusal(caller, 'challengeMissing');
  const { verify, lifetimeMinutes } = await import('./altcha.ts');
  const verdict = await verify(site.keys, stepName, sent);
  if (verdict.fault) throw refusal(caller, verdict.fault, { minutes: lifetimeMinutes });
  return verdict;
}

/** It stays spent when the submit is refused: otherwise one solution would pay for any number of guesses. */
export async function spendSolution(site: Site, caller: Caller, stepName: string): Promise<void> {
  const solved = await requireSolution(site, caller, stepName);
  if (!solved) return;
  const until = new Date(solved.expiresAt.getTime() + clockSkewMs).toISOString();
  if ((await site.store.expiring.count(`challenge:${solved.id}`, until)) > 1) throw refusal(caller, 'challengeSpent');
}

/** A solution is good for one submit, so a caller who needs one cannot send a batch. */
export function requireUnchallenged(site: Site, caller: Caller, stepName: string): void {
  if (!isChallenged(site, caller, stepName)) return;
  const { message } = caller.texts;
  throw new ComptexError(401, message('signInToImport'), { code: 'signInNeeded' });
}
