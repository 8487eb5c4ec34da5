import { namedHooks, namedMakers } from './hook-tags.ts';
import { proofPreActions } from './features/proofs/hooks.ts';
import { getExistingUser } from './actions/pre/existing-user.ts';
import { getOidcAttrs, getShibAttrs, getShibOrCasAttrs, getShibUserLdapAttrs } from './actions/pre/identity.ts';
import { addAttrs, chain, validateAndFilterQueryParams } from './actions/pre/values.ts';

/** Ready-made `action_pre` hooks. */
export const actions_pre = {
  ...namedMakers({ chain, addAttrs, validateAndFilterQueryParams }, { isPre: true }),
  ...namedHooks(
    { getExistingUser, getShibAttrs, getOidcAttrs, getShibUserLdapAttrs, getShibOrCasAttrs },
    { isPre: true },
  ),
  ...proofPreActions,
};
