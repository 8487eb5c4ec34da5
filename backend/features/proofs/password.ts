import type { Values } from '../../../elements/model/index.ts';
import { fieldError } from '../../actions/refusals.ts';
import { changesOwnPassword } from '../../auth/restrictions.ts';
import { longestPassword } from '../../auth/users.ts';
import { isRefusal, resultCodes } from '../../directory/directory.ts';
import { verifyPassword } from '../../directory/password-policy.ts';
import { RefusedValueError } from '../../directory/people.ts';
import { foldText } from '../../directory/text.ts';
import { accountStateOfLogin, type AccountState } from '../../directory/account-state.ts';
import { inLanguage } from '../../language.ts';
import { requireUser } from '../../workflow/rights.ts';
import type { Hook, HookRequest } from '../../step.ts';
import { without } from '../../values.ts';
import { accountAttrNames } from './account.ts';
import { callOf, type ProofCall } from './call.ts';
import { wayOn } from './change-step.ts';
import { refuseCurrent, refuseOwnName } from './password-rules.ts';
import { fieldRefusal, refusal } from './refusals.ts';

const wrongPasswords = { limit: 5, minutes: 15 };

/** Checks the attr `currentPassword` against the signed-in person's account, and does not pass it on. */
export const checkPassword: Hook = async (req, { v }) => {
  const call = callOf(req);
  const { records, caller } = call;
  const user = requireUser(caller);
  // Without `dn`, the id is not a login, even if the directory has one that is spelt the same.
  const account = user.dn ? await accountStateOfLogin(req.people, user.id, req.today) : undefined;
  if (!account) throw refusal(caller.texts, 403, 'noPasswordHere', { name: user.id });

  // Counted first: a burst of guesses would otherwise all start before one has failed.
  if ((await records.count(['passwords', account.entryId], wrongPasswords.minutes)) > wrongPasswords.limit) {
    throw refusal(caller.texts, 429, 'tooManyPasswords', wrongPasswords);
  }
  const { currentPassword } = v;
  const isPassword = typeof currentPassword === 'string' && currentPassword.length <= longestPassword;
  const right = isPassword && (await verifyPassword(req.directory, account.dn, currentPassword));
  if (!right) throw fieldRefusal(caller.texts, 'currentPassword', 'passwordWrong');
  await records.resetCount(['passwords', account.entryId]);
  // A password that no longer binds is good for its own change, and approves nothing.
  const isSpent = !right.accepted && right.obstacle !== 'ended';
  if (isSpent && !(call.visit && changesOwnPassword(call.visit.step))) {
    throw fieldRefusal(caller.texts, 'currentPassword', 'passwordExpired');
  }
  call.account = { login: user.id, entryId: account.entryId, currentPassword };
  return { v: without(v, ['currentPassword']) };
};

/** Lets `setPassword` act on this account for the rest of the call. The stored request keeps no such right. */
export async function allowPassword(req: HookRequest, login: string, step: string): Promise<void> {
  const state = await accountStateOfLogin(req.people, login, req.today);
  // A link that this call has accepted stays the proof.
  callOf(req).account ??= state && { login, entryId: state.entryId, vouchedAt: step };
}

/** Gives `v.userPassword` to the account that this call has proved to be the caller's. It never reads `v.uid`. */
export const setPassword: Hook = async (req, { v }) => {
  const call = callOf(req);
  const { account: proved, caller, site } = call;
  if (!proved) {
    throw new Error(
      'actions.setPassword has no proved account. It needs actions.checkPassword or actions_pre.openAccount before it, ' +
        'or a link or code from actions.sendPasswordLink or actions.forgottenPassword.',
    );
  }
  const { userPassword } = v;
  if (typeof userPassword !== 'string' || !userPassword) {
    throw fieldRefusal(caller.texts, 'userPassword', 'passwordNeeded');
  }
  if (userPassword.length > longestPassword) {
    throw fieldRefusal(caller.texts, 'userPassword', 'tooLongForProof', { limit: longestPassword });
  }
  const { login, entryId, vouchedAt } = proved;
  const person = await req.people.get(login, [...accountAttrNames, ...site.addressAttrs]);
  const account = await accountStateOfLogin(req.people, login, req.today);
  if (!person || account?.entryId !== entryId) throw refusal(caller.texts, 403, 'linkInvalid');
  if (account.locked) throw refusal(caller.texts, 403, 'accountLocked');
  // A sign-in or a proof has checked this already.
  if (vouchedAt && account.ended && !site.steps.get(vouchedAt)?.allow_ended) {
    throw refusal(caller.texts, 403, 'accountEnded');
  }
  refuseOwnName(call, userPassword, person.v);
  await refuseCurrent(req, account, userPassword);

  await req.directory.setPassword(person.dn, userPassword, proved.currentPassword).catch((cause: unknown) => {
    if (!isRefusal(cause, resultCodes.constraintViolation)) throw cause;
    throw fieldError(req, new RefusedValueError('userPassword', 'invalid', cause.message, { cause }));
  });
  site.log.info({ login }, 'Password set');
  const after = await markAsChosen(req, login).catch((err: unknown) => {
    site.log.error({ err, login }, 'The password is set, but the directory may still ask for a new one (pwdReset)');
  });
  // A new password lifts the lock that wrong passwords caused, if the server and the service account's rights allow.
  const response = after && after.lockedOut ? { login, lockedOut: true } : { login, ...wayToSignIn(call, proved) };
  return { v: { ...without(v, ['userPassword']), ...person.v }, response };
};

/** The button under the step's last message, for a caller who sets their own password. */
function wayToSignIn(
  call: ProofCall,
  { login, vouchedAt, currentPassword }: NonNullable<ProofCall['account']>,
): Values | undefined {
  const { offersSignIn, site, caller } = call;
  const isForAnother = vouchedAt && caller.user && foldText(caller.user.id) !== foldText(login);
  if (currentPassword !== undefined) return wayOn(caller);
  if (!offersSignIn || isForAnother) return undefined;
  const url = inLanguage(site, `${site.mainUrl}/login?${new URLSearchParams({ username: login })}`, caller.texts.lang);
  return { next_links: [{ url, text: caller.texts.message('signInSubmit') }] };
}

/** When the service account has `manage` rights, slapd takes its write for an administrator's reset. */
async function markAsChosen(
  { people, directory, today }: HookRequest,
  login: string,
): Promise<AccountState | undefined> {
  const account = await accountStateOfLogin(people, login, today);
  if (account?.mustChangePassword) await directory.modify(account.dn, { pwdReset: [] });
  return account;
}
