// Our ready-made hooks, fit to run among the original's.
import type * as comptex from '../../index.ts';
import { actions, actions_pre, actsLike, type AccountFinder, type GroupNames } from '../../index.ts';
import { adapted, adaptedPre } from '../adapt.ts';
import type { Hook, PreHook } from '../types.ts';
import { toOriginal } from '../values.ts';

function maker<Args extends unknown[]>(make: (...args: Args) => comptex.Hook): (...args: Args) => Hook {
  return actsLike((...args: Args) => adapted(make(...args)), make);
}

const withOriginalValues =
  (find: AccountFinder): AccountFinder =>
  (v, req) =>
    find(toOriginal(v), req);

function openAccount(find: AccountFinder): Hook {
  const model = actions.openAccount(find);
  return adapted(actions.openAccount(withOriginalValues(find)), model);
}

function openAccountPre(find: AccountFinder): PreHook {
  const model = actions_pre.openAccount(find);
  return adaptedPre(actions_pre.openAccount(withOriginalValues(find)), model);
}

function groupMaker(make: (names: GroupNames) => comptex.Hook): (names: GroupNames) => Hook {
  return actsLike((names: GroupNames) => {
    const inOurForm: GroupNames = typeof names === 'function' ? (v, req) => names(toOriginal(v), req) : names;
    return adapted(make(inOurForm), make(names));
  }, make);
}

export const ourActions = {
  openAccount: actsLike(openAccount, actions.openAccount),
  modifyAccount: adapted(actions.modifyAccount),
  expireAccount: adapted(actions.expireAccount),
  endAfter: maker(actions.endAfter),
  addToGroups: groupMaker(actions.addToGroups),
  removeFromGroups: groupMaker(actions.removeFromGroups),
  allocateNumber: maker(actions.allocateNumber),
  webhook: maker(actions.webhook),
  sendPasswordLink: maker(actions.sendPasswordLink),
  sendWelcome: maker(actions.sendWelcome),
  forgottenPassword: maker(actions.forgottenPassword),
  requireCode: adapted(actions.requireCode),
  checkPassword: adapted(actions.checkPassword),
  setPassword: adapted(actions.setPassword),
};

export const ourPreActions = {
  openAccount: actsLike(openAccountPre, actions_pre.openAccount),
  validateAndFilterQueryParams: actsLike(
    (attrs: comptex.Attrs) => adaptedPre(actions_pre.validateAndFilterQueryParams(attrs, true)),
    actions_pre.validateAndFilterQueryParams,
  ),
  getExistingUser: adaptedPre(actions_pre.getExistingUser),
  getShibAttrs: adaptedPre(actions_pre.getShibAttrs),
  getOidcAttrs: adaptedPre(actions_pre.getOidcAttrs),
  getShibUserLdapAttrs: adaptedPre(actions_pre.getShibUserLdapAttrs),
  getShibOrCasAttrs: adaptedPre(actions_pre.getShibOrCasAttrs),
  requireLink: adaptedPre(actions_pre.requireLink),
};
