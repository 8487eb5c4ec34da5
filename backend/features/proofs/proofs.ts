import { z } from 'zod';
import { secretNames } from '../../../elements/model/index.ts';
import type { Caller, Site } from '../../workflow/site.ts';
import type { Sv } from '../../step.ts';
import { typedNames } from '../../workflow/typed.ts';
import { without, withoutSecrets } from '../../values.ts';
import { callKey, type ProofCall } from './call.ts';
import { checkOptions, foldRecipient, issue, longestRecipient, stepFor, throttleRecipient } from './issue.ts';
import type { IssuedProof, ProofOptions } from './issue.ts';
import { refusal } from './messages.ts';
import { proofRecords } from './records.ts';

/** Hooks get it as `req.proofs`, to send a link or a code their own way, such as by text message. */
export interface Proofs {
  /**
   * Makes a link for `actions_pre.requireLink`, or a code for `actions.requireCode`.
   * `to` is the address or number that it goes to: the sixth within an hour is a 429.
   */
  issue(sv: Sv, options: ProofOptions & { to: string }): Promise<IssuedProof>;
}

export function createProofs(site: Site, caller: Caller): Proofs {
  const call: ProofCall = { site, caller, records: proofRecords(site), taken: [], accepted: [] };
  const proofs: Proofs = {
    async issue(sv, options) {
      checkOptions('req.proofs.issue', options, { to: z.string().min(1) });
      const { name, initialStep } = stepFor(call, options);
      if (options.to.length > longestRecipient)
        throw refusal(caller.texts, 400, 'tooLongForProof', { limit: longestRecipient });
      await throttleRecipient(call, name, foldRecipient(options.to));
      // A waiting request has its values. A new one gets them from the link.
      const secrets = ['userPassword', ...secretNames(sv.attrs ?? {})];
      const v = initialStep ? without(withoutSecrets(sv.v, secrets), ['id']) : undefined;
      return issue(call, sv, options, { v, typed: v && typedNames(call.typed ?? {}, v), to: options.to });
    },
  };
  return Object.assign(proofs, { [callKey]: call });
}
