import { allocateNumber } from './features/numbers/allocate.ts';
import { proofActions } from './features/proofs/hooks.ts';
import { createCompte, createCompteSafe, genLogin } from './actions/accounts.ts';
import { handle_exception, if_v } from './actions/branches.ts';
import { chain } from './actions/chain.ts';
import { decisionActions } from './actions/decisions.ts';
import { endAfter } from './actions/end-after.ts';
import { addToGroups, removeFromGroups } from './actions/groups.ts';
import { expireAccount, modifyAccount } from './actions/modify.ts';
import { openAccount } from './actions/open-account.ts';
import { namedHooks, namedMakers } from './hook-tags.ts';
import { sendMail } from './actions/send-mail.ts';
import { addAttrs, addProfileAttrs, mutate_v } from './actions/values.ts';

export type { SendMailOptions } from './actions/send-mail.ts';

/** Ready-made hooks for `action_post`, `action_pre_before_save` and `action_rejected`. */
export const actions = {
  ...namedMakers({ chain, if_v, handle_exception, addAttrs, addProfileAttrs, mutate_v, sendMail, openAccount }),
  ...namedMakers({ endAfter, addToGroups, removeFromGroups, allocateNumber }),
  ...namedHooks({ genLogin, createCompte, createCompteSafe, modifyAccount, expireAccount }),
  ...decisionActions,
  ...proofActions,
};
