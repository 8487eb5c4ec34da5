// What one call has proved so far. The ready-made hooks share it through `req.proofs`; a site's hooks do not see it.
import type { Caller, Site } from '../../workflow/site.ts';
import type { Visit } from '../../workflow/visit.ts';
import type { HookRequest } from '../../step.ts';
import type { Proof, ProofName, ProofRecords } from './records.ts';

export interface ProofCall {
  site: Site;
  caller: Caller;
  records: ProofRecords;
  /** Whether `/login` leads anywhere on this site. */
  offersSignIn: boolean;
  /** The link that opened the step. It is only read until a decision spends it. */
  link?: ProofName;
  /** Out of the store while the hooks run, and put back if there is no decision. */
  taken: { name: ProofName; proof: Proof }[];
  /** Those that `requireLink` or `requireCode` has found good. */
  accepted: Proof[];
  /** Set during a submit's decision. A link that starts a new request carries which of its values were typed. */
  visit?: Visit;
  /** The account whose password the caller has proved a right to set. `vouchedAt` is the step whose own search found it. */
  account?: {
    login: string;
    entryId: string;
    vouchedAt?: string;
    /** What `checkPassword` has found to be its password. */
    currentPassword?: string;
  };
  /** The submit was refused for a reason that uses up nothing of its link or code. */
  isFreeRefusal?: boolean;
  /** When a search for an account began, by `performance.now()`. The answer's delay must not tell if it found one. */
  discreetSince?: number;
}

export const callKey = Symbol('proofs');

export function callOf({ proofs }: HookRequest): ProofCall {
  const call = (proofs as { [callKey]?: ProofCall } | undefined)?.[callKey];
  if (!call)
    throw new TypeError('This hook needs `req.proofs` unchanged, and must come from the copy of comptex that serves.');
  return call;
}
