// The few steps that stay open to an account which has ended, or which must change its password.
import { tagsWithin } from '../hook-tags.ts';
import type { AccountState } from '../directory/account-state.ts';
import type { Step } from '../step.ts';
import type { PasswordDemand } from './password-standing.ts';
import { Refusal } from './refusal.ts';

export interface Restriction {
  /** What any other call is told. */
  refusal: Refusal;
  steps: string[];
  /** A new password is all that it takes to lift it. */
  isForPassword: boolean;
}

/** Undefined for an account that is free to go anywhere. It throws when no step is left. */
export type Restrictions = (account: AccountState, demand?: PasswordDemand) => Restriction | undefined;

/** It needs both hooks: a step that only checks the password may be an approval. */
export function changesOwnPassword({ initialStep, action_post }: Pick<Step, 'initialStep' | 'action_post'>): boolean {
  const names = tagsWithin(action_post).map(({ origin }) => origin?.name);
  return Boolean(initialStep) && names.includes('checkPassword') && names.includes('setPassword');
}

export function createRestrictions(steps: Record<string, Step>): Restrictions {
  return function restrictionOf({ ended, mustChangePassword }, demand) {
    const mustChange = mustChangePassword || demand !== undefined;
    if (!ended && !mustChange) return undefined;
    const open = Object.entries(steps)
      .filter(([, step]) => (!ended || step.allow_ended) && (!mustChange || changesOwnPassword(step)))
      .map(([name]) => name);
    const reason = demand === 'expired' ? 'passwordExpired' : 'passwordMustChange';
    const refusal = new Refusal(401, ended ? 'accountEnded' : reason);
    if (open.length === 0) throw refusal;
    return { refusal, steps: open, isForPassword: !ended };
  };
}
