import { solveChallenge, type Challenge } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/pbkdf2';
import { deriveKeys } from '../../../keys.ts';
import { issue } from '../altcha.ts';

type Header = { 'Comptex-Challenge': string };

export const headerOf = (payload: unknown): Header => ({ 'Comptex-Challenge': btoa(JSON.stringify(payload)) });

async function solve(challenge: Challenge): Promise<Header> {
  return headerOf({ challenge, solution: await solveChallenge({ challenge, deriveKey, timeout: 0 }) });
}

/** Does what a form does at a step with `challenge`, and answers the header for one submit. It takes about a second. */
export async function solvedHeader(siteUrl: string, step: string): Promise<Header> {
  return solve(await (await fetch(`${siteUrl}/api/challenge/${encodeURIComponent(step)}`)).json());
}

/** A challenge of the site that has this `secret`, which the first try solves. */
export const easyChallenge = (secret: string, step: string): Promise<Challenge> => issue(deriveKeys(secret), step, 0);

export const easyHeader = async (secret: string, step: string): Promise<Header> =>
  solve(await easyChallenge(secret, step));
