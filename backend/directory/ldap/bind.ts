// A bind as a person, and what its answer proves.
import { type Client, ResultCodeError } from 'ldapts';
import { resultCodes, type RightPassword } from '../directory.ts';
import { PolicyControl } from './policy-control.ts';

/** How servers refuse a bind for a wrong password, or an account that is unknown, locked or without a password. */
const bindRefusals: number[] = [
  resultCodes.constraintViolation,
  resultCodes.noSuchObject,
  resultCodes.invalidDn,
  resultCodes.inappropriateAuthentication,
  resultCodes.invalidCredentials,
  resultCodes.unwillingToPerform,
];

/**
 * The sub-codes that a domain controller gives only for the right password. 775, for a lockout, comes with any
 * password. 533, for a disabled account, is left out since a lock is told to nobody.
 */
const domainObstacles: Record<string, RightPassword['obstacle']> = { 532: 'expired', 773: 'reset', 701: 'ended' };

/**
 * Undefined for a wrong password. The draft lets a server say "expired" without saying that it has checked the
 * password, so that counts only if `checksFirst`.
 */
export async function bindAs(
  client: Client,
  dn: string,
  password: string,
  checksFirst: () => Promise<boolean>,
): Promise<RightPassword | undefined> {
  const policy = new PolicyControl();
  try {
    await client.bind(dn, password, policy);
  } catch (error) {
    if (!(error instanceof ResultCodeError && bindRefusals.includes(error.code))) throw error;
    const [, subCode = ''] = /AcceptSecurityContext error, data (\d+),/.exec(error.message) ?? [];
    const obstacle = policy.error === 'expired' && (await checksFirst()) ? 'expired' : domainObstacles[subCode];
    return obstacle && { accepted: false, obstacle };
  }
  const { error, graceLogins, secondsLeft } = policy;
  return {
    accepted: true,
    ...((error === 'reset' || error === 'expired') && { obstacle: error }),
    ...(graceLogins !== undefined && { graceLogins }),
    ...(secondsLeft !== undefined && { expiresAt: Date.now() + secondsLeft * 1000 }),
  };
}
