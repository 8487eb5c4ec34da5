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

/** A new link would not help, so the page says what would. */
async function requireAccountOpen(req: HookRequest, { step, v }: Sv, { account, accountEnd }: Proof): Promise<void> {
  const { caller, site } = callOf(req);
  // The end may have been moved since, either way.
  const hasEnded = account
    ? !site.steps.get(step)?.allow_ended && (await accountStateOfLogin(req.people, account.login, req.today))?.ended
    : accountEnd &&
      Date.now() > Date.parse(accountEnd.last) &&
      [undefined, accountEnd.endDate].includes(v[req.people.endAttrName ?? ''] as string | undefined);
  if (!hasEnded) return;
  const date = accountEnd ? endInWords(accountEnd.endDate, req.lang, site.timeZone) : '';
  const message = caller.texts.message(account ? 'accountEnded' : 'endCameFixed', { date });
  throw new ComptexError(403, message, { code: 'linkInvalid' });
}

/** An `action_pre`. It only reads, so a mail scanner's visit costs nothing: the step's decision spends the link. */
export async function requireLink(req: HookRequest, sv: Sv): Promise<Values> {
  const call = callOf(req);
  const token = req.query[linkParameter] ?? '';
  if (!/^[0-9a-f]{48}$/.test(token)) throw refusal(call.caller.texts, 403, 'linkNeeded');

  const name: ProofName = ['link', sv.step, sv.id, token];
  const proof = await call.records.get(name);
  if (!proof) throw await endedLink(call, name);
  await requireAccountOpen(req, sv, proof);
  if (!(await accept(req, sv.step, proof))) throw await endedLink(call, name);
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
