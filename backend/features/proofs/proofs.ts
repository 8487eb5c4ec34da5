import { z } from 'zod';
import type { Caller, Site } from '../../workflow/site.ts';
import type { Proofs } from '../../step.ts';
import { typedNames } from '../../workflow/typed.ts';
import { secretsIn, without, withoutSecrets } from '../../values.ts';
import { callKey, type ProofCall } from './call.ts';
import { checkOptions, foldRecipient, issue, longestRecipient, stepFor, throttleRecipient } from './issue.ts';
import { refusal } from './refusals.ts';
import { proofRecords } from './records.ts';

export function createProofs(site: Site, caller: Caller, offersSignIn: boolean): Proofs {
  const call: ProofCall = { site, caller, offersSignIn, records: proofRecords(site), taken: [], accepted: [] };
  const proofs: Proofs = {
    async issue(sv, options) {
      checkOptions('req.proofs.issue', options, { to: z.string().min(1) });
      const { name, initialStep } = stepFor(call, options);
      if (options.to.length > longestRecipient)
        throw refusal(caller.texts, 400, 'tooLongForProof', { limit: longestRecipient });
      await throttleRecipient(call, name, foldRecipient(options.to));
      // A waiting request has its values. A new one gets them from the link.
      const v = initialStep ? without(withoutSecrets(sv.v, secretsIn(sv.attrs ?? {})), ['id']) : undefined;
      return issue(call, sv, options, { v, typed: v && typedNames(call.visit?.typed ?? {}, v), to: options.to });
    },
  };
  return Object.assign(proofs, { [callKey]: call });
}
