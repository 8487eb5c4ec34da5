// The hooks that let in only the holder of a link or a code.
import type { Values } from '../../../elements/model/index.ts';
import { endInWords } from '../../actions/born-ended.ts';
import { hasNewPassword, passwordChanges } from '../../auth/password-changes.ts';
import { accountStateOfLogin } from '../../directory/account-state.ts';
import { ComptexError } from '../../errors.ts';
import type { Hook, HookRequest, Sv } from '../../step.ts';
import { without } from '../../values.ts';
import { obstacleTo } from './account.ts';
import { callOf } from './call.ts';
import { linkParameter, longestCodeMinutes } from './issue.ts';
import { endedLink, fieldRefusal, refusal } from './refusals.ts';
import type { Proof, ProofName } from './records.ts';

const mostWrongCodes = 5;

/**
 * A proof for an account stops working when the entry is deleted, locked or ended, or its password or address changes.
 */
async function accept(req: HookRequest, step: string, proof: Proof): Promise<boolean> {
  const call = callOf(req);
  const { site, records } = call;
  if (proof.account) {
    const { login, address, mailAttr, binding, stamp } = proof.account;
    const account = await accountStateOfLogin(req.people, login, req.today);
    if (!account || obstacleTo(site.steps.get(step), account)) return false;
    const change = await passwordChanges(site.store.expiring, site.keys).latest(account.entryId);
    const isCurrent = binding
      ? binding.entryId === account.entryId && !hasNewPassword(binding, account, change)
      : !change && [undefined, stamp].includes(await records.stampOf(login));
    if (!isCurrent) return false;
    const person = await req.people.get(login, [mailAttr]);
    if (![person?.v[mailAttr]].flat().includes(address)) return false;
    call.account = { login, entryId: account.entryId };
  }
  call.accepted.push(proof);
  return true;
}

/** For an invitation. A new link would not help, so the page says what would. */
function refuseLateInvitation(req: HookRequest, { v }: Sv, { accountEnd }: Proof): void {
  if (!accountEnd || Date.now() <= Date.parse(accountEnd.last)) return;
  // The end may have been moved since.
  if (![undefined, accountEnd.endDate].includes(v[req.people.endAttrName ?? ''] as string | undefined)) return;
  const { caller, site } = callOf(req);
  const date = endInWords(accountEnd.endDate, req.lang, site.timeZone);
  throw new ComptexError(403, caller.texts.message('endCameFixed', { date }), { code: 'linkInvalid' });
}

/** For a proof that was not accepted: an account that has ended gets no new link either. */
async function refuseEndedAccount(req: HookRequest, step: string, { account }: Proof): Promise<void> {
  const { caller, site } = callOf(req);
  if (!account || site.steps.get(step)?.allow_ended) return;
  if (!(await accountStateOfLogin(req.people, account.login, req.today))?.ended) return;
  throw new ComptexError(403, caller.texts.message('accountEnded'), { code: 'linkInvalid' });
}

/** An `action_pre`. It only reads, so a mail scanner's visit costs nothing: the step's decision spends the link. */
export async function requireLink(req: HookRequest, sv: Sv): Promise<Values> {
  const call = callOf(req);
  const token = req.query[linkParameter] ?? '';
  if (!/^[0-9a-f]{48}$/.test(token)) throw refusal(call.caller.texts, 403, 'linkNeeded');

  const name: ProofName = ['link', sv.step, sv.id, token];
  const proof = await call.records.get(name);
  if (!proof) throw await endedLink(call, name);
  if (!proof.account) refuseLateInvitation(req, sv, proof);
  if (!(await accept(req, sv.step, proof))) {
    await refuseEndedAccount(req, sv.step, proof);
    throw await endedLink(call, name);
  }
  call.link = name;
  return { ...sv.v, ...proof.v };
}

/** The first hook of an `action_post`. It checks the attr `code`, and does not pass it on. */
export const requireCode: Hook = async (req, { id, step, v }) => {
  const call = callOf(req);
  const { records, caller } = call;
  // Counted first: a burst of guesses would otherwise all start before one has failed.
  if ((await records.count(['codes', step, id], longestCodeMinutes)) > mostWrongCodes) {
    throw refusal(caller.texts, 429, 'tooManyCodes', { limit: mostWrongCodes });
  }

  const name: ProofName = ['code', step, id, String(v.code ?? '').replace(/[\s-]/g, '')];
  const proof = await records.take(name);
  if (proof) call.taken.push({ name, proof });
  if (!proof || !(await accept(req, step, proof))) throw fieldRefusal(caller.texts, 'code', 'codeInvalid');
  await records.resetCount(['codes', step, id]);
  return { v: { ...without(v, ['code']), ...proof.v } };
};
