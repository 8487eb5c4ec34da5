// The proof of work itself, in ALTCHA's format. It loads with the first call that needs it.
import { randomInt } from 'node:crypto';
import { createChallenge, verifySolution, type Challenge, type Payload } from 'altcha-lib';
import { deriveKey } from 'altcha-lib/algorithms/pbkdf2';
import type { Keys } from '../../keys.ts';

export const lifetimeMinutes = 30;
/** Iterations of PBKDF2 in one try. The server makes one try, to issue the challenge. */
const cost = 1000;
/** The answer is a number below this one. So the work has an upper bound, which a search for leading zeros lacks. */
export const mostTries = 2000;
/** A real one takes about 700 characters. */
const longestPayload = 2000;

export type Verdict = { fault: 'challengeWrong' | 'challengeExpired' } | { fault?: never; id: string; expiresAt: Date };

/** Each step has its own, so that a solution opens no other step. */
function secretsOf(keys: Keys, stepName: string): { hmacSignatureSecret: string; hmacKeySignatureSecret: string } {
  return {
    hmacSignatureSecret: keys.digest('challenge', stepName),
    hmacKeySignatureSecret: keys.digest('challenge solution', stepName),
  };
}

/** Stores nothing: the signature is what makes the challenge ours. */
export function issue(keys: Keys, stepName: string, counter: number = randomInt(mostTries)): Promise<Challenge> {
  return createChallenge({
    algorithm: 'PBKDF2/SHA-256',
    cost,
    counter,
    deriveKey,
    expiresAt: new Date(Date.now() + lifetimeMinutes * 60_000),
    ...secretsOf(keys, stepName),
  });
}

function parse(text: string): Payload | undefined {
  if (text.length > longestPayload) return undefined;
  try {
    const payload = JSON.parse(atob(text));
    const { parameters, signature } = payload.challenge;
    return typeof parameters.expiresAt === 'number' && typeof signature === 'string' ? payload : undefined;
  } catch {
    return undefined;
  }
}

/** `text` is `{ challenge, solution }`, as JSON in base64. It costs a few HMACs, and no PBKDF2. */
export async function verify(keys: Keys, stepName: string, text: string): Promise<Verdict> {
  const payload = parse(text);
  if (!payload) return { fault: 'challengeWrong' };
  const { challenge, solution } = payload;
  const { verified, expired } = await verifySolution({ challenge, solution, deriveKey, ...secretsOf(keys, stepName) });
  if (!verified) return { fault: expired ? 'challengeExpired' : 'challengeWrong' };
  return { id: challenge.parameters.nonce, expiresAt: new Date(challenge.parameters.expiresAt! * 1000) };
}
