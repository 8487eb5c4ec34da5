import { solveChallenge } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/pbkdf2';

/** Does what a form does at a step with `challenge`, and answers the header for one submit. It takes about a second. */
export async function solvedHeader(siteUrl: string, step: string): Promise<{ 'Comptex-Challenge': string }> {
  const challenge = await (await fetch(`${siteUrl}/api/challenge/${encodeURIComponent(step)}`)).json();
  const solution = await solveChallenge({ challenge, deriveKey, timeout: 0 });
  return { 'Comptex-Challenge': btoa(JSON.stringify({ challenge, solution })) };
}
