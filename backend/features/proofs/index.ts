// Single-use links and codes, and what goes with setting a password. docs/links-and-passwords.md describes them.
import { offersSignIn } from '../../auth/config.ts';
import type { Extension } from '../../workflow/extension.ts';
import type { Feature } from '../feature.ts';
import { callOf } from './call.ts';
import { withReason } from './change-step.ts';
import { guardPasswords } from './password-guard.ts';
import { refuseTypedLogin } from './password-rules.ts';
import { createProofs } from './proofs.ts';
import { spendLink, withProofs } from './spend.ts';

const extension: Extension = {
  hookPeople: guardPasswords,
  answer: withReason,
  accept: refuseTypedLogin,
  aroundDecision: withProofs,
  afterClaim: spendLink,
  // A proof confirms the address that it went to, and nothing else that was typed with it.
  evidence({ req }) {
    const { accepted } = callOf(req);
    return {
      typedEarlier: accepted.flatMap(({ typed = [] }) => typed),
      confirmedAddresses: accepted.flatMap(({ to, account }) => to ?? account?.address ?? []),
    };
  },
};

export const proofs: Feature = {
  templates: ['request_merged.html'],
  extension: ({ auth }) => ({
    ...extension,
    request: (site, caller) => ({ proofs: createProofs(site, caller, offersSignIn(auth)) }),
  }),
};
