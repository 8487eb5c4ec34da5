// Two passwords that no policy should take: the account's own name, and the password that it has.
import type { Values } from '../../../elements/model/index.ts';
import { inventoryOf } from '../../../elements/model/internal.ts';
import { maySurviveFailure, type AccountState } from '../../directory/account-state.ts';
import { verifyPassword } from '../../directory/password-policy.ts';
import { foldText } from '../../directory/text.ts';
import { ComptexError } from '../../errors.ts';
import type { HookRequest } from '../../step.ts';
import type { Visit } from '../../workflow/visit.ts';
import { callOf, type ProofCall } from './call.ts';

/** Some directories count failed binds where we cannot see it. A saved password starts this count again. */
const probes = { limit: 2, minutes: 60 };

function refusedPassword(call: ProofCall, key: 'passwordIsLogin' | 'passwordUnchanged'): ComptexError {
  call.isFreeRefusal = true;
  const error = { attrName: 'userPassword', code: 'passwordRefused', message: call.caller.texts.message(key) };
  return new ComptexError(400, error.message, { code: error.code, attrName: error.attrName, errors: [error] });
}

/** `v` has the account's login and addresses. */
export function refuseOwnName(call: ProofCall, password: string, v: Values): void {
  const names = ['uid', 'mail', ...call.site.addressAttrs].flatMap((name) => v[name]);
  if (names.some((name) => typeof name === 'string' && foldText(name) === foldText(password))) {
    throw refusedPassword(call, 'passwordIsLogin');
  }
}

/** For any form that asks for a new password: the applicant can still choose another, which a moderator could not. */
export async function refuseTypedLogin({ req, attrs }: Visit, v: Values, body: Values): Promise<Values> {
  const { userPassword } = v;
  if (!body.userPassword || typeof userPassword !== 'string' || !userPassword.trim()) return v;
  const declarations = inventoryOf(attrs).declarations.get('userPassword') ?? [];
  if (declarations.some(({ uiType }) => uiType === 'newPassword')) refuseOwnName(callOf(req), userPassword, v);
  return v;
}

/** Only a bind can tell, and one that fails counts towards the directory's lock. So it is left out when it could lock. */
async function isCurrent(req: HookRequest, account: AccountState, password: string): Promise<boolean> {
  const { account: proved, records } = callOf(req);
  const currentPassword = proved?.currentPassword;
  if (currentPassword !== undefined) return password === currentPassword;
  if (account.lockedOut || !(await maySurviveFailure(req.people, account.dn))) return false;
  if ((await records.count(['probes', account.entryId], probes.minutes)) > probes.limit) return false;
  const isSame = Boolean(await verifyPassword(req.directory, account.dn, password));
  if (isSame) await records.resetCount(['probes', account.entryId]);
  return isSame;
}

export async function refuseCurrent(req: HookRequest, account: AccountState, password: string): Promise<void> {
  if (await isCurrent(req, account, password)) throw refusedPassword(callOf(req), 'passwordUnchanged');
}
